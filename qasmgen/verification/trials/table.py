"""A narrow circuit's whole truth table, from one dense run, however a compiler has rewritten its gates."""

from collections.abc import Sequence

import numpy as np

from qasmgen.reader.program import Primitive
from qasmgen.simulation.cluster import Cluster
from qasmgen.verification.budget import spend
from qasmgen.verification.trials.readings import Readings

MOST_TABLE_WIRES = 18


class TableRun:
    """Each basis state starts with a size of its own, which shows where it goes.

    That holds only for a permutation, which it does not check, so its readings are all in doubt.
    """

    def __init__(self, gates: Sequence[Primitive], width: int) -> None:
        sizes = np.arange(1, (1 << width) + 1, dtype=np.complex128)
        state = Cluster(list(reversed(range(width))), sizes.reshape((2,) * width))
        spend(len(gates) * state.effort)
        for gate in gates:
            state.apply(*gate)
        amplitudes = state.amplitudes.ravel()
        self._ends = np.argsort(np.abs(amplitudes))
        self._phases = np.angle(amplitudes[self._ends])

    def run(self, starts: Sequence[int]) -> Readings:
        rows, ones = list(starts), np.ones(len(starts))
        return Readings(
            self._ends[rows].tolist(),
            ones,
            self._phases[rows],
            0 * ones,
            ones,
            np.zeros(len(rows), np.uint64),
        )
