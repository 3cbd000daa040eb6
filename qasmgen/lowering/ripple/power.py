"""Multiples and powers under any modulus, a few bits of the exponent at a time (Gidney, arXiv:1905.07682)."""

from dataclasses import dataclass, replace

from qasmgen.arithmetic.numbers import is_power_of_two
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import (
    Addition,
    Ands,
    Exponentiation,
    Flips,
    Inverse,
    Lookup,
    ModularAddition,
    Scaling,
    Statement,
    Within,
)
from qasmgen.circuit.words import Value, Wires, Word, fresh
from qasmgen.lowering.ripple.lookup import Table, cheapest_split, lookup
from qasmgen.lowering.ripple.montgomery import Prices, linear_tables, longest_address, table_sum
from qasmgen.lowering.ripple.total import sign_extension
from qasmgen.lowering.steps import Part, Step

_LONGEST_FIRST_ADDRESS = 10


@dataclass(frozen=True, eq=False)
class PowerScaling(Statement):
    """target = target · factor^exponent mod modulus. The target is below the modulus."""

    target: Wires
    factor: int
    exponent: Wires
    modulus: int


@dataclass(frozen=True, eq=False)
class ScaledCopy(Statement):
    """target = source · factor^exponent mod modulus, from 0."""

    target: Wires
    source: Wires
    factor: int
    exponent: Wires
    modulus: int


def scaling(block: Scaling, free: int) -> list[Part]:
    """y = K·y: into work wires, and y is emptied by K⁻¹ times that (Beauregard, arXiv:quant-ph/0205095).

    A control moves y onto work wires, and leaves 0 there if it is off: n more Toffolis.
    """
    target, modulus, old = block.target, block.modulus, block.old
    parts: list[Part] = [sign_extension(target, old.bits)] if old.signed and old.bits < len(target) else []
    if block.factor % modulus == 1:
        return parts
    spare = fresh(free, len(target))
    if block.control is not None:
        ands = Ands(spare, (block.control,) * len(target), target)
        move = Flips(list(zip(spare, target, strict=True)))
        plain = replace(block, target=spare, old=NumberType(len(target)), control=None)
        return [*parts, Within(spare, (), [ands, move, plain, move, Inverse([ands])])]

    def multiple(into: Wires, source: Wires, factor: int) -> Statement:
        value = Value(Polynomial.variable("x").scaled(factor % modulus), {"x": Word(source)})
        return Addition(into, value) if is_power_of_two(modulus) else ModularAddition(into, value, modulus)

    there, back = (
        multiple(spare, target, block.factor),
        multiple(target, spare, pow(block.factor, -1, modulus)),
    )
    return [*parts, _exchanged(target, spare, there, back)]


def power_scaling(block: PowerScaling, free: int) -> list[Part]:
    target, modulus, spare = block.target, block.modulus, fresh(free, len(block.target))
    there = ScaledCopy(spare, target, block.factor, block.exponent, modulus)
    back = ScaledCopy(target, spare, pow(block.factor, -1, modulus), block.exponent, modulus)
    return [_exchanged(target, spare, there, back)]


def _exchanged(target: Wires, spare: Wires, there: Statement, back: Statement) -> Part:
    move = Flips([*zip(spare, target, strict=True), *zip(target, spare, strict=True)])
    return Within(spare, (), [there, Inverse([back]), move])


def scaled_copy(block: ScaledCopy, free: int, prices: Prices) -> list[Part]:
    _, window = prices.table_sum(len(block.source), len(block.exponent), len(block.target))
    weights = [(wire, 1 << place) for place, wire in enumerate(block.source)]
    powers = [pow(block.factor, power, block.modulus) for power in range(1 << len(block.exponent))]
    tables = linear_tables(weights, 0, window, block.exponent, powers, block.modulus)
    return table_sum(block.target, tables, block.modulus, window, free)


def exponentiation(block: Exponentiation, free: int, prices: Prices) -> list[Part]:
    """K^e: a table for the low bits of e, and two sums of tables for each window of the others.

    About 2·e·n² / (w·w') Toffolis, for windows of w and w' bits. Only the first table needs the control,
    as the multiplications leave 0 alone.
    """
    target, modulus, width, squares = block.target, block.modulus, len(block.target), block.squares()
    exponent = block.exponent[: max(1, len(squares))]
    switch = () if block.control is None else (block.control,)
    low_bits = longest_address(3 * width)

    def price(first: int, size: int) -> int:
        bits, (windows, rest) = first + len(switch), divmod(len(exponent) - first, size)
        table = cheapest_split(bits, width, low_bits).toffolis * prices.toffoli + (width << bits - 1)
        last = prices.table_sum(width, rest, width)[0] if rest else 0
        return table + 2 * (windows * prices.table_sum(width, size, width)[0] + last)

    firsts = range(1, min(len(exponent), _LONGEST_FIRST_ADDRESS) + 1)
    _, first, size = min((price(f, s), f, s) for f in firsts for s in range(1, longest_address(width)))

    def entry(index: int) -> int:
        return pow(block.base, index % (1 << first), modulus) if index >> first == len(switch) else 0

    table = Lookup(target, exponent[:first] + switch, Table(first + len(switch), entry))
    leaf = lookup(table, free, low_bits)
    starts = range(first, len(exponent), size)
    return [
        Step(table, lambda: [leaf], free),
        *(PowerScaling(target, squares[start], exponent[start : start + size], modulus) for start in starts),
    ]
