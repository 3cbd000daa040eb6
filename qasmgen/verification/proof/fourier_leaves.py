"""Leaves of the Fourier method. A polynomial sum becomes a claim of its own, for the prover of those."""

from collections.abc import Sequence
from itertools import chain

from qasmgen.arithmetic.operation import Formula, Operation
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import CONTROL, OUT, Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.reader.program import Primitive
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.claim.layout import Layout
from qasmgen.verification.proof.fourier.polynomial import prove
from qasmgen.verification.proof.statements import Addition, Word
from qasmgen.verification.proof.tree import Leaf, Unproved


def prove_fourier(leaf: Leaf, gates: Sequence[Primitive], wire_count: int, allowed: float) -> float:
    """A bound on the distance of the gates from the leaf's statement.

    Wires are numbered from 0. Any that the leaf neither names nor has as scratch may hold anything.
    """
    match leaf.does:
        case Addition() as does if does.is_whole or does.rounding == "estimate":
            return _prove_sum(does, leaf.scratch, gates, wire_count, allowed)
    raise Unproved("there is no prover for this kind of Fourier block")


def _prove_sum(
    does: Addition, scratch: Sequence[int], gates: Sequence[Primitive], wire_count: int, allowed: float
) -> float:
    used = dict.fromkeys(word for term in does.value for word, _ in term.factors)
    names = {word: f"x{index}" for index, word in enumerate(used)}
    words = {name: word for word, name in names.items()}
    if does.control is not None:
        words[CONTROL] = Word((does.control,))
    if bystanders := set(range(wire_count)).difference(does.read, does.target, scratch):
        words["y"] = Word(tuple(sorted(bystanders)))
    kinds = {name: NumberType(len(word.wires), word.signed) for name, word in words.items()}
    registers = [Register(name, kind, kind) for name, kind in kinds.items()]
    registers.append(Register(OUT, does.old, NumberType(len(does.target))))
    order = [*chain.from_iterable(word.wires for word in words.values()), *does.target, *scratch]
    if len(order) != wire_count:
        raise Unproved("the words of a Fourier sum share a wire")

    polynomial = Polynomial.of(
        (_monomial([(names[word], power) for word, power in factors]), coefficient)
        for coefficient, factors in does.value
    )
    if does.old:
        polynomial += Polynomial.variable(OUT).scaled(-1 if does.negates else 1)
    operation = Operation(
        "", tuple(registers), OUT, Formula(polynomial, "exact" if does.is_whole else "estimate")
    )
    claim = Claim(operation, Layout.of((), (), wire_count), allowed, {}, (), from_header=True)
    numbers = {wire: number for number, wire in enumerate(order)}
    moved = {
        gate: Primitive(tuple(numbers[wire] for wire in gate.controls), numbers[gate.target], gate.matrix)
        for gate in set(gates)
    }
    proof = prove(Forms([moved[gate] for gate in gates], claim), allowed)
    if proof.obstacle:
        raise Unproved(proof.obstacle)
    return proof.bound


def _monomial(factors: Sequence[tuple[str, int]]) -> tuple[tuple[str, int], ...]:
    powers: dict[str, int] = {}
    for name, power in factors:
        powers[name] = powers.get(name, 0) + power
    return tuple(sorted(powers.items()))
