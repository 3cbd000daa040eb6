import math
import re

import pytest

import qasmgen
from tests.docs.snippets import ROOT, code_blocks, run_blocks
from tests.qudits.outside import header_of, text_of

PAGE = "docs/qudits.md"


def rows(first_cell):
    lines = re.findall(rf"^\| ({first_cell}.*) \|$", (ROOT / PAGE).read_text(encoding="utf-8"), re.MULTILINE)
    assert len(lines) >= 4
    return [line.replace("`", "").split(" | ") for line in lines]


def test_the_commands_print_what_the_page_shows(tmp_path):
    run_blocks(code_blocks(PAGE), tmp_path)


@pytest.mark.filterwarnings("ignore::qasmgen.QasmgenWarning")
def test_the_results_have_the_levels_shown():
    for _, command, levels in rows("Section"):
        header = header_of(text_of(command))
        (kind,) = (
            register["out"] for register in header["registers"] if register["name"] == header["result"]
        )
        digits, dimension = map(int, kind[1:].split("d"))
        assert math.pow(dimension, digits) == int(levels), command


def test_the_costs_are_todays():
    for command, *shown, on_qubits, qubits, cx in rows("`"):
        ditqasm, paper, theirs = (
            qasmgen.stats(text_of(c)) for c in (command, f"{command} --dialect cirq", on_qubits)
        )
        entangling = paper.gates.get("CZ", 0) + paper.gates.get("CCZ", 0)
        assert list(map(int, shown)) == [ditqasm.qubits, entangling, ditqasm.two_qubit_gates], command
        assert (int(qubits), int(cx)) == (theirs.qubits, theirs.two_qubit_gates), on_qubits
