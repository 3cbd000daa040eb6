"""One term of a polynomial, brought down to an adder, a product or a square by way of temporaries."""

from dataclasses import replace

from qasmgen.arithmetic.polynomial import Monomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Ands, Within
from qasmgen.circuit.words import Word, fresh
from qasmgen.lowering.ripple.adder import constant_adder, word_adder
from qasmgen.lowering.ripple.logic import ONE
from qasmgen.lowering.ripple.products import product, square
from qasmgen.lowering.ripple.total import Factors, sign_extension, term
from qasmgen.lowering.steps import Part


def one_term(block: Addition, coefficient: int, monomial: Monomial, free: int) -> list[Part]:
    """The coefficient is odd. A control, or any other factor of one bit, masks a word by ANDs."""
    target, old = block.target, block.old
    bits = [] if block.control is None else [block.control]
    wide: list[tuple[Word, int]] = []
    for name, power in monomial:
        word = block.value.words[name].wrapped(len(target))
        if len(word.wires) == 1:
            bits.append(word.wires[0])
            coefficient *= (-1) ** power if word.signed else 1
        else:
            wide.append((word, power))
    wide.sort(key=lambda factor: len(factor[0].wires))
    if not wide and len(bits) < 2:
        return [constant_adder(target, old, coefficient, bits[0] if bits else ONE, free)]
    if bits:
        return _masked(block, coefficient, bits, wide, free)
    words = [word for word, power in wide for _ in range(min(power, 3))]
    if abs(coefficient) == 1 and len(words) == 1:
        return [word_adder(target, old, words[0], coefficient < 0, free)]
    if len(words) == 1:  # a word that the target's width has cut short
        return [Addition(target, term(coefficient, wide), old)]
    if abs(coefficient) == 1 and len(words) == 2:
        if len(wide) == 1:
            return square(target, old, words[0], coefficient, free)
        return product(target, old, words[1], words[0], coefficient, free)
    outer: Factors
    if len(wide) == len(words) == 2 and coefficient.bit_length() <= len(words[0].wires):
        inner, outer, power, coefficient = term(coefficient, wide[:1]), wide[1:], 1, 1
    else:
        first, outer, power = split_product(wide)
        inner = term(1, first)
    kind = NumberType.holding(*inner.span)
    held = Word(fresh(free, kind.bits), kind.signed).wrapped(len(target))
    use = Addition(target, term(coefficient, [*outer, (held, power)]), old)
    return [Within(tuple(held.wires), [Addition(tuple(held.wires), inner)], [use])]


def _masked(block: Addition, coefficient: int, bits: list[int], wide: Factors, free: int) -> list[Part]:
    target = block.target
    (word, power), *rest = [(Word((bit,)), 1) for bit in bits[1:]] + list(wide)
    size = len(word.wires)
    is_whole_term = block.old is None and coefficient == 1 and power == 1 and not rest
    masked = target[:size] if is_whole_term else fresh(free, size)
    ands = Ands(masked, (bits[0],) * size, tuple(word.wires))
    if is_whole_term:
        return [ands, *([sign_extension(target, size)] if word.signed and size < len(target) else [])]
    value = term(coefficient, [(Word(masked, word.signed), power), *rest])
    return [Within(masked, [ands], [replace(block, value=value, control=None)])]


def split_product(factors: Factors) -> tuple[Factors, Factors, int]:
    """A square or a product of two to take first, the other factors, and its power among them."""
    for index, (word, power) in enumerate(factors):
        if power > 1:
            return (
                [(word, 2)],
                [*factors[:index], *[(word, 1)] * (power % 2), *factors[index + 1 :]],
                power // 2,
            )
    return factors[:2], factors[2:], 1
