"""Polynomials in named variables, with exact coefficients."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from qasmgen.arithmetic.numbers import common_denominator

Monomial = tuple[tuple[str, int], ...]  # (variable, power), in name order


@dataclass(frozen=True)
class Polynomial:
    terms: Mapping[Monomial, Fraction]  # no coefficient is zero

    @classmethod
    def of(cls, terms: Iterable[tuple[Monomial, Fraction]]) -> "Polynomial":
        merged: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            merged[monomial] = merged[monomial] + coefficient if monomial in merged else coefficient
        return cls({monomial: coefficient for monomial, coefficient in merged.items() if coefficient})

    @classmethod
    def constant(cls, value: Fraction | int) -> "Polynomial":
        return cls({(): Fraction(value)} if value else {})

    @classmethod
    def variable(cls, name: str) -> "Polynomial":
        return cls({((name, 1),): Fraction(1)})

    @classmethod
    def sum(cls, parts: Iterable["Polynomial"]) -> "Polynomial":
        return cls.of(term for part in parts for term in part.terms.items())

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __add__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial.sum((self, other))

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        return self + other.scaled(-1)

    def __mul__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial.of(
            (_product(left, right), factor * coefficient)
            for left, factor in self.terms.items()
            for right, coefficient in other.terms.items()
        )

    def scaled(self, factor: Fraction | int) -> "Polynomial":
        if factor == 1:
            return self
        return Polynomial.of((monomial, value * factor) for monomial, value in self.terms.items())

    def renamed(self, names: Mapping[str, str]) -> "Polynomial":
        return Polynomial(
            {tuple(sorted((names[v], n) for v, n in monomial)): c for monomial, c in self.terms.items()}
        )

    def coefficient(self, name: str) -> Fraction:
        """The coefficient of a variable on its own."""
        return self.terms.get(((name, 1),), Fraction(0))

    @property
    def constant_term(self) -> Fraction:
        return self.terms.get((), Fraction(0))

    @property
    def is_constant(self) -> bool:
        return not any(self.terms)

    @property
    def variables(self) -> list[str]:
        return list(dict.fromkeys(name for monomial in self.terms for name, _ in monomial))

    @property
    def name(self) -> str | None:
        """The variable that it is, if it is just one."""
        if len(self.terms) == 1 and len(names := self.variables) == 1 and self.coefficient(names[0]) == 1:
            return names[0]
        return None

    @cached_property
    def denominator(self) -> int:
        return common_denominator(self.terms.values())

    @cached_property
    def numerators(self) -> dict[Monomial, int]:
        """The coefficients over their common denominator."""
        denominator = self.denominator
        return {key: c.numerator * (denominator // c.denominator) for key, c in self.terms.items()}

    def evaluate(self, values: Mapping[str, int]) -> Fraction:
        return Fraction(self._numerator_at(values), self.denominator)

    def floor_at(self, values: Mapping[str, int]) -> int:
        return self._numerator_at(values) // self.denominator

    def _numerator_at(self, values: Mapping[str, int]) -> int:
        total = 0
        for monomial, term in self.numerators.items():
            for name, power in monomial:
                term *= values[name] ** power
            total += term
        return total


def _product(left: Monomial, right: Monomial) -> Monomial:
    powers = dict(left)
    for name, power in right:
        powers[name] = powers.get(name, 0) + power
    return tuple(sorted(powers.items()))
