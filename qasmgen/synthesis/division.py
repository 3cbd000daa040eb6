"""Signs and controls around the blocks that divide and take roots, which have neither."""

from collections.abc import Callable

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Block, Compare, ConstantDivision, Division, Inverse, Root, Within
from qasmgen.circuit.words import Value, Wires, Word, fresh
from qasmgen.synthesis.logic import (
    ONE,
    Bit,
    Parity,
    bits_of,
    flipped,
    masked,
    on,
    product,
    sign_of,
    written,
)


def divided(
    quotient: Wires, wires: Wires, old: NumberType, divisor: Word | int, active: Parity, free: int
) -> list[Block]:
    """quotient = a // b from 0, and a, on the low `wires`, becomes a % b on all of them.

    The widths are those of `division_types`. It does nothing where b or `active` is 0.
    """
    if old.signed or sign_of(divisor):
        return _signed(quotient, wires, old, divisor, active, free)
    return _unsigned(quotient, wires, divisor, active, free)


def _unsigned(
    quotient: Wires, dividend: Wires, divisor: Word | int, active: Parity, free: int
) -> list[Block]:
    if not (target := quotient[: _quotient_bits(dividend, divisor)]):
        return []
    if isinstance(divisor, int):
        return _only_if(active, dividend, lambda wires: ConstantDivision(target, wires, divisor), free)
    if active == ONE:
        return [Division(target, dividend, tuple(divisor.wires))]
    mask = fresh(free, len(divisor.wires))
    compute = written(mask, masked(active, map(on, divisor.wires)), mask[-1] + 1)
    return [Within(mask, compute, [Division(target, dividend, mask)])]


def _quotient_bits(dividend: Wires, divisor: Word | int) -> int:
    return (((1 << len(dividend)) - 1) // (abs(divisor) if isinstance(divisor, int) else 1)).bit_length()


def _signed(
    quotient: Wires, wires: Wires, old: NumberType, divisor: Word | int, active: Parity, free: int
) -> list[Block]:
    """One unsigned division, and four additions at most.

    Let t = [b < 0], u = [a - t < 0] and v = u ^ t, and let x ^ u flip all bits of x where u is 1.
    If (a - t) ^ u is q·|b| + r, then a // b = q ^ v, and a % b = (r ^ u) + t + v·b.
    Where nothing is divided, v must be 0.
    """
    t, u, v = sign_of(divisor), free, quotient[-1]
    wide, kind = (*wires, u), NumberType(len(wires) + 1, signed=True)
    complement = flipped(wires, [on(u)] * len(wires))
    dividend = wires[: old.bits - (old.signed and not t)]
    # The block may need a wider target than q ever fills.
    work = fresh(u, max(1, _quotient_bits(dividend, divisor) - len(quotient) + 2))
    q, free = quotient[:-1] + work[1:], work[-1] + 1
    if isinstance(divisor, int):
        division = _unsigned(q, dividend, abs(divisor), active, free)
        division += written([v], [product(active, on(u) ^ t)], free)
        step = _value(int(divisor < 0))
    else:
        division = [_by_magnitude((*q, v), dividend, divisor, active, on(u) ^ t, free)]
        step = _value(Word(divisor.wires[-1:]))
    parts = [
        *flipped(wide[old.bits :], [sign_of(Word(wires[: old.bits], old.signed))] * (len(wide) - old.bits)),
        *([Addition(wide, Value(step.polynomial.scaled(-1), step.words), kind)] if t else []),
        *complement,
        *division,
        *complement,
        *flipped(quotient[:-1], [on(v)] * (len(quotient) - 1)),
        *([Addition(wide, step, kind)] if t else []),
        Addition(wide, _value(divisor), kind, control=v),
        *flipped([u], [on(wires[-1])]),
    ]
    return [Within(work, (), parts)]


def _by_magnitude(
    quotient: Wires, dividend: Wires, divisor: Word, active: Parity, is_negative: Parity, free: int
) -> Block:
    """Divides by |b|, and sets the quotient's top wire where `is_negative` and anything was divided."""
    size = len(divisor.wires)
    divides, copy = free, fresh(free + 1, size if divisor.signed else 0)
    work, free = (divides, *copy), free + 1 + len(copy)
    control = None if active == ONE else min(active)
    compute: list[Block] = [Compare((divides,), Value.of(divisor), "ne", control=control)]
    compute += magnitude(copy, divisor) if copy else []
    use = _unsigned(quotient[:-1], dividend, Word(copy) if copy else divisor, active, free)
    return Within(work, compute, use + written(quotient[-1:], [product(on(divides), is_negative)], free))


def magnitude(target: Wires, number: Word) -> list[Block]:
    """target = |x| = (x ^ s) + s, from 0, where s is the sign of x."""
    sign = sign_of(number)
    complement = flipped(target, (bit ^ sign for bit in bits_of(number, len(target))))
    return [*complement, Addition(target, _value(Word(number.wires[-1:])), NumberType(len(target)))]


def rooted(target: Wires, number: Word, active: Parity, free: int) -> list[Block]:
    """target = ⌊√a⌋ from 0, and a becomes the remainder. It does nothing where a < 0 or `active` is 0."""
    radicand = tuple(number.wires[: len(number.wires) - number.signed])
    if not radicand:
        return []
    flag, size = product(active, sign_of(number) ^ ONE), (len(radicand) + 1) // 2

    def rooted_if(flag: Parity, free: int) -> list[Block]:
        return _only_if(flag, radicand, lambda wires: Root(target[:size], wires), free)

    if flag == Bit(flag.linear):
        return rooted_if(flag.linear, free)
    return [Within((free,), written([free], [flag], free + 1), rooted_if(on(free), free + 1))]


def _only_if(active: Parity, wires: Wires, block_on: Callable[[Wires], Block], free: int) -> list[Block]:
    """Controls a block that leaves 0 alone: it runs on other wires, and the number moves there if active."""
    if active == ONE:
        return [block_on(wires)]
    moved = fresh(free, len(wires))
    move = [*written(moved, masked(active, map(on, wires)), moved[-1] + 1), *flipped(wires, map(on, moved))]
    return [Within(moved, (), [*move, block_on(moved), Inverse(move)])]


def _value(number: Word | int) -> Value:
    return Value(Polynomial.constant(number), {}) if isinstance(number, int) else Value.of(number)
