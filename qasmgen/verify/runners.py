"""Two ways to run trials: quickly from a recording, or one by one on the simulator, which takes any gates."""

import cmath
import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from qasmgen.arithmetic.registers import CONTROL
from qasmgen.qasm.program import Primitive
from qasmgen.simulate.state import State, TooEntangledError
from qasmgen.verify.batch import Readings, Recording
from qasmgen.verify.body import inverted
from qasmgen.verify.claim import Claim
from qasmgen.verify.forms import Forms
from qasmgen.verify.fourier import adding_fraction
from qasmgen.verify.trace import OutOfReach
from qasmgen.verify.trials import Trial, sampled_inputs, trial_of

_PROBES = 16
_CLEAN = 1e-7  # a recording with no more doubt than this is not worth bettering
_LARGEST_CLUSTER = 18


class RecordedRunner:
    """Raises OutOfReach where the gates entangle qubits that are in a superposition."""

    def __init__(self, forms: Forms) -> None:
        claim = forms.claim
        probes = [trial_of(claim, patterns) for patterns in sampled_inputs(claim, (), _PROBES)]
        self._recordings = {
            control: _best_recording(forms, control, [t.start for t in probes if _control(t) == control])
            for control in claim.controls
        }
        self.batch_size = min(recording.batch_size for recording in self._recordings.values())

    def run(self, trials: Sequence[Trial]) -> Readings:
        controls = np.array([_control(trial) for trial in trials])
        found = [0] * len(trials)
        numbers = np.zeros((4, len(trials)))
        for control, recording in self._recordings.items():
            if chosen := np.flatnonzero(controls == control).tolist():
                readings = recording.run([trials[index].start for index in chosen])
                numbers[:, chosen] = readings[1:]
                for index, state in zip(chosen, readings.found, strict=True):
                    found[index] = state
        return Readings(found, *numbers)


def _control(trial: Trial) -> int:
    return trial.patterns.get(CONTROL, 1)


def _best_recording(forms: Forms, control: int, probes: list[int]) -> Recording:
    contents = forms.claim.opening_contents(control, backwards=forms.claim.operation.inverse)
    doubts: dict[Recording, float] = {}
    for form in forms.as_written():
        with suppress(OutOfReach):
            recording = Recording(form, contents)
            doubts[recording] = float(recording.run([0, *probes]).doubt.max())
            if doubts[recording] < _CLEAN:
                break
    if not doubts:
        raise OutOfReach
    return min(doubts, key=doubts.__getitem__)


class SimulatedRunner:
    def __init__(self, gates: Sequence[Primitive], claim: Claim) -> None:
        self.effort = 0  # so far, in units of one gate on a lone qubit
        self._gates, self._claim = gates, claim

    def run(self, trial: Trial) -> Readings:
        claim, gates = self._claim, self._gates
        if trial.fraction:
            centring = adding_fraction(claim.wires[claim.operation.result], -trial.fraction)
            gates = [*inverted(centring), *gates] if claim.operation.inverse else [*gates, *centring]
        state = State(len(claim.qubits), _LARGEST_CLUSTER)
        state.wires = [trial.start >> wire & 1 for wire in range(len(claim.qubits))]
        try:
            for gate in gates:
                state.apply(*gate)
        except TooEntangledError:
            return _reading(trial.end, 1, 0.0, math.inf)
        finally:
            self.effort += state.effort + len(gates) + len(claim.qubits)
        return _reading(*_likeliest(state), state.discarded)


def _reading(found: int, amplitude: complex, rest: float, doubt: float) -> Readings:
    return Readings([found], *np.array([[abs(amplitude)], [cmath.phase(amplitude)], [rest], [doubt]]))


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
