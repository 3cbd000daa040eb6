"""Sends each leaf to its prover. Whatever differs only in its wires is proved once."""

from collections.abc import Collection, Hashable
from hashlib import sha256
from typing import NamedTuple

import numpy as np

from qasmgen.verification.proof.fourier_leaves import prove_fourier
from qasmgen.verification.proof.logic.prover import LogicProver
from qasmgen.verification.proof.rows import NO_WIRE, GateRows, Rows
from qasmgen.verification.proof.statements import Statement, Wires
from qasmgen.verification.proof.tree import Leaf, Unproved


class Stretch(NamedTuple):
    does: Statement
    rows: Rows  # forwards, and from plain bits to plain bits
    garbage: Wires = ()
    is_fourier: bool = False


class LeafProver:
    def __init__(self, gates: GateRows, wire_count: int, allowed: float) -> None:
        self._gates, self._allowed = gates, allowed
        self._logic = LogicProver(gates.matrices)
        self._numbers = np.full(wire_count + 1, NO_WIRE, np.int32)  # the last stands for NO_WIRE
        self._leaves: dict[Hashable, tuple[Leaf, float]] = {}
        self._shapes: dict[Hashable, tuple[tuple[int, ...], float]] = {}

    def prove(self, stretch: Stretch, in_use: Collection[int]) -> tuple[Leaf, float]:
        """The leaf and its error bound. Unnamed wires that it touches must be 0, but for those `in_use`."""
        key = (stretch.does, stretch.garbage, sha256(stretch.rows.data).digest())
        if (found := self._leaves.get(key)) is None:
            found = self._leaves[key] = self._prove_anew(stretch, in_use)
        return found

    def _prove_anew(self, stretch: Stretch, in_use: Collection[int]) -> tuple[Leaf, float]:
        does, rows, garbage, is_fourier = stretch
        stated = dict.fromkeys(does.read + does.changed)
        named = stated | dict.fromkeys(garbage)
        if len(named) < len(stated) + len(garbage):
            raise Unproved("a garbage wire has another role")
        others = [wire for wire in _touched(rows) if wire not in named]
        scratch = tuple(wire for wire in others if garbage or wire not in in_use)
        wires = [*named, *(wire for wire in others if wire in in_use and not garbage), *scratch]

        self._numbers[wires] = np.arange(len(wires))
        local_rows = self._numbers.take(rows, mode="wrap")
        local_rows[:, 0] = rows[:, 0]
        numbers = {wire: number for number, wire in enumerate(named)}
        local = Leaf(
            does.renumbered(numbers.__getitem__),
            tuple(range(len(wires) - len(scratch), len(wires))),
            tuple(range(len(stated), len(named))),
        )
        shape = (local, len(wires), sha256(local_rows.data).digest())
        if (found := self._shapes.get(shape)) is None:
            try:
                if is_fourier:
                    found = (
                        (),
                        prove_fourier(local, self._gates.primitives(local_rows), len(wires), self._allowed),
                    )
                else:
                    found = self._logic.prove(local, local_rows, len(wires))
            except Unproved as obstacle:
                witness = obstacle.witness and frozenset(wires[number] for number in obstacle.witness)
                raise Unproved(str(obstacle), witness) from None
            self._shapes[shape] = found
        return Leaf(does, scratch, garbage, found[0]), found[1]


def _touched(rows: Rows) -> list[int]:
    wires = np.sort(rows[:, 1:], axis=None)
    is_new = np.diff(wires, prepend=NO_WIRE) > 0
    touched: list[int] = wires[is_new].tolist()
    return touched
