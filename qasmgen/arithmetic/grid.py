"""The grid that a polynomial's values lie on."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise, product
from math import gcd, prod

from qasmgen.arithmetic.polynomial import Monomial, Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError

_MOST_TERMS = 500_000  # about a second


def denominator_of_values(polynomial: Polynomial, types: Mapping[str, NumberType]) -> int:
    """With powers, it can be less than that of the coefficients: a*(a+1)/2 is whole.

    The values are whole sums of the finite differences, and the other way round.
    """
    denominator = polynomial.denominator
    if denominator == 1 or all(power == 1 for monomial in polynomial.terms for _, power in monomial):
        return denominator
    differences: Counter[Monomial] = Counter()
    room = _MOST_TERMS
    for monomial, coefficient in polynomial.terms.items():
        factors = [_differences(name, power, types[name]) for name, power in monomial]
        if (room := room - prod(map(len, factors))) < 0:
            raise InputError("This multiplies out to too many terms. Use lower powers or fewer factors.")
        for chosen in product(*factors):
            orders = tuple((name, order) for name, order, _ in chosen if order)
            differences[orders] += int(coefficient * denominator) * prod(size for _, _, size in chosen)
    return denominator // gcd(denominator, *differences.values())


def _differences(name: str, power: int, kind: NumberType) -> list[tuple[str, int, int]]:
    """Those of x^power at the type's lowest value, by their order."""
    values = [x**power for x in range(kind.lowest, min(kind.lowest + power, kind.highest) + 1)]
    found = []
    for order in range(len(values)):
        found += [(name, order, values[0])] if values[0] else []
        values = [high - low for low, high in pairwise(values)]
    return found
