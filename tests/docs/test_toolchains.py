import pytest

from tests.docs.snippets import code_blocks, run_blocks

PAGE = "docs/toolchains.md"
PARSERS = ("pyqasm",)


@pytest.mark.parametrize("heading", dict.fromkeys(block.heading for block in code_blocks(PAGE)))
def test_each_tool_has_an_example_that_prints_what_the_page_shows(heading, tmp_path):
    blocks = code_blocks(PAGE, heading)
    assert [block.language for block in blocks] == ["sh", "python", "text"]
    variables = run_blocks(blocks, tmp_path)
    assert heading in PARSERS or variables["total"] == 3 + 3


def test_a_wide_line_lies_on_a_heavy_hex_map_with_no_swap(tmp_path):
    shell, python, _ = code_blocks(PAGE, "A line on a device")
    shell = shell._replace(code=shell.code.replace("--bits 2", "--bits 32"))
    code = python.code.replace("from_heavy_hex(3)", "from_heavy_hex(7)").partition("total =")[0]
    variables = run_blocks([shell, python._replace(code=code)], tmp_path)
    placed, edges = variables["placed"], variables["device"].get_edges()
    pairs = [tuple(placed.find_bit(q).index for q in gate.qubits) for gate in placed if len(gate.qubits) > 1]
    assert len(pairs) == variables["circuit"].count_ops()["cx"]
    assert set(pairs) <= set(edges)
