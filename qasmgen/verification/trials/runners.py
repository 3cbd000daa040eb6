"""Two ways to run trials: in batches, or one by one on the simulator, which copes with entanglement."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

import numpy as np

from qasmgen.arithmetic.registers import CONTROL
from qasmgen.reader.program import Primitive
from qasmgen.simulation.state import State, TooEntangledError
from qasmgen.verification.budget import OutOfWork, budget, spend, steps_left
from qasmgen.verification.claim.body import inverted
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.claim.transform import adding_fraction
from qasmgen.verification.symbolic.erasure import ERASED
from qasmgen.verification.symbolic.parities import Parity
from qasmgen.verification.symbolic.trace import CannotFollow
from qasmgen.verification.trials.bitwise import BitRun
from qasmgen.verification.trials.inputs import Trial, trials_of
from qasmgen.verification.trials.product import ProductRun
from qasmgen.verification.trials.readings import Keys, Readings, erasure_key
from qasmgen.verification.trials.recording import Recording
from qasmgen.verification.trials.sample import sampled_inputs

Engine = BitRun | Recording | ProductRun

_PROBES = 16
_CLEAN = 1e-7  # an engine with no more doubt than this is not worth bettering
_NO_BETTER = 1.01  # nor is one whose doubt is within this factor of the least
_RECORDED_CONTROLS = 5  # a recording doubles with each control of a gate
_LARGEST_CLUSTER = 18
_UNPAID_EFFORT = 1000


class BatchRunner:
    """With `only_exact`, it raises CannotFollow unless the gates are reversible logic."""

    def __init__(self, forms: Forms, *, only_exact: bool = False) -> None:
        self._engines: dict[int | None, Engine] = {}  # by the value of `ctl`, or one for both
        claim = forms.claim
        try:
            self._engines[None] = BitRun(forms.gates, len(claim.qubits))
        except CannotFollow:
            if only_exact:
                raise
            probes = trials_of(claim, sampled_inputs(claim, _PROBES))
            for control in claim.controls:
                contents = claim.opening_contents(control, backwards=claim.operation.inverse)
                starts = [trial.start for trial in probes if _control(trial) == control]
                self._engines[control] = best_engine(forms, contents, starts)
        self.batch_size = min(engine.batch_size for engine in self._engines.values())

    @property
    def bit_run(self) -> BitRun | None:
        return next((engine for engine in self._engines.values() if isinstance(engine, BitRun)), None)

    @property
    def leakage(self) -> float:
        """The most that any state over the inputs so far loses to outcomes that were not followed."""
        return math.hypot(*(engine.leakage for engine in self._engines.values()))

    def cost(self, count: int) -> float:
        batches = math.ceil(count / self.batch_size)
        share = math.ceil(count / batches / len(self._engines))
        return (batches + 1) * sum(engine.cost(share) for engine in self._engines.values())

    def run(self, trials: Sequence[Trial]) -> Readings:
        if engine := self._engines.get(None):
            return engine.run([trial.start for trial in trials])
        controls = np.array([_control(trial) for trial in trials])
        found, erased = [0] * len(trials), np.zeros(len(trials), np.uint64)
        numbers = np.zeros((4, len(trials)))
        for control, engine in self._engines.items():
            if chosen := np.flatnonzero(controls == control).tolist():
                readings = engine.run([trials[index].start for index in chosen])
                numbers[:, chosen], erased[chosen] = readings[1:5], readings.erased
                for index, state in zip(chosen, readings.found, strict=True):
                    found[index] = state
        size, phase, rest, doubt = numbers
        return Readings(found, size, phase, rest, doubt, erased)


def _control(trial: Trial) -> int:
    return trial.patterns.get(CONTROL, 1)


def best_engine(forms: Forms, contents: Sequence[Parity], probes: list[int]) -> Recording | ProductRun:
    """The one that leaves the least in doubt on these starts, for gates that hold superpositions."""
    doubts = {}
    for engine in _engines(forms, contents):
        doubts[engine] = float(engine.run(probes or [0]).doubt.max())
        engine.forget()
        if doubts[engine] < _CLEAN:
            return engine
    least = min(doubts.values())
    return next(engine for engine, doubt in doubts.items() if doubt <= least * _NO_BETTER)


def _engines(forms: Forms, contents: Sequence[Parity]) -> Iterator[Recording | ProductRun]:
    """The fastest first."""
    if max((len(gate.controls) for gate in forms.gates), default=0) <= _RECORDED_CONTROLS:
        with suppress(OutOfWork):
            for form in forms.as_written():
                with suppress(CannotFollow):
                    with budget(steps_left() / 2):
                        recording = Recording(form, contents)
                    yield recording
    yield ProductRun(forms.gates, len(contents))


class SimulatedRunner:
    def __init__(self, gates: Sequence[Primitive], claim: Claim) -> None:
        self._gates, self._claim = gates, claim

    def run(self, trial: Trial) -> Readings:
        claim, gates = self._claim, self._gates
        if trial.fraction:
            centring = adding_fraction(claim.wires[claim.operation.result], -trial.fraction)
            gates = [*inverted(centring), *gates] if claim.operation.inverse else [*gates, *centring]
        spend(len(gates) + len(claim.qubits))
        state, erased = State(len(claim.qubits), _LARGEST_CLUSTER), np.zeros(1, np.uint64)
        state.wires[: trial.start.bit_length()] = map(
            int, reversed(f"{trial.start:b}"[: trial.start.bit_length()])
        )
        erasures = count()
        try:
            for gate in gates:
                if gate.matrix != ERASED:
                    state.apply(*gate)
                else:
                    erased ^= erasure_key(next(erasures)) * np.uint64(_erase(state, gate.target))
                if state.effort > _UNPAID_EFFORT:
                    spend(state.effort)
                    state.effort = 0
        except TooEntangledError:
            return _reading(trial.end, 1, 0.0, math.inf, erased)
        return _reading(*_likeliest(state), state.discarded, erased)


def _erase(state: State, qubit: int) -> bool:
    """Returns the qubit's likelier value. The other is counted as discarded."""
    chance, wire = state.chance_of_one(qubit), state.wires[qubit]
    value = chance > 0.5
    state.discarded += math.sqrt(2 * min(chance, 1 - chance))
    if isinstance(wire, tuple):
        state.phase *= wire[value] / abs(wire[value])
    state.collapse(qubit, int(value))
    state.wires[qubit] = 0
    return value


def _reading(found: int, amplitude: complex, rest: float, doubt: float, erased: Keys) -> Readings:
    size, phase, rests, doubts = np.array([[abs(amplitude)], [cmath.phase(amplitude)], [rest], [doubt]])
    return Readings([found], size, phase, rests, doubts, erased)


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
