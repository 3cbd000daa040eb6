"""Sums of parities, and whether one is zero modulo a turn.

A parity is the XOR of a set of variables. In a sum, the empty set holds the constant. Parities are
multiplied out only to test a sum for zero, and then only as far as its coefficients reach.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations
from math import comb

from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.verification.budget import spend

Parity = frozenset[int]
Turns = dict[Parity, float]
Exact = dict[Parity, int]  # in units of 2^-FRACTION_BITS

CONSTANT: Parity = frozenset()
FRACTION_BITS = 40
ONE = 1 << FRACTION_BITS
NEGLIGIBLE = 1e-12  # turns

_FINEST_GRID = 20
_MOST_PRODUCTS = 20_000_000


def centre(turns: float) -> float:
    return turns - round(turns)


def add_multiple(total: Exact, terms: Mapping[Parity, int], factor: int) -> None:
    for parity, coefficient in terms.items():
        total[parity] = total.get(parity, 0) + factor * coefficient


def times_bits(terms: Exact, weights: Mapping[int, int]) -> Exact:
    """A sum times a weighted sum of variables, by p·q = (p + q − p⊕q) / 2."""
    spend(2 * len(terms) * len(weights))
    doubled: Exact = defaultdict(int)
    for variable, weight in weights.items():
        bit = frozenset((variable,))
        for parity, coefficient in terms.items():
            share = coefficient * weight
            if not parity or parity == bit:
                doubled[bit] += 2 * share
            else:
                doubled[parity] += share
                doubled[bit] += share
                doubled[parity ^ bit] -= share
    return {parity: twice >> 1 for parity, twice in doubled.items() if twice}


def surviving_product(terms: Mapping[Parity, int], bits: int) -> Parity | None:
    """A shortest product of variables that the sum keeps modulo 2^bits, or None if the sum is zero.

    A sum too long to multiply out counts as not zero.
    """
    mask = (1 << bits) - 1
    live = [(sorted(parity), c & mask) for parity, c in terms.items() if c & mask]
    if terms.get(CONSTANT, 0) & mask:
        return CONSTANT
    degree = 1
    while live := [(each, c) for each, c in live if degree <= min(len(each), bits - trailing_zeros(c))]:
        if (count := sum(comb(len(each), degree) for each, _ in live)) > _MOST_PRODUCTS:
            return frozenset(live[0][0])
        spend(count / 4 + 2 * len(live))
        products: dict[tuple[int, ...], int] = defaultdict(int)
        for each, coefficient in live:
            for product in combinations(each, degree):
                products[product] += coefficient
        for product, coefficient in products.items():
            if coefficient << degree - 1 & mask:  # a parity holds each product (−2)^(degree−1) times
                return frozenset(product)
        degree += 1
    return None


def nearest_multiple(turns: Mapping[Parity, float], step_bits: int) -> Turns:
    """A sum close to this one whose every value is a multiple of 2^-step_bits. There is no constant."""
    nearest = _on_grid(turns.items(), step_bits)
    least = 0.5 ** (_FINEST_GRID + 1)
    rough = {parity: value for parity, value in turns.items() if abs(value - nearest.get(parity, 0)) > least}
    longest = max(map(len, rough), default=0)
    tried = None
    # Finer coefficients can still add up to such a sum: (a + b − a⊕b) / 2 is whole.
    for grid in range(min(step_bits + longest - 1, _FINEST_GRID), step_bits, -1):
        finer = _on_grid(rough.items(), grid)
        if finer != tried and surviving_product(exact(finer), FRACTION_BITS - step_bits) is None:
            return {parity: value for parity, value in nearest.items() if parity not in rough} | finer
        tried = finer
    return nearest


def exact(turns: Mapping[Parity, float]) -> Exact:
    return {parity: int(value * ONE) for parity, value in turns.items()}


def _on_grid(turns: Iterable[tuple[Parity, float]], bits: int) -> Turns:
    scale = 1 << bits
    return {parity: steps / scale for parity, value in turns if (steps := round(value * scale))}
