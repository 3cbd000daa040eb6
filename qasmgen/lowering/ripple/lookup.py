"""Tables, as polynomials over GF(2) in the bits of the address.

Each product of the low address bits takes an AND, and each entry's bits are XORs of these. The high address
bits multiply such XORs, which is cheaper where entries are narrow. Both halves are chosen by count: for w
bits, h of them high, and entries of n bits, 2^(w-h) + 2^h - w - 2 + n·(2^h - 1) Toffolis.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import compress, pairwise
from typing import NamedTuple, overload

from qasmgen.circuit.blocks import Lookup, Within
from qasmgen.circuit.gates import CX, Gate
from qasmgen.circuit.words import fresh
from qasmgen.lowering.ripple.logic import ONE, Bit, Logic, Work, conjunction, undone, within, xor
from qasmgen.lowering.steps import Part, Step

_TO_BITS = bytes.maketrans(b"01", b"\0\1")
_COMPLEMENT = bytes.maketrans(b"\0\1", b"\1\0")


class Table(Sequence[int]):
    """Its entries are worked out when they are read, as counting gates needs none."""

    def __init__(self, address_bits: int, entry: Callable[[int], int]) -> None:
        self._indices, self._entry = range(1 << address_bits), entry

    def __len__(self) -> int:
        return len(self._indices)

    def __iter__(self) -> Iterator[int]:
        return map(self._entry, self._indices)

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> list[int]: ...
    def __getitem__(self, index: int | slice) -> int | list[int]:
        return list(self)[index] if isinstance(index, slice) else self._entry(self._indices[index])

    def mapped(self, function: Callable[[int], int]) -> "Table":
        return Table(len(self).bit_length() - 1, lambda index: function(self._entry(index)))


class Split(NamedTuple):
    toffolis: int
    high_bits: int


def cheapest_split(address_bits: int, width: int, most_low_bits: int | None = None) -> Split:
    fewest = max(0, address_bits - (most_low_bits or address_bits))
    return min(
        Split(2 ** (address_bits - high) + 2**high - address_bits - 2 + width * (2**high - 1), high)
        for high in range(fewest, max(1, address_bits))
    )


def lookup(block: Lookup, free: int, most_low_bits: int | None = None) -> Logic:
    """It leaves no garbage."""
    high_bits = cheapest_split(len(block.address), len(block.target), most_low_bits).high_bits
    return _leaf(block, high_bits, None, free)


def looked_up(block: Lookup, use: Sequence[Part], free: int) -> Within[Part]:
    """The target is a temporary, below `free`. Every AND stays on a wire, so undoing makes no new one."""
    toffolis, high_bits = cheapest_split(len(block.address), len(block.target))
    garbage = fresh(free, toffolis)
    leaf = _leaf(block, high_bits, garbage, free + toffolis)
    return Within(block.target + garbage, [Step(block, lambda: [leaf], leaf.free, garbage=garbage)], use)


def _leaf(block: Lookup, high_bits: int, garbage: Sequence[int] | None, free: int) -> Logic:
    width, low_bits = len(block.target), len(block.address) - high_bits

    def make(work: Work, is_dearest: bool) -> list[Gate]:
        kept = work if garbage is None else iter(garbage)
        ands: list[Gate] = []
        lows, highs = (
            _products(part, kept, ands) for part in (block.address[:low_bits], block.address[low_bits:])
        )
        count = width * len(highs) + (len(highs) > 1)
        half = len(lows) // 2
        sets = [b"\1" * (half + 1) + b"\0" * (half - 1)] * count if is_dearest else _sets(block, len(lows))
        parities = _Parities(lows, sets, work, is_dearest)
        gates = [gate for wire in block.target for gate in parities.next_into(wire)]
        if len(highs) > 1:
            parity, spare = next(work), next(work) if garbage is None else 0
            for high in highs[1:]:
                for wire in block.target:
                    gates += parities.next_into(parity)
                    product = [conjunction(high, parity, held := spare if garbage is None else next(kept))]
                    gates += [*product, (CX, held, wire, 0), *(undone(product) if garbage is None else [])]
            gates += parities.next_into(parity)
        gates = within(parities.setup, gates)
        return within(ands, gates) if garbage is None else ands + gates

    shape = ("table", low_bits, high_bits, width, garbage is None)
    return Logic(lambda work: make(work, False), free, shape, lambda work: make(work, True))


def _products(address: Sequence[int], wires: Work, gates: list[Gate]) -> list[Bit]:
    """The product of each subset of the bits, by its mask."""
    products = [ONE]
    for bit in address:
        more = [next(wires) for _ in products[1:]]
        gates += (conjunction(bit, *pair) for pair in zip(products[1:], more, strict=True))
        products += [bit, *more]
    return products


def _sets(block: Lookup, lows: int) -> list[bytes]:
    """The low products to XOR, a byte for each: onto every target wire, and then to step one parity along."""
    coefficients, width = list(block.table), len(block.target)
    for bit in range(len(block.address)):
        step = 1 << bit
        coefficients = [c ^ coefficients[i - step] if i & step else c for i, c in enumerate(coefficients)]
    bits = (
        "".join(f"{coefficient:0{width}b}"[::-1] for coefficient in coefficients).encode().translate(_TO_BITS)
    )
    size = lows * width
    columns = [
        bits[start + place : start + size : width]
        for start in range(0, len(bits), size)
        for place in range(width)
    ]
    if len(columns) == width:
        return columns
    stops = [0, *map(int.from_bytes, columns[width:]), 0]
    return columns[:width] + [(a ^ b).to_bytes(lows) for a, b in pairwise(stops)]


class _Parities:
    """With the XOR of all the products on a wire, no set takes more CX than half of them."""

    def __init__(self, products: Sequence[Bit], sets: Sequence[bytes], work: Work, is_dearest: bool) -> None:
        self._products, self._sets, self._all = products[1:], iter(sets), next(work)
        size = len(self._products)
        saving = sum(max(0, 2 * members.count(1, 1) - size - 1) for members in sets)
        is_worth_it = saving > 2 * size or (is_dearest and size > 1)
        self.setup = xor(self._products, [self._all] * size) if is_worth_it else []

    def next_into(self, target: int) -> list[Gate]:
        members = next(self._sets)
        gates, varying = xor([ONE] * members[0], [target]), members[1:]
        if self.setup and 2 * varying.count(1) > len(varying) + 1:
            gates.append((CX, self._all, target, 0))
            varying = varying.translate(_COMPLEMENT)
        return gates + [(CX, product, target, 0) for product in compress(self._products, varying)]
