"""Runs trials one by one on the simulator, which copes with entanglement."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from qasmgen.reader.matrices import H
from qasmgen.reader.program import Primitive
from qasmgen.simulation.state import State, TooEntangledError
from qasmgen.verification.budget import spend
from qasmgen.verification.claim.body import inverted
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.transform import adding_fraction
from qasmgen.verification.symbolic.erasure import ERASED, ERASURES
from qasmgen.verification.trials.inputs import Trial
from qasmgen.verification.trials.readings import Readings, erasure_key

RAREST_BRANCH = 1e-6  # the least chance of a run of outcomes that is followed

_LARGEST_CLUSTER = 18
_UNPAID_EFFORT = 1000
_CERTAIN = 1e-15


class SimulatedRunner:
    """With an `outcome`, it follows only the branch where each erasure's measurement gives that."""

    def __init__(self, gates: Sequence[Primitive], claim: Claim, outcome: int | None = None) -> None:
        self._gates, self._claim, self._outcome = gates, claim, outcome

    def run(self, trial: Trial) -> Readings:
        claim, gates = self._claim, self._gates
        if trial.fraction:
            centring = adding_fraction(claim.wires[claim.operation.result], -trial.fraction)
            gates = [*inverted(centring), *gates] if claim.operation.inverse else [*gates, *centring]
        spend(len(gates) + len(claim.qubits))
        state = State(len(claim.qubits), _LARGEST_CLUSTER)
        for wire in range(trial.start.bit_length()):
            state.wires[wire] = trial.start >> wire & 1
        try:
            erased, chance = self._apply(gates, state)
        except TooEntangledError:
            erased, chance = 0, 0.0
        if chance < RAREST_BRANCH:
            return _reading(trial.end, 1, 0.0, math.inf, erased)
        return _reading(*_likeliest(state), state.discarded / math.sqrt(chance), erased)

    def _apply(self, gates: Sequence[Primitive], state: State) -> tuple[int, float]:
        """Returns the keys of the erasures that met a 1, and the chance of the outcomes that mattered."""
        erasures, erased, chance = 0, 0, 1.0
        for controls, target, matrix in gates:
            if matrix not in ERASURES:
                state.apply(controls, target, matrix)
            elif self._outcome is None:
                one = state.chance_of_one(target)
                state.discarded += math.sqrt(2 * min(one, 1 - one))
                erased ^= int(erasure_key(erasures)) if one > 0.5 else 0
                erasures += 1
                _clear(state, target, int(one > 0.5))
            else:
                outcome = self._outcome if matrix == ERASED else 0
                is_plain = abs(state.chance_of_one(target) - 0.5) > 0.5 - _CERTAIN
                state.apply((), target, H)
                chance *= 1 if is_plain else abs(1 - outcome - state.chance_of_one(target))
                if chance < RAREST_BRANCH:
                    break
                _clear(state, target, outcome)
            if state.effort > _UNPAID_EFFORT:
                spend(state.effort)
                state.effort = 0
        return erased, chance


def _clear(state: State, qubit: int, value: int) -> None:
    """Keeps the part where the qubit has this value, with its phase, and then sets the qubit to 0."""
    if isinstance(wire := state.wires[qubit], tuple):
        state.phase *= wire[value] / abs(wire[value])
    state.collapse(qubit, value)
    state.wires[qubit] = 0


def _reading(found: int, amplitude: complex, rest: float, doubt: float, erased: int) -> Readings:
    size, phase, rests, doubts = np.array([[abs(amplitude)], [cmath.phase(amplitude)], [rest], [doubt]])
    return Readings([found], size, phase, rests, doubts, np.array([erased], np.uint64))


def _likeliest(state: State) -> tuple[int, complex, float]:
    """A basis state, its amplitude, and the norm of all the others."""
    found = sum(1 << qubit for qubit, wire in enumerate(state.wires) if wire == 1)
    parts = [([qubit], np.array(wire)) for qubit, wire in enumerate(state.wires) if isinstance(wire, tuple)]
    parts += [(cluster.qubits, cluster.amplitudes) for cluster in state.clusters()]
    amplitude, others = state.phase, 0.0
    for qubits, amplitudes in parts:
        chances = np.abs(amplitudes) ** 2
        bits = np.unravel_index(chances.argmax(), chances.shape)
        found += sum(int(bit) << qubit for qubit, bit in zip(qubits, bits, strict=True))
        chances[bits] = 0  # summing the others keeps the digits that 1 − p would lose
        others += abs(amplitude) ** 2 * float(chances.sum())
        amplitude *= complex(amplitudes[bits])
    return found, amplitude, math.sqrt(others)
