import math

import pytest

from tests.support import check_arithmetic

PRIME = 2**64 - 59


@pytest.mark.parametrize("modulus", range(2, 21))
def test_every_valid_input_under_a_small_modulus(modulus):
    unit = next(k for k in (7, 11) if math.gcd(k, modulus) == 1)
    for command, function in {
        "add": lambda a, b: a + b,
        "sub": lambda a, b: a - b,
        "add --const 22 --controlled": lambda a: a + 22,
        "sub --const 3 --inverse": lambda a: a - 3,
        "mul": lambda a, b: a * b,
        "mul --const -6 --signed --bits 3 --accumulate": lambda a: -6 * a,
        f"mul --const {unit} --in-place --controlled": lambda a: unit * a,
        "sum --count 3 --bits 1": lambda a0, a1, a2: a0 + a1 + a2,
        "wsum --weights 5,-9 --bits 3": lambda a0, a1: 5 * a0 - 9 * a1,
        "dot --count 2 --bits 2": lambda a0, a1, b0, b1: a0 * b0 + a1 * b1,
        "expr 'a^3 - a*(a+1)/2' --var a:s4": lambda a: a**3 - a * (a + 1) / 2,
        f"modexp --base {unit} --bits 5": lambda a: unit ** int(a),
    }.items():
        check_arithmetic(f"{command} --modulus {modulus}", function, most_inputs=1024)


@pytest.mark.parametrize(
    "options", ["--controlled", "--inverse", "--basis cp", "--optimize none --controlled", "--optimize depth"]
)
@pytest.mark.parametrize("modulus", [5, 6])
def test_options_under_a_modulus(modulus, options):
    for command, function in {
        "sub --bits 3,2": lambda a, b: a - b,
        "add --out-of-place --accumulate --bits 2": lambda a, b: a + b,
        "sum --count 3": lambda a0, a1, a2: a0 + a1 + a2,
        "mul --signed": lambda a, b: a * b,
        "mul --const 30": lambda a: 30 * a,
        "mul --const -1 --in-place --bits 2": lambda a: -a,
        "modexp --base -1 --accumulate": lambda a: (-1) ** int(a),
    }.items():
        check_arithmetic(f"{command} --modulus {modulus} {options}", function, most_inputs=432)


@pytest.mark.parametrize(
    ("command", "function"),
    [
        (f"add --modulus {PRIME}", lambda a, b: a + b),
        (f"sub --modulus {PRIME} --controlled", lambda a, b: a - b),
        (f"mul --modulus {PRIME}", lambda a, b: a * b),
        (f"mul --modulus {12 * PRIME} --bits 40 --signed --controlled", lambda a, b: a * b),
        (f"mul --const 3^40 --modulus {PRIME} --in-place", lambda a: 3**40 * a),
        ("modexp --base 7 --modulus 251 --bits 16 --controlled", lambda a: pow(7, int(a), 251)),
        (f"modexp --base -1 --modulus {2**256 - 189} --bits 4096", lambda a: -1 if a % 2 else 1),
        ("modexp --base 5 --modulus 92 --bits 10 --accumulate", lambda a: pow(5, int(a), 92)),
        ("modexp --base 3 --modulus 4096 --bits 12 --accumulate", lambda a: pow(3, int(a), 4096)),
    ],
)
def test_seeded_inputs_under_a_large_modulus(command, function):
    check_arithmetic(command, function, most_inputs=10)
