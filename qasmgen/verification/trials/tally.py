"""Holds the readings of trials against what they must give."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qasmgen.arithmetic.numbers import format_number
from qasmgen.arithmetic.registers import WORK
from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.report import Counterexample
from qasmgen.verification.trials.inputs import Patterns, Trial
from qasmgen.verification.trials.readings import Floats, Readings

_MOST_DOUBTFUL = 32
_TOLD_APART = math.sqrt(2 - math.sqrt(2))  # the least error of two inputs that a measurement tells apart


class _Extreme(NamedTuple):
    """A trial with the right values, and the least or the greatest phase so far."""

    phase: float
    trial: Trial
    doubt: float
    size: float


class _Reference(NamedTuple):
    """The first trial with the right values."""

    phase: float
    trial: Trial
    erased: int
    error: float


class Tally:
    """Bounds the error of the inputs seen so far, from above and from below."""

    def __init__(self, claim: Claim, allowed: float) -> None:
        self.count = 0
        self.counterexample: Counterexample | None = None
        self.is_uncorrected = False  # the counterexample's phase comes of a measurement's outcome
        self._claim, self._allowed = claim, allowed
        self._unclear: list[Trial] = []
        self._columns: list[Floats] = []
        self._reference: _Reference | None = None
        self._extremes: list[_Extreme] = []

    def add(self, trials: Sequence[Trial], readings: Readings) -> None:
        found, size, phase, rest, doubt, erased = readings
        phase = phase + np.pi * np.array([trial.flips_sign for trial in trials])
        self.count += len(trials)
        right = np.array([trial.end == state for trial, state in zip(trials, found, strict=True)])
        loss = np.where(right, np.hypot(1 - size, rest), 2.0)  # the distance at the best global phase
        elsewhere = np.clip(size - doubt, 0, 1)
        least = np.where(right, loss - doubt, np.sqrt(2 - 2 * np.sqrt(1 - elsewhere**2)))
        if (faults := np.flatnonzero(least > self._allowed)).size:
            plain = faults[~right[faults]]
            index = int(plain[0] if plain.size else least.argmax())
            self.counterexample = self._example(trials[index], found[index], float(least[index]))
            return
        trusted = np.flatnonzero(right & (doubt < 1))
        if self._reference is None and trusted.size:
            first = trusted[0]
            self._reference = _Reference(
                phase[first], trials[first], erased[first], loss[first] + doubt[first]
            )
        if reference := self._reference:
            phase = (phase - reference.phase + np.pi) % (2 * np.pi) - np.pi
            if (differs := right & (erased != reference.erased)).any():
                least = np.where(differs, _TOLD_APART - np.maximum(loss + doubt, reference.error), 0)
                if least.max() > self._allowed:
                    trial = trials[int(least.argmax())]
                    self._phase_fault(trial, reference.trial, math.pi, float(least.max()))
                    self.is_uncorrected = True
                    return
                loss = np.where(differs, 2.0, loss)
        unclear = np.flatnonzero(loss + doubt > self._allowed)
        self._unclear += [trials[index] for index in unclear[: _MOST_DOUBTFUL - len(self._unclear)]]
        self._columns.append(np.array([loss, size, phase, doubt]))
        if trusted.size:
            ends = trusted[[(phase + doubt)[trusted].argmin(), (phase - doubt)[trusted].argmax()]]
            self._compare_phases([_Extreme(phase[i], trials[i], doubt[i], size[i]) for i in ends])

    @property
    def is_lost(self) -> bool:
        """Whether so many readings were unclear that more of the same kind are of no use."""
        return len(self._unclear) == _MOST_DOUBTFUL and self.error_bound > 1

    @property
    def doubtful(self) -> list[Patterns]:
        """A few inputs that are neither clearly right nor clearly wrong."""
        return [trial.patterns for trial in (*self._unclear, *(end.trial for end in self._extremes))]

    @property
    def error_bound(self) -> float:
        """For each input by itself."""
        if not self._columns:
            return math.inf
        loss, _, dephasing, doubt = self._errors()
        return float((np.hypot(loss, dephasing) + doubt).max())

    def state_bound(self, leakage: float) -> float:
        """For their superpositions. The parts that were followed stay orthogonal, but the others may add up.

        `leakage` is a bound on those others from the way that they were run.
        """
        if not self._columns:
            return math.inf
        loss, size, dephasing, doubt = self._errors()
        followed = np.hypot(np.where(loss < 2, 1 - size, 2), dephasing).max()
        return float(followed + min(leakage, math.hypot(*(loss + doubt).tolist())))

    def _errors(self) -> tuple[Floats, Floats, Floats, Floats]:
        self._columns = [np.concatenate(self._columns, axis=1)]
        loss, size, phase, doubt = self._columns[0]
        middle = (phase.min() + phase.max()) / 2
        return loss, size, 2 * np.sqrt(size) * np.sin((phase - middle) / 2), doubt

    def _compare_phases(self, candidates: list[_Extreme]) -> None:
        candidates = [*self._extremes, *candidates]
        low = min(candidates, key=lambda extreme: extreme.phase + extreme.doubt)
        high = max(candidates, key=lambda extreme: extreme.phase - extreme.doubt)
        self._extremes = [low, high]
        # Whatever the global phase, one of the two is at least half their difference away from it.
        apart = math.remainder(high.phase - low.phase, math.tau)
        least = min(2 * math.sqrt(end.size) * abs(math.sin(apart / 4)) - end.doubt for end in (low, high))
        if least > self._allowed:
            self._phase_fault(high.trial, low.trial, apart, float(least))

    def _phase_fault(self, trial: Trial, other: Trial, phase: float, error: float) -> None:
        example = self._example(trial, trial.end, error)
        self.counterexample = replace(example, other_inputs=self._inputs(other), phase=phase)

    def _example(self, trial: Trial, found: int, error: float) -> Counterexample:
        return Counterexample(self._inputs(trial), self._outputs(trial.end), self._outputs(found), error)

    def _inputs(self, trial: Trial) -> dict[str, str]:
        registers, wires = self._claim.operation.file_registers, self._claim.wires
        return {r.name: _value(trial.start, wires[r.name], r.before) for r in registers if r.before}

    def _outputs(self, state: int) -> dict[str, str]:
        claim = self._claim
        values = {r.name: _value(state, claim.wires[r.name], r.after) for r in claim.operation.file_registers}
        return values | ({WORK: _value(state, claim.work, None)} if claim.work else {})


def _value(state: int, wires: range, kind: NumberType | None) -> str:
    """A register's number. One that its type cannot hold is read over all of its qubits."""
    pattern = state >> wires.start & (1 << len(wires)) - 1
    if kind is None or pattern >> kind.bits:
        kind = NumberType(len(wires), fraction=kind.fraction if kind else 0)
    return format_number(kind.value(pattern))
