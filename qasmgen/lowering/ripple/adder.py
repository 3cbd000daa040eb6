"""One pass of an adder: a word, a constant, or a constant times a bit, added or subtracted."""

from collections.abc import Sequence

from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.gates import Gate
from qasmgen.circuit.words import Wires, Word
from qasmgen.lowering.ripple.carries import add
from qasmgen.lowering.ripple.logic import (
    ONE,
    ZERO,
    Bit,
    Logic,
    Work,
    distinct,
    fan,
    within,
    without_double_flips,
    xor,
)


def word_adder(target: Wires, old: NumberType | None, word: Word, subtracts: bool, free: int) -> Logic:
    """target = old ± word: a Toffoli for each carry."""
    return Logic(
        lambda work: _pass(target, old, word.wires[: len(target)], word.signed, subtracts, work),
        free,
        ("word", len(target), old, word.kind, subtracts),
    )


def constant_adder(target: Wires, old: NumberType | None, constant: int, bit: Bit, free: int) -> Logic:
    """target = old + constant·bit: a Toffoli for each carry."""
    size = constant % (1 << len(target)) if old is None else abs(constant)

    def make(work: Work) -> list[Gate]:
        bits = [bit if size >> place & 1 else ZERO for place in range(min(size.bit_length(), len(target)))]
        return without_double_flips(_pass(target, old, bits, False, constant < 0 and old is not None, work))

    return Logic(make, free, ("constant", len(target), old, constant, bit == ONE))


def extension(target: Wires, old: NumberType | None) -> list[Gate]:
    return fan(target[old.bits - 1], target[old.bits :]) if old and old.signed else []


def extended(bits: Sequence[Bit], signed: bool, width: int) -> list[Bit]:
    return [*bits[:width], *[bits[-1] if signed else ZERO] * (width - len(bits))]


def _pass(
    target: Wires, old: NumberType | None, bits: Sequence[Bit], signed: bool, subtracts: bool, work: Work
) -> list[Gate]:
    """y - x is the complement of (the complement of y) + x."""
    if old is None and not subtracts:
        return xor(extended(bits, signed, len(target)), target)
    has_sign = signed or (old is not None and old.signed)
    width = len(target) if has_sign else min(len(target), max(old.bits if old else 0, len(bits)))
    ys, above = target[:width], target[width:]
    copies, xs = distinct(extended(bits, signed, width), work)
    complement = fan(ONE, ys) if subtracts else []
    gates = extension(target, old) + within(
        copies + complement, add(xs, ys, work, above[0] if above else None)
    )
    return gates + (fan(above[0], above[1:]) if subtracts and above else [])
