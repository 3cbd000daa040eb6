"""A sum of tables under any modulus: add them all, then reduce once by Montgomery's method.

Tables on a few bits at a time are Gidney's windows (arXiv:1905.07682).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

from qasmgen.arithmetic.numbers import ceil_log2, trailing_zeros
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Flips, Inverse, Lookup, Statement, Within
from qasmgen.circuit.words import Value, Wires, Word, fresh
from qasmgen.lowering.ripple.lookup import Table, cheapest_split, looked_up
from qasmgen.lowering.steps import Part

Weights = Sequence[tuple[int, int]]  # wires, each with what it adds
Tables = Sequence[tuple[Wires, Table]]  # each with its address

_LONGEST_ADDRESS = 10
_FEWEST_PRODUCTS = 32  # a table may always hold this many products of address bits
_CX_PER_CARRY, _CX_PER_AND = 4, 6


@dataclass(frozen=True, eq=False)
class Reduction(Statement):
    """Montgomery's step, for an odd modulus and a number T on `low` and `target` that is below modulus·2^m.

    With m wires in `low`, the target becomes T / 2^m mod modulus, and `wire`, from 0, becomes bit m of T.
    """

    target: Wires
    low: Wires
    wire: int
    modulus: int


@dataclass(frozen=True)
class Prices:
    """Chooses the sizes of tables, by estimates that count each CX as 1."""

    toffoli: int  # a pair of them

    @classmethod
    def of(cls, basis: str) -> "Prices":
        return cls(_CX_PER_AND if basis in ("cx", "cp") else 10**6)

    def carries(self, count: int) -> int:
        return count * (self.toffoli + _CX_PER_CARRY)

    def table(self, address_bits: int, width: int) -> int:
        return cheapest_split(address_bits, width).toffolis * self.toffoli + (width << address_bits)

    def table_sum(self, bits: int, exponent_bits: int, width: int) -> tuple[int, int]:
        """The least price of a sum over this many bits, and the bits to a table that give it."""
        return _cheapest_window(self, bits, exponent_bits, width)


def longest_address(width: int) -> int:
    """Its products take about as many wires as an entry."""
    return min(_LONGEST_ADDRESS, max(width, _FEWEST_PRODUCTS).bit_length() - 1)


@cache
def _cheapest_window(prices: Prices, bits: int, exponent_bits: int, width: int) -> tuple[int, int]:
    def price(window: int) -> int:
        sizes = [window] * (bits // window) + [bits % window] * (bits % window > 0)
        shift = max(1, ceil_log2(len(sizes)))
        tables = sum(
            sizes.count(size) * prices.table(size + exponent_bits, entry)
            for size in set(sizes)
            for entry in (width, shift + 1)
        )
        return tables + prices.table(shift, width) + prices.carries((len(sizes) + 1) * (width + 2 * shift))

    return min(
        (price(window), window) for window in range(1, max(1, longest_address(width) - exponent_bits) + 1)
    )


def linear_tables(
    weights: Weights, constant: int, window: int, selector: Wires, factors: Sequence[int], modulus: int
) -> Tables:
    """Tables that sum to (constant + Σ weight·wire)·factors[selector]."""

    def entry(part: Weights, start: int, index: int) -> int:
        total = start + sum(weight for place, (_, weight) in enumerate(part) if index >> place & 1)
        return total * factors[index >> len(part)] % modulus

    parts = [weights[start : start + window] for start in range(0, len(weights), window)]
    return [
        (
            (*(wire for wire, _ in part), *selector),
            Table(len(part) + len(selector), partial(entry, part, 0 if index else constant)),
        )
        for index, part in enumerate(parts)
    ]


def table_sum(target: Wires, tables: Tables, modulus: int, window: int, free: int) -> list[Part]:
    """target = Σ tables mod modulus, from 0: for each table, two lookups and an adder.

    Under M = 2^t·odd, the low t wires take the sum as it wraps. The others take (sum - low) / 2^t mod odd.
    """
    twos = trailing_zeros(modulus)
    low, high, odd = target[:twos], target[twos:], modulus >> twos
    parts = _wrapped_sum(low, tables, free) if low else []
    if odd == 1:
        return parts
    lows = linear_tables([(wire, -1 << place) for place, wire in enumerate(low)], 0, window, (), [1], odd)
    shift = max(1, ceil_log2(len(tables) + len(lows)))
    scale = pow(2, shift - twos, odd)
    scaled = [
        (address, table.mapped(lambda entry: entry * scale % odd)) for address, table in (*tables, *lows)
    ]
    work = fresh(free, shift + 1)
    total, above = work[:-1] + high, free + len(work)
    sums = _sum(
        total, scaled, [(count * (odd - 1)).bit_length() for count in range(1, len(scaled) + 1)], above
    )
    leftover = _wrapped_sum(work, scaled, above)
    return [*parts, Within(work, (), [*sums, Reduction(high, work[:-1], work[-1], odd), Inverse(leftover)])]


def _wrapped_sum(target: Wires, tables: Tables, free: int) -> list[Part]:
    mask = (1 << len(target)) - 1
    wrapped = [(address, table.mapped(mask.__and__)) for address, table in tables]
    return _sum(target, wrapped, [len(target)] * len(tables), free)


def _sum(target: Wires, tables: Tables, widths: Sequence[int], free: int) -> list[Part]:
    """From 0. The total after each table has its width, and no entry is wider than the first total."""
    entry = fresh(free, widths[0])
    value = Value.of(Word(entry))
    olds = [None, *map(NumberType, widths)]
    return [
        looked_up(Lookup(entry, address, table), [Addition(target[:width], value, old)], free + len(entry))
        for (address, table), width, old in zip(tables, widths, olds, strict=False)
    ]


def reduction(block: Reduction, free: int) -> list[Part]:
    """T - q·M ends in m zeros for q = T / M mod 2^m, and is above -M·2^m. A lookup and two adders.

    M is odd, so the sign of that difference is the XOR of three lowest bits.
    """
    target, sign, modulus, shift = block.target, block.wire, block.modulus, len(block.low)
    inverse, entry, old = pow(modulus, -1, 1 << shift), fresh(free, len(target)), NumberType(len(target))
    multiples = Table(shift, lambda low: low * inverse % (1 << shift) * modulus >> shift)
    use = [
        Addition((*target, sign), Value(Polynomial.variable("x").scaled(-1), {"x": Word(entry)}), old),
        Addition(target, Value(Polynomial.variable("s").scaled(modulus), {"s": Word((sign,))}), old),
        Flips([(target[0], sign), (entry[0], sign)]),
    ]
    return [looked_up(Lookup(entry, block.low, multiples), use, free + len(entry))]
