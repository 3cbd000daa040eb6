from qasmgen.reader.read import parse_program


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
