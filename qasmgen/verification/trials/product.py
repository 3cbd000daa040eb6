"""Runs many basis inputs at once, gate by gate, each as a product state.

This is slower than a recording, but whether a wire is in a superposition may depend on the input, as it
does after a controlled Hadamard.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qasmgen.reader.matrices import X
from qasmgen.reader.program import Matrix, Primitive
from qasmgen.verification.trials.readings import Bits, Floats, Readings, packed, unpacked

_Amplitudes = NDArray[np.complex128]


class ProductRun:
    batch_size = 4096

    def __init__(self, gates: Sequence[Primitive], width: int) -> None:
        self._gates, self._width = gates, width

    def run(self, starts: Sequence[int]) -> Readings:
        states = _States(unpacked(starts, self._width))
        for gate in self._gates:
            states.apply(*gate)
        return states.readings()


class _States:
    """A control is settled on its likelier value, and what that leaves out is counted as doubt."""

    def __init__(self, bits: Bits) -> None:
        self._bits = bits.astype(np.bool_)
        self._pairs: dict[int, tuple[_Amplitudes, _Amplitudes]] = {}  # the wires that are not plain bits
        self._amplitude = np.ones(bits.shape[1], np.complex128)
        self._doubt = np.zeros(bits.shape[1])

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
        return Readings(packed(self._bits.astype(np.uint8)), size, phase, rest, self._doubt)

    def _spread(self, wire: int) -> float:
        return float(np.abs(np.multiply(*self._pairs[wire])).max()) if wire in self._pairs else -1.0

    def _settle(self, wire: int) -> Floats:
        """Returns the norm of the part that is dropped."""
        zero, one = self._pairs.pop(wire)
        self._bits[wire] = bit = np.abs(one) > np.abs(zero)
        dropped: Floats = np.abs(self._amplitude * np.where(bit, zero, one))
        self._amplitude *= np.where(bit, one, zero)
        return dropped
