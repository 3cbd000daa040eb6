"""Proves that a stretch of gates writes a known sum of parities on some wires, and does nothing else."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qasmgen.reader.program import Primitive
from qasmgen.verification.proof.fourier.blocks import BlockFinder
from qasmgen.verification.proof.fourier.polynomial import Proof, attempt, joined
from qasmgen.verification.proof.fourier.target import Target
from qasmgen.verification.proof.reductions.digits import KnownDigits
from qasmgen.verification.proof.tree import Unproved
from qasmgen.verification.symbolic.parities import Parity
from qasmgen.verification.symbolic.runs import has_words, multiplied_out
from qasmgen.verification.symbolic.trace import Form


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
        for finder in _finders(case.target, allowed):
            proofs.append(attempt(form, case.starts, range(width), case.target, finder))
            if proofs[-1].bound <= allowed:
                return proofs[-1]
    return min(proofs, key=lambda proof: proof.bound)


def _forms(gates: Sequence[Primitive], switched: bool, allowed: float) -> Iterator[Form]:
    forms = [multiplied_out(gates, allowed)] if has_words(gates) else []
    for form in (*forms, Form(gates)):
        yield from [form._replace(pairs_hadamards=True)] * switched
        yield form


def _finders(target: Target, allowed: float) -> Iterator[BlockFinder]:
    yield KnownDigits(target, allowed)
    yield (finder := BlockFinder(echoes=True))
    if finder.echo:  # a block may look like an echo and be none
        yield BlockFinder()
