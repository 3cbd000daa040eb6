"""Proves a program if it can, and otherwise tries its inputs."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from qasmgen.arithmetic.operation import Transform
from qasmgen.reader.program import Program
from qasmgen.reader.read import rare_collection
from qasmgen.verification.budget import OutOfWork, budget
from qasmgen.verification.claim.body import Body, body_of, inverted
from qasmgen.verification.claim.claim import Claim, FalseHeader, read_claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.claim.layout import layout_options
from qasmgen.verification.claim.measurements import ResetOfInput
from qasmgen.verification.claim.transform import undoing_transform
from qasmgen.verification.claim.unrouting import unrouted
from qasmgen.verification.proof.prover import OVER_BUDGET, prove
from qasmgen.verification.report import PASSES, Verification, check_tolerance
from qasmgen.verification.symbolic.trace import CannotFollow
from qasmgen.verification.trials.fitting import fitting_layouts, skipping_inputs
from qasmgen.verification.trials.inputs import input_count
from qasmgen.verification.trials.search import Findings, try_inputs, try_outcomes

DEFAULT_TOLERANCE = 1e-6

_ROUNDING_PER_GATE = 1e-15
_LEAST_ROUNDING = 1e-13
_FARTHEST = 2.0  # no two states are further apart

# The budgets, in steps: a fixed part, and a part for each character of the file.
_PROOF_STEPS, _PROOF_STEPS_PER_CHARACTER = 10_000_000, 40
_TRIAL_STEPS, _TRIAL_STEPS_PER_CHARACTER = 35_000_000, 100
_SPARE_SIZE = 300_000  # gates, or qubits, that a file may expand to beyond one for each character
_MOST_LAYOUTS_CHECKED = 4


def verify_program(
    program: Program,
    claim: str | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    *,
    starts: Sequence[str] = (),
    ends: Sequence[str] = (),
    skip_inputs: bool = False,
) -> Verification:
    """`claim`, `starts` and `ends` are as `--as`, `--map` and `--ends` take them."""
    check_tolerance(tolerance)
    try:
        stated = read_claim(program, claim, starts, ends)
        if max(len(program.instructions), program.qubit_count) > program.length + _SPARE_SIZE:
            size = f"{len(program.instructions):,} gates on {program.qubit_count:,} qubits"
            return Verification("inconclusive", f"The file expands to {size}, so {OVER_BUDGET}.")
        with rare_collection(), budget(_proof_steps(program) + _trial_steps(program)):
            found = _judged(program, skipping_inputs(program, stated) if skip_inputs else stated, tolerance)
            if not stated.from_header and _may_be_misplaced(stated, found):
                stated = replace(stated, layout=replace(stated.layout, skips_resets=skip_inputs))
                return replace(found, reason=found.reason + _offer(program, stated, tolerance))
            return found
    except FalseHeader as fault:
        return Verification("wrong", f"The header is false: {fault}.")


def _proof_steps(program: Program) -> int:
    return _PROOF_STEPS + _PROOF_STEPS_PER_CHARACTER * program.length


def _trial_steps(program: Program) -> int:
    return _TRIAL_STEPS + _TRIAL_STEPS_PER_CHARACTER * program.length


def _judged(program: Program, claim: Claim, tolerance: float) -> Verification:
    try:
        body = unrouted(body_of(program, claim), program, claim)
    except CannotFollow as obstacle:
        advice = " If it prepares an input, add --skip-inputs." * isinstance(obstacle, ResetOfInput)
        return Verification("inconclusive", f"The file is not one reversible circuit: {obstacle}.{advice}")
    gates = body.gates
    if undoing := undoing_transform(claim):
        gates = [*inverted(undoing), *gates] if claim.operation.inverse else [*gates, *undoing]
    forms, rounding = Forms(gates, claim), _LEAST_ROUNDING + _ROUNDING_PER_GATE * len(gates)
    allowed = claim.epsilon + max(tolerance, rounding)
    if body.omission:
        found = Verification("inconclusive", f"The file is not one reversible circuit: {body.omission}.")
    else:
        found = _verdict(program, body, forms, allowed)
    if found.verdict == "inconclusive" and (findings := try_outcomes(forms, allowed)):
        reason = f"{_fault(claim, findings)} This holds for some outcomes of its measurements."
        found = Verification("wrong", reason, None, findings.counterexample, findings.count)
    if found.error_bound is None:
        return found
    return replace(
        found, error_bound=min(found.error_bound, _FARTHEST) if found.error_bound > rounding else 0.0
    )


def _verdict(program: Program, body: Body, forms: Forms, allowed: float) -> Verification:
    claim = forms.claim
    total, equation = input_count(claim), claim.operation.equation
    with budget(_proof_steps(program)):
        proof = prove(program, body, forms, allowed)
    if proof.bound <= allowed:
        return Verification(
            "proved", f"{equation}, for all {_counted(total)} at once, phases included.", proof.bound
        )

    findings = try_inputs(forms, allowed, proof.suspects, proof.leads)
    bound, count = None if proof.obstacle else proof.bound, findings.count
    if findings.counterexample:
        return Verification("wrong", _fault(claim, findings), bound, findings.counterexample, count)
    tried = f"{count} of {_counted(total)}"
    if findings.ran_out:
        reason = f"The inputs were not tried in full, as {OVER_BUDGET}."
    elif math.isinf(findings.bound):
        reason = "The circuit is too entangled to simulate."
    elif findings.bound > allowed:
        reason = f"Of the {tried} tried, some were neither clearly right nor clearly wrong."
    elif count == total and findings.state_bound > allowed:
        reason = (
            f"Each input alone is within {findings.bound:.3g} of right, "
            f"but a superposition of them may be off by {findings.state_bound:.3g}."
        )
    elif count == total:
        reason = f"{equation}, for each of the {_counted(total)}, phases included."
        return Verification("exhaustive", reason, findings.state_bound, None, total)
    elif program.header:
        reason = f"No fault showed in {tried}, but a file with a qasmgen header never passes on a sample."
    elif proof.is_provable:
        reason = f"No fault showed in {tried}, but a right circuit of this kind would have been proved."
    elif findings.missed:
        reason = f"No fault showed in {tried}, but they did not reach {findings.missed}."
    else:
        reason = f"{equation}, for {tried}, phases included. The rest were not tried."
        return Verification("sampled", reason, findings.bound, None, count)
    obstacle = proof.obstacle or f"its error bound is over the {allowed:.3g} allowed"
    return Verification("inconclusive", f"{reason} There is no proof: {obstacle}.", bound, None, count)


def _may_be_misplaced(claim: Claim, found: Verification) -> bool:
    example = found.counterexample
    return example is not None and (example.found != example.expected or claim.operation.phase)


def _offer(program: Program, claim: Claim, tolerance: float) -> str:
    """A sentence with the options of a layout under which the file passes, if one is found."""
    with suppress(OutOfWork, CannotFollow):
        others = (layout for layout in fitting_layouts(program, claim) if layout != claim.layout)
        for layout in islice(others, _MOST_LAYOUTS_CHECKED):
            other = replace(claim, layout=layout)
            found = _judged(
                program, skipping_inputs(program, other) if layout.skips_resets else other, tolerance
            )
            if found.verdict in PASSES:
                options = layout_options(program, claim.operation, layout)
                return f" It passes in another layout, with {options or 'neither --map nor --ends'}"
    return ""


def _fault(claim: Claim, findings: Findings) -> str:
    example = findings.counterexample
    assert example
    if findings.is_uncorrected:
        fault = (
            "a measurement's outcome gives two inputs different phases, which its correction does not undo"
        )
    elif example.other_inputs is not None and claim.operation.phase:
        fault = "two inputs get the wrong phase, relative to one another"
    elif example.other_inputs is not None:
        fault = "two inputs get different phases"
    elif example.found == example.expected:
        fault = "the right result is the likeliest, but it is not certain"
    else:
        fault = "the result is wrong"
    reason = f"The circuit does not compute {claim.operation.equation}: {fault}."
    if isinstance(claim.operation.function, Transform):
        return f"{reason} A Fourier state is shown as the number whose transform it is."
    if claim.is_estimate:
        return f"{reason} An estimate is shown with its centre moved to the nearest value."
    return reason


def _counted(total: int) -> str:
    if total < 10**9:
        return f"{total} input{'s' * (total != 1)}"
    return f"{'' if total.bit_count() == 1 else 'over '}2^{total.bit_length() - 1} inputs"
