"""A polynomial in words as a stream of terms in their bits, each made once, with none held.

Let x = Σ wᵢ·bᵢ. A set T of its bits has in x^p the coefficient p!·[t^p] of a power series:

    as a product:   Π_T (e^(wᵢt) − 1)
    as a parity:    −2^(1−p) · Π_all (1 + e^(2wᵢt))/2 · Π_T −tanh(wᵢt)

The second is the Walsh transform of e^(2tx). A set that spans words takes the product of its parts.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise, product
from math import comb, prod

from qasmgen.arithmetic.expansion import Bits
from qasmgen.arithmetic.polynomial import Monomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.words import Value
from qasmgen.lowering.fourier.lazy import BATCH
from qasmgen.progress import report_progress

_Series = Sequence[int]  # entry p is p! times the coefficient of t^p
_Powers = dict[tuple[int, ...], int]  # a polynomial in some words: a coefficient for each row of powers
_Factor = tuple[Sequence[int], NumberType]  # the wires of a word that count, and the word's type
_PROGRESS_STEP = 8192


class Expansion:
    """The value times its denominator, in the lowest `most_bits` of each word. It has about `size` terms."""

    def __init__(self, value: Value, most_bits: int | None, size: int) -> None:
        self._value, self._most_bits, self._size = value, most_bits, size
        self._degree = max(sum(power for _, power in monomial) for monomial in value.polynomial.terms)
        self.unit = 1 << self._degree - 1  # the parities are multiplied by this

    def products(self) -> Iterator[tuple[Bits, int]]:
        return self._reported(self._terms(parities=False))

    def parities(self) -> Iterator[tuple[Bits, int]]:
        return self._reported(self._terms(parities=self._degree > 1))

    def _reported(self, terms: Iterator[tuple[Bits, int]]) -> Iterator[tuple[Bits, int]]:
        done = 0
        while some := list(islice(terms, _PROGRESS_STEP)):
            report_progress("Planning", done, max(self._size, done + 1))
            done += len(some)
            yield from some

    def _terms(self, parities: bool) -> Iterator[tuple[Bits, int]]:
        polynomial = self._value.polynomial
        denominator = polynomial.denominator
        for group in _independent_groups(list(polynomial.terms)):
            supports: dict[tuple[str, ...], _Powers] = defaultdict(lambda: defaultdict(int))
            for monomial in group:
                coefficient = polynomial.terms[monomial]
                whole = coefficient.numerator * denominator // coefficient.denominator
                for names, powers, share in self._shares(monomial, parities):
                    supports[names][powers] += whole * share
            for names, rows in supports.items():
                if names:
                    yield from _support_terms([self._factor(name) for name in names], rows, parities)
        if constant := int(polynomial.constant_term * denominator):
            yield (), constant * (self.unit if parities else 1)

    def _shares(
        self, monomial: Monomial, parities: bool
    ) -> Iterator[tuple[tuple[str, ...], tuple[int, ...], int]]:
        """The words that a set may have bits in, their powers, and what the other words contribute."""
        scale = -1 << self._degree - sum(power for _, power in monomial) if parities else 1
        for chosen in product((True, False) if parities else (True,), repeat=len(monomial)):
            inside = [factor for factor, is_in in zip(monomial, chosen, strict=True) if is_in]
            outside = [(self._factor(name), power) for name, power in monomial if (name, power) not in inside]
            share = prod(_moments(kind, len(wires), power)[power] for (wires, kind), power in outside)
            yield tuple(name for name, _ in inside), tuple(power for _, power in inside), scale * share

    def _factor(self, name: str) -> _Factor:
        word = self._value.words[name]
        return word.wires[: self._most_bits], word.kind


def _independent_groups(monomials: Sequence[Monomial]) -> Iterator[Sequence[Monomial]]:
    """Runs that share no word, and so no term."""
    last_use = {name: index for index, monomial in enumerate(monomials) for name, _ in monomial}
    start = end = 0
    for index, monomial in enumerate(monomials):
        end = max(end, index, *(last_use[name] for name, _ in monomial))
        if index == end:
            yield monomials[start : end + 1]
            start = end + 1


def _support_terms(factors: Sequence[_Factor], rows: _Powers, parities: bool) -> Iterator[tuple[Bits, int]]:
    """The terms that have at least one bit in each of these words."""
    small: dict[tuple[int, int], list[tuple[Bits, _Series]]] = {}

    def sets(place: int, power: int) -> Iterator[tuple[Bits, _Series]] | list[tuple[Bits, _Series]]:
        if (place, power) not in small:
            if not place or comb(len(factors[place][0]) + power, power) > BATCH:
                return _bit_sets(factors[place], power, parities)
            small[place, power] = list(_bit_sets(factors[place], power, parities))
        return small[place, power]

    def extended(start: Bits, place: int, rows: _Powers) -> Iterator[tuple[Bits, int]]:
        for bits, series in sets(place, max(powers[0] for powers in rows)):
            if place == len(factors) - 1:
                coefficient = 0
                for (power,), share in rows.items():
                    coefficient += share * series[power]
                if coefficient:
                    yield start + bits, coefficient
                continue
            rest: _Powers = defaultdict(int)
            for powers, share in rows.items():
                if series[powers[0]]:
                    rest[powers[1:]] += share * series[powers[0]]
            if rest:
                yield from extended(start + bits, place + 1, rest)

    terms = extended((), 0, rows)
    if all(low < high for low, high in pairwise(wire for wires, _ in factors for wire in wires)):
        return terms
    return ((tuple(sorted(bits)), coefficient) for bits, coefficient in terms)


def _bit_sets(factor: _Factor, power: int, parities: bool) -> Iterator[tuple[Bits, _Series]]:
    """Each set of 1 to `power` bits of a word, with its series."""
    wires, kind = factor
    steps = _steps(kind, len(wires), power, parities)
    start = _moments(kind, len(wires), power) if parities else [1] + [0] * power

    def supersets(bits: Bits, series: _Series, first: int) -> Iterator[tuple[Bits, _Series]]:
        for index in range(first, len(wires)):
            more, longer = (*bits, wires[index]), _times(series, steps[index], len(bits))
            yield more, longer
            if len(more) < power:
                yield from supersets(more, longer, index + 1)

    if power == 1:
        return (((wire,), step) for wire, step in zip(wires, steps, strict=True))
    return supersets((), start, 0)


@lru_cache(maxsize=16)
def _steps(kind: NumberType, width: int, power: int, parities: bool) -> list[_Series]:
    """For each bit, what the series is multiplied by when that bit joins a set."""
    shape = [0]
    for n in range(1, power + 1):  # s = −tanh(t) solves (1 + e^(2t))·s = 1 − e^(2t)
        tanh = -(2**n + sum(comb(n, k) * shape[k] << n - k for k in range(n))) // 2
        shape.append(tanh if parities else 1)
    return [[s * kind.bit_weight(index) ** n for n, s in enumerate(shape)] for index in range(width)]


@lru_cache(maxsize=64)
def _moments(kind: NumberType, width: int, power: int) -> _Series:
    """The mean of each power of 2x, over all x."""
    series: _Series = [1] + [0] * power
    for index in range(width):
        doubled = 2 * kind.bit_weight(index)
        series = _times(series, [1, *(doubled**n // 2 for n in range(1, power + 1))], 0)
    return series


def _times(left: _Series, right: _Series, lowest: int) -> _Series:
    """`left` is 0 below the entry `lowest`."""
    result = [0] * len(left)
    for k in range(lowest, len(left)):
        if entry := left[k]:
            for n in range(k, len(left)):
                result[n] += comb(n, k) * entry * right[n - k]
    return result
