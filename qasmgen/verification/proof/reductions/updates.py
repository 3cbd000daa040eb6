"""Proves that a stretch of gates writes a known sum of parities on some wires, and does nothing else."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qasmgen.reader.program import Primitive
from qasmgen.verification.proof.fourier.blocks import BlockFinder
from qasmgen.verification.proof.fourier.polynomial import Proof, attempt, joined
from qasmgen.verification.proof.fourier.target import Target
from qasmgen.verification.proof.tree import Unproved
from qasmgen.verification.symbolic.parities import ONE, Parity, Turns
from qasmgen.verification.symbolic.runs import has_words, multiplied_out
from qasmgen.verification.symbolic.trace import Closing, Form, Trace


class Case(NamedTuple):
    starts: Sequence[Parity]  # what each wire holds
    target: Target


def prove_update(
    gates: Sequence[Primitive], width: int, cases: Sequence[Case], control: int | None, allowed: float
) -> float:
    """A bound on the error. The lowest `width` wires are written. A control has a case for each value."""
    proofs = [_best_proof(gates, width, case, control is not None, allowed) for case in cases]
    proof = joined(proofs, gates, control)
    if proof.obstacle:
        raise Unproved(proof.obstacle)
    return proof.bound


def _best_proof(gates: Sequence[Primitive], width: int, case: Case, switched: bool, allowed: float) -> Proof:
    proofs = []
    for form in _forms(gates, switched, allowed):
        for finder in _finders(case.target):
            proofs.append(attempt(form, case.starts, range(width), case.target, finder))
            if proofs[-1].bound <= allowed:
                return proofs[-1]
            if not finder.echo:
                break
    return min(proofs, key=lambda proof: proof.bound)


def _forms(gates: Sequence[Primitive], switched: bool, allowed: float) -> Iterator[Form]:
    forms = [multiplied_out(gates, allowed)] if has_words(gates) else []
    for form in (*forms, Form(gates)):
        yield from [form._replace(pairs_hadamards=True)] * switched
        yield form


def _finders(target: Target) -> list[BlockFinder]:
    return [_ScaledFinder(target)] if target.scaled else [BlockFinder(echoes=True), BlockFinder()]


class _ScaledFinder(BlockFinder):
    """For an inverse transform in which the lowest digits count an odd number of times.

    Each further bit of that factor is a half-turn on a digit, which would else be read as an XOR.
    A relation on m digits stays true with any multiple of 2^m added.
    """

    def __init__(self, target: Target) -> None:
        super().__init__()
        self._factor, self._plain_digits = target.factor, -target.scaled

    def close(self, trace: Trace, phases: Turns, rest: Parity, variable: int) -> Closing:
        closing = super().close(trace, phases, rest, variable)
        self._plain_digits += 1
        for block in self.blocks[-1:]:
            size = len(block.digits)
            for place, digit in enumerate(block.digits[: max(0, size - self._plain_digits)]):
                if self._factor >> size - place & 1:
                    alone = frozenset((digit,))
                    block.turns[alone] = block.turns.get(alone, 0.0) - 1
                    block.relation[alone] = block.relation.get(alone, 0) - (ONE << size)
        return closing
