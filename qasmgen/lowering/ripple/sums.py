"""Any polynomial, term by term, into a register that wraps at a power of two."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from qasmgen.arithmetic.numbers import centred, is_power_of_two, signed_digits, trailing_zeros
from qasmgen.arithmetic.polynomial import Monomial, Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, ConstantDivision, Flips, Inverse, Within, complement
from qasmgen.circuit.words import Value, Wires, Word, fresh
from qasmgen.lowering.ripple.terms import one_term
from qasmgen.lowering.ripple.total import Total, sign_extension, term
from qasmgen.lowering.steps import Part


class _Term(NamedTuple):
    odd: int
    shift: int
    monomial: Monomial


def addition(block: Addition, free: int) -> list[Part]:
    """target += Σ c·monomial: an adder for each signed digit of a linear term, and rows for a product."""
    if block.value.polynomial.denominator > 1:
        return _rounded_down(block, free)
    if block.negates:
        return _from_value(block)
    natural = _natural(block)
    target = block.target[: natural.bits]
    terms = sorted(_terms(block, len(target)), key=lambda each: _rank(block.value, each))
    if len(terms) == len(block.value.polynomial.terms) == 1 and not terms[0].shift and target == block.target:
        return one_term(block, terms[0].odd, terms[0].monomial, free)
    total = Total(target, block.old)
    for odd, shift, monomial in terms:
        factors = [(block.value.words[name], power) for name, power in monomial]
        total.add(term(odd, factors), shift, block.control)
    extends = natural.signed and natural.bits < len(block.target)
    return total.finished() + ([sign_extension(block.target, natural.bits)] if extends else [])


def _natural(block: Addition) -> NumberType:
    """The type that holds the old number and the new."""
    lowest, highest = block.value.span
    least, most = (block.old.lowest, block.old.highest) if block.old else (0, 0)
    return NumberType.holding(least + min(lowest, 0), most + max(highest, 0))


def _terms(block: Addition, width: int) -> Iterator[_Term]:
    for monomial, fraction in block.value.polynomial.terms.items():
        coefficient = int(fraction)
        if abs(coefficient) >> width:
            coefficient = centred(coefficient, 1 << width)
        is_word = len(monomial) == 1 == monomial[0][1] and len(block.value.words[monomial[0][0]].wires) > 1
        for part in _digits(coefficient) if is_word and block.control is None else [coefficient]:
            if part and (shift := trailing_zeros(part)) < width:
                yield _Term(part >> shift, shift, monomial)


def _digits(number: int) -> Iterator[int]:
    """Powers of two that sum to a number. They differ in sign only where that makes them fewer."""
    is_plain = number.bit_count() == signed_digits(number)
    while number:
        lowest = number & -number
        is_negative = number < 0 if is_plain else number & lowest << 1
        yield (digit := -lowest if is_negative else lowest)
        number -= digit


def _rank(value: Value, each: _Term) -> tuple[bool, bool, int, bool]:
    """Products are cheapest on wires at 0, and small terms while the total is short."""
    bits = sum(len(value.words[name].wires) * power for name, power in each.monomial)
    degree = sum(power for _, power in each.monomial)
    return degree < 2, degree == 0, each.shift + each.odd.bit_length() + bits, each.odd < 0


def _from_value(block: Addition) -> list[Part]:
    """v - y is the complement of y + (-v - 1). For a word, -v - 1 is its complement less a power of two."""
    polynomial, flipped = block.value.polynomial.scaled(-1) - Polynomial.constant(1), []
    if word := block.value.word:
        flipped = [complement(word.wires)]
        polynomial = block.value.polynomial - Polynomial.constant(0 if word.signed else 1 << len(word.wires))
    add = replace(block, value=Value(polynomial, block.value.words), negates=False)
    return [Within((), flipped, [add]), Flips([(block.control, wire) for wire in block.target])]


def _rounded_down(block: Addition, free: int) -> list[Part]:
    """⌊N/d⌋. Under a power of two, N's low bits go to work wires, and are taken off again."""
    denominator, words, old = block.value.polynomial.denominator, block.value.words, block.old
    numerator = Value(block.value.polynomial.scaled(denominator), words)
    if is_power_of_two(denominator):
        low = fresh(free, trailing_zeros(denominator))
        wide = NumberType(old.bits + len(low), old.signed) if old else None
        add = Addition(low + block.target, numerator, wide, block.control)
        return [Within(low, (), [add, Inverse([Addition(low, numerator, None, block.control)])])]
    divided = divide(numerator, denominator, free)
    polynomial = Polynomial.variable("q") + Polynomial.constant(divided.offset)
    use = Addition(block.target, Value(polynomial, {"q": Word(divided.quotient)}), old, block.control)
    return [Within(divided.remainder + divided.quotient, divided.compute, [use])]


class Divided(NamedTuple):
    compute: list[Part]
    remainder: Wires
    quotient: Wires  # less the offset, which keeps it from being negative
    offset: int


def divide(value: Value, divisor: int, free: int) -> Divided:
    """Into work wires."""
    lowest, highest = value.span
    offset = min(0, lowest // divisor)
    dividend = fresh(free, max(1, (highest - offset * divisor).bit_length()))
    greatest = ((1 << len(dividend)) - 1) // divisor
    quotient = fresh(free + len(dividend), max(1, greatest.bit_length()))
    lifted = Value(value.polynomial - Polynomial.constant(offset * divisor), value.words)
    compute: list[Part] = [Addition(dividend, lifted), ConstantDivision(quotient, dividend, divisor)]
    return Divided(compute, dividend, quotient, offset)
