"""An adder or a comparator with no outline is its own outline, of one step."""

from collections.abc import Sequence

from qasmgen.arithmetic.operation import Comparison, Formula
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import CONTROL
from qasmgen.arithmetic.types import NumberType
from qasmgen.reader.program import Primitive
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.proof.leaves import LeafProver, Stretch
from qasmgen.verification.proof.rows import GateRows
from qasmgen.verification.proof.statements import Addition, Compare, Statement, Term, Value, Wire, Word
from qasmgen.verification.proof.stretches import operand_wires

_GATES_GLANCED_AT, _MOST_LOGIC_MATRICES = 2000, 16


def is_logic(gates: Sequence[Primitive]) -> bool:
    """Whether a proof is worth trying: reversible logic has few kinds of gate, and a Fourier sum has many."""
    return len({gate.matrix for gate in gates[:_GATES_GLANCED_AT]}) <= _MOST_LOGIC_MATRICES


def single_statement(claim: Claim) -> Statement | None:
    """The claim as a linear sum or comparison, if it is one. Products have no small decision diagrams."""
    operation, function = claim.operation, claim.operation.function
    if operation.phase or not isinstance(function, Formula | Comparison):
        return None
    target, before = tuple(claim.wires[operation.result]), operation.result_register.before
    if operation.result_type.bits != len(target) or operation.modulus not in (None, 1 << len(target)):
        return None
    polynomial = function.polynomial if isinstance(function, Formula) else function.difference
    if polynomial.denominator > 1 or any(sum(n for _, n in monomial) > 1 for monomial in polynomial.terms):
        return None
    old = NumberType(before.bits, before.signed) if before else None
    control = Wire(claim.wires[CONTROL][0]) if operation.controlled else None
    own = polynomial.coefficient(operation.result)
    value = _value(polynomial - Polynomial.variable(operation.result).scaled(own), claim)
    if isinstance(function, Comparison):
        return None if own or operation.in_place else Compare(target, value, function.relation, old, control)
    if old and abs(own + operation.accumulate) != 1:
        return None
    return Addition(target, value, old, control, negates=own + operation.accumulate < 0)


def prove_single(does: Statement, gates: Sequence[Primitive], claim: Claim) -> float:
    """The error bound. Any wire but an operand's starts at 0, so the scratch wires need no more proof."""
    rows = GateRows(gates)
    stretch = Stretch(does, rows.stretch(0, len(gates), claim.operation.inverse))
    return LeafProver(rows, len(claim.qubits), 0).prove(stretch, operand_wires(claim))[1]


def _value(polynomial: Polynomial, claim: Claim) -> Value:
    words = {
        name: Word(tuple(claim.wires[name][: kind.bits]), kind.signed)
        for name, kind in claim.operation.operand_types.items()
    }
    return tuple(
        Term(coefficient, tuple((words[name], power) for name, power in monomial))
        for monomial, coefficient in polynomial.terms.items()
    )
