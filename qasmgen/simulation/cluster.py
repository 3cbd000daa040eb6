"""Entangled qubits, as an array of amplitudes with one axis for each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from qasmgen.reader.program import Matrix

Amplitudes = NDArray[np.complex128]

_ZERO, _ONE, _BOTH = slice(0, 1), slice(1, 2), slice(None)
_PROBED_AXES = 8
_BLOCK_AXES = 15  # a block of this many fits the cache, and needs no large temporary array


@dataclass(eq=False)
class Cluster:
    qubits: list[int]
    amplitudes: Amplitudes
    touched: set[int] = field(default_factory=set)  # only these can have come to factor out

    @classmethod
    def of_one(cls, qubit: int, pair: tuple[complex, complex]) -> "Cluster":
        return cls([qubit], np.array(pair, dtype=np.complex128))

    @classmethod
    def product(cls, parts: Iterable["Cluster"]) -> "Cluster":
        ordered = sorted(parts, key=lambda part: len(part.qubits))  # numpy is fastest with the largest last
        amplitudes = reduce(np.multiply.outer, (part.amplitudes for part in ordered))
        return cls([qubit for part in ordered for qubit in part.qubits], amplitudes)

    @property
    def effort(self) -> int:
        """The cost of a gate here, in gates on a lone qubit."""
        return 25 + self.amplitudes.size // 200

    def copy(self) -> "Cluster":
        return Cluster(self.qubits.copy(), self.amplitudes.copy(), self.touched.copy())

    def apply(self, controls: Sequence[int], target: int, matrix: Matrix) -> int:
        """Returns the effort."""
        zero, one = self._halves(target, controls)
        if zero.ndim <= _BLOCK_AXES:
            _mix(zero, one, matrix)
        else:
            for block in np.ndindex(zero.shape[:-_BLOCK_AXES]):
                _mix(zero[block], one[block], matrix)
        if controls:
            self.touched.update(controls, (target,))
        return self.effort

    def chances(self, qubit: int) -> tuple[float, float]:
        zero, one = self._halves(qubit)
        return _weight(zero), _weight(one)

    def probabilities(self, order: Sequence[int]) -> NDArray[np.float64]:
        """Indexed by the qubits' values, with the first of `order` as the highest bit."""
        squares = np.abs(self.amplitudes) ** 2
        return squares.transpose([self.qubits.index(qubit) for qubit in order]).ravel()

    def collapse(self, qubit: int, value: int) -> None:
        self._keep(qubit, self._halves(qubit)[value])
        self.touched = set(self.qubits)

    def release(self, tolerance: float) -> list[tuple[int, tuple[complex, complex], float]]:
        """Removes the qubits that factor out, but never the last. Each comes with its pair and its error."""
        released: list[tuple[int, tuple[complex, complex], float]] = []
        for qubit in sorted(self.touched):
            if len(self.qubits) == 1:
                break
            halves = self._halves(qubit)
            if len(self.qubits) > _PROBED_AXES and _misfit(*map(_corner, halves))[0] >= tolerance:
                continue
            misfit, larger, ratio = _misfit(*halves)
            if misfit < tolerance:
                scale = (1 + abs(ratio) ** 2) ** -0.5
                pair = (ratio * scale, scale) if larger else (scale, ratio * scale)
                released.append((qubit, pair, misfit**0.5))
                self._keep(qubit, halves[larger])
        self.touched.clear()
        return released

    def _halves(self, qubit: int, controls: Sequence[int] = ()) -> tuple[Amplitudes, Amplitudes]:
        """Views of the amplitudes with the controls at 1, and the qubit at 0 and at 1."""
        index = [_BOTH] * len(self.qubits)
        for control in controls:
            index[self.qubits.index(control)] = _ONE
        axis = self.qubits.index(qubit)
        index[axis] = _ZERO
        zero = self.amplitudes[tuple(index)]
        index[axis] = _ONE
        return zero, self.amplitudes[tuple(index)]

    def _keep(self, qubit: int, half: Amplitudes) -> None:
        self.amplitudes = half.squeeze(self.qubits.index(qubit)) / _weight(half) ** 0.5
        self.qubits.remove(qubit)


def _mix(zero: Amplitudes, one: Amplitudes, matrix: Matrix) -> None:
    a, b, c, d = matrix
    if not b:
        if a != 1:
            zero *= a
        if d != 1:
            one *= d
    elif not a:
        zero[...], one[...] = one * b, zero * c
    else:
        zero[...], one[...] = zero * a + one * b, zero * c + one * d


def _weight(amplitudes: Amplitudes) -> float:
    flat = amplitudes.ravel()
    return float(np.vdot(flat, flat).real)


def _corner(amplitudes: Amplitudes) -> Amplitudes:
    """A small part, which is often enough to show that a qubit is entangled."""
    return amplitudes[(_ZERO,) * (amplitudes.ndim - _PROBED_AXES)]


def _misfit(zero: Amplitudes, one: Amplitudes) -> tuple[float, int, complex]:
    """How far the smaller half is from a multiple of the larger, which is the larger, and that multiple."""
    halves = zero.ravel(), one.ravel()
    weights = [_weight(half) for half in halves]
    larger = int(weights[1] > weights[0])
    if not weights[larger]:
        return 0.0, larger, 0j
    ratio = complex(np.vdot(halves[larger], halves[1 - larger])) / weights[larger]
    residue = halves[larger] * ratio
    residue -= halves[1 - larger]
    return _weight(residue), larger, ratio
