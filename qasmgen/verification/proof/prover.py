"""Proves a file for all inputs at once: along its outline if it has one, and otherwise as a single step."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

from qasmgen.reader.program import Program
from qasmgen.verification.budget import OutOfWork
from qasmgen.verification.claim.body import Body
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.proof.composition.request import prove_request
from qasmgen.verification.proof.formulas import is_formula
from qasmgen.verification.proof.fourier import polynomial
from qasmgen.verification.proof.fourier.target import is_polynomial
from qasmgen.verification.proof.single_step import is_logic, prove_single, single_statement
from qasmgen.verification.proof.stretches import proved_tree
from qasmgen.verification.proof.tree import Unproved

OVER_BUDGET = "it takes more work than a file of this size is given"


@dataclass(frozen=True)
class Proof(polynomial.Proof):
    leads: tuple[dict[str, int], ...] = ()  # forward inputs, as patterns by register, that may show a fault


def prove(program: Program, body: Body, forms: Forms, allowed: float) -> Proof:
    """The first proof within the bound allowed, or else the likeliest attempt with the leads of all."""
    failures = []
    for proof in _attempts(program, body, forms, allowed):
        if proof.bound <= allowed:
            return proof
        failures.append(proof)
    best = min(failures, key=lambda proof: (proof.bound, not (body.outline or proof.is_provable)))
    leads = tuple(lead for proof in failures for lead in proof.leads)
    is_provable = any(proof.is_provable for proof in failures)
    return replace(best, is_provable=is_provable, suspects=failures[-1].suspects, leads=leads)


def _attempts(program: Program, body: Body, forms: Forms, allowed: float) -> Iterator[Proof]:
    claim, looks_like_logic = forms.claim, is_logic(body.gates)
    if body.outline or not body.gates:
        yield _outcome(claim, lambda: _along_outline(program, body, claim, allowed))
    if looks_like_logic and (does := single_statement(claim)):
        yield (proof := _outcome(claim, lambda: Proof(prove_single(does, body.gates, claim))))
        if proof.leads:
            return
    if not body.outline or (is_polynomial(claim.operation) and not looks_like_logic):
        yield _outcome(claim, lambda: Proof(**vars(polynomial.prove(forms, allowed))))


def _along_outline(program: Program, body: Body, claim: Claim, allowed: float) -> Proof:
    nodes, error = proved_tree(program, body, claim, allowed)
    if is_formula(claim.operation):
        from qasmgen.verification.proof.formulas.request import prove_formula  # it loads Z3

        prove_formula(nodes, claim)
    else:
        prove_request(nodes, claim)
    return Proof(error)


def _outcome(claim: Claim, attempt: Callable[[], Proof]) -> Proof:
    try:
        return attempt()
    except OutOfWork:
        return Proof(obstacle=OVER_BUDGET, is_provable=True)
    except RecursionError:
        return Proof(obstacle="the outline is nested too deeply")
    except Unproved as obstacle:
        if obstacle.witness is None:
            return Proof(obstacle=str(obstacle))
        return Proof(obstacle=str(obstacle), is_provable=True, leads=(_patterns(obstacle.witness, claim),))


def _patterns(ones: Collection[int], claim: Claim) -> dict[str, int]:
    """A valid input, whatever the wires."""
    patterns = {}
    for register in claim.operation.registers:
        if register.before:
            wires = claim.wires[register.name][: register.before.bits]
            pattern = sum(1 << place for place, wire in enumerate(wires) if wire in ones)
            patterns[register.name] = pattern % register.below if register.below else pattern
    return patterns
