"""Fourier files in Clifford+T are proved within their header's bound, and the bound found is a true one."""

import random

import pytest

from tests.support import header_of, written
from tests.verification.judging import distance, evolved, mutant, random_input, verified
from tests.verification.proof.dense import final_state

DISCRETE = "--method fourier --basis clifford+t"


@pytest.mark.parametrize(
    "command",
    [
        "qft --bits 5 --epsilon 1e-3",
        "qft --bits 3 --epsilon 0.05 --controlled --inverse",
        "add --bits 4 --const 11 --epsilon 1e-4",
        "mul --bits 4 --const 7 --in-place --modulus 16 --epsilon 0.02 --controlled",
        "mul --bits 2 --modulus 3 --epsilon 0.1 --controlled",
        "add --bits 2 --const 8 --modulus 13 --epsilon 0.01 --inverse",
        "expr pow(a,2,7)+[12,a][b] --var a:s4 --var b:u4 --epsilon 0.01",
        "expr max(11*a,b) --var a:u3 --var b:u4 --epsilon 0.05",
    ],
)
def test_words_are_read_as_their_rotations(command):
    text = written(f"{command} {DISCRETE}")
    found = verified(text)
    assert found.verdict == "proved", found.reason
    assert 0 < found.error_bound <= header_of(text)["error_bound"]


def test_the_bound_covers_the_true_distance_of_every_proved_mutant():
    text, rng = written(f"add --bits 2 --epsilon 0.05 {DISCRETE}"), random.Random(1)
    exact = written("add --bits 2")
    start = random_input(exact, rng)
    right = evolved(exact, start)
    proved = 0
    for changed in [text, *(mutant(text, rng) for _ in range(40))]:
        found, state = verified(changed), final_state(changed, start, None)
        error = distance(state, [*right, *[0] * (len(state) - len(right))])
        if found.verdict == "proved":
            proved += 1
            assert 0 < error <= found.error_bound
        assert found.verdict != "wrong" or error > 0.01
    assert 1 < proved < 30
