"""Proves a qudit program; or else runs it on every input, or on a sample if they are too many."""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from qasmgen.arithmetic.numbers import format_number
from qasmgen.arithmetic.registers import WORK
from qasmgen.errors import NoAnswerError
from qasmgen.qudits.reading.claim import Claim, FalseHeader, Inputs, read_claim
from qasmgen.qudits.reading.fusion import fused
from qasmgen.qudits.reading.program import Program
from qasmgen.qudits.reading.proof.prover import proved_bound
from qasmgen.qudits.reading.proof.trace import NoProof
from qasmgen.qudits.reading.simulate import likeliest_levels, preparation
from qasmgen.qudits.reading.state import Effort, State, TooEntangled
from qasmgen.qudits.reading.steps import Step
from qasmgen.qudits.types import dimension_of, value_of
from qasmgen.verification.report import Counterexample, Verification, check_tolerance

_SAMPLES = 256
_MOST_RUNS = 8192  # at once
_EXHAUSTIVE_WORK = 1_500_000_000  # table entries
_WORK_PER_QUDIT = 30  # to spell one input
_ROUNDING, _ROUNDING_PER_GATE = 1e-11, 1e-14
_NOISE_IN_A_PROOF = 1e-8


def verify_program(program: Program, text: str | None, tolerance: float) -> Verification:
    check_tolerance(tolerance)
    try:
        claim = read_claim(program, text)
        return _verdict(program, claim, tolerance)
    except FalseHeader as fault:
        return Verification("wrong", f"The header is false: {fault}.")
    except TooEntangled:
        return Verification("inconclusive", "The circuit is too entangled to simulate.")
    except NoAnswerError as obstacle:
        return Verification("inconclusive", str(obstacle))


def _verdict(program: Program, claim: Claim, tolerance: float) -> Verification:
    rounding = _ROUNDING + _ROUNDING_PER_GATE * len(program.gates)
    allowed, equation = max(tolerance, rounding), claim.operation.equation
    total = math.prod(count for _, count in claim.ranges.values())
    counted = f"{total if total < 10**9 else f'2^{total.bit_length() - 1} or more'} input{'s' * (total != 1)}"
    try:
        if (bound := proved_bound(_paragraphs(program), program.dimensions, claim, allowed)) <= allowed:
            reason = f"{equation}, for all {counted} at once, phases included."
            return Verification("proved", reason, bound if bound > _NOISE_IN_A_PROOF else 0.0)
        obstacle = f"its error bound is over the {allowed:.3g} allowed"
    except NoProof as error:
        obstacle = str(error)
    except NoAnswerError:
        obstacle = "it takes more work than the limit"

    trials = _Trials(program, claim, allowed)
    is_exhaustive = total <= _SAMPLES
    if not is_exhaustive:
        spent = trials.effort.entries
        trials.run(_sample(claim).__getitem__, _SAMPLES)
        each = (trials.effort.entries - spent) // _SAMPLES + _WORK_PER_QUDIT * len(program.dimensions)
        is_exhaustive = total * each <= _EXHAUSTIVE_WORK
    if is_exhaustive and not trials.fault:
        trials.run(lambda part: np.arange(part.start, part.stop).astype(object), total)
    if trials.fault:
        reason, example = trials.fault
        return Verification(
            "wrong", f"The circuit does not compute {equation}: {reason}.", None, example, trials.count
        )
    bound = trials.error_bound if trials.error_bound > rounding else 0.0
    if is_exhaustive:
        reason = f"{equation}, for each of the {counted}, phases included."
        return Verification("exhaustive", reason, bound, None, total)
    if program.header:
        reason = f"No fault showed in {_SAMPLES} of {counted}, but a file with a qasmgen header never passes"
        reason += f" on a sample. There is no proof: {obstacle}."
        return Verification("inconclusive", reason, None, None, _SAMPLES)
    reason = f"{equation}, for {_SAMPLES} of {counted}, phases included. The rest were not tried."
    return Verification("sampled", reason, bound, None, _SAMPLES)


def _paragraphs(program: Program) -> Iterator[Iterable[Step]]:
    """The file's steps, after those that take back its prepared inputs."""
    if header := program.header:
        for register in header.registers:
            if (start := header.prepared.get(register.name)) is not None:
                yield preparation(register, program.quantum[register.name], start, undo=True)
    for start, stop in pairwise([0, *program.breaks, len(program.gates)]):
        yield (step for gate in program.gates[start:stop] for step in gate.steps())


def _sample(claim: Claim) -> "np.ndarray[tuple[int, ...], np.dtype[np.object_]]":
    """The numbers of distinct inputs: edge cases, and then seeded random ones."""
    chosen, generator = {0: None}, random.Random(0)
    while len(chosen) < _SAMPLES:
        number, at_edges = 0, len(chosen) < _SAMPLES // 4 and generator.random() < 0.9
        for lowest, count in claim.ranges.values():
            edges = (0, count - 1, -lowest, (1 - lowest) % count, (-1 - lowest) % count)
            number = number * count + (generator.choice(edges) if at_edges else generator.randrange(count))
        chosen[number] = None
    return np.array(list(chosen), dtype=object)


class _Trials:
    """Inputs go by number, with the first operand as the highest digit."""

    def __init__(self, program: Program, claim: Claim, allowed: float) -> None:
        self._program, self._claim, self._allowed = program, claim, allowed
        self.effort, self.count = Effort(), 0
        self.fault: tuple[str, Counterexample] | None = None
        self._runs, self._worst_loss = max(1, min(_MOST_RUNS, 10**7 // len(program.dimensions))), 0.0
        self._reference: complex | None = None
        self._ends: list[tuple[float, int]] = []  # the least and the greatest phase, with their inputs
        self._steps = fused(chain.from_iterable(_paragraphs(program)), program.dimensions, self.effort)

    @property
    def error_bound(self) -> float:
        return math.hypot(self._worst_loss, self._phase_error)

    @property
    def _phase_error(self) -> float:
        """Whatever the global phase, one of the two ends is at least half their difference away from it."""
        return 2 * abs(math.sin(math.remainder(self._ends[1][0] - self._ends[0][0], math.tau) / 4))

    def run(self, numbers: Callable[[slice], np.ndarray], count: int) -> None:
        done = 0
        while done < count and not self.fault:
            batch = numbers(slice(done, min(count, done + self._runs)))
            try:
                self._judge(batch)
            except TooEntangled:
                if len(batch) == 1:
                    raise
                self._runs = max(1, len(batch) // 8)
            else:
                done += len(batch)

    def _judge(self, numbers: np.ndarray) -> None:
        state, wanted = self._states(numbers)
        state.project(wanted.levels, list(dict.fromkeys(wanted.clusters.values())))
        self.count += len(numbers)
        size = np.abs(state.amplitude)
        # The distance at the best global phase. Near 0, only the part that was lost gives it precisely.
        loss = np.where(size < 0.999, np.sqrt(np.abs(2 - 2 * size)), np.hypot(1 - size, np.sqrt(state.lost)))
        if loss.max() > self._allowed:
            example = self._example(numbers[loss.argmax()], float(loss.max()))
            is_likeliest = example.found == example.expected
            self.fault = (
                (
                    "the likeliest result is right, but the state is not"
                    if is_likeliest
                    else "the result is wrong"
                ),
                example,
            )
            return
        self._worst_loss = max(self._worst_loss, float(loss.max()))
        self._reference = self._reference or complex(state.amplitude[0])
        phases = np.angle(state.amplitude / self._reference)
        ends = [
            *self._ends,
            *((float(phases[run]), numbers[run]) for run in (phases.argmin(), phases.argmax())),
        ]
        low, high = self._ends = [min(ends), max(ends)]
        if self._phase_error > self._allowed:
            example, other = (self._example(number, self._phase_error) for _, number in (high, low))
            apart = math.remainder(high[0] - low[0], math.tau)
            self.fault = (
                "two inputs get different phases",
                replace(example, other_inputs=other.inputs, phase=apart),
            )

    def _states(self, numbers: np.ndarray, *, run: bool = True) -> tuple[State, State]:
        """The state that the file reaches, or else starts from, and the one that it must reach."""
        found, wanted = (State(self._program.dimensions, len(numbers), self.effort) for _ in range(2))
        start, end = self._claim.sides(self._inputs(numbers), len(numbers))
        found.load(*start)
        wanted.load(*end)
        for step in self._steps if run else ():
            found.apply(step)
        return found, wanted

    def _inputs(self, numbers: np.ndarray) -> Inputs:
        inputs = {}
        for name, (lowest, count) in reversed(self._claim.ranges.items()):
            inputs[name], numbers = numbers % count + lowest, numbers // count
        return inputs

    def _example(self, number: int, error: float) -> Counterexample:
        """A state that is spread over levels is shown as its likeliest outcome."""
        numbers, operation = np.array([number], dtype=object), self._claim.operation
        found, wanted = self._states(numbers)
        inputs = {name: format_number(value[0]) for name, value in sorted(self._inputs(numbers).items())}
        if operation.inverse:
            start = self._values(self._states(numbers, run=False)[0])
            inputs = {
                register.name: start[register.name]
                for register in operation.file_registers
                if register.before
            }
        return Counterexample(inputs, self._values(wanted), self._values(found), error)

    def _values(self, state: State) -> dict[str, str]:
        claim, levels = self._claim, likeliest_levels(self._program, state)
        values = {}
        for register in claim.operation.file_registers:
            dimension, wires = dimension_of(register), claim.wires[register.name]
            pattern = sum(levels[wire] * dimension**digit for digit, wire in enumerate(wires))
            values[register.name] = format_number(value_of(register, pattern))
        return values | ({WORK: ",".join(str(levels[wire]) for wire in claim.work)} if claim.work else {})
