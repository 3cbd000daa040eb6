"""Proves a program if it can, and otherwise tries its inputs."""

import math

from qasmgen.arithmetic.operation import Transform
from qasmgen.reader.program import Program
from qasmgen.verification.claim.body import body_of, inverted
from qasmgen.verification.claim.claim import Claim, FalseHeader, read_claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.claim.transform import undoing_transform
from qasmgen.verification.proof.fourier.polynomial import prove
from qasmgen.verification.report import Counterexample, Verification, check_tolerance
from qasmgen.verification.symbolic.erasure import ERASURES
from qasmgen.verification.symbolic.trace import CannotFollow
from qasmgen.verification.trials.inputs import input_count
from qasmgen.verification.trials.search import try_inputs

DEFAULT_TOLERANCE = 1e-6

_ROUNDING_PER_GATE = 1e-15
_LEAST_ROUNDING = 1e-13
_FARTHEST = 2.0  # no two states are further apart


def verify_program(
    program: Program, claim: str | None = None, tolerance: float = DEFAULT_TOLERANCE
) -> Verification:
    """`claim` is an operation as `--as` takes it. Without one, the header says what the program does."""
    check_tolerance(tolerance)
    try:
        stated = read_claim(program, claim)
        body = body_of(program, stated).gates
        if any(gate.matrix in ERASURES for gate in body):
            raise CannotFollow("a gate depends on a measurement")
    except FalseHeader as fault:
        return Verification("wrong", f"The header is false: {fault}.")
    except CannotFollow as obstacle:
        return Verification("inconclusive", f"The file is not one reversible circuit: {obstacle}.")
    undoing = undoing_transform(stated)
    gates = [*inverted(undoing), *body] if stated.operation.inverse else [*body, *undoing]
    return _verdict(Forms(gates, stated), tolerance)


def _verdict(forms: Forms, tolerance: float) -> Verification:
    claim, rounding = forms.claim, _LEAST_ROUNDING + _ROUNDING_PER_GATE * len(forms.gates)
    allowed = claim.epsilon + max(tolerance, rounding)
    total, equation = input_count(claim), claim.operation.equation

    def shown(bound: float) -> float:
        return min(bound, _FARTHEST) if bound > rounding else 0.0

    proof = prove(forms, allowed)
    if proof.bound <= allowed:
        reason = f"{equation}, for all {_counted(total)} at once, phases included."
        return Verification("proved", reason, shown(proof.bound))

    tally = try_inputs(forms, proof.suspects, allowed)
    bound = None if proof.obstacle else shown(proof.bound)
    if example := tally.counterexample:
        return Verification("wrong", _fault(claim, example), bound, example, tally.count)
    seen, tried = tally.error_bound, f"{tally.count} of {_counted(total)}"
    if math.isinf(seen):
        reason = "The circuit is too entangled to simulate."
    elif seen > allowed:
        reason = f"Of the {tried} tried, some were neither clearly right nor clearly wrong."
    elif tally.count == total:
        reason = f"{equation}, for each of the {_counted(total)}, phases included."
        return Verification("exhaustive", reason, shown(seen), None, total)
    elif proof.is_provable:
        reason = f"No fault showed in {tried}, but a right circuit of this kind would have been proved."
    else:
        reason = f"{equation}, for {tried}, phases included. The rest were not tried."
        return Verification("sampled", reason, shown(seen), None, tally.count)
    obstacle = proof.obstacle or f"its error bound is over the {allowed:.3g} allowed"
    return Verification("inconclusive", f"{reason} There is no proof: {obstacle}.", bound, None, tally.count)


def _fault(claim: Claim, example: Counterexample) -> str:
    if example.other_inputs is not None:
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
