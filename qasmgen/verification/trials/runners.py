"""Two ways to run trials: in batches, or one by one on the simulator, which copes with entanglement."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from qasmgen.arithmetic.registers import CONTROL
from qasmgen.reader.program import Primitive
from qasmgen.simulation.state import State, TooEntangledError
from qasmgen.verification.claim.body import inverted
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.claim.transform import adding_fraction
from qasmgen.verification.symbolic.trace import CannotFollow
from qasmgen.verification.trials.inputs import Trial, sampled_inputs, trial_of
from qasmgen.verification.trials.product import ProductRun
from qasmgen.verification.trials.readings import Readings
from qasmgen.verification.trials.recording import Recording

_PROBES = 16
_CLEAN = 1e-7  # an engine with no more doubt than this is not worth bettering
_NO_BETTER = 1.01  # nor is one whose doubt is within this factor of the least
_LARGEST_CLUSTER = 18


class BatchRunner:
    def __init__(self, forms: Forms) -> None:
        claim = forms.claim
        probes = [trial_of(claim, patterns) for patterns in sampled_inputs(claim, (), _PROBES)]
        self._engines = {
            control: _best_engine(forms, control, [t.start for t in probes if _control(t) == control])
            for control in claim.controls
        }
        self.batch_size = min(engine.batch_size for engine in self._engines.values())

    def run(self, trials: Sequence[Trial]) -> Readings:
        controls = np.array([_control(trial) for trial in trials])
        found = [0] * len(trials)
        numbers = np.zeros((4, len(trials)))
        for control, engine in self._engines.items():
            if chosen := np.flatnonzero(controls == control).tolist():
                readings = engine.run([trials[index].start for index in chosen])
                numbers[:, chosen] = readings[1:]
                for index, state in zip(chosen, readings.found, strict=True):
                    found[index] = state
        return Readings(found, *numbers)


def _control(trial: Trial) -> int:
    return trial.patterns.get(CONTROL, 1)


def _best_engine(forms: Forms, control: int, probes: list[int]) -> Recording | ProductRun:
    doubts = {}
    for engine in _engines(forms, control):
        doubts[engine] = float(engine.run([0, *probes]).doubt.max())
        if doubts[engine] < _CLEAN:
            return engine
    least = min(doubts.values())
    return next(engine for engine, doubt in doubts.items() if doubt <= least * _NO_BETTER)


def _engines(forms: Forms, control: int) -> Iterator[Recording | ProductRun]:
    """The fastest first."""
    contents = forms.claim.opening_contents(control, backwards=forms.claim.operation.inverse)
    for form in forms.as_written():
        with suppress(CannotFollow):
            yield Recording(form, contents)
    yield ProductRun(forms.gates, len(contents))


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
