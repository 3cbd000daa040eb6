"""Random calculations, each number beside its value for every input."""

import random
from itertools import combinations, product

import pytest

from qasmgen.verification.budget import OutOfWork, budget
from qasmgen.verification.proof.composition.algebra import Algebra, in_every_case
from qasmgen.verification.proof.composition.number import Number
from qasmgen.verification.proof.tree import Unproved

SPANS = [(0, 1), (0, 1), (0, 6), (-4, 3)]


def next_number(algebra, known, rng):
    (x, xs), (y, ys), k = rng.choice(known), rng.choice(known), rng.randint(1, 8)
    table = [rng.randrange(20) for _ in range(4)]
    number, function = rng.choice(
        [
            (lambda: x + y * k, lambda a, b: a + b * k),
            (lambda: algebra.abridged(x - y) - k, lambda a, b: a - b - k),
            (lambda: x * y, lambda a, b: a * b),
            (lambda: x ** (k % 4), lambda a, _: a ** (k % 4)),
            (lambda: algebra.floor(x, k), lambda a, _: a // k),
            (lambda: algebra.residue(x + y, k), lambda a, b: (a + b) % k),
            (lambda: algebra.nonnegative(x * 2 - k), lambda a, _: int(2 * a >= k)),
            (
                lambda: algebra.entry(table, [algebra.residue(x, 2), algebra.nonnegative(y)]),
                lambda a, b: table[a % 2 + 2 * (b >= 0)],
            ),
        ]
    )
    return number(), list(map(function, xs, ys))


@pytest.mark.parametrize("most_terms", [1, 24])
def test_bounds_and_congruences_hold_for_every_input(most_terms, monkeypatch):
    monkeypatch.setattr("qasmgen.verification.proof.composition.algebra._MOST_TERMS", most_terms)
    rng, congruences = random.Random(most_terms), 0
    for _ in range(150):
        algebra, weights = Algebra(), [rng.randint(-2, 2) for _ in SPANS]
        unknowns = [algebra.unknown(*span) for span in SPANS]
        algebra.assume(Number.sum(map(Number.__mul__, unknowns, weights)) + 1)
        inputs = product(*(range(lowest, highest + 1) for lowest, highest in SPANS))
        allowed = [values for values in inputs if sum(map(int.__mul__, values, weights)) + 1 >= 0]
        known = list(zip(unknowns, zip(*allowed, strict=True), strict=True))
        for _ in range(9):
            known.append(next_number(algebra, known, rng))
        for number, values in known:
            tight = algebra.tightened(number)
            assert tight.lowest <= min(values) <= max(values) <= tight.highest
        for (x, xs), (y, ys) in combinations(known[-7:], 2):
            if algebra.is_multiple(x - y, modulus := rng.randint(2, 4)):
                congruences += 1
                assert not any((a - b) % modulus for a, b in zip(xs, ys, strict=True))
    assert congruences > 100


def test_the_cases_cover_each_input_once():
    covered = []

    def attempt(algebra):
        x, control = algebra.unknown(0, 9), algebra.either()
        if not all(algebra.nonnegative(x - least).is_constant for least in (3, 7, 5)):
            raise Unproved("a comparison is open")
        tight = algebra.tightened(x)
        covered.extend((control, value) for value in range(tight.lowest, tight.highest + 1))

    in_every_case(attempt)
    assert sorted(covered) == list(product((False, True), range(10)))


def test_conditions_that_nothing_meets_prove_nothing():
    with pytest.raises(Unproved, match="no input"):
        in_every_case(lambda algebra: algebra.assume(algebra.unknown(0, 3) - 4))


def test_a_huge_power_runs_out_of_work_before_it_starts():
    with budget(10**6), pytest.raises(OutOfWork):
        Algebra().unknown(0, 255) ** 10**12
