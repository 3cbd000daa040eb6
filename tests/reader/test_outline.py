import pytest

from qasmgen.reader.read import parse_program
from tests.support import refusal, written


def test_each_step_points_at_the_instruction_after_it():
    text = """// step: first
qubit[2] q;
h q;  // step: not on a line of its own
/*
// step: inside another comment
*/
  // step: second; with {marks}
// step: third
cx q[0], q[1];
// step: last
"""
    outline = [(0, "first"), (2, "second; with {marks}"), (2, "third"), (3, "last")]
    assert parse_program(text, "test").outline == outline


@pytest.mark.parametrize("options", ["--method ripple", "--basis clifford+t --qasm 3"])
def test_a_file_of_one_gate_is_the_program_that_applies_it(options):
    whole, gate = (parse_program(written(f"mul --bits 3 {options} {more}"), "") for more in ("", "--gate m3"))
    assert gate.outline
    assert (gate.quantum, gate.instructions, gate.outline) == (
        whole.quantum,
        whole.instructions,
        whole.outline,
    )
    assert gate.header.registers == whole.header.registers


def test_a_pasted_gate_brings_no_outline_and_no_header():
    program = parse_program(
        written("add --bits 2 --basis ccx --gate sum2") + "qubit q;\n// step: mine\nh q;", ""
    )
    assert (program.outline, program.header, program.quantum) == ([(0, "mine")], None, {"q": range(1)})


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (" {\n", ", spare {\n", "it lists 5 qubits, and the gate takes 6"),
        ("\n}", "\nreset a_0; }", "only apply gates"),
    ],
)
def test_a_file_of_one_gate_must_be_sound(old, new, words):
    assert words in refusal("stats -", written("add --bits 2 --gate sum2").replace(old, new))
