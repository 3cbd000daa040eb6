"""A circuit's blocks to a stream of gates. Every refusal comes before the first gate."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from qasmgen.circuit.blocks import Circuit
from qasmgen.circuit.gates import Gate, Passage, flattened
from qasmgen.circuit.outline import Entry
from qasmgen.errors import InputError
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.fourier.planner import Lowering
from qasmgen.lowering.fourier.size import estimate_gates
from qasmgen.lowering.ripple.cells import cells_of
from qasmgen.lowering.ripple.count import Counting
from qasmgen.lowering.ripple.logic import Logic, undone
from qasmgen.lowering.settings import Settings
from qasmgen.lowering.steps import Directed, Node, Step, method_steps, walk


class Lowered:
    """A tree of steps with its plans made."""

    def __init__(
        self, circuit: Circuit, nodes: Sequence[Node], settings: Settings, limited: bool = True
    ) -> None:
        self.nodes, self.settings = nodes, settings
        steps = list(method_steps(nodes))
        self.methods = sorted({step.method for step, _ in steps} - {"logic"})
        fourier = [(step, backwards) for step, backwards in steps if step.method == "fourier"]
        self.estimated_gates = sum(
            estimate_gates(step.does, settings.style, settings.epsilon) for step, _ in fourier
        )
        if limited:
            _refuse_past_limit(self.estimated_gates)

        self.logic = Counting(settings.measures).tally(nodes)
        self.work = max(0, self.logic.end - circuit.starts[-1])
        sizes = {kind: len(cell) for kind, cell in cells_of(settings.basis, settings.measures, 8).items()}
        self.estimated_gates += sum(count * sizes.get(kind, 1) for kind, count in self.logic.gates.items())
        if limited:
            _refuse_past_limit(self.estimated_gates)

        leaves = [each for step, back in fourier for each in walk([step], back) if isinstance(each, Directed)]
        self._fourier = Lowering(leaves, settings.style, settings.epsilon, circuit.owner)
        self.turn, self.error_bound = self._fourier.turn, self._fourier.error_bound
        self.cells = cells_of(settings.basis, settings.measures, self.turn)
        self._has_outline = len(steps) != 1 or not fourier or _has_steps(fourier[0][0])

    def passages(self) -> Iterator[Passage | Entry]:
        """Toffolis still stand for their `cells`. One sum on the Fourier transform is its own outline."""
        for is_entry, run in groupby(walk(self.nodes), lambda each: isinstance(each, Entry)):
            if not is_entry:
                yield from self._gates([each for each in run if isinstance(each, Directed)])
            elif self._has_outline:
                yield from (each for each in run if isinstance(each, Entry))

    def gates(self) -> Iterator[Gate]:
        """Those of the basis alone."""
        for passage in self.passages():
            if not isinstance(passage, Entry):
                yield from flattened(passage, self.cells)

    def _gates(self, run: list[Directed]) -> Iterator[Iterable[Gate]]:
        leaf, backwards = run[0]
        if isinstance(leaf, Logic):
            gates, _ = leaf.gates(self.settings.measures)
            yield undone(gates) if backwards else gates
        else:
            yield self._fourier.gates(run)


def _has_steps(step: Step) -> bool:
    return any(isinstance(each, Entry) for each in walk(step.parts()))


def _refuse_past_limit(estimate: int) -> None:
    if estimate > MAX_GATES:
        size = f"{estimate // 10**6:,} million" if estimate < 10**15 else f"2^{estimate.bit_length() - 1}"
        raise InputError(
            f"This circuit needs an estimated {size} gates, and the limit is {MAX_GATES // 10**6} million. "
            "Use fewer bits, fewer operands or lower powers. qasmgen cost counts it without writing it."
        )
