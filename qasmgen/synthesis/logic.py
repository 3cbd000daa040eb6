"""Logic bit by bit: copies, complements, masks and choices, for at most one AND a bit."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from qasmgen.circuit.blocks import Ands, Block, Flips, Within
from qasmgen.circuit.words import Word, fresh

Parity = frozenset[int]  # the exclusive or of some wires, and maybe of the constant 1
_CONSTANT = -1
ZERO: Parity = frozenset()
ONE: Parity = frozenset({_CONSTANT})


class Bit(NamedTuple):
    """linear ^ (left & right)"""

    linear: Parity
    left: Parity = ZERO
    right: Parity = ZERO


def on(wire: int) -> Parity:
    return frozenset({wire})


def bits_of(number: Word | int, count: int) -> list[Parity]:
    """The low bits of its two's complement."""
    if isinstance(number, int):
        return [ONE if number >> place & 1 else ZERO for place in range(count)]
    bits = [on(wire) for wire in number.wires[:count]]
    return bits + [sign_of(number)] * (count - len(bits))


def sign_of(number: Word | int) -> Parity:
    if isinstance(number, int):
        return ONE if number < 0 else ZERO
    return on(number.wires[-1]) if number.signed else ZERO


def product(left: Parity, right: Parity, plus: Parity = ZERO) -> Bit:
    """plus ^ (left & right). Its factors hold no constant, and are left out where it needs no AND."""
    u, v = left - ONE, right - ONE
    plus ^= (v if left >= ONE else ZERO) ^ (u if right >= ONE else ZERO) ^ (left & right & ONE)
    if u == v:
        return Bit(plus ^ u)
    return Bit(plus, u, v) if u and v else Bit(plus)


def masked(flag: Parity, bits: Iterable[Parity]) -> list[Bit]:
    return [product(flag, bit) for bit in bits]


def as_wires(bits: Sequence[Bit]) -> range | None:
    """The wires that hold these bits already, if they are consecutive."""
    first = min(bits[0].linear, default=_CONSTANT)
    is_there = first >= 0 and all(bit == Bit(on(first + place)) for place, bit in enumerate(bits))
    return range(first, first + len(bits)) if is_there else None


def flipped(target: Iterable[int], parities: Iterable[Parity]) -> list[Block]:
    """target[i] ^= parities[i], in order."""
    gates = [
        (None if source == _CONSTANT else source, wire)
        for wire, parity in zip(target, parities, strict=True)
        for source in sorted(parity)
    ]
    return [Flips(gates)] if gates else []


def written(target: Sequence[int], bits: Sequence[Bit], free: int) -> list[Block]:
    """target[i] = bits[i], from 0. Wires from `free` on may be borrowed."""
    ands: dict[tuple[Parity, Parity], int] = {}
    repeats: dict[int, Parity] = {}
    for wire, (_, left, right) in zip(target, bits, strict=True):
        if left and (first := ands.setdefault((left, right), wire)) != wire:
            repeats[wire] = on(first)
    linear = flipped(target, (bit.linear for bit in bits))
    return [*_conjunctions(ands, free), *flipped(repeats, repeats.values()), *linear]


def _conjunctions(ands: dict[tuple[Parity, Parity], int], free: int) -> list[Block]:
    """A factor of several wires is gathered on one that no other factor has, or else on a borrowed one."""
    factors = dict.fromkeys(factor for pair in ands for factor in pair)
    uses = Counter(wire for factor in factors for wire in factor)
    homes: dict[Parity, int] = {}
    end = free
    for factor in factors:
        own = [wire for wire in factor if uses[wire] == 1 or len(factor) == 1]
        homes[factor] = min(own, default=end)
        end += not own
    gather = flipped(homes.values(), (factor - {home} for factor, home in homes.items()))
    left, right = (tuple(homes[pair[side]] for pair in ands) for side in (0, 1))
    blocks: list[Block] = [Ands(tuple(ands.values()), left, right)] if ands else []
    return [Within(fresh(free, end - free), gather, blocks)] if gather else blocks
