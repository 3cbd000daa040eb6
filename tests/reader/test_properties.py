"""On any text, the two ways of parsing agree, and the tools answer or refuse clearly."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qasmgen.errors import InputError, QasmgenError
from qasmgen.reader import source
from qasmgen.reader.flat import FlatReader
from qasmgen.reader.read import parse_program
from qasmgen.reader.stats import program_stats
from qasmgen.simulation.run import simulate_program

pytestmark = pytest.mark.filterwarnings("ignore::qasmgen.errors.QasmgenWarning")

repeatable = settings(derandomize=True, database=None, deadline=None, max_examples=150)

FLAT = """OPENQASM 2.0;
include "qelib1.inc";
qreg a[2]; qreg b[2];
creg c[2];
gate pair(t) p, q { u1(t/2) p; cx p, q; }
h a;
cu1(-3*pi/8) a[0], b[1];
pair(1.5e-3) a[1], b[0];
barrier a, b[0];
reset b[1];
measure a -> c;
if (c == 2) x b[0];
"""

STRUCTURED = """OPENQASM 3.0;
// qasmgen: {"format":1,"result":"q","error_bound":0,"registers":[{"name":"q","in":"s3","out":"s3f1"}]}
const int n = 3; /* qubits */
qubit[n] q; bit[2] c = "01";
uint[4] k = 5; k ^= 1 << 1;
let low = q[0:1];
gate g(t) a, b { ctrl @ rx(sin(t)) a, b; gphase(t); }
for int i in {0, 2} { if (bool(k[i]) && i < n) h q[i]; else { x q[-1]; } }
inv @ pow(2) @ g(pi / 2 ** n) low[0], low[1];
c[0] = measure q[0];
if (c[0] != 0) { negctrl @ z q[1], q[2]; }
/* Read it
   again. */
def read(qubit a, angle[3] t) -> bit { rz(-t * 2) a; return measure a; }
// step: last
if (read(q[2], pi)) x q[0];
else x q[1];
"""

FRAGMENTS = st.sampled_from(
    [
        *';,{}()[]@"/*-+^~!=:.$#\n 0179qπ²٣\0',
        "**",
        "//",
        "/*",
        "->",
        "1e400",
        "-1",
        "else",
        "gate ",
        "measure ",
    ]
)


@st.composite
def damaged(draw, texts):
    text = draw(texts)
    for _ in range(draw(st.integers(1, 2))):
        start = draw(st.sampled_from(range(len(text) + 1)))
        removed = draw(st.sampled_from([0, 0, 1, 1, 1, 3, 20, len(text)]))
        text = text[:start] + draw(FRAGMENTS | st.just("")) + text[start + removed :]
    return text


spaces = st.sampled_from(["", "", " ", "\n\t", "\xa0"])
numbers = st.sampled_from(["pi", "π", "1", "2", "3", "08", "2147483648", "0.1", ".5", "7.", "1.0e-30", "2E3"])
factors = st.tuples(spaces, st.sampled_from(["", "", "-"]), numbers, spaces).map("".join)
angles = st.tuples(factors, st.lists(st.tuples(st.sampled_from("*/"), factors).map("".join), max_size=3)).map(
    lambda parts: parts[0] + "".join(parts[1])
)
statements = st.one_of(
    st.builds("u1{}({}){}a[{}1];".format, spaces, angles, spaces, spaces),
    st.builds("u2({},{}) b;".format, angles, angles),
    st.builds("cx a{}[0],{}b{};".format, spaces, spaces, st.sampled_from(["", "[1]"])),
    st.sampled_from(["reset a;", "barrier b[1], a;", "measure a[1]->c[0];", "c = measure b;", "h() a[0];"]),
    st.builds(
        "if{}({}){}{}".format,
        spaces,
        st.sampled_from(["c == 2", "c[1]", "c", "c[0]==1", "c == 0"]),
        spaces,
        st.sampled_from(["cz a[0], b[1];", "{ x b[0]; }", "h a;", "swap a[0], a[1];", "if (c) x a[1];"]),
    ),
    st.sampled_from(
        ["ccx a[0], a[1], b[0];", "reset b[0];", "c[1] = measure a[0];", "// step: a; b", "qubit w;"]
    ),
)
flat_programs = st.builds(
    "OPENQASM {}.0;\nqreg a[2];\nqreg b[2];\ncreg c[2];\n{}".format,
    st.sampled_from([2, 3]),
    st.lists(statements, min_size=1, max_size=4, unique=True).map("\n".join),
)


def contents(text):
    program = parse_program(text, "test")
    instructions = [step._replace(guards=answers(step.guards)) for step in program.instructions]
    return program.quantum, program.classical, instructions, program.outline


def answers(guards):
    """For each guard, its bits and the values of the first two at which it passes."""
    return [
        (test.bits, [word for word in range(4) if test.holds({0: word & 1, 1: word >> 1}) == answer])
        for test, answer in guards
    ]


def contents_by_the_reference_parser(text):
    declines = dict.fromkeys(("plain_gate", "plain_other", "read"), lambda *_: None)
    with patch.multiple(FlatReader, **declines):
        return contents(text)


@repeatable
@given(flat_programs)
def test_both_paths_give_the_same_instructions_to_the_last_bit(text):
    assert contents(text) == contents_by_the_reference_parser(text)


@repeatable
@given(damaged(flat_programs | st.just(FLAT)))
def test_both_paths_refuse_the_same_damage(text):
    try:
        expected = contents_by_the_reference_parser(text)
    except InputError:
        with pytest.raises(InputError):
            contents(text)
    else:
        assert contents(text) == expected


@repeatable
@given(damaged(st.sampled_from([FLAT, STRUCTURED])), st.integers(1, 40))
def test_it_does_not_matter_where_the_text_is_cut_into_pieces(text, size):
    def outcome():
        try:
            return contents(text)
        except InputError as error:
            return str(error).partition(", at")[0]

    whole = outcome()
    with patch.object(source, "_WINDOW", size):
        assert outcome() == whole


@repeatable
@given(damaged(st.sampled_from([FLAT, STRUCTURED])))
def test_a_damaged_file_gets_an_answer_or_a_clear_error(text):
    try:
        program = parse_program(text, "damaged.qasm")
        outcomes = simulate_program(program, top=0).outcomes
    except QasmgenError as error:
        assert str(error).startswith("damaged.qasm")
    else:
        assert sum(outcome.probability for outcome in outcomes) == pytest.approx(1)
        assert program_stats(program).depth <= len(program.instructions)


@pytest.mark.parametrize(("text", "count"), [(FLAT, 10), (STRUCTURED, 14)])
def test_the_files_are_sound_before_the_damage(text, count):
    assert len(parse_program(text, "test").instructions) == count
