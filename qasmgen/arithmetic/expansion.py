"""A polynomial in registers, multiplied out into one in their bits."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from math import comb, prod

from qasmgen.arithmetic.polynomial import Polynomial

Bits = tuple[int, ...]  # the numbers of distinct bits, ascending
Terms = dict[Bits, int]  # a coefficient for each set of bits; () holds the constant
Word = Sequence[tuple[int, int]]  # a register, as each bit's number and weight


def expand(polynomial: Polynomial, words: Mapping[str, Word], scale: int = 1) -> Terms:
    """The polynomial times `scale`, which must make it whole, as a sum of products of bits.

    Bits must be numbered in the order of their registers' names.
    """
    total: Terms = {}
    for monomial, coefficient in polynomial.terms.items():
        terms: Terms = {(): coefficient.numerator * scale // coefficient.denominator}
        for name, power in monomial:
            factor = _power(words[name], power).items()
            terms = {bits + more: c * weight for bits, c in terms.items() for more, weight in factor}
        for bits, c in terms.items():
            total[bits] = total.get(bits, 0) + c
    return {bits: c for bits, c in total.items() if c}


def _power(word: Word, power: int) -> Terms:
    if power == 1:
        return {(bit,): weight for bit, weight in word}
    terms: Terms = {}
    holding: dict[int, list[Bits]] = {bit: [] for bit, _ in word}
    for size in range(min(power, len(word)) + 1):
        for chosen in combinations(word, size):
            bits = tuple(bit for bit, _ in chosen)
            terms[bits] = sum(weight for _, weight in chosen) ** power
            for bit in bits:
                holding[bit].append(bits)
    for bit, sets in holding.items():  # Möbius inversion turns values into coefficients
        for bits in sets:
            terms[bits] -= terms[tuple(other for other in bits if other != bit)]
    return {bits: c for bits, c in terms.items() if c}


def count_bit_sets(factors: Iterable[tuple[int, int]]) -> int:
    """How many sets of bits a product of (width, power) involves, with subsets. Each needs its own gates."""
    return prod(
        sum(comb(width, size) for size in range(min(power, width, 64) + 1)) for width, power in factors
    )
