"""The least and greatest values of a polynomial over its registers."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import ceil, floor, prod

from qasmgen.arithmetic.polynomial import Monomial, Polynomial
from qasmgen.arithmetic.types import NumberType

_SEARCH_STEPS = 300_000  # a fraction of a second
_Terms = dict[Monomial, int]
Span = tuple[int, int]


def value_range(polynomial: Polynomial, types: Mapping[str, NumberType]) -> tuple[Fraction, Fraction]:
    """Exact, unless terms share variables and a search would be slow. Then it is a safe bound."""
    denominator = polynomial.denominator
    terms = {key: c.numerator * (denominator // c.denominator) for key, c in polynomial.terms.items()}
    spans = {kind: (kind.lowest, kind.highest) for kind in set(types.values())}
    lowest = highest = 0
    steps_left = _SEARCH_STEPS
    for group in _independent_groups(terms):
        candidates = _candidates(group, types) if len(group) > 1 else {}
        steps = len(group) * prod(min(_length(values), _SEARCH_STEPS) for values in candidates.values())
        if candidates and steps <= steps_left:
            steps_left -= steps
            bounds = [_search(group, candidates)]
        else:
            bounds = [
                _term_range(coefficient, [(spans[types[name]], power) for name, power in monomial])
                for monomial, coefficient in group.items()
            ]
        for low, high in bounds:
            lowest, highest = lowest + low, highest + high
    return Fraction(lowest, denominator), Fraction(highest, denominator)


def whole_range(polynomial: Polynomial, types: Mapping[str, NumberType]) -> Span:
    """The range of a polynomial whose values are whole. A safe bound may itself not be."""
    lowest, highest = value_range(polynomial, types)
    return ceil(lowest), floor(highest)


def _independent_groups(terms: _Terms) -> Iterator[_Terms]:
    """Sets of terms with no variable in common, whose ranges simply add."""
    uses: dict[str, list[Monomial]] = {}
    for monomial in terms:
        for name, _ in monomial:
            uses.setdefault(name, []).append(monomial)
    remaining = dict(terms)
    while remaining:
        first, coefficient = remaining.popitem()
        group, queue = {first: coefficient}, [first]
        for monomial in queue:
            for name, _ in monomial:
                for other in uses.pop(name, ()):
                    if other in remaining:
                        group[other] = remaining.pop(other)
                        queue.append(other)
        yield group


def _candidates(group: _Terms, types: Mapping[str, NumberType]) -> dict[str, range]:
    """Where each variable can be at an extreme: only at its ends, if it is never raised to a power."""
    curved = {name for monomial in group for name, power in monomial if power > 1}
    kinds = {name: types[name] for monomial in group for name, _ in monomial}
    return {
        name: range(kind.lowest, kind.highest + 1, 1 if name in curved else kind.highest - kind.lowest)
        for name, kind in kinds.items()
    }


def _length(values: range) -> int:
    return (values[-1] - values[0]) // values.step + 1  # len() overflows


def _search(group: _Terms, candidates: Mapping[str, range]) -> Span:
    columns = dict(zip(candidates, zip(*product(*candidates.values()), strict=True), strict=True))
    totals = [0] * prod(map(len, candidates.values()))
    for monomial, coefficient in group.items():
        values = [coefficient] * len(totals)
        for name, power in monomial:
            values = [value * x**power for value, x in zip(values, columns[name], strict=True)]
        totals = [total + value for total, value in zip(totals, values, strict=True)]
    return min(totals), max(totals)


def _term_range(coefficient: int, factors: Sequence[tuple[Span, int]]) -> Span:
    low = high = coefficient
    for (least, greatest), power in factors:
        if power > 1:  # every type holds 0
            least, greatest = min(0, least**power), max(least**power, greatest**power)
        corners = (low * least, low * greatest, high * least, high * greatest)
        low, high = min(corners), max(corners)
    return low, high
