"""Tries a circuit's inputs: all of them where the budget allows, and otherwise an aimed sample."""

import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from qasmgen.progress import report_progress
from qasmgen.verification.budget import OutOfWork, budget, spend, steps_left
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.report import Counterexample
from qasmgen.verification.symbolic.erasure import ERASURES
from qasmgen.verification.trials.inputs import (
    Patterns,
    every_input,
    input_count,
    prepared_input,
    trial_cost,
    trials_of,
)
from qasmgen.verification.trials.product import ProductRun
from qasmgen.verification.trials.runners import BatchRunner
from qasmgen.verification.trials.sample import sampled_inputs
from qasmgen.verification.trials.simulated import RAREST_BRANCH, SimulatedRunner
from qasmgen.verification.trials.steering import Steering
from qasmgen.verification.trials.tally import Tally
from qasmgen.verification.trials.thresholds import Thresholds

_MOST_EXHAUSTIVE = 1 << 20
_FEWEST_SAMPLES, _MOST_SAMPLES = 64, 1 << 15
_FIRST_BATCH = 1024  # most faults show at once
_SAMPLING_STEPS = _AIMING_STEPS = _STEERING_STEPS = 5_000_000
_SIMULATION_STEPS = 12_000_000
_STEPS_TO_TALLY = 50


@dataclass(frozen=True)
class Findings:
    count: int
    counterexample: Counterexample | None
    is_uncorrected: bool = False  # its phase comes of a measurement's outcome
    bound: float = math.inf  # on the error of each input that was tried
    state_bound: float = math.inf  # on that of any superposition of them
    missed: str = ""  # what no input was found to reach
    ran_out: bool = False  # the budget ended before the sample did


def try_inputs(
    forms: Forms, allowed: float, suspects: Collection[int] = (), leads: Iterable[Patterns] = ()
) -> Findings:
    """Stops at a counterexample. `suspects` are wires, and `leads` inputs, that a failed proof points to."""
    search = _Search(forms, allowed, suspects, leads)
    ran_out = True
    with suppress(OutOfWork):
        if not forms.claim.is_estimate:
            search.in_batches(BatchRunner(forms))
        if not search.tally.counterexample and search.tally.error_bound > allowed:
            search.one_by_one()
        ran_out = False
    tally = search.tally
    bounds = tally.error_bound, tally.state_bound(search.leakage)
    return Findings(tally.count, tally.counterexample, tally.is_uncorrected, *bounds, search.missed, ran_out)


def try_outcomes(forms: Forms, allowed: float) -> Findings | None:
    """Looks for a plain fault where every erasure's measurement gives 0, or every one gives 1.

    It is for erasures that a batch cannot follow. A branch magnifies errors, so it is allowed more.
    """
    claim = forms.claim
    if any(gate.matrix in ERASURES for gate in forms.gates):
        for outcome in (1, 0):
            tally = Tally(claim, allowed / math.sqrt(RAREST_BRANCH))
            runner = SimulatedRunner(forms.gates, claim, outcome)
            _simulate(runner, claim, tally, sampled_inputs(claim, _FIRST_BATCH), _SIMULATION_STEPS / 2)
            if tally.counterexample:
                return Findings(tally.count, tally.counterexample)
    return None


def _simulate(
    runner: SimulatedRunner, claim: Claim, tally: Tally, inputs: Iterator[Patterns], steps: float
) -> None:
    with suppress(OutOfWork), budget(steps):
        granted = steps_left()
        for patterns in inputs:
            report_progress("Simulating inputs", int(granted - steps_left()), int(granted))
            trials = trials_of(claim, [patterns])
            spend(_STEPS_TO_TALLY)
            tally.add(trials, runner.run(trials[0]))
            if tally.counterexample or tally.is_lost:
                break


class _Search:
    def __init__(
        self, forms: Forms, allowed: float, suspects: Collection[int], leads: Iterable[Patterns]
    ) -> None:
        self._forms, self._claim, self._allowed, self._suspects = forms, forms.claim, allowed, suspects
        self._first, self._total = [*prepared_input(forms.claim), *leads], input_count(forms.claim)
        self._is_aimed = False
        self.tally, self.missed, self.leakage = Tally(forms.claim, allowed), "", math.inf

    def in_batches(self, runner: BatchRunner) -> None:
        def cost(count: int) -> float:
            return runner.cost(count) + count * trial_cost(self._claim)

        total = self._total
        if total <= _MOST_EXHAUSTIVE and cost(total) + cost(_FIRST_BATCH) < steps_left():
            if self._first or total > _MOST_SAMPLES:  # an early end, where the fault is a plain one
                self._run(runner, self._sample(_FIRST_BATCH), _FIRST_BATCH)
            if not self.tally.counterexample and not self.tally.is_lost:
                self._run(runner, every_input(self._claim), total)
        else:
            size = _MOST_SAMPLES
            while size > _FEWEST_SAMPLES and cost(size) > _SAMPLING_STEPS + cost(1):
                size //= 2
            self._run(runner, self._sample(_FEWEST_SAMPLES), _FEWEST_SAMPLES)
            if not self.tally.counterexample and not self.tally.is_lost:
                self._aim()
                self._steer(runner, min(size, _FIRST_BATCH))
                self._run(runner, self._sample(size), size + len(self._first))
        self.leakage = runner.leakage

    def one_by_one(self) -> None:
        self._first[:0] = self.tally.doubtful
        self._aim()
        self.tally, self.leakage = Tally(self._claim, self._allowed), math.inf
        runner = SimulatedRunner(self._forms.gates, self._claim)
        steps = _SIMULATION_STEPS + 10 * len(self._forms.gates)
        _simulate(runner, self._claim, self.tally, self._sample(_MOST_SAMPLES), steps)
        if not self.tally.count:
            raise OutOfWork
        if self.tally.count < min(len({tuple(sorted(each.items())) for each in self._first}), self._total):
            self.missed = "all of the aimed inputs within the budget of work"

    def _sample(self, size: int) -> Iterator[Patterns]:
        return sampled_inputs(self._claim, size, self._first, self._suspects)

    def _aim(self) -> None:
        if not self._is_aimed and self._total > _FEWEST_SAMPLES and not self._claim.is_estimate:
            with budget(_AIMING_STEPS):
                thresholds = Thresholds(self._claim)
            self._first += thresholds.inputs
            self._is_aimed, self.missed = True, thresholds.missed

    def _steer(self, runner: BatchRunner, size: int) -> None:
        gates = self._forms.gates
        if runner.bit_run or any(len(gate.controls) > 1 for gate in gates):
            engine = runner.bit_run or ProductRun(gates, len(self._claim.qubits))
            sample = list(self._sample(size))
            with budget(_STEERING_STEPS + 4 * engine.cost(len(sample))):
                steering = Steering(self._claim, engine, sample)
            self._first += steering.inputs
            self.missed = self.missed or steering.missed

    def _run(self, runner: BatchRunner, inputs: Iterator[Patterns], count: int) -> None:
        """With a new tally, so that its count says whether every input was tried."""
        self.tally = tally = Tally(self._claim, self._allowed)
        size = min(_FIRST_BATCH, runner.batch_size)
        while not tally.counterexample and not tally.is_lost and (batch := list(islice(inputs, size))):
            size = runner.batch_size
            report_progress("Trying inputs", tally.count, count)
            trials = trials_of(self._claim, batch)
            tally.add(trials, runner.run(trials))
