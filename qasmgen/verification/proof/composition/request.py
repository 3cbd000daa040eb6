"""Proves that the top steps compose to the claim's operation."""

from collections.abc import Sequence

from qasmgen.arithmetic.operation import Comparison, Formula, Power
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import CONTROL
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.proof.composition.execution import prove_results
from qasmgen.verification.proof.composition.meanings import compared, power
from qasmgen.verification.proof.composition.number import ZERO, Number
from qasmgen.verification.proof.composition.state import Result, State
from qasmgen.verification.proof.composition.steps import as_leaves
from qasmgen.verification.proof.composition.values import evaluated
from qasmgen.verification.proof.statements import Term, Word
from qasmgen.verification.proof.tree import Node, Unproved


def prove_request(nodes: Sequence[Node], claim: Claim) -> None:
    """The nodes run in the forward direction, even where the claim is of an inverse."""
    operation = claim.operation
    if operation.phase or claim.is_estimate:
        raise Unproved("no rule composes steps to this kind of operation")
    words = {
        r.name: Word(tuple(claim.wires[r.name][: r.before.bits]), r.before.signed, r.below)
        for r in operation.registers
        if r.before
    }
    wires, size = tuple(claim.wires[operation.result]), operation.result_type.bits

    def start(state: State) -> list[Result]:
        if operation.controlled:
            state.take_either(claim.wires[CONTROL][0])
        numbers = {name: state.take(word) for name, word in words.items()}
        new = old = numbers.get(operation.result, ZERO)
        if not operation.controlled or numbers[CONTROL].constant:
            new = _function(claim, words, state) + (old if operation.accumulate else ZERO)
        modulus = operation.modulus or 1 << size
        return [Result(wires, new, None if modulus == 1 << len(wires) else modulus)]

    prove_results(as_leaves(nodes), start)


def _function(claim: Claim, words: dict[str, Word], state: State) -> Number:
    def value(polynomial: Polynomial) -> Number:
        terms = (
            Term(coefficient, tuple((words[name], exponent) for name, exponent in monomial))
            for monomial, coefficient in polynomial.terms.items()
        )
        return evaluated(tuple(terms), state.read, state.algebra)

    match claim.operation.function:
        case Formula(polynomial):
            return value(polynomial)
        case Comparison(difference, relation):
            return compared(value(difference), relation, state.algebra)
        case Power(base, exponent) if modulus := claim.operation.modulus:
            return power(base, state.read(words[exponent]), modulus, state.algebra)
    raise Unproved("no rule composes steps to this kind of operation")
