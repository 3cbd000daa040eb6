"""Classical values, as the specification of OpenQASM 3 defines them, and subroutines."""

import pytest

from tests.simulation.test_run import distribution, only


@pytest.mark.parametrize(
    ("setup", "claim"),
    [
        ('bit[4] c = "0101";', "~(c ^ 1) == 11 && ~(c & 6) == 11 && (c << 2) == 4 && c + 15 == 20"),
        ('bit[2] c = "01";', "!~(!c[1] & c[0]) && c[0] + c[0] == 2"),
        ('bit[4] c = "1001";', "rotl(c, 1) == 3 && rotr(c, 1) == 12 && rotl(c, -5) == 12 && int[4](c) == -7"),
        ("bit b = 2; bit[2] c; c[1] = -8;", "b == 1 && c == 2"),
        ("uint[32] a = 4294967295; uint[32] b = 1;", "a + b == 0 && b - a == 2 && a * a == 1 && -b == a"),
        ("uint[4] a = 15; uint[8] b = 250;", "a + b == 9 && a + 1 == 16 && a ** a == 15"),
        ("int[8] a = 127; int[8] b = 1; uint[8] u = 1;", "a + b == -128 && -b > u && -b < 1"),
        ("int[8] a = -7;", "a / 2 == -3 && a % 2 == -1 && a >> 1 == -4 && popcount(a) == 6 && ~a == 6"),
        ("uint a = 0;", "a - 1 == 2**64 - 1"),
        ('int[8] k = 15; k[4:7] = "1010";', "k == -81"),
        ("angle[4] a = pi;", "uint[4](bit[4](a)) == 8 && a[3] && a == pi && a + a == 0 && cos(a) == -1"),
        ("angle[4] a = 7 * pi / 8; angle[4] b = pi / 8;", 'bit[4](b - a) == "1010" && a / b == 7'),
        ("angle[4] a = 7 * pi / 8; uint[4] two = 2;", "a / two == 3 * pi / 8 && two * a == 7 * pi / 4"),
        ("angle[4] a = pi / 4;", 'bit[4](-a) == "1110" && a << 3 == 0 && a >> 1 == pi / 8'),
        ("angle[2] low = pi / 4; angle[2] high = 3 * pi / 4;", "low == 0 && high == pi"),
        ('angle[3] a = angle[3]("011"); angle[5] b = a;', 'bit[5](b) == "01100"'),
        ("angle[100] a; a[0] = 1; a += pi;", "uint[100](bit[100](a)) == 2**99 + 1"),
        ("float[32] a = 16777216; float[32] b = 1;", "a + b == a && a + 1.0 != a && float[32](0.1) != 0.1"),
        ("int k = 0; while (true) { k += 1; if (k < 5) continue; break; }", "k == 5"),
        ("int k = 2; switch (k) { case 0 { k = 5; } case 1, 2 { k = 6; } default { k = 7; } }", "k == 6"),
        ("const int n = 3; def twice(uint[n] k) -> uint[n] { k += k; return k; }", "twice(twice(3)) == 4"),
        ("def root(int n) -> int { for int i in [0:n] if (i * i >= n) return i; }", "root(49) == 7"),
    ],
)
def test_what_holds(setup, claim):
    assert only(f"qubit f; {setup} if ({claim}) x f;")["f"] == "1"
    assert only(f"qubit f; {setup} if (!({claim})) x f;")["f"] == "0"


@pytest.mark.parametrize(
    ("power", "expected"),
    [
        ("pow(2**50) @ x q", 0),
        ("pow(2**60 + 1) @ x q", 1),
        ("pow(-(10**30)) @ h q", 0),
        ("pow(2**70 + 2) @ sx q", 1),
        ("h q; pow(3 * 2**62 + 3) @ p(pi/3) q; h q", 1),
    ],
)
def test_large_powers_are_exact(power, expected):
    assert distribution(f"qubit q; {power};") == {(expected,): 1}


@pytest.mark.parametrize(
    ("code", "flips"),
    [
        ("bool b = measure q[0]; if (b) x f;", {1, 3}),
        ("bool b; b = measure q[1]; if (!b) x f;", {0, 1}),
        ("if (c != 0 && 6 / int(c) == 3) x f;", {2}),
        ("int k = 5; if (c[0]) k -= 7; else k += 1; if (k == -2) x f;", {1, 3}),
        ("uint[2] k = c; k += 1; if (k == 0) x f;", {3}),
        ("angle[2] a; a[0] = measure q[0]; a <<= 1; if (a == pi) x f;", {1, 3}),
        ("switch (int(c)) { case 0, 3 { x f; } case 1 { } default { h f; h f; } }", {0, 3}),
        ("if (c[0]) { for int i in [0:2] { int k = i; k += 1; if (k == 3) x f; } }", {1, 3}),
        ("def read(qubit a) -> bit { return measure a; } if (read(q[0]) != read(q[1])) x f;", {1, 2}),
        ("def both(qubit[2] r) -> bit[2] { bit[2] m = measure r; return m; } if (both(q) == 2) x f;", {2}),
        ("def fix(bit[2] m, qubit a) { m ^= 1; if (m == 3) x a; } fix(c, f);", {2}),
    ],
)
def test_values_may_depend_on_measurements(code, flips):
    found = distribution(f"qubit[2] q; qubit f; bit[2] c; h q; c = measure q; {code}")
    assert found == {(q, int(q in flips), q): 0.25 for q in range(4)}


def test_a_register_may_be_assigned_from_itself():
    found = distribution("qubit[2] q; bit[2] c; h q; c = measure q; c = rotl(c, 1);")
    assert found == dict.fromkeys([(0, 0), (1, 2), (2, 1), (3, 3)], 0.25)


def test_pytkets_classical_code():
    text = """OPENQASM 2.0; include "hqslib1.inc"; qreg q[2]; creg a[2]; creg b[2]; creg c[2]; creg d[2];
        a = 3; U1q(2^0*pi, 0) q[0]; measure q -> b; c = a ^ b;
        if(c[1]==1) d = (a + c); if(a[0] ^ b[1]) x q[1];"""
    assert only(text) == {"q": "3", "a": "3", "b": "1", "c": "2", "d": "1"}
