"""Rows that add or subtract one word, as a wire says: 9 CX and 8 T for each carry.

No adder is controlled: to subtract, the window is complemented (Litinski, arXiv:2410.00899). The word is held
as the differences x[i] ⊕ x[i-1], and the window as y[i] ⊕ x[i] ⊕ minus, from the first row to the last. So
the rows share the CX that open and close an adder.
"""

from collections.abc import Callable, Hashable
from itertools import pairwise
from typing import NamedTuple

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.circuit.blocks import Addition, Statement
from qasmgen.circuit.gates import CLOSE, CX, OPEN, Gate
from qasmgen.circuit.outline import Frame
from qasmgen.circuit.words import Value, Wires, Word, fresh
from qasmgen.lowering.ripple.adder import extended, extension
from qasmgen.lowering.ripple.logic import ONE, Logic, fan, within, xor
from qasmgen.lowering.ripple.total import Window
from qasmgen.lowering.steps import Step


class Minus(NamedTuple):
    """A row subtracts where this is 1: a wire, if there is one, XOR a constant."""

    wire: int | None
    constant: bool


_PLUS = Minus(None, False)


class Rows:
    """Each window starts within one wire of the one before, and extends its sign if it ends higher."""

    def __init__(self, word: Word, widest: int, free: int) -> None:
        self._word = Word(tuple(word.wires[:widest]), word.signed and len(word.wires) <= widest)
        size = len(self._word.wires)
        self.work = fresh(free, widest - size)
        self._free = free + len(self.work)
        self._differences = (*self._word.wires, *self.work)
        self._varying = self._differences[: size + (not self._word.signed)]  # the others are 0
        self._ladder = (self._varying[:-1], self._varying[1:])
        self._window: Wires = ()
        self._minus = _PLUS

    def row(self, window: Window, minus: Minus, is_last: bool = False) -> Step:
        """The last one leaves plain bits."""
        wires, before, was_minus = window.wires, self._window, self._minus
        moved = 0 if not before else int(wires[0] != before[0]) - 2 * (wires[1:2] == before[:1])
        self._window, self._minus = wires, minus

        def make() -> list[Gate]:
            if before:
                gates = self._move(before, wires, moved, was_minus)
            else:
                gates = extension(wires, window.old) + self._linking(wires)
            gates += _toggle(wires, was_minus, minus) + self._carries(wires)
            return gates + (_toggle(wires, minus, _PLUS) + self._linking(wires)[::-1] if is_last else [])

        sign = Polynomial.constant(-1 if minus.constant else 1)
        words = {"x": self._word}
        if minus.wire is not None:
            sign *= Polynomial.constant(1) - Polynomial.variable("s").scaled(2)
            words["s"] = Word((minus.wire,))
        does = Addition(wires, Value(sign * Polynomial.variable("x"), words), window.old)
        signs = [(each.wire is None, each.constant) for each in (was_minus, minus)]
        sizes = (self._word.kind, len(self._varying), len(before), len(wires), window.old)
        return self.step(does, make, ("row", *sizes, moved, *signs, is_last), is_last)

    def step(
        self, does: Statement, make: Callable[[], list[Gate]], shape: Hashable, is_last: bool = False
    ) -> Step:
        """A step on the wires as the latest row has left them."""
        leaf = Logic(lambda _: make(), self._free, shape)
        return Step(does, lambda: [leaf], self._free, frame=() if is_last else self._frame())

    def _frame(self) -> Frame:
        window, word, (wire, constant) = self._window, tuple(self._word.wires), self._minus
        size = len(word)
        frame = [self._ladder, (word, window if size > 1 else window[:1])]
        frame += [(word[-1:], window[size:])] if self._word.signed else []
        frame += [] if wire is None else [((wire,), window)]
        frame += [((), window)] if constant else []
        return [(controls, targets) for controls, targets in frame if targets]

    def _linking(self, window: Wires) -> list[Gate]:
        into_window = xor(extended(self._word.wires, self._word.signed, len(window)), window)
        return into_window + [(CX, low, high, 0) for low, high in pairwise(self._varying)][::-1]

    def _move(self, before: Wires, after: Wires, moved: int, minus: Minus) -> list[Gate]:
        """A wire that moves from place i to i-1, or back, gains the difference at i."""
        if moved < 0:
            return _toggle(after[:1], _PLUS, minus) + xor(self._varying, after)
        longer = (*before[:moved], *after)
        gates: list[Gate] = []
        for place in range(len(before), len(longer)):
            gates += xor([longer[place - 1], *self._varying[place : place + 1]], [longer[place]] * 2)
        return gates + (_toggle(before[:1], minus, _PLUS) + xor(self._varying, longer) if moved else [])

    def _carries(self, window: Wires) -> list[Gate]:
        """On the way up each difference becomes x[i] ⊕ carry[i], which is all that y[i] lacks."""
        cells = list(zip(self._differences, self._differences[1:], window[:-1], strict=False))
        gates = [(OPEN, low, high, wire) for low, high, wire in cells]
        gates.append((CX, self._differences[len(cells)], window[-1], 0))
        for low, high, wire in reversed(cells):
            gates += (CLOSE, low, high, wire), (CX, low, wire, 0)
        return gates


def _toggle(wires: Wires, first: Minus, second: Minus) -> list[Gate]:
    """wires ^= first ⊕ second."""
    gates = fan(ONE, wires) if first.constant != second.constant else []
    signs = [wire for wire in (first.wire, second.wire) if wire is not None]
    return gates + (within(xor(signs[1:], signs), fan(signs[0], wires)) if signs else [])
