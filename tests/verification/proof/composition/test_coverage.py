"""The steps of each construction compose, at widths that no search could cover."""

import pytest

from qasmgen.verification.claim.claim import read_claim
from qasmgen.verification.proof.composition.request import prove_request
from qasmgen.verification.proof.composition.steps import as_leaf
from qasmgen.verification.proof.statements import Division, Inversion, Root
from qasmgen.verification.proof.tree import Step, Unproved
from tests.verification.proof.composition.outlines import outline, steps_in

COMMANDS = [
    "mul --bits 32",
    "mul --bits 32,17 --signed --accumulate --controlled --inverse",
    "dot --bits 12 --count 3 --signed --out-bits 40",
    "wsum --bits 32 --weights -7,1000,3 --controlled",
    "sum --bits 3 --count 40 --modulus 7",
    "mean --bits 3 --count 32 --rounding floor -p 0 --accumulate",
    "sub --bits 40,33 --signed --controlled",
    "mean --bits 32 --count 3 --rounding floor --signed --accumulate",
    "expr (a-b)^2 --var a:s24 --var b:u20",
    "expr a^5*b^2-7 --var a:s16 --var b:u12 --out-bits 24",
    "expr 3*a*b<b+4 --var a:s20 --var b:u20 --accumulate --controlled",
    "add --bits 64 --modulus 2^64-59 --controlled",
    "sub --bits 64 --modulus 2^64-59 --inverse",
    "mul --bits 20 --modulus 10^6 --signed --accumulate --controlled",
    "mul --bits 32 --const 12345 --in-place --modulus 2^32-5 --controlled",
    "mul --bits 20 --const -3 --in-place --modulus 2^32 --signed --controlled",
    "modexp --base 7 --modulus 3000 --bits 18 --accumulate --controlled",
    # At one or two bits, a range leaves a single value, or a square is its own root.
    "sum --bits 1 --count 5 --modulus 7",
    "sub --bits 1 --out-of-place --modulus 12 --signed --controlled",
    "expr a*(a+1)/2 --var a:s2 --rounding floor -p 0 --accumulate",
    "expr 0-a^2 --var a:s7 --modulus 2 --controlled",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_steps_prove_their_claim_and_not_without_the_last(command):
    nodes, program = outline(command)
    prove_request(nodes, claim := read_claim(program, None))
    with pytest.raises(Unproved):
        prove_request(nodes[:-1], claim)


@pytest.mark.parametrize("command", ["div --bits 32", "div --bits 32,3", "div --bits 9,30", "sqrt --bits 63"])
def test_wide_rows_prove_their_step(command):
    (step,) = (step for step in steps_in(outline(command)[0]) if isinstance(step.does, Division | Root))
    assert as_leaf(step).does == step.does


def test_a_wide_inverse_says_that_it_is_not_proved():
    does = Inversion(tuple(range(11)), tuple(range(11, 22)), 2039)
    with pytest.raises(Unproved, match=r"^a wide modular inverse is not proved$"):
        as_leaf(Step(does, ()))
