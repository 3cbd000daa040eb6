"""An integer that depends on the input: a polynomial in atoms, with bounds."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from qasmgen.verification.budget import spend

Monomial = tuple[int, ...]  # atoms in order, each as often as its power; a negative one is 0 or 1
Terms = Mapping[Monomial, int]  # no coefficient is zero


class Impossible(Exception):
    """No input meets what has been assumed."""


@dataclass(frozen=True, eq=False)
class Number:
    terms: Terms
    lowest: int
    highest: int

    @staticmethod
    def of(value: "Number | int") -> "Number":
        return value if isinstance(value, Number) else Number({(): value} if value else {}, value, value)

    @staticmethod
    def sum(parts: Iterable["Number"]) -> "Number":
        first, *others = [part for part in parts if part.terms] or [ZERO]
        if not others:
            return first
        terms, lowest, highest = dict(first.terms), first.lowest, first.highest
        spend(len(terms) >> 6)
        for part in others:
            spend(len(part.terms))
            lowest, highest = lowest + part.lowest, highest + part.highest
            for monomial, coefficient in part.terms.items():
                if total := terms.get(monomial, 0) + coefficient:
                    terms[monomial] = total
                else:
                    del terms[monomial]
        return Number(terms, lowest, highest)

    def __add__(self, other: "Number | int") -> "Number":
        return Number.sum((self, Number.of(other)))

    def __sub__(self, other: "Number | int") -> "Number":
        return self + other * -1

    def __mul__(self, other: "Number | int") -> "Number":
        if isinstance(other, int):
            return self._scaled(other)
        if other.is_constant:
            return self._scaled(other.constant)
        spend(len(self.terms) * len(other.terms) * (self.bits * other.bits >> 18))
        corners = [x * y for x in (self.lowest, self.highest) for y in (other.lowest, other.highest)]
        return Number(product(self.terms, other.terms), min(corners), max(corners))

    def __pow__(self, power: int) -> "Number":
        if power < 2:
            return self if power else ONE
        spend(power)
        half = self ** (power // 2)
        square = half * half
        square = square.within(0, square.highest)
        return square * self if power % 2 else square

    def within(self, lowest: int, highest: int) -> "Number":
        """The same number, which the caller knows to be in this range too."""
        if lowest <= self.lowest and self.highest <= highest:
            return self
        lowest, highest = max(lowest, self.lowest), min(highest, self.highest)
        if lowest > highest:
            raise Impossible
        return Number(self.terms, lowest, highest)

    @property
    def constant(self) -> int:
        return self.terms.get((), 0)

    @property
    def is_constant(self) -> bool:
        return len(self.terms) == (() in self.terms)

    @cached_property
    def complement(self) -> "Number":
        """The number with every bit flipped."""
        return self * -1 - 1

    @cached_property
    def key(self) -> Hashable:
        """Numbers with equal keys are equal."""
        return frozenset(self.terms.items())

    @property
    def bits(self) -> int:
        return max(self.lowest.bit_length(), self.highest.bit_length())

    def _scaled(self, factor: int) -> "Number":
        if factor in (0, 1):
            return self if factor else ZERO
        spend(len(self.terms) * (1 + (self.bits * factor.bit_length() >> 18)))
        terms = {monomial: coefficient * factor for monomial, coefficient in self.terms.items()}
        return Number(terms, *sorted((self.lowest * factor, self.highest * factor)))


ZERO, ONE = Number.of(0), Number.of(1)


def product(first: Terms, second: Terms) -> Terms:
    spend(3 * len(first) * len(second))
    terms: dict[Monomial, int] = {}
    for left, factor in first.items():
        for right, coefficient in second.items():
            monomial = _times(left, right)
            terms[monomial] = terms.get(monomial, 0) + factor * coefficient
    return {monomial: c for monomial, c in terms.items() if c}


@lru_cache(1 << 12)
def _times(left: Monomial, right: Monomial) -> Monomial:
    """A bit is its own square."""
    return tuple(sorted([*left, *(atom for atom in right if atom >= 0 or atom not in left)]))
