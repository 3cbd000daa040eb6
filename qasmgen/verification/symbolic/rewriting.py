"""Turns an optimiser's arbitrary rotations back into Hadamards, phases and CX.

Each run of gates on two qubits is multiplied out. Where one qubit only controls the other, the run is
written again in plain gates, and the one-qubit rotations that remain are passed on to the next run.
"""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from qasmgen.progress import report_progress
from qasmgen.reader.matrices import H, X
from qasmgen.reader.program import Matrix, Primitive
from qasmgen.verification.budget import spend
from qasmgen.verification.symbolic.erasure import ERASURES
from qasmgen.verification.symbolic.matrices import factors, phase_matrix, turns_of

_Array = NDArray[np.complex128]  # on a pair of wires, the first is the high bit of an index

_IDENTITY = np.eye(2, dtype=np.complex128)
_PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_PAULIS_ON_FIRST = np.array([np.kron(pauli, _IDENTITY) for pauli in _PAULIS])
_EXCHANGE = np.ix_([0, 2, 1, 3], [0, 2, 1, 3])
_NOISE = 1e-11
_SLACK = 1e-3  # of a run's strength: axes this close are taken as the same, and the gap is counted
_PROGRESS_STEP = 2000
_STEPS_PER_GATE = 150


@dataclass
class _Run:
    wires: tuple[int, int]
    steps: list[tuple[_Array, Primitive]] = field(default_factory=list)  # one-qubit gates, then a pair gate


def rewritten(gates: Sequence[Primitive], width: int) -> tuple[list[Primitive], float]:
    """The new gates, and a bound on their distance from the old."""
    spend(_STEPS_PER_GATE * len(gates))
    rewriter = _Rewriter(width)
    for index, gate in enumerate(gates):
        if index % _PROGRESS_STEP == 0:
            report_progress("Undoing optimisation", index, len(gates))
        rewriter.add(gate)
    rewriter.flush(range(width))
    return rewriter.gates, rewriter.gap


class _Rewriter:
    def __init__(self, width: int) -> None:
        self.gates: list[Primitive] = []
        self.gap = 0.0
        self._loose = [_IDENTITY] * width  # what follows each wire's last pair gate
        self._runs: dict[int, _Run] = {}
        self._is_open = [False] * width  # whether a wire has had an odd number of Hadamards

    def add(self, gate: Primitive) -> None:
        wires = (*gate.controls, gate.target)
        if gate.matrix in ERASURES:
            self.flush(wires)
            self.gates.append(gate)
        elif not gate.controls:
            self._loose[gate.target] = _array(gate.matrix) @ self._loose[gate.target]
        elif len(wires) > 2:
            self.flush(wires)
            self.gates.append(gate)
        else:
            run = self._runs.get(gate.target)
            if run is None or run is not self._runs.get(wires[0]):
                self._finish(wires)
                run = self._runs[wires[0]] = self._runs[gate.target] = _Run((wires[0], gate.target))
            run.steps.append((_pair(*map(self._take, run.wires)), gate))

    def flush(self, wires: Sequence[int]) -> None:
        self._finish(wires)
        for wire in wires:
            self._emit(Primitive((), wire, _matrix(self._take(wire))))

    def _take(self, wire: int) -> _Array:
        loose, self._loose[wire] = self._loose[wire], _IDENTITY
        return loose

    def _emit(self, gate: Primitive) -> None:
        self.gates.append(gate)
        self._is_open[gate.target] ^= len(factors(gate.matrix).phases) == 2

    def _finish(self, wires: Sequence[int]) -> None:
        for run in (self._runs[wire] for wire in wires if wire in self._runs):
            steps = [_on_pair(gate, run.wires[0]) @ before for before, gate in run.steps]
            unitary = reduce(lambda done, step: step @ done, steps)
            after = self._rewrite(unitary, *run.wires) or self._rewrite_swapped(unitary, *run.wires)
            if after is None:
                after = dict.fromkeys(run.wires, _IDENTITY)
                for before, gate in run.steps:
                    after = self._rewrite_step(before @ _pair(*map(after.__getitem__, run.wires)), gate, run)
            for wire in run.wires:
                self._loose[wire] = self._loose[wire] @ after[wire]
                del self._runs[wire]

    def _rewrite_swapped(self, unitary: _Array, first: int, second: int) -> dict[int, _Array] | None:
        """The same for a controlled gate and then a swap, as a router leaves them."""
        if (after := self._rewrite(unitary[[0, 2, 1, 3]], first, second)) is None:
            return None
        there, back = Primitive((first,), second, X), Primitive((second,), first, X)
        self.gates += [there, back, there]
        self._is_open[first], self._is_open[second] = self._is_open[second], self._is_open[first]
        return {first: after[second], second: after[first]}

    def _rewrite_step(self, before: _Array, gate: Primitive, run: _Run) -> dict[int, _Array]:
        control = gate.controls[0]
        before = before if control == run.wires[0] else before[_EXCHANGE]
        unitary = _on_pair(gate, control) @ before
        return self._rewrite(unitary, control, gate.target) or self._write(
            unitary, control, gate.target, _matrix(_first_factor(before))
        )

    def _rewrite(self, unitary: _Array, first: int, second: int) -> dict[int, _Array] | None:
        """Writes a controlled gate, if this is one. Returns what is left to do on each wire."""
        choices = []
        for view, control, target in ((unitary, first, second), (unitary[_EXCHANGE], second, first)):
            if (turn := _turn_to_control(view)) is not None:
                # The best control is classical already, and the next best is so after its Hadamard.
                turns = bool(turn[1])
                choices.append(((turns != self._is_open[control], turns), (view, control, target, turn)))
        return self._write(*min(choices, key=lambda choice: choice[0])[1]) if choices else None

    def _write(self, unitary: _Array, control: int, target: int, turn: Matrix) -> dict[int, _Array]:
        turned = (unitary @ _pair(_array(turn).conj().T, _IDENTITY)).reshape(2, 2, 2, 2)
        on_control = _basis(np.linalg.svd(turned[:, :, 0].reshape(2, 4)).U[:, 0])
        at_zero, at_one = np.einsum("ac,abcd->cbd", on_control.conj(), turned)
        on_target, gates = _plain_gates(at_zero, at_one, control, target)
        gates.insert(0, Primitive((), control, turn))
        written = reduce(lambda done, gate: _on_pair(gate, control) @ done, gates, np.eye(4, dtype=complex))
        self.gap += float(np.linalg.norm(_pair(on_control, on_target) @ written - unitary))
        for gate in gates:
            self._emit(gate)
        return {control: on_control, target: on_target}


def _turn_to_control(unitary: _Array) -> Matrix | None:
    """Nothing, or a phase and a Hadamard, if after that the first wire's value only controls the second."""
    images = (unitary @ _PAULIS_ON_FIRST @ unitary.conj().T).reshape(3, 2, 2, 2, 2)
    spilt = (images - np.einsum("pabcb,de->padce", images, _IDENTITY) / 2).reshape(3, 16)
    slack = _NOISE + _SLACK * np.linalg.norm(spilt)
    if np.linalg.norm(spilt[2]) < slack:
        return (1, 0, 0, 1)
    axes, sizes, _ = np.linalg.svd(np.hstack([spilt[:2].real, spilt[:2].imag]), full_matrices=False)
    if sizes[1] >= slack:
        return None
    return _matrix(_array(H) @ _array(phase_matrix(-turns_of(complex(*axes[:, 1])))))


def _plain_gates(
    at_zero: _Array, at_one: _Array, control: int, target: int
) -> tuple[_Array, list[Primitive]]:
    """The target's two unitaries as plain gates, and the rotation that must follow them."""
    change = at_zero.conj().T @ at_one
    (a, b, c, d), strength = _matrix(change), np.linalg.norm(change - np.trace(change) / 2 * _IDENTITY)
    if min(abs(a), abs(b)) < _NOISE + _SLACK * strength:
        low, high = (c, b) if abs(a) < abs(b) else (a, d)
        gates = [Primitive((control,), target, (low / abs(low), 0, 0, high / abs(high)))]
        left, _, right = np.linalg.svd(at_zero)
        return left @ right, gates + [Primitive((control,), target, X)] * (abs(a) < abs(b))
    # Both take 0 to the equator around one axis, so each is a Hadamard between phases.
    points = (
        np.einsum("a,pab,b->p", each[:, 0].conj(), _PAULIS, each[:, 0]).real for each in (at_zero, at_one)
    )
    after = _basis(np.linalg.eigh(np.einsum("p,pab->ab", np.cross(*points), _PAULIS)).eigenvectors[:, 0])
    zero, one = (factors(_matrix(after.conj().T @ each)) for each in (at_zero, at_one))
    gates = [
        Primitive((), control, phase_matrix(one.overall - zero.overall)),
        Primitive((), target, phase_matrix(zero.phases[0])),
        Primitive((control,), target, phase_matrix(one.phases[0] - zero.phases[0])),
        Primitive((), target, H),
        Primitive((control,), target, phase_matrix(one.phases[-1] - zero.phases[-1])),
    ]
    return after @ _array(phase_matrix(zero.phases[-1])) * cmath.exp(2j * cmath.pi * zero.overall), gates


def _on_pair(gate: Primitive, first: int) -> _Array:
    unitary = _pair(_IDENTITY, _array(gate.matrix))
    if gate.controls:
        unitary[:2, :2] = _IDENTITY
    return unitary[_EXCHANGE] if gate.target == first else unitary


def _pair(first: _Array, second: _Array) -> _Array:
    return (first[:, None, :, None] * second[None, :, None, :]).reshape(4, 4)


def _first_factor(product: _Array) -> _Array:
    """The first wire's part of two one-qubit gates, up to a phase."""
    parts = np.linalg.svd(product.reshape(2, 2, 2, 2).transpose(0, 2, 1, 3).reshape(4, 4)).U
    factor: _Array = parts[:, 0].reshape(2, 2) * 2**0.5
    return factor


def _basis(column: _Array) -> _Array:
    top, bottom = column
    return np.array([[top, -bottom.conjugate()], [bottom, top.conjugate()]])


def _array(matrix: Matrix) -> _Array:
    return np.array(matrix, dtype=np.complex128).reshape(2, 2)


def _matrix(array: _Array) -> Matrix:
    a, b, c, d = array.ravel().tolist()
    return a, b, c, d
