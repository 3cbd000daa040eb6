"""Proves a program if it can, and otherwise tries its inputs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from qasmgen.arithmetic.operation import Transform
from qasmgen.errors import InputError
from qasmgen.progress import report_progress
from qasmgen.qasm.program import Primitive, Program
from qasmgen.verify.body import body_of, inverted
from qasmgen.verify.claim import Claim, FalseHeader, read_claim
from qasmgen.verify.forms import Forms
from qasmgen.verify.fourier import undoing_transform
from qasmgen.verify.proof import Proof, prove
from qasmgen.verify.report import Counterexample, Verification
from qasmgen.verify.runners import RecordedRunner, Runner, SimulatedRunner
from qasmgen.verify.tally import Tally
from qasmgen.verify.target import is_polynomial
from qasmgen.verify.trace import OutOfReach
from qasmgen.verify.trials import Patterns, every_input, input_count, prepared_input, sampled_inputs, trial_of

DEFAULT_TOLERANCE = 1e-6
MOST_EXHAUSTIVE = 1 << 20

_ROUNDING_PER_GATE = 1e-15
_FEWEST_SAMPLES, _MOST_SAMPLES = 64, 1 << 15
_SAMPLING_EFFORT = 10**9  # inputs times gates, for a recording
_SIMULATION_EFFORT = 2 * 10**7  # gates on a lone qubit
_EFFORT_PER_REGISTER = 1000


def verify_program(
    program: Program, claim: str | None = None, tolerance: float = DEFAULT_TOLERANCE
) -> Verification:
    """`claim` is an operation as `--as` takes it. Without one, the header says what the program does."""
    if not 0 <= tolerance < 1:
        raise InputError(
            f"--tolerance cannot be {tolerance:g}. Give a distance from 0 to below 1, as in 1e-6."
        )
    try:
        stated = read_claim(program, claim)
        body = body_of(program, stated)
    except FalseHeader as fault:
        return Verification("wrong", f"The header is false: {fault}.")
    except OutOfReach as obstacle:
        return Verification("inconclusive", f"The file is not one reversible circuit: {obstacle}.")
    undoing = undoing_transform(stated)
    gates = [*inverted(undoing), *body] if stated.operation.inverse else [*body, *undoing]
    return _Inquiry(stated, gates, Forms(gates, stated), tolerance).verdict()


@dataclass(frozen=True)
class _Inquiry:
    claim: Claim
    gates: Sequence[Primitive]  # in the file's direction
    forms: Forms
    tolerance: float

    @property
    def _rounding(self) -> float:
        return _ROUNDING_PER_GATE * (len(self.gates) + 100)

    @property
    def _allowed(self) -> float:
        return self.claim.epsilon + max(self.tolerance, self._rounding)

    def verdict(self) -> Verification:
        claim, total = self.claim, input_count(self.claim)
        proof = Proof(obstacle="it is not a polynomial modulo a power of two", in_reach=False)
        if is_polynomial(claim.operation):
            proof = prove(self.forms, self._allowed)
        if proof.bound <= self._allowed:
            reason = f"{claim.operation.equation}, for all {_counted(total)} at once, phases included."
            return Verification("proved", reason, self._shown(proof.bound))
        tally = self._tally(proof, total)
        bound = None if proof.obstacle else min(proof.bound, 2.0)
        if tally.counterexample:
            return Verification(
                "wrong", self._fault(tally.counterexample), bound, tally.counterexample, tally.count
            )
        tried = f"{tally.count:,} of {_counted(total)}"
        if tally.error_bound > self._allowed:
            reason = f"Of the {tried} tried, some were neither clearly right nor clearly wrong."
            if math.isinf(tally.error_bound):
                reason = "The circuit is too entangled to simulate."
        elif tally.count == total:
            reason = f"{claim.operation.equation}, for each of the {_counted(total)}, phases included."
            return Verification("exhaustive", reason, self._shown(tally.error_bound), None, total)
        elif (proof.in_reach and self.forms.is_plain) or (
            claim.from_header and is_polynomial(claim.operation)
        ):
            reason = f"No fault showed in {tried}, but a right circuit of this kind would have been proved."
        else:
            reason = f"{claim.operation.equation}, for {tried}, phases included. The rest were not tried."
            return Verification("sampled", reason, self._shown(tally.error_bound), None, tally.count)
        obstacle = proof.obstacle or f"its error bound is over the {self._allowed:.3g} allowed"
        return Verification(
            "inconclusive", f"{reason} There is no proof: {obstacle}.", bound, None, tally.count
        )

    def _tally(self, proof: Proof, total: int) -> Tally:
        claim = self.claim
        first = prepared_input(claim)
        if not claim.is_estimate:
            try:
                recorded = RecordedRunner(self.forms)
            except OutOfReach:
                pass
            else:
                cost = len(self.gates) + _EFFORT_PER_REGISTER * len(claim.wires)
                samples = min(max(_SAMPLING_EFFORT // cost, _FEWEST_SAMPLES), _MOST_SAMPLES)
                count = total if total <= MOST_EXHAUSTIVE else samples
                tally = self._run(recorded, self._inputs(first, proof, count, total), count)
                if tally.counterexample or tally.error_bound <= self._allowed:
                    return tally
                first += tally.doubtful
        return self._simulate(first, proof, total)

    def _simulate(self, first: list[Patterns], proof: Proof, total: int) -> Tally:
        runner = SimulatedRunner(self.gates, self.claim)
        count = min(total, _MOST_SAMPLES)
        inputs = _unique(chain(first, sampled_inputs(self.claim, proof.suspects, count)))
        tally = Tally(self.claim, self._allowed)
        for patterns in inputs:
            trials = [trial_of(self.claim, patterns)]
            tally.add(trials, runner.run(trials))
            report_progress("Simulating inputs", runner.effort, _SIMULATION_EFFORT)
            if tally.counterexample or runner.effort > _SIMULATION_EFFORT:
                break
        return tally

    def _inputs(self, first: list[Patterns], proof: Proof, count: int, total: int) -> Iterator[Patterns]:
        rest = (
            every_input(self.claim) if count == total else sampled_inputs(self.claim, proof.suspects, count)
        )
        return chain(first, (patterns for patterns in rest if patterns not in first))

    def _run(self, runner: Runner, inputs: Iterator[Patterns], count: int) -> Tally:
        tally = Tally(self.claim, self._allowed)
        while trials := [trial_of(self.claim, patterns) for patterns in islice(inputs, runner.batch_size)]:
            report_progress("Trying inputs", tally.count, count)
            tally.add(trials, runner.run(trials))
            if tally.counterexample:
                break
        return tally

    def _shown(self, bound: float) -> float:
        return bound if bound > self._rounding else 0.0

    def _fault(self, example: Counterexample) -> str:
        if example.other_inputs is not None:
            fault = "two inputs get different phases"
        elif example.found == example.expected:
            fault = "the right result is the likeliest, but it is not certain"
        else:
            fault = "the result is wrong"
        reason = f"The circuit does not compute {self.claim.operation.equation}: {fault}."
        if isinstance(self.claim.operation.function, Transform):
            return f"{reason} A Fourier state is shown as the number whose transform it is."
        if self.claim.is_estimate:
            return f"{reason} An estimate is shown with its centre moved to the nearest value."
        return reason


def _unique(inputs: Iterable[Patterns]) -> Iterator[Patterns]:
    seen = set()
    for patterns in inputs:
        if (key := tuple(patterns.values())) not in seen:
            seen.add(key)
            yield patterns


def _counted(total: int) -> str:
    if total < 10**9:
        return f"{total} input{'s' * (total != 1)}"
    return f"{'' if total.bit_count() == 1 else 'over '}2^{total.bit_length() - 1} inputs"
