"""Numbers whose atoms are all bits. Each has one form in products of bits, and one in their parities."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import combinations
from math import prod
from typing import TypeVar

from qasmgen.arithmetic.numbers import common_denominator
from qasmgen.arithmetic.ranges import Span
from qasmgen.verification.budget import spend
from qasmgen.verification.proof.composition.number import Monomial, Number
from qasmgen.verification.proof.composition.values import numerator_span
from qasmgen.verification.proof.statements import Value, Word
from qasmgen.verification.proof.tree import Unproved
from qasmgen.verification.symbolic.parities import CONSTANT, FRACTION_BITS, ONE, Exact, Parity

Bits = TypeVar("Bits", Monomial, Parity)


def number_of(terms: Iterable[tuple[Monomial, int]]) -> Number:
    kept = {monomial: coefficient for monomial, coefficient in terms if coefficient}
    return Number(kept, *bounds(kept))


def bounds(terms: Mapping[Bits, int]) -> tuple[int, int]:
    """Every product or parity is 0 or 1."""
    spend(len(terms))
    lowest = sum(c for bits, c in terms.items() if c < 0 or not bits)
    return lowest, sum(c for bits, c in terms.items() if c > 0 or not bits)


def changed(number: Number, change: Callable[[int], int]) -> Number:
    """With new coefficients, and the bounds that those give."""
    return number_of((monomial, change(coefficient)) for monomial, coefficient in number.terms.items())


def as_fraction(value: Value, read: Callable[[Word], Number]) -> tuple[Number, int]:
    """A numerator and a denominator."""
    denominator = common_denominator(term.coefficient for term in value)
    numerator = Number.sum(
        prod((read(word) ** power for word, power in factors), start=Number.of(int(c * denominator)))
        for c, factors in value
    )
    return number_of(numerator.terms.items()), denominator


def as_whole(value: Value, read: Callable[[Word], Number]) -> Number:
    numerator, denominator = as_fraction(value, read)
    if any(coefficient % denominator for coefficient in numerator.terms.values()):
        raise Unproved("its value is not always whole")
    return changed(numerator, lambda coefficient: coefficient // denominator)


def in_parities(number: Number) -> Exact:
    """A product of k bits is the alternating sum of the parities of their subsets, over 2^(k−1)."""
    total: Exact = defaultdict(int)
    for monomial, coefficient in number.terms.items():
        if len(monomial) > FRACTION_BITS:
            raise Unproved("a term has too many factors")
        spend(1 << len(monomial))
        if not monomial:
            total[CONSTANT] = coefficient * ONE
        share = -coefficient << FRACTION_BITS + 1 - len(monomial)
        for size in range(1, len(monomial) + 1):
            share = -share
            for subset in combinations(monomial, size):
                total[frozenset(subset)] += share
    return {parity: coefficient for parity, coefficient in total.items() if coefficient}


def span_of(value: Value) -> Span:
    """Bounds on its whole values, from the types of its words."""
    denominator = common_denominator(term.coefficient for term in value)
    bits = max((sum(len(word.wires) * power for word, power in factors) for _, factors in value), default=0)
    lowest, highest = numerator_span(value, denominator, bits)
    return -(-lowest // denominator), highest // denominator
