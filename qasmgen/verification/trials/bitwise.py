"""Runs reversible logic on many inputs at once. Each wire is one integer, with a bit for each input."""

from collections.abc import Sequence

import numpy as np

from qasmgen.reader.program import Primitive
from qasmgen.verification.budget import spend
from qasmgen.verification.trials.cells import ERASE, FLIP, bit_steps
from qasmgen.verification.trials.readings import Readings, Watcher, erasure_key, transposed, unpacked

_MOST_BITS = 1 << 25  # inputs times wires


class BitRun:
    """Exact, so it leaves nothing in doubt. Raises CannotFollow where the gates are not such logic."""

    leakage = 0.0

    def __init__(self, gates: Sequence[Primitive], width: int) -> None:
        self._steps, self._width = bit_steps(gates), width
        self._fine_phases = sum(isinstance(step.eighths, float) for step in self._steps)
        self.batch_size = min(max(_MOST_BITS // width, 8), 1 << 15)

    def cost(self, count: int) -> float:
        on_integers = len(self._steps) * (0.5 + count / 10_000)
        return on_integers + self._fine_phases * (10 + count / 200) + self._width * (1 + count / 100)

    def run(self, starts: Sequence[int], watch: Watcher | None = None) -> Readings:
        count = len(starts)
        spend(self.cost(count) * (3 if watch else 1))
        wires, everyone = transposed(starts, self._width), (1 << count) - 1
        low = middle = high = 0  # the bits of each input's phase, in eighths of a turn
        fine, erased = np.zeros(count), np.zeros(count, np.uint64)
        for index, (kind, controls, target, eighths) in enumerate(self._steps):
            on = wires[controls[0]] if controls else everyone
            if len(controls) > 1:
                for control in controls[1:]:
                    on &= wires[control]
                if watch:
                    watch(index, [wires[control] for control in controls])
            if kind == FLIP:
                wires[target] ^= on
            elif kind == ERASE:
                if wires[target]:
                    spend(10 + count / 200)
                    erased ^= unpacked([wires[target]], count)[:, 0] * erasure_key(index)
                wires[target] = 0
            elif isinstance(eighths, int):
                if eighths & 1:
                    carry, low = low & on, low ^ on
                    high, middle = high ^ middle & carry, middle ^ carry
                if eighths & 2:
                    high, middle = high ^ middle & on, middle ^ on
                if eighths & 4:
                    high ^= on
            else:
                fine = (fine + eighths * unpacked([on], count)[:, 0]) % 8
        phase = (unpacked([low, middle, high], count) @ np.array([1, 2, 4]) + fine) * np.pi / 4
        found = transposed(wires, count)
        return Readings(found, np.ones(count), phase, np.zeros(count), np.zeros(count), erased)
