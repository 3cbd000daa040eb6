"""The least and greatest values of a polynomial over its registers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import ceil, floor, prod
from typing import Protocol

from qasmgen.arithmetic.polynomial import Monomial, Polynomial

_SEARCH_STEPS = 300_000  # a fraction of a second
_Terms = dict[Monomial, int]
Span = tuple[int, int]


class Bounded(Protocol):
    """A type, or a node."""

    @property
    def lowest(self) -> int: ...

    @property
    def highest(self) -> int: ...


def search_share(searches: int) -> int:
    """The steps for one more search after so many, such that any number of them stays quick."""
    return _SEARCH_STEPS // (searches + 1) ** 2


def value_range(
    polynomial: Polynomial, types: Mapping[str, Bounded], steps_left: int = _SEARCH_STEPS
) -> tuple[Fraction, Fraction]:
    """Exact, unless terms share variables and a search would be slow. Then it is a safe bound."""
    terms, denominator = polynomial.numerators, polynomial.denominator
    if all(len(monomial) == 1 and monomial[0][1] == 1 for monomial in terms if monomial):
        lowest, highest = _linear_range(terms, types)
        return Fraction(lowest, denominator), Fraction(highest, denominator)
    distinct = {id(kind): kind for kind in types.values()}  # a wide type's ends are slow to find
    spans = {key: (kind.lowest, kind.highest) for key, kind in distinct.items()}
    lowest = highest = 0
    for group in _independent_groups(terms):
        candidates = _candidates(group, types) if len(group) > 1 else {}
        steps = len(group) * prod(min(_length(values), _SEARCH_STEPS) for values in candidates.values())
        if candidates and steps <= steps_left:
            steps_left -= steps
            bounds = [_search(group, candidates)]
        else:
            bounds = [
                _term_range(coefficient, [(spans[id(types[name])], power) for name, power in monomial])
                for monomial, coefficient in group.items()
            ]
        for low, high in bounds:
            lowest, highest = lowest + low, highest + high
    return Fraction(lowest, denominator), Fraction(highest, denominator)


def whole_range(polynomial: Polynomial, types: Mapping[str, Bounded], steps: int = _SEARCH_STEPS) -> Span:
    """The range of a polynomial whose values are whole. A safe bound may itself not be."""
    lowest, highest = value_range(polynomial, types, steps)
    return ceil(lowest), floor(highest)


def _linear_range(terms: _Terms, types: Mapping[str, Bounded]) -> Span:
    """A sum may have very many terms, so the weights of one type and sign are added up first."""
    weights: dict[tuple[int, bool], int] = defaultdict(int)
    kinds = {}
    for monomial, coefficient in terms.items():
        if monomial:
            kind = types[monomial[0][0]]
            kinds[id(kind)] = kind
            weights[id(kind), coefficient > 0] += coefficient
    ends = [
        sorted((weight * kinds[key].lowest, weight * kinds[key].highest))
        for (key, _), weight in weights.items()
    ]
    constant = terms.get((), 0)
    return constant + sum(low for low, _ in ends), constant + sum(high for _, high in ends)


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


def _candidates(group: _Terms, types: Mapping[str, Bounded]) -> dict[str, range]:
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
        if power > 1:
            powers = [x**power for x in (least, greatest, 0) if least <= x <= greatest]
            least, greatest = min(powers), max(powers)
        corners = (low * least, low * greatest, high * least, high * greatest)
        low, high = min(corners), max(corners)
    return low, high
