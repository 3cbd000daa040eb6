"""Runs many basis inputs at once, gate by gate, each as a product state.

This is slower than a recording, but whether a wire is in a superposition may depend on the input, as it
does after a controlled Hadamard.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qasmgen.reader.matrices import X
from qasmgen.reader.program import Matrix, Primitive
from qasmgen.verification.budget import spend
from qasmgen.verification.symbolic.erasure import ERASED
from qasmgen.verification.trials.readings import (
    Bits,
    Floats,
    Readings,
    Watcher,
    erasure_key,
    packed,
    unpacked,
)

_Amplitudes = NDArray[np.complex128]

_MOST_AMPLITUDES = 1 << 22  # inputs times wires


class ProductRun:
    def __init__(self, gates: Sequence[Primitive], width: int) -> None:
        self._gates, self._width = gates, width
        self._size = sum(2 + len(gate.controls) for gate in gates)
        self.batch_size = min(max(_MOST_AMPLITUDES // width, 8), 4096)
        self.leakage = 0.0

    def forget(self) -> None:
        self.leakage = 0.0

    def cost(self, count: int) -> float:
        return self._size * (5 + count / 200) + self._width * count / 100

    def run(self, starts: Sequence[int], watch: Watcher | None = None) -> Readings:
        spend(self.cost(len(starts)))
        states = _States(unpacked(starts, self._width))
        for index, (controls, target, matrix) in enumerate(self._gates):
            if watch and len(controls) > 1:
                watch(index, states.lanes_at_one((*controls, target) if matrix[:2] == (1, 0) else controls))
            if matrix == ERASED:
                states.erase(target)
            else:
                states.apply(controls, target, matrix)
        readings = states.readings()
        self.leakage = math.hypot(self.leakage, states.leakage)  # batches settle their wires in other orders
        return readings


class _States:
    """A control is settled on its likelier value, and what that leaves out is counted as doubt."""

    def __init__(self, bits: Bits) -> None:
        self._bits = bits.astype(np.bool_)
        self._pairs: dict[int, tuple[_Amplitudes, _Amplitudes]] = {}  # the wires that are not plain bits
        self._amplitude = np.ones(bits.shape[1], np.complex128)
        self._doubt = np.zeros(bits.shape[1])
        self._erased, self._erasures = np.zeros(bits.shape[1], np.uint64), 0
        self.leakage = 0.0  # as for a recording

    def lanes_at_one(self, wires: Sequence[int]) -> list[int]:
        """For each wire, a bit for each input that may have it at 1."""
        rows = [np.abs(self._pairs[w][1]) > 0.5 if w in self._pairs else self._bits[w] for w in wires]
        return packed(np.array(rows, np.uint8).T)

    def erase(self, wire: int) -> None:
        if wire in self._pairs:
            self._doubt += self._settle(wire)
        self._erased ^= self._bits[wire] * erasure_key(self._erasures)
        self._bits[wire], self._erasures = False, self._erasures + 1

    def apply(self, controls: Sequence[int], target: int, matrix: Matrix) -> None:
        a, b, c, d = matrix
        if (
            controls and a == 1 and not b
        ):  # a controlled phase is the same whichever qubit is called the target
            *controls, target = sorted((*controls, target), key=self._spread)
        for wire in controls:
            if wire in self._pairs:
                self._doubt += self._settle(wire)
        on, bit = self._bits[list(controls)].all(axis=0), self._bits[target]
        if target not in self._pairs and matrix == X:
            bit ^= on
        elif target not in self._pairs and not b:
            self._amplitude *= np.where(on, np.where(bit, d, a), 1)
        else:
            zero, one = self._pairs.get(target) or (~bit + 0j, bit + 0j)
            if matrix == X:
                new = one, zero
            else:
                new = (a * zero + b * one, c * zero + d * one) if b or a != 1 else (zero, d * one)
            self._pairs[target] = (np.where(on, new[0], zero), np.where(on, new[1], one)) if controls else new

    def readings(self) -> Readings:
        rest = np.zeros(len(self._doubt))
        for wire in list(self._pairs):
            rest = np.hypot(rest, self._settle(wire))
        size, phase = np.abs(self._amplitude), np.angle(self._amplitude)
        return Readings(packed(self._bits.astype(np.uint8)), size, phase, rest, self._doubt, self._erased)

    def _spread(self, wire: int) -> float:
        return float(np.abs(np.multiply(*self._pairs[wire])).max()) if wire in self._pairs else -1.0

    def _settle(self, wire: int) -> Floats:
        """Returns the norm of the part that is dropped."""
        zero, one = self._pairs.pop(wire)
        self._bits[wire] = bit = np.abs(one) > np.abs(zero)
        dropped: Floats = np.abs(self._amplitude * np.where(bit, zero, one))
        self._amplitude *= np.where(bit, one, zero)
        self.leakage += float(dropped.max())
        return dropped
