"""A cell is a few gates in a row that take basis states to basis states. It is multiplied out."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from qasmgen.reader.program import Matrix
from qasmgen.verification.budget import spend
from qasmgen.verification.proof.rows import ERASE, NO_WIRE, Row
from qasmgen.verification.proof.tree import Unproved

_MOST_WIRES, _MOST_GATES = 6, 100
_ROUNDING = 1e-15  # for each gate


class Cell(NamedTuple):
    """Both lists are in terms of what the wires hold before the cell."""

    # Eighths of a turn, where the first wires are 1 and the second are 0. Its inverse meets the same states.
    phases: list[tuple[tuple[int, ...], tuple[int, ...], float]]
    flips: list[tuple[int, tuple[int, ...]]]  # a wire, and those whose product is XORed into it


class Cells:
    def __init__(self, matrices: Sequence[Matrix]) -> None:
        self._matrices = matrices
        self._mixes = [abs(a * b) > _ROUNDING for a, b, _, _ in matrices]
        self._known: dict[tuple[Row, ...], Cell | None] = {}
        self._shapes: dict[tuple[Row, ...], Cell | None] = {}

    def opened_by(self, row: Row, following: Iterator[Row]) -> Cell:
        """The shortest cell. It takes its other gates from the iterator."""
        mixes, gates = self._mixes, [row]
        if not mixes[row[0]] and (cell := self._cell((row,))):
            return cell
        for row in following:
            gates.append(row)
            if mixes[row[0]] and (cell := self._cell(tuple(gates))):
                return cell
        raise Unproved("a superposition outlasts a small cell")

    def _cell(self, gates: tuple[Row, ...]) -> Cell | None:
        if (cell := self._known.get(gates)) is not None:
            return cell
        numbers = {NO_WIRE: NO_WIRE}
        number = numbers.setdefault
        shape = tuple(
            (kind, number(target, len(numbers) - 1), number(a, len(numbers) - 1), number(b, len(numbers) - 1))
            for kind, target, a, b in gates
        )
        wires = list(numbers)[1:]
        if shape not in self._shapes:
            if len(wires) > _MOST_WIRES or len(gates) > _MOST_GATES or any(row[0] == ERASE for row in gates):
                raise Unproved("a superposition outlasts a small cell")
            self._shapes[shape] = self._multiplied_out(shape, len(wires))
        spend(len(gates))
        if (local := self._shapes[shape]) is None:
            return None
        place = wires.__getitem__
        cell = self._known[gates] = Cell(
            [(tuple(map(place, ones)), tuple(map(place, zeros)), turn) for ones, zeros, turn in local.phases],
            [(place(target), tuple(map(place, factors))) for target, factors in local.flips],
        )
        return cell

    def _multiplied_out(self, shape: Sequence[Row], width: int) -> Cell | None:
        """None if it leaves a superposition."""
        spend(len(shape) * (30 + 4**width / 100))
        states = np.arange(1 << width)
        unitary = np.eye(1 << width, dtype=np.complex128)
        for kind, target, *controls in shape:
            on, bit = sum(1 << control for control in controls if control != NO_WIRE), 1 << target
            low = states[states & (on | bit) == on]
            pairs = np.stack([low, low + bit])
            unitary[pairs] = np.tensordot(np.reshape(self._matrices[kind], (2, 2)), unitary[pairs], 1)
        rounding, images = _ROUNDING * len(shape), np.abs(unitary).argmax(axis=0)
        eighths = [_eighths(amplitude, rounding) for amplitude in unitary[images, states].tolist()]
        unitary[images, states] = 0
        if np.abs(unitary).max() > rounding:
            return None
        changes = images ^ states
        for place in range(width):  # the Möbius transform, to an XOR of products
            high = states[states >> place & 1 == 1]
            changes[high] ^= changes[high ^ 1 << place]
        return Cell(
            [(_ones(x), _ones(x ^ (1 << width) - 1), turn) for x, turn in enumerate(eighths) if turn],
            [(wire, _ones(x)) for x, change in enumerate(changes.tolist()) for wire in _ones(change)],
        )


def _eighths(amplitude: complex, rounding: float) -> float:
    eighths = cmath.phase(amplitude) * 4 / math.pi
    return round(eighths) % 8 if abs(eighths - round(eighths)) <= rounding else eighths


def _ones(state: int) -> tuple[int, ...]:
    return tuple(place for place in range(state.bit_length()) if state >> place & 1)
