"""A polynomial in words, as a number with the bounds that the words' types give it."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, prod

from qasmgen.arithmetic.numbers import common_denominator
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import Span, value_range
from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.budget import spend
from qasmgen.verification.proof.composition.algebra import Algebra
from qasmgen.verification.proof.composition.number import Number
from qasmgen.verification.proof.statements import Value, Word

Read = Callable[[Word], Number]

_LONGEST_SEARCH = 300_000  # steps, after which `value_range` settles for a safe bound


def evaluated(value: Value, read: Read, algebra: Algebra) -> Number:
    """Rounded down."""
    denominator = common_denominator(term.coefficient for term in value)
    uses = [word for term in value for word, _ in term.factors]
    numbers = {word: read(word) for word in dict.fromkeys(uses)}
    numerator = Number.sum(
        prod((numbers[word] ** power for word, power in factors), start=Number.of(int(c * denominator)))
        for c, factors in value
    )
    if len(uses) > len(numbers):  # terms that share a word are not all at their extremes at once
        lowest, highest = numerator_span(value, denominator, numerator.bits)
        numerator = numerator.within(lowest, highest)
        if denominator > 1:  # it will be divided again, as part of a sum that has lost these bounds
            algebra.assume(Number.of(highest) - numerator)
            algebra.assume(numerator - lowest)
    return algebra.floor(numerator, denominator)


def numerator_span(value: Value, denominator: int, bits: int) -> Span:
    """The range of the value times its denominator. That has up to this many bits, which sets the cost."""
    names: dict[Word, str] = {}
    terms = []
    for coefficient, factors in value:
        powers: dict[str, int] = {}
        for word, power in factors:
            name = names.setdefault(word, str(len(names)))
            powers[name] = powers.get(name, 0) + power
        terms.append((tuple(sorted(powers.items())), Fraction(coefficient * denominator)))
    curved = {name for monomial, _ in terms for name, power in monomial if power > 1}
    choices = sum(len(word.wires) if name in curved else 1 for word, name in names.items())
    spend(min(len(terms) << choices, _LONGEST_SEARCH) * (1 + (bits * bits >> 20)))
    types = tuple((name, NumberType(len(word.wires), word.signed)) for word, name in names.items())
    return _searched(Polynomial.of(terms), types)


@lru_cache(64)
def _searched(polynomial: Polynomial, types: tuple[tuple[str, NumberType], ...]) -> Span:
    lowest, highest = value_range(polynomial, dict(types))
    return ceil(lowest), floor(highest)
