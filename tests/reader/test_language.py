"""Each construct, against the flat program that it stands for."""

import cmath
import math
import subprocess
import sys

import pytest

from qasmgen.errors import QasmgenWarning
from qasmgen.reader.read import parse_program, read_program

BELL = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\nh q[0];\ncx q[0], q[1];\n'


def listing(program):
    return "; ".join(
        " ".join([step.name, *map(str, step.qubits), *([] if step.bit is None else [f"> {step.bit}"])])
        for step in program.instructions
    )


def angle_of(expression, version):
    [gate] = parse_program(f"OPENQASM {version}; qreg q[1]; u1({expression}) q[0];", "test").instructions
    return cmath.phase(gate.action[0].matrix[3])


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("h a;", "h 0; h 1; h 2"),
        ("cx a, b;", "cx 0 3; cx 1 4; cx 2 5"),
        ("cx a[1], b;", "cx 1 3; cx 1 4; cx 1 5"),
        ("cx a[0], a[1]; cx b[2], a[0]; cx a[2], b;", "cx 0 1; cx 5 0; cx 2 3; cx 2 4; cx 2 5"),
        ("x a[-1];", "x 2"),
        ("x b[1:2];", "x 4; x 5"),
        ("x b[:1];", "x 3; x 4"),
        ("x a[0:2:2];", "x 0; x 2"),
        ("x a[-1:-1:0];", "x 2; x 1; x 0"),
        ("x b[{2, 0}];", "x 5; x 3"),
        ("let r = a[2] ++ b[0:1]; x r; h r[1];", "x 2; x 3; x 4; h 3"),
        ("barrier;", "barrier 0 1 2 3 4 5"),
        ("barrier b, a[0], b[1];", "barrier 3 4 5 0"),
        ("reset b[0:1];", "reset 3; reset 4"),
        ("c = measure b;", "measure 3 > 0; measure 4 > 1; measure 5 > 2"),
        ("measure a[0:1] -> c[1:2];", "measure 0 > 1; measure 1 > 2"),
        ("measure a[1];", "measure 1"),
        ("bit d = measure a[2];", "measure 2 > 3"),
        ('c[0:1] = "01"; if (c == 1) x a[0];', "bit = 1 > 0; bit = 0 > 1; x 0"),
        ("if (~c == 7) x a[0];", "x 0"),
        ("for int i in [0:1] cx a[i], a[i + 1];", "cx 0 1; cx 1 2"),
        ("for int i in [2:-2:0] { x a[i]; }", "x 2; x 0"),
        ("for uint i in {2, 0} { x a[i]; } h a[0];", "x 2; x 0; h 0"),
        ("for int i in [1:0] x a;", ""),
        ("for int i in [0:2] for int j in [0:i - 1] cz a[i], a[j];", "cz 1 0; cz 2 0; cz 2 1"),
        ("for int i in [0:2] { if (i == 0) continue; x a[i]; break; }", "x 1"),
        ('const bit[2] k = "10"; for bit d in k { if (d) x a[0]; else h a[0]; }', "h 0; x 0"),
        ("uint[3] k = 6; for int i in [0:2] if (bool(k[i])) x a[i];", "x 1; x 2"),
        ("if (false) { x a[0]; }\nelse if (true) { x a[1]; } else x a[2]; h b[0];", "x 1; h 3"),
        ("int k = 1; k += 1; k <<= 1; k -= 3; x a[k];", "x 1"),
        ("uint[2] k = 3; k += 2; x a[k];", "x 1"),
        ("int[2] k = 3; x a[k];", "x 2"),
        ("uint[2] k; k[1] = 1; x a[k];", "x 2"),
        ("int k = 0; { int k = 2; x a[k]; } x a[k];", "x 2; x 0"),
        ("int k = 0; for int i in [1:2] k += 1; x a[k];", "x 2"),
        ("x a[7 / 3]; x a[-7 / 4]; x a[7 % 3]; x a[popcount(5)]; x a[6 ^ 7];", "x 2; x 2; x 1; x 2; x 1"),
        ("int k = 3; if (k < 3 && bool(c[k])) x a;", ""),
        ("const int n = 2; qubit[n * 2] w; x w[-1];", "x 9"),
        ("output bit r; box { r = measure a[0]; }", "measure 0 > 3"),
        ("gate g p, q { h q; cx p, q; } g a[0:1], b[2];", "h 5; cx 0 5; h 5; cx 1 5"),
        ("const int n = 2; gate g p { for int i in [1:n] { t p; } } g b[0];", "t 3; t 3"),
        ("x a[0]; gate x p { h p; } x a[0];", "x 0; h 0"),
        ("gate g a { x a; } g b[1]; x a;", "x 4; x 0; x 1; x 2"),
        ("gate g() p { } g() a; pow(10**30) @ g a;", ""),
        ("ctrl(2) @ inv @ s a[0], a[1], b[0];", "ctrl(2) @ inv @ s 0 1 3"),
        ("qubit[0] none; bit[0] no; h none; no = measure none; barrier none, a[0];", "barrier 0"),
        ("x a[0:2:3]; x b[1:]; x a[:];", "x 0; x 2; x 4; x 5; x 0; x 1; x 2"),
        (
            "stretch s; duration d = durationof({x a;}) + 5ns; delay[d + s] a[0:1]; box[1us] { x[d] b[0]; }",
            "delay 0; delay 1; x 3",
        ),
        ("def f(qubit[2] r, int k) { x r[k]; } f(b[1:2], 1); f(a[{2, 0}], 0);", "x 5; x 2"),
        (
            "#pragma braket verbatim\nbox{ x a[0]; }\n#pragma braket result expectation z(a[0]) @ x(b[0])",
            "x 0",
        ),
        ("qubit θ; h θ;", "h 6"),
    ],
)
def test_openqasm_3(body, expected):
    assert (
        listing(parse_program(f"OPENQASM 3;\nqubit[3] a; qubit[3] b; bit[3] c;\n{body}", "test")) == expected
    )


def test_openqasm_2_may_use_the_later_keywords_as_names():
    text = """OPENQASM 2.0; qreg input[2]; creg bit[1];
        gate ctrl(angle) in, end { rz(angle/2) in; cx in, end; }
        if (bit == 0) ctrl(pi) input[1], input[0];"""
    assert listing(parse_program(text, "test")) == "rz 1; cx 1 0"


def test_openqasm_2_may_hold_pennylanes_global_phase():
    text = "OPENQASM 2.0; qreg q[1]; gphase(-0.0) ; gphase(pi/2) q[0];"
    assert listing(parse_program(text, "test")) == "gphase; gphase"


def test_physical_qubits_are_registers_in_number_order():
    program = parse_program("bit c; cx $10, $2; ctrl @ x $2, $10; c = measure $2;", "test")
    assert program.quantum == {"$2": range(1), "$10": range(1, 2)}
    assert listing(program) == "cx 1 0; ctrl @ x 0 1; measure 0 > 0"


@pytest.mark.parametrize(
    ("expression", "version", "expected"),
    [
        ("3/8*pi", 2, 3 * math.pi / 8),
        ("pi/2^3", 2, math.pi / 8),
        ("-2^2/(4+4)", 2, -0.5),
        ("ln(exp(1)) + sqrt(4)*cos(0)", 2, 3),
        ("π/2**3", 3, math.pi / 8),
        ("tau/4 - euler", 3, math.pi / 2 - math.e),
        ("arcsin(1) * floor(1.5)", 3, math.pi / 2),
        ("1_0.0e-1", 3, 1),
        ("0x10 / 0b1000", 3, 2),
        ("float(1) / 2", 3, 0.5),
        ("angle[2](1.5)", 3, math.pi / 2),
    ],
)
def test_constant_expressions(expression, version, expected):
    assert angle_of(expression, version) == pytest.approx(expected, abs=1e-15)


def test_integer_division_in_an_angle_follows_the_specification_and_warns():
    with pytest.warns(QasmgenWarning, match=r"test, line 1, at 'u1\(3/8\*pi\).*1/2 is 0"):
        assert angle_of("3/8*pi", 3) == 0


def test_a_line_with_a_variable_is_read_afresh_each_time():
    text = "qubit q; float t = 1;\np(t) q;\nt = 2;\np(t) q;"
    angles = [cmath.phase(step.action[0].matrix[3]) for step in parse_program(text, "test").instructions]
    assert angles == pytest.approx([1, 2])


def test_with_no_version_line_the_include_decides():
    text = 'include "qelib1.inc"; qreg q[1]; u1(1/2^2) q[0];'
    assert cmath.phase(parse_program(text, "test").instructions[0].action[0].matrix[3]) == pytest.approx(0.25)


@pytest.mark.parametrize(
    "text",
    [
        BELL.replace("\n", ""),
        BELL.replace("\n", "\r\n"),
        BELL.replace(" ", "\n\t"),
        BELL.replace(";", " ;  // x q[0]; it's { /* \n"),
        BELL.replace(" ", '/* ; // "\n */'),
        "\n/** A title */ // qasmgen: not a header\n" + BELL + "// the end",
        BELL.partition("\n")[2],
    ],
)
def test_layout_and_comments_do_not_matter(text):
    assert listing(parse_program(text, "test")) == "h 0; cx 0 1"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    path = tmp_path / "bell.qasm"
    path.write_bytes(f"// café\n{BELL}".replace("\n", "\r\n").encode(encoding))
    assert listing(read_program(path)) == "h 0; cx 0 1"


def test_equal_lines_share_one_instruction():
    first, second = parse_program("qubit q;\nh q;\nh q;", "test").instructions
    assert first is second


def test_a_long_expansion_shares_its_instructions():
    doublings = "".join(f"gate g{k + 1} a {{ g{k} a; g{k} a; }}" for k in range(18))
    instructions = parse_program(f"qubit q; gate g0 a {{ h a; }} {doublings} g18 q;", "test").instructions
    assert (len(instructions), len(set(map(id, instructions)))) == (2**18, 1)


def test_a_flat_file_needs_neither_the_reference_parser_nor_numpy():
    text = BELL + "creg c[2]; gate g a, b { cu1(-3*pi/8) a, b; } g q[0], q[1]; barrier q; measure q -> c;"
    script = (
        "import sys; from qasmgen.reader.read import parse_program;"
        f"print(len(parse_program({text!r}, '').instructions), {{'numpy', 'openqasm3'}} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "6 set()\n"


@pytest.mark.parametrize(
    "lines",
    [
        "measure q[2] -> m[0];\nif (m == 1) cz q[0], q[1];\nreset q[2];\n",
        "m[0] = measure q[2];\nif (m[0]) { cz q[0], q[1]; }\nif (m[0]) x q[2];\n",
    ],
)
def test_repeated_corrections_share_their_instructions(lines):
    instructions = parse_program("qubit[3] q; bit[1] m;\n" + lines * 3, "test").instructions
    assert len(instructions) == 9
    assert len(set(map(id, instructions))) == 3
    ((condition, answer),) = instructions[7].guards
    assert (condition.holds({0: 0}), condition.holds({0: 1}), answer) == (False, True, True)
