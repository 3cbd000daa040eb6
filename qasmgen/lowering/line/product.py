"""A product on a line, in about 20 CX for each pair of bits. Angles are in eighths of a turn.

For m bits of b, 2·a·b = -a + Σ ±2^j·a + 2^m·a, with + where b[j] is 1 (Litinski, arXiv:2410.00899). Where b
is signed, its top row changes sign, and the last term goes. The line is b, from its top bit, and then the
total, with `a` interleaved where a row is added. All three are held as differences, so a row's sign enters at
its lowest wire alone, and the total's sign is extended for nothing.

For each bit of each row, the sum takes 13 CX, sliding `a` up one place takes 3, starting it low enough to
slide home takes 2, and fetching the signs takes 2.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition
from qasmgen.circuit.gates import Gate, flip, inverted, phase
from qasmgen.circuit.outline import Frame
from qasmgen.circuit.words import Value, Word
from qasmgen.lowering.line.cells import Gates, both_into, carry_cell, on_line
from qasmgen.lowering.line.ladders import differences, ladder
from qasmgen.lowering.line.moves import SWAP
from qasmgen.lowering.steps import Step

_WORK = 2  # the lowest bit of 2·a·b, and the top difference of a


def factors_of(block: Addition) -> tuple[Word, Word] | None:
    """The longer and the shorter, if the block is their whole product from 0."""
    terms, words = block.value.polynomial.terms, block.value.words
    match list(terms.items()):
        case [(((first, 1), (second, 1)), 1)] if block.old is None and block.control is None:
            b, a = sorted((words[second], words[first]), key=lambda word: len(word.wires))
            if len(b.wires) > 1 and len(block.target) == len(a.wires) + len(b.wires):
                return a, b
    return None


class _Rows(Sequence[Step]):
    """Made one at a time, since each names all the wires."""

    def __init__(self, row: Callable[[int], Step], count: int) -> None:
        self._row, self._count = row, count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return self._row(range(self._count)[index])


class Product:
    """Gates are made on the places of the line, and are then given the wires that stand there."""

    def __init__(self, block: Addition, a: Word, b: Word, free: int) -> None:
        self._block, self._a, self._b, self._free = block, a, b, free + _WORK
        self._total, self._slider = (free, *block.target), (*a.wires, free + 1)
        self._bits, self._rows = len(a.wires), len(b.wires)
        self.order, self.work = self._line(self._rows), _WORK
        self.estimated_gates = 32 * (self._bits + 3) * self._rows

    def step(self) -> Step:
        rows = _Rows(self._row, self._rows + (not self._b.signed))
        return Step(self._block, lambda: rows, self._free, method="ripple")

    def _line(self, row: int) -> list[int]:
        total, above = self._total, row + len(self._slider)
        pairs = zip(self._slider, total[row:above], strict=True)
        return [*reversed(self._b.wires), *total[:row], *chain(*pairs), *total[above:]]

    def _row(self, row: int) -> Step:
        """Row 0 takes in the first term, so that it leaves an even total."""
        x, s, one = Polynomial.variable("x"), Polynomial.variable("s"), Polynomial.constant(1)
        words = {"x": self._a}
        if row < self._rows:
            words["s"] = Word((self._b.wires[row],))
            x *= (s - one if row == 0 else s.scaled(2) - one).scaled(-1 if self._is_sign(row) else 1)
        window = self._total[max(1, row) : row + self._bits + 2]
        does = Addition(window, Value(x, words), NumberType(self._bits + 1, signed=True) if row else None)
        is_last = row == self._rows or self._is_sign(row)
        leaf = Gates(partial(self._gates, row, is_last))
        return Step(does, lambda: [leaf], self._free, frame=() if is_last else self._frame(row))

    def _is_sign(self, row: int) -> bool:
        return self._b.signed and row == self._rows - 1

    def _frame(self, row: int) -> Frame:
        total = self._total[: row + self._bits + 2]
        numbers = (total, self._slider[: self._bits + (not self._a.signed)], tuple(self._b.wires))
        return [(self._slider[1:], total[row + 2 :]), *((wires[:-1], wires[1:]) for wires in numbers)]

    def _gates(self, row: int, is_last: bool) -> Iterator[Gate]:
        line = self._line(row)
        if row == 0:
            yield from _placed(self._opening(), self.order, line)
        if row < self._rows:
            yield from _placed(self._signed_row(row), line, self._line(row + 1))
        if is_last:
            yield from _placed(self._closing(), self.order, self.order)

    def _opening(self) -> Iterator[Gate]:
        """Moves `a` down through the zeros, takes differences, and makes the total -a."""
        low, bits = self._rows, self._bits
        for start in range(2 * low, 2 * (low + bits), 2):
            for place in range(start, start - low + 1, -1):
                yield from (flip(place, place - 1), flip(place - 1, place))
        for place in range(low + 2 * (bits - self._a.signed), low, -2):
            yield from (*both_into(place + 1), flip(place + 1, place))
        yield from (flip(low + 1, low), *differences(range(low)[::-1]))
        yield from (flip(None, low + 1), *_sum(low, bits), flip(None, low + 1), flip(low, low + 1))

    def _signed_row(self, row: int) -> list[Gate]:
        low = self._rows + row
        # This leaves b[row] ⊕ the last finished bit below the row.
        fetch = ladder(range(self._rows - 1 - row, low))
        minus = [] if self._is_sign(row) else [flip(None, low + 1)]
        gates = fetch + both_into(low + 1) + minus + _sum(low, self._bits, widens=True) + minus
        slider = range(low, low + 2 * self._bits + 1, 2)
        for place in slider:
            gates += flip(place + 1, place), flip(place, place + 1)
        gates += (flip(place + 1, place + 2) for place in slider[1:])
        return [*gates, flip(low - 1, low), *reversed(fetch)]

    def _closing(self) -> list[Gate]:
        """The last term, and then plain bits again."""
        low = 2 * self._rows
        top = low + 2 * self._bits
        gates = ladder(range(self._rows, low)) + both_into(low + 1)
        gates += [] if self._b.signed else _sum(low, self._bits)
        gates += [flip(low, low + 1), *ladder(range(self._rows)[::-1])]
        for place in range(low + 2, top + 1, 2):
            gates += ladder(range(place - 1, place + 2))
            gates += [flip(place - 1, place)] if place == top and self._a.signed else both_into(place)
        return gates


def _placed(gates: Iterable[Gate], before: Sequence[int], after: Sequence[int]) -> Iterator[Gate]:
    """For gates that leave the wires in another order. The swaps that say so cost nothing."""
    yield from on_line(gates, before)
    line, places = list(before), {wire: place for place, wire in enumerate(before)}
    for place, wire in enumerate(after):
        if (other := line[place]) != wire:
            yield SWAP, other, wire, 0
            line[places[wire]], places[other] = other, places[wire]


def _sum(low: int, bits: int, widens: bool = False) -> list[Gate]:
    """Adds a to the total r, or subtracts it if the place above `low` is complemented.

    From `low`, pairs of places hold the differences of a[i] and of a[i] ⊕ r[i]. On the way up they become
    a[i] ⊕ carry[i] and a[i] ⊕ r[i]. If it `widens`, the next place, at 0, takes the new top difference of r.
    """
    top = low + 2 * bits
    gates = [gate for place in range(low, top, 2) for gate in carry_cell(place, 1)]
    if widens:
        gates += *carry_cell(top, -1, links=False), phase(top + 2, -2)
    gates.append(flip(top, top + 1))
    for place in reversed(range(low, top, 2)):
        gates += flip(place, place + 1), *inverted(carry_cell(place, -1))
    return gates
