"""Tries a circuit's inputs: all of them where there are few enough, and otherwise a sample."""

from collections.abc import Iterator
from itertools import chain, islice

from qasmgen.progress import report_progress
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.symbolic.parities import Parity
from qasmgen.verification.trials.inputs import (
    Patterns,
    every_input,
    input_count,
    prepared_input,
    sampled_inputs,
    trial_of,
)
from qasmgen.verification.trials.runners import BatchRunner, SimulatedRunner
from qasmgen.verification.trials.tally import Tally

_MOST_EXHAUSTIVE = 1 << 20
_FEWEST_SAMPLES, _MOST_SAMPLES = 64, 1 << 15
_FIRST_BATCH = 1024  # most faults show at once
_SAMPLING_EFFORT = 10**9  # inputs times gates
_EFFORT_PER_REGISTER = 1000
_SIMULATION_EFFORT = 10**7  # gates on a lone qubit


def try_inputs(forms: Forms, suspects: Parity, allowed: float) -> Tally:
    """Stops at a counterexample. `suspects` are the wires that a failed proof points to."""
    first = prepared_input(forms.claim)
    if not forms.claim.is_estimate:
        tally = _in_batches(forms, first, suspects, allowed)
        if tally.counterexample or tally.error_bound <= allowed:
            return tally
        first += tally.doubtful
    return _one_by_one(forms, first, suspects, allowed)


def _in_batches(forms: Forms, first: list[Patterns], suspects: Parity, allowed: float) -> Tally:
    claim, runner = forms.claim, BatchRunner(forms)
    if (count := input_count(claim)) <= _MOST_EXHAUSTIVE:
        rest = every_input(claim)
    else:
        cost = len(forms.gates) + _EFFORT_PER_REGISTER * len(claim.wires)
        count = min(max(_SAMPLING_EFFORT // cost, _FEWEST_SAMPLES), _MOST_SAMPLES)
        rest = sampled_inputs(claim, suspects, count)
    inputs, tally = _starting_with(first, rest), Tally(claim, allowed)
    size = min(_FIRST_BATCH, runner.batch_size)
    while not tally.counterexample and (batch := list(islice(inputs, size))):
        size = runner.batch_size
        report_progress("Trying inputs", tally.count, count)
        trials = [trial_of(claim, patterns) for patterns in batch]
        tally.add(trials, runner.run(trials))
        if tally.is_lost:
            break
    return tally


def _one_by_one(forms: Forms, first: list[Patterns], suspects: Parity, allowed: float) -> Tally:
    claim = forms.claim
    runner, tally = SimulatedRunner(forms.gates, claim), Tally(claim, allowed)
    for patterns in _starting_with(first, sampled_inputs(claim, suspects, _MOST_SAMPLES)):
        report_progress("Simulating inputs", runner.effort, _SIMULATION_EFFORT)
        trial = trial_of(claim, patterns)
        tally.add([trial], runner.run(trial))
        if tally.counterexample or runner.effort > _SIMULATION_EFFORT:
            break
    return tally


def _starting_with(first: list[Patterns], rest: Iterator[Patterns]) -> Iterator[Patterns]:
    """No input comes twice, so that a count of them says whether all were tried."""
    distinct = [patterns for index, patterns in enumerate(first) if patterns not in first[:index]]
    return chain(distinct, (patterns for patterns in rest if patterns not in distinct))
