"""The outermost steps against a formula. Right ones are proved at any width, and wrong ones never."""

import random
from itertools import product

import pytest
import z3

from qasmgen.errors import InputError
from qasmgen.verification.proof.formulas import is_formula
from qasmgen.verification.proof.formulas.integers import Integers
from qasmgen.verification.proof.formulas.request import floor_division, prove_formula
from qasmgen.verification.proof.tree import Unproved
from tests.support import written
from tests.synthesis.random_formulas import random_formula
from tests.verification.judging import edited, verified
from tests.verification.proof.formula_steps import claim_of, is_right, is_well_formed, mutated, steps_of

OPTIONS = [
    "",
    "",
    "",
    "--controlled",
    "--accumulate",
    "--modulus 5",
    "--modulus 4",
    "--out-bits 3",
    "--phase",
]
SMALL = [
    "div --bits 2 --signed",
    "div --bits 2,3 --controlled",
    "div --bits 3 --const -3 --signed --controlled",
    "sqrt --bits 4 --signed --controlled",
    "compare --bits 2 --op le --phase --controlled",
    "expr 'a == 2 or b' --var a:u2 --var b:u1 --phase",
    "expr 'max(a, b) + abs(b)' --var a:u2 --var b:s2 --modulus 3 --accumulate",
    "expr '[3, -1, 2][a] * (b >> 1)' --var a:s2 --var b:u2",
    "expr 'pow(a, -1, 5) + isqrt(b) + popcount(a)' --var a:u3 --var b:s3 --controlled",
    "expr 'xor(a % 3, a // b)' --var a:u3 --var b:u2",
]


def is_proved(steps, claim):
    try:
        prove_formula(steps, claim)
    except Unproved:
        return False
    return True


def random_claims(seed, count, widths):
    rng = random.Random(seed)
    while count:
        variables = " ".join(f"--var {name}:{rng.choice('us')}{rng.choice(widths)}" for name in "ab")
        text = random_formula(rng, "ab", 2)
        command = f"expr '({text})' {variables} {rng.choice(OPTIONS)}"
        try:
            claim = claim_of(command)
        except InputError:  # not every formula is a yes-or-no result
            continue
        if is_formula(claim.operation):
            count -= 1
            yield command, claim


def test_random_formulas_are_proved_at_any_width():
    for command, claim in random_claims(14, 60, [1, 3, 32, 200]):
        assert is_proved(steps_of(claim), claim), command


@pytest.mark.parametrize(
    "command",
    [
        "div --bits 64 --signed",
        "div --bits 20,300 --controlled",
        "div --bits 64 --const 1-2^33 --controlled",
        "sqrt --bits 501 --signed --controlled",
        "wsum --weights 3,1/7,-9,2^80,11 --bits 40 --op ge --const 5 --phase",
        "expr 'a // b + a % b + (a // 7) * (a % 7)' --var a:s16 --var b:u9",
        "expr '(a // b) & 6' --var a:s8 --var b:s2 --controlled",
        "expr 'max(a, b) / 3' --var a:u64 --var b:s64",
        "expr 'abs(a) / 3' --var a:s64 --rounding floor --accumulate",
        "expr 'a * b % (2^4000 + 1)' --var a:u4000 --var b:s4000",
    ],
)
def test_wide_steps_are_proved(command):
    claim = claim_of(command)
    assert is_proved(steps_of(claim), claim)


@pytest.mark.parametrize(
    ("built", "claimed"),
    [
        ("expr 'a if a < b else b'", "expr 'a if a < b + 2 else b'"),
        ("expr 'a // b'", "expr 'b // a'"),
        ("expr 'abs(a) & b'", "expr 'abs(a) & a'"),
        ("expr 'a % 1000003'", "expr 'a % 1000005'"),
        ("expr 'pow(a, -1, 1001)'", "expr 'pow(a, -1, 1003)'"),
        ("expr '[5, 1, 7][a]'", "expr '[5, 2, 7][a]'"),
        ("expr 'a * b < 123456789' --phase", "expr 'a * b <= 123456789' --phase"),
        ("expr 'a == 123456789' --phase", "expr 'a == 123456788' --phase"),
        ("expr 'abs(a) / 3' --out-bits 70", "expr 'abs(a) / 3' --out-bits 70 --rounding floor"),
        ("expr 'abs(a) / 3' --out-bits 70 --rounding floor", "expr 'abs(a) / 3' --out-bits 70"),
    ],
)
def test_a_claim_that_differs_rarely_is_not_proved(built, claimed):
    right, other = (claim_of(f"{command} --var a:s64 --var b:s64") for command in (built, claimed))
    assert right.wires == other.wires
    assert is_proved(steps_of(right), right)
    assert not is_proved(steps_of(right), other)


def test_no_wrong_mutant_is_proved():
    rng, wrong = random.Random(14), 0
    for command, claim in [*((each, claim_of(each)) for each in SMALL), *random_claims(15, 15, [1, 2, 3])]:
        steps = steps_of(claim)
        assert is_right(steps, claim), command
        for _ in range(12):
            if is_well_formed(mutant := mutated(steps, rng)) and not is_right(mutant, claim):
                wrong += 1
                assert not is_proved(mutant, claim), (command, mutant)
    assert wrong > 100


def test_signed_division_is_stated_as_python_has_it():
    integers = Integers()
    integers.divided = lambda x, y: (x / y, x % y)  # Z3's own, on numbers that are not negative
    for x, y in product(range(-9, 10), range(-4, 5)):
        terms = floor_division(integers, integers.constant(x), integers.constant(y))
        assert tuple(z3.simplify(term).as_long() for term in terms) == (divmod(x, y) if y else (0, x))


@pytest.mark.parametrize(
    "command",
    [
        "div --bits 12 --signed --controlled --method ripple",
        "div --bits 12 --const -3 --signed --inverse --basis clifford+t",
        "sqrt --bits 24 --signed --controlled --basis ccx --uncompute measure",
        "compare --bits 32 --op eq --const 123456789 --phase --method ripple",
        "compare --bits 32 --op gt --const 2^40 --phase",
        "expr 'a - b // 7' --var a:u3 --var b:s20 --accumulate --method ripple",
        "expr 'pow(a, -1, 251) + [1, 5, 9][b] * max(a, b)' --var a:u16 --var b:s8 --basis ccx",
    ],
)
def test_a_written_file_is_proved(command):
    assert verified(written(command)).verdict == "proved"


def test_a_file_with_a_false_hint_is_not_proved():
    text = written("expr '(a & b) + 2 * (a | b)' --var a:u4 --var b:u4 --out-bits 3 --basis ccx")
    assert verified(text).verdict == "proved"
    assert verified(edited(text, '"node": "_0"', '"node": "_1"', -1)).verdict == "exhaustive"
