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
