"""The ways to read one list of gates, from the most literal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from qasmgen.reader.matrices import H
from qasmgen.reader.program import Primitive
from qasmgen.verification.claim.body import inverted
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.symbolic.rewriting import rewritten
from qasmgen.verification.symbolic.runs import has_words, multiplied_out
from qasmgen.verification.symbolic.trace import Form


@dataclass(frozen=True)
class Forms:
    gates: Sequence[Primitive]  # in the file's direction
    claim: Claim

    @cached_property
    def is_plain(self) -> bool:
        """Whether the only gate that makes a superposition is the Hadamard itself."""
        matrices = {gate.matrix for gate in self.gates}
        return all(matrix == H or min(map(abs, matrix)) < 1e-12 for matrix in matrices)

    @cached_property
    def _rewritten(self) -> Form:
        gates, gap = rewritten(self.gates, len(self.claim.qubits))
        return Form(gates, gap=gap)

    def _multiplied_out(self) -> Iterator[Form]:
        if self.claim.epsilon and has_words(self.gates):
            yield (form := multiplied_out(self.gates, self.claim.epsilon))
            yield form._replace(pairs_hadamards=True)

    def as_written(self) -> Iterator[Form]:
        yield Form(self.gates)
        if self.claim.operation.controlled or not self.is_plain:
            yield Form(self.gates, pairs_hadamards=True)
        if not self.is_plain:
            yield self._rewritten

    def forwards(self) -> Iterator[Form]:
        """Those of the operation itself, where the file is its inverse."""
        for form in chain(self._multiplied_out(), self.as_written()):
            yield form._replace(gates=inverted(form.gates)) if self.claim.operation.inverse else form
