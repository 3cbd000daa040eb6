"""Every operation in every basis: values, phases and clean work qubits, read back from the text."""

import math
from fractions import Fraction
from itertools import cycle

import pytest

from tests.support import check_arithmetic, stats_of

FORMS = {
    "--method ripple": {"h", "x", "cx", "u1"},
    "--basis ccx": {"x", "cx", "ccx"},
    "--basis clifford+t": {"h", "x", "s", "sdg", "t", "tdg", "cx"},
    "--basis ccx --uncompute measure": {"x", "cx", "ccx", "h", "cz", "measure", "reset"},
    "--basis clifford+t --uncompute measure": {"h", "x", "sdg", "t", "tdg", "cx", "cz", "measure", "reset"},
}
VARIANTS = ["--controlled", "--inverse", "--controlled --inverse --qasm 3"]
SMALL = [
    ("add --bits 2", lambda a, b: a + b),
    ("add --bits 3,2 --signed -p 1", lambda a, b: a + b),
    ("add --bits 4 --const -5", lambda a: a - 5),
    ("add --bits 2 --out-of-place --accumulate --out-bits 2", lambda a, b: a + b),
    ("sub --bits 2", lambda a, b: a - b),
    ("sub --bits 2,3 --signed --out-bits 6", lambda a, b: a - b),
    ("sum --count 3 --bits 2", lambda a0, a1, a2: a0 + a1 + a2),
    ("mean --count 3 --bits 2 --signed -p 0 --rounding floor", lambda a0, a1, a2: (a0 + a1 + a2) // 3),
    ("wsum --weights 7,-1/4 --bits 2 -p 0 --rounding floor", lambda a0, a1: math.floor(7 * a0 - a1 / 4)),
    ("mul --bits 3,2 --signed", lambda a, b: a * b),
    ("mul --bits 4 --const -11", lambda a: -11 * a),
    ("dot --count 2 --bits 1", lambda a0, a1, b0, b1: a0 * b0 + a1 * b1),
    ("expr 'a^2 - 3*a' --var a:u4", lambda a: a * a - 3 * a),
    ("expr 'a^3/6 - a/6' --var a:s3", lambda a: Fraction(a**3 - a, 6)),
    ("compare --bits 3,2 --signed --op le", lambda a, b: a <= b),
    ("compare --bits 2 --op ne", lambda a, b: a != b),
    ("compare --bits 4 --op gt --const 5 --accumulate", lambda a: a > 5),
    ("expr 'a*b == 2' --var a:s2 --var b:u2", lambda a, b: a * b == 2),
    ("add --modulus 5", lambda a, b: a + b),
    ("sub --modulus 6", lambda a, b: a - b),
    ("add --modulus 11 --const 7", lambda a: a + 7),
    ("mul --modulus 6 --bits 2 --signed", lambda a, b: a * b),
    ("mul --modulus 3 --accumulate", lambda a, b: a * b),
    ("mul --const 7 --modulus 13 --in-place", lambda a: 7 * a),
    ("mul --const 5 --modulus 16 --in-place", lambda a: 5 * a),
    ("modexp --base 7 --modulus 15 --bits 4", lambda a: 7 ** int(a)),
]
P = 2**64 - 59
WIDE = [
    ("add --bits 64", lambda a, b: a + b),
    ("sub --bits 64 --signed --controlled", lambda a, b: a - b),
    ("sum --count 3 --bits 64 --signed", lambda a0, a1, a2: a0 + a1 + a2),
    ("mean --count 3 --bits 64 -p 0 --rounding floor", lambda a0, a1, a2: (a0 + a1 + a2) // 3),
    ("compare --bits 64 --op lt", lambda a, b: a < b),
    (f"add --modulus {P}", lambda a, b: a + b),
    (f"sub --modulus {P - 1} --out-of-place", lambda a, b: a - b),
]
LONG = [
    ("mul --bits 64", lambda a, b: a * b),
    ("mul --bits 64,9 --signed --accumulate --inverse", lambda a, b: a * b),
    ("expr a^2 --var a:s64", lambda a: a * a),
    ("dot --count 2 --bits 64 --weight-bits 6 --out-bits 66", lambda a0, a1, b0, b1: a0 * b0 + a1 * b1),
    (f"mul --modulus {P} --bits 64,5", lambda a, b: a * b),
    (f"mul --const 12345 --modulus {P - 1} --in-place", lambda a: 12345 * a),
    ("expr a^7+b --var a:u9 --var b:s3 --modulus 1009 --controlled", lambda a, b: a**7 + b),
    ("wsum --weights 777,333 --bits 14 --modulus 1009 --controlled", lambda a0, a1: 777 * a0 + 333 * a1),
    ("modexp --base 7 --modulus 1009 --bits 14 --controlled", lambda a: pow(7, int(a), 1009)),
    ("modexp --base 7 --modulus 3000 --bits 14", lambda a: pow(7, int(a), 3000)),
]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("command", "function"), SMALL, ids=[command for command, _ in SMALL])
def test_all_small_inputs(command, function, form):
    check_arithmetic(f"{command} {form}", function)
    assert stats_of(f"{command} {form}").gates.keys() <= FORMS[form]


@pytest.mark.parametrize(
    ("command", "function"),
    [
        (f"{command} {variant} {form}", function)
        for (command, function), form in zip(SMALL * 3, cycle(FORMS))
        for variant in [VARIANTS[(len(command) + len(form)) % 3]]
    ],
)
def test_controls_and_inverses(command, function):
    check_arithmetic(command, function, most_inputs=32)


@pytest.mark.parametrize(
    "options", ["", "--signed", "--accumulate", "--out-bits 5", "--signed --out-bits 11"]
)
def test_the_rows_of_a_product(options):
    check_arithmetic(f"mul --bits 4 {options} --basis clifford+t", lambda a, b: a * b, most_inputs=256)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("command", "function"), WIDE, ids=[command for command, _ in WIDE])
def test_edge_and_seeded_inputs(command, function, form):
    check_arithmetic(f"{command} {form}", function, most_inputs=6)


@pytest.mark.parametrize(
    ("case", "form"), list(zip(LONG, cycle(FORMS))), ids=[command for command, _ in LONG]
)
def test_long_circuits(case, form):
    check_arithmetic(f"{case[0]} {form}", case[1], most_inputs=4)


@pytest.mark.parametrize("modulus", [2047, 1536, 2048, 7, 9000])
@pytest.mark.parametrize("form", ["--basis ccx", "--basis clifford+t --uncompute measure"])
def test_inverses_too_wide_for_a_table(modulus, form):
    def inverse(a):
        return pow(int(a), -1, modulus) if math.gcd(int(a), modulus) == 1 else 0

    units = [{"a": a} for a in (1, 23, 1021)]
    check_arithmetic(
        f"expr pow(a,-1,{modulus}) --var a:u11 {form}", inverse, most_inputs=4, extra_inputs=units
    )
