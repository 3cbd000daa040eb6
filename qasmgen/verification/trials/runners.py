"""Chooses the fastest way to run a batch of trials that leaves little in doubt."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from qasmgen.arithmetic.registers import CONTROL
from qasmgen.verification.budget import OutOfWork, budget, steps_left
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.symbolic.parities import Parity
from qasmgen.verification.symbolic.trace import CannotFollow
from qasmgen.verification.trials.bitwise import BitRun
from qasmgen.verification.trials.inputs import Trial, trials_of
from qasmgen.verification.trials.product import ProductRun
from qasmgen.verification.trials.readings import Readings
from qasmgen.verification.trials.recording import Recording
from qasmgen.verification.trials.sample import sampled_inputs

Engine = BitRun | Recording | ProductRun

_PROBES = 16
_CLEAN = 1e-7  # an engine with no more doubt than this is not worth bettering
_NO_BETTER = 1.01  # nor is one whose doubt is within this factor of the least
_RECORDED_CONTROLS = 5  # a recording doubles with each control of a gate


class BatchRunner:
    def __init__(self, forms: Forms) -> None:
        self._engines: dict[int | None, Engine] = {}  # by the value of `ctl`, or one for both
        claim = forms.claim
        try:
            self._engines[None] = BitRun(forms.gates, len(claim.qubits))
        except CannotFollow:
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
