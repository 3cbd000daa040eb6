"""What the reader refuses, and what it says."""

import json
import re

import pytest

from qasmgen.errors import InputError
from qasmgen.reader.read import parse_program

OPENING = "OPENQASM 3.0;\n/* two\n   lines */ qubit[2] q;\nbit[2] c; // so what follows is on line 5\n"


def refusal(text):
    with pytest.raises(InputError) as caught:
        parse_program(text, "bad.qasm")
    message = str(caught.value)
    assert "\n" not in message
    assert len(message) < 400
    return message


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("hh q[0];", "gate 'hh' is not defined. Did you mean h?"),
        ("h r[0];", "'r' is not declared"),
        ("h q[2];", "no index 2. Use 0 to 1"),
        ("h q[0.5];", "must be an integer"),
        ("h q[1:0];", "empty"),
        ("h q[0, 1];", "one index"),
        ("h q[0:0:1];", "step 0"),
        ("h c;", "holds bits"),
        ("h;", "give it qubits"),
        ("cx q[0];", "takes 2 qubits, not 1"),
        ("ctrl @ h q[0];", "takes 2 qubits, not 1"),
        ("ctrl(0) @ h q[0];", "cannot have 0 controls"),
        ("cx q[0], q[0];", "same qubit twice"),
        ("cx q[0], q[1]; cx q[1], q[1];", "same qubit twice"),
        ("cx q[0], q[1]; cx q[0], q[1], q;", "takes 2 qubits, not 3"),
        ("cx q[0], q;", "same qubit twice"),
        ("qubit[3] r; cx q, r;", "2 and 3 qubits"),
        ("rz q[0];", "takes 1 angle, not 0"),
        ("rz(theta) q[0];", "'theta' is not declared"),
        ("rz(1.0/0) q[0];", "no finite value for 1.0 and 0"),
        ("rz(sqrt(-1)) q[0];", "sqrt has no finite value"),
        ("rz(sine(1)) q[0];", "Did you mean sin?"),
        ("rz(1e999) q[0];", "too large"),
        ("rz(2**2000) q[0];", "too large"),
        ("rz(pi/2^2) q[0];", "a power is written **"),
        ("rz(9**9**9**9) q[0];", "over 16,384 bits"),
        ("rz(1 << 10**12) q[0];", "over 16,384 bits"),
        pytest.param(f"h q[{'9' * 9000}];", "over 16,384 bits", id="long literal"),
        ("rz(2im) q[0];", "imaginary literal"),
        ("pow(0.5) @ rc3x q[0], q[1], $0, $1;", "pow(0.5) of the gate rc3x"),
        ("measure q -> c[0];", "qubits number 2 and the bits 1"),
        ('c = "101";', "width 3"),
        ("qubit q;", "already declared"),
        ("qubit[1000000000] r;", "over 2,000,000 qubits"),
        ("bit[10**100] r;", "over 2,000,000 bits"),
        ("int[10**9] k;", "a width must be"),
        ("let r = q ++ q;", "overlap"),
        ("const int k = 1; k = 2;", "is a constant"),
        ("c = measure q; rz(c[0]) q;", "tested by `if`"),
        ("c = measure q; for int i in [0:1] if (c[i]) break;", "cannot be left"),
        ("for int i in [0:] h q;", "both ends"),
        ('include "/etc/passwd";', "comes from no file"),
        ("include 'mine.inc';", "'mine.inc'"),
        ("opaque magic a;", "opaque gate"),
        ("#pragma braket noise bit_flip(0.1) q[0]\nh q;", "pragma"),
        ("@reversible\nh q;", "annotation"),
        ("c = measure q; while (c[0]) { h q; }", "while loop on measured bits"),
        ("qubit measure;", "not valid OpenQASM 3"),
        ("qubit[-1] r;", "cannot have -1 qubits"),
        ("qubit[1] r; cx r, q;", "1 and 2 qubits"),
        ("cx q[0:0], q;", "1 and 2 qubits"),
        ("h q[0:2];", "no index 2"),
        ("if (false) nosuch q;", "gate 'nosuch' is not defined"),
        ("for int i in [1:0] h r;", "'r' is not declared"),
        ("def f(qubit a) { hh a; }", "gate 'hh' is not defined"),
        ("def f(qubit a) { h q; } f(q[0]);", "'q' is not declared"),
        ("def f(qubit a) { h a; } f(q);", "size 1, not 2"),
        ("def f(qubit a) { h a; } f();", "takes 1 arguments, not 0"),
        ("def f(qubit a, qubit b) { } f(q[0], q[0]);", "same qubit twice"),
        ("def f(qubit a) { h a; } c[0] = f(q[0]);", "returns no value"),
        ("def f() -> bit { return; } f();", "does not match"),
        ("def f() { f(); } f();", "over 100 deep"),
        ("def f() { } def f() { }", "already defined"),
        ("def f() -> bit { return 1; } c = measure q; if (c[0] && f()) h q;", "Nest two"),
        ("f(q);", "no function 'f'"),
        ("extern f(int) -> int;", "extern function"),
        ("float t; c = measure q; if (c[0]) t = 1;", "cannot depend on a measurement"),
        ("c = 4;", "4 does not fit bit[2]"),
        ("c = uint[3](1);", "width 3 does not fit bit[2]"),
        ("uint[1] k = c;", "width 2 does not fit uint[1]"),
        ("angle[4] a; int k = a;", "angle cannot be cast"),
        ("angle[4] a; a = 1 / a;", "angle does not take /"),
        ("float[24] t;", "float[24] is not supported"),
        ("float[16] t = 1e6;", "too large for float[16]"),
        ("duration d = 1ns; rz(d) q;", "is a duration"),
        ("int k = rotl(1, 1);", "with a width"),
        ("pow(2**50) @ p(0.1234567) q;", "rounding would decide"),
        ("input float theta;", "input variable"),
        ("array[int, 2] k = {1, 2};", "array type"),
        ("end;", "end statement"),
        ("OPENQASM 3.0;", "version line must come first"),
        ("gate g a { g a; }", "'g' is not defined"),
        ("gate g a { h q; }", "'q' is not declared"),
        ("gate g a { reset a; }", "only apply gates"),
        ("gate g a { int k; }", "only apply gates"),
        ("gate g a { gate f b { } }", "inside a block"),
        ("gate g a, a { }", "already declared"),
        ("gate g a { } gate g a { }", "already defined"),
        ("gate g(t) a { if (t > 0) h a; }", "parameter 't'"),
        ("gate g { }", "must open like"),
        ("gate g a { h a;", "never ends"),
        ("gate g a { h a }", "unfinished"),
        ("h q[0]", "unfinished"),
        ("h q[0] h q[1];", "'h' is unexpected"),
        ("h q[0];;", "';' is unexpected"),
        ("}", "'}' is unexpected"),
        ("h q[0]?;", "cannot hold '?'"),
        ("/* h q;", "comment never ends"),
    ],
)
def test_a_refusal_names_the_file_the_line_and_the_cause(statement, words, capsys):
    message = refusal(OPENING + statement)
    assert message.startswith("bad.qasm, line 5, at ")
    assert words in message
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    "block",
    [
        "for int i in [0:2] {\n  x q[0];\n  h q[i];\n}",
        "gate g a {\n  x a;\n  h q[i];\n}",
        "if (true) {\n  x q[0];\n  h q[i] ?;\n}",
        "for int i in [0:1]\n  x q[i];\nh q[i];",
    ],
)
def test_the_line_is_the_one_at_fault_and_not_where_its_block_opens(block):
    assert refusal(OPENING + block).startswith("bad.qasm, line 7, at 'h q[i]")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "bad.qasm declares no qubits"),
        ("OPENQASM 4.0;", "version '4.0' is not supported"),
        ("OPENQASM 2.0\nqreg q[1];", "lacks its semicolon. Write `OPENQASM 2.0;`"),
        ("name,value\n1,2\n", "not valid OpenQASM"),
    ],
)
def test_a_file_that_is_no_program(text, words):
    assert words in refusal(text)


def doubling_gates(levels, angle):
    gates = [f"gate g{k + 1}(t) a {{ g{k}(t) a; g{k}({angle}) a; }}" for k in range(levels)]
    return "\n".join(["gate g0(t) a { }", *gates, f"g{levels}(1) q[0];"])


@pytest.mark.parametrize(
    "body",
    [
        doubling_gates(60, "t"),
        doubling_gates(60, "t * 1.1 + 1"),
        "for int i in [0:10**30] { }",
        "for int i in [1:1000] for int j in [1:1000] for int k in [1:1000] h q[0];",
        "for int i in [1:150000000] { h q[0]; h q[0]; }",
        "for int i in [1:150000000] h q;",
        "gate g a { h a; t a; } pow(10**9) @ g q[0];",
        "gate g(k) a, b, d { pow(k) @ rccx a, b, d; } g(1e9) q[0], $0, $1;",
    ],
    ids=range(8),
)
def test_expansion_past_the_limit_is_refused_before_it_is_done(body):
    assert "unfolds too far" in refusal(OPENING + body)


NESTINGS = {
    "brackets": lambda depth: f"rz({'(' * (depth - 1)}1{')' * (depth - 1)}) q;",
    "blocks": lambda depth: "{" * depth + "h q;" + "}" * depth,
    "ifs": lambda depth: "if (true) " * depth + "h q;",
    "gates": lambda depth: (
        "gate g1 a { h a; }"
        + "".join(f"gate g{k + 1} a {{ g{k} a; }}" for k in range(1, depth))
        + f"g{depth} q;"
    ),
}


@pytest.mark.parametrize("nested", NESTINGS.values(), ids=NESTINGS)
def test_nesting_is_read_to_100_deep_and_no_further(nested):
    assert len(parse_program(OPENING + nested(100), "test").instructions) == 2
    assert "over 100 deep" in refusal(OPENING + nested(101))
    assert "over 100 deep" in refusal(OPENING + nested(5000))


def header(*registers):
    return "// qasmgen: " + json.dumps({"format": 1, "result": "q", "error_bound": 0, "registers": registers})


Q = {"name": "q", "in": "u1", "out": "s2"}


@pytest.mark.parametrize(
    ("comment", "pattern"),
    [
        (header(Q | {"out": "u3"}), "line 5: .* gives 'q' the size 3, and the file declares 2"),
        (header(Q, Q | {"name": "r"}), "line 5: .* register 'r' that the file does not declare"),
        (header(Q) + "\nqubit extra;", "line 5: .* does not list the register 'extra'"),
        (header(Q | {"measured": "d"}) + "\nbit d;", "line 5: .* into a register of size 1"),
        (header(Q)[:-9], "line 5: the qasmgen header is damaged"),
        (header(Q) + "\n" + header(Q), "line 6: this is a second qasmgen header"),
    ],
)
def test_a_header_must_match_the_file(comment, pattern):
    assert re.search(pattern, refusal(OPENING + comment))
