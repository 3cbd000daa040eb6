"""Written circuits for formulas, divisions, roots and oracles, against Python itself."""

import math
import random
import shlex
from itertools import product

import pytest

from qasmgen.reader.read import parse_program
from tests.support import check_arithmetic, final_state, header_of, written
from tests.synthesis.random_formulas import in_python, random_formula

WAYS = ["", "--method ripple", "--basis ccx", "--basis clifford+t", "--basis cp", "--method auto"]


def expr(text, options="", **types):
    return f"expr {shlex.quote(text)} {' '.join(f'--var {n}:{t}' for n, t in types.items())} {options}"


def sizes(command):
    return {name: len(qubits) for name, qubits in parse_program(written(command), command).quantum.items()}


def check_every_input(command, function):
    """`function` takes the operands' units, and gives the registers that change, or whether the sign does."""
    text = written(command)
    program, header = parse_program(text, command), header_of(text)
    start, end = ("out", "in") if "--inverse" in command else ("in", "out")
    kinds = {r["name"]: r for r in header["registers"] if r["name"] != "work"}
    ranges = {name: _units(register[start]) for name, register in kinds.items() if register[start]}
    for row in product(*ranges.values()):
        units = dict(zip(ranges, row, strict=True))
        operands = {name: count for name, count in units.items() if name != "ctl"}
        effect = function(**operands) if units.get("ctl", 1) else {}
        finals = units | (effect if isinstance(effect, dict) else {})
        assert all(count in _units(kinds[name][end]) for name, count in finals.items())
        before, after = (
            dict.fromkeys(program.quantum, 0)
            | {n: x % len(_units(kinds[n][side])) for n, x in counts.items()}
            for counts, side in ((units, start), (finals, end))
        )
        found, amplitude = final_state(program, after if start == "out" else before)
        assert found == (before if start == "out" else after), f"{command} on {units}"
        assert abs(amplitude - (-1 if effect == 1 else 1)) < 1e-8, f"{command} on {units}: {amplitude}"


def _units(kind):
    bits = int(kind[1:].partition("f")[0])
    return range(-(2 ** (bits - 1)), 2 ** (bits - 1)) if kind[0] == "s" else range(2**bits)


@pytest.mark.parametrize("seed", range(60))
def test_a_random_formula(seed):
    rng = random.Random(seed)
    text = random_formula(rng, "ab", 2)
    types = {
        name: f"{rng.choice('us')}{bits}" for name, bits in zip("ab", rng.sample([2, 3], 2), strict=True)
    }
    option = rng.choice(["", "", "--controlled", "--inverse", "--out-bits 3"])
    check_arithmetic(expr(text, f"{WAYS[seed % len(WAYS)]} {option}", **types), in_python(text))


@pytest.mark.parametrize("way", WAYS[:2])
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a // b + a % b", ""),
        ("a // 3 * (a % 3) + (a * b) % 5", ""),
        ("(a + b) // (b - 1)", ""),
        ("isqrt(a) + isqrt(b * b + 3)", ""),
        ("max(a, b, 1)", "--out-bits 5"),
        ("min(a, b)", "--out-bits 5"),
        ("abs(a) - popcount(a)", "--accumulate --out-bits 2"),
        ("xor(a, a >> 1) | b << 1 & ~a", "--controlled"),
        ("a + (a >> 1) * (a & 3)", "--modulus 5 --controlled"),
        ("a >> 1 if a & 1 else a", "--modulus 4"),
        ("pow(a, -1, 6) + pow(b, -1, 3)", ""),
        ("[7, 0, -2][a * b] + [1, a][b]", ""),
        ("(a & b) < abs(a)", "--accumulate --controlled"),
        ("a < b < 3 or not a", "--inverse"),
    ],
)
def test_a_formula(text, options, way):
    check_arithmetic(expr(text, f"{options} {way}", a="s3", b="u2"), in_python(text), most_inputs=64)


def test_fraction_bits_and_rounding():
    check_arithmetic(expr("a % b", a="s3f1", b="u2f2"), in_python("a % b"))
    floored = expr("max(a, b) / 3", "-p 0 --rounding floor", a="u3", b="u2")
    check_arithmetic(floored, lambda a, b: max(a, b) // 3)
    rounded = expr("min(a, b) + abs(a - b) / 9", "-p 0 --rounding weights", a="u3", b="u2")
    check_arithmetic(rounded, lambda a, b: min(a, b))


def test_a_variable_may_have_the_name_of_a_keyword_or_a_function():
    types = dict.fromkeys(["max", "if", "not"], "u2")
    check_arithmetic(expr("not - if * max", **types), lambda **v: v["not"] - v["if"] * v["max"])
    nested = expr("max(max, if) if not not else if", "--basis ccx", **types)
    check_arithmetic(nested, lambda **v: max(v["max"], v["if"]) if not v["not"] else v["if"])


def divmod_or_nothing(a, b):
    return {"out": a // b, "a": a % b} if b else {"out": 0}


@pytest.mark.parametrize(
    "options",
    [
        *(f"--bits 3,2 {sign} {way}" for sign in ("", "--signed") for way in WAYS[:4]),
        "--bits 2,3 --signed --controlled --basis ccx",
        "--bits 3,2 --controlled --inverse",
        "--bits 1 --signed",
        "--bits 3,2 --signed -p 1 --out-bits 6 --inverse --basis ccx",
    ],
)
def test_div(options):
    check_every_input(f"div {options}", divmod_or_nothing)


@pytest.mark.parametrize("divisor", [1, 3, 4, 20, -1, -3, -20])
@pytest.mark.parametrize("options", ["", "--signed --basis ccx", "--signed --controlled --basis ccx"])
def test_div_by_a_constant(divisor, options):
    check_every_input(f"div --bits 3 --const {divisor} {options}", lambda a: divmod_or_nothing(a, divisor))


@pytest.mark.parametrize("way", WAYS[:4])
@pytest.mark.parametrize(
    "options", ["5", "4 --inverse", "3 --controlled", "4 --signed --controlled", "1 --signed"]
)
def test_sqrt(options, way):
    def root_and_remainder(a):
        return {"out": math.isqrt(a), "a": a - math.isqrt(a) ** 2} if a >= 0 else {"out": 0}

    check_every_input(f"sqrt --bits {options} {way}", root_and_remainder)


@pytest.mark.parametrize("way", WAYS[:4])
@pytest.mark.parametrize(
    ("command", "is_marked"),
    [
        ("compare --bits 2 --op ge --signed", lambda a, b: a >= b),
        ("compare --bits 3 --op eq --const 5 --controlled", lambda a: a == 5),
        ("compare --bits 2 --op lt --const 9", lambda a: True),
        ("compare --bits 2 --op gt --const 9", lambda a: False),
        ("wsum --weights 4,3,5 --bits 1 --op le --const 8", lambda a0, a1, a2: 4 * a0 + 3 * a1 + 5 * a2 <= 8),
        ("dot --count 1 --bits 2 -p 1 --op gt --const 1.25 --inverse", lambda a0, b0: a0 / 2 * b0 > 1.25),
        (expr("a % 3 == 1 and not b", "--controlled", a="u3", b="u1"), lambda a, b: a % 3 == 1 and not b),
        (expr("a * b", a="u1", b="u1"), lambda a, b: a * b),
        (expr("a >> 1 & 1", a="s3"), lambda a: a >> 1 & 1),
    ],
)
def test_an_oracle_flips_the_sign_and_has_no_out(command, is_marked, way):
    check_every_input(f"{command} --phase {way}", is_marked)
    assert "out" not in sizes(f"{command} --phase {way}")


def test_a_sum_is_compared_into_out():
    command = "wsum --weights 1/2,-3 --bits 2 --op ne --const -2"
    check_arithmetic(command, lambda a0, a1: a0 / 2 - 3 * a1 != -2)


@pytest.mark.parametrize(
    ("text", "bits"), [("a % 10 + 6", 4), ("min(a, 5)", 3), ("isqrt(a)", 4), ("popcount(a)", 4), ("a & 6", 3)]
)
def test_widths_come_from_ranges(text, bits):
    assert sizes(expr(text, a="u8"))["out"] == bits


def test_independent_terms_share_their_work_qubits():
    def work(count):
        text = " + ".join(f"a{i} // b{i}" for i in range(count))
        return sizes(expr(text, "--basis ccx", **{f"{n}{i}": "u8" for n in "ab" for i in range(count)}))[
            "work"
        ]

    assert work(6) <= work(1) + 3


@pytest.mark.parametrize("text", ["a >> 3", "xor(a, b)", "a & b", "a | b", "a * b % 16"])
def test_a_last_step_writes_straight_into_out(text):
    assert "work" not in sizes(expr(text, a="u8", b="u8"))
