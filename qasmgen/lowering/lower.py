"""A tree of steps to a stream of gates. Every refusal comes before the first gate."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from math import inf, log2

from qasmgen.circuit.blocks import Circuit
from qasmgen.circuit.gates import UNAND, Gate, Passage, flattened
from qasmgen.circuit.outline import Entry
from qasmgen.errors import InputError
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.fourier.planner import Lowering
from qasmgen.lowering.fourier.size import estimate_gates
from qasmgen.lowering.ripple.cells import cells_of
from qasmgen.lowering.ripple.count import Counting
from qasmgen.lowering.ripple.logic import Logic, undone
from qasmgen.lowering.ripple.method import Ripple
from qasmgen.lowering.ripple.montgomery import Prices
from qasmgen.lowering.ripple.size import Estimate
from qasmgen.lowering.rotations import Rotations
from qasmgen.lowering.settings import Settings
from qasmgen.lowering.steps import Directed, Node, method_steps, walk

_GATES_PER_BIT = 3  # in Clifford+T, for each Fourier gate and each bit of its accuracy


class Lowered:
    """A tree of steps with its plans made. Unless it is `limited`, it may have more gates than a file can."""

    def __init__(self, circuit: Circuit, nodes: Sequence[Node], settings: Settings, limited: bool) -> None:
        self.nodes, self.settings = nodes, settings
        is_discrete = settings.basis == "clifford+t"
        budget = settings.epsilon / 2 if is_discrete else settings.epsilon  # for leaving rotations out
        self.estimated_gates = estimated_gates(nodes, settings, MAX_GATES if limited else None)
        if limited and self.estimated_gates > MAX_GATES:
            raise InputError(
                f"By estimate, this circuit has over {MAX_GATES // 10**6} million gates, which is the limit. "
                "Use fewer bits, fewer operands or lower powers, or count it with qasmgen cost."
            )
        steps = list(method_steps(nodes))
        self.methods = sorted({step.method for step, _ in steps} - {"logic"})
        self.logic = Counting(settings.measures).tally(nodes)
        self.erases = settings.measures and self.logic.gates[UNAND] > 0

        fourier = [(step, backwards) for step, backwards in steps if step.method == "fourier"]
        pieces = [piece for step, backwards in fourier for piece in _pieces(walk([step], backwards))]
        self._runs = [piece for piece in pieces if not isinstance(piece, Entry)]
        # One sum on the Fourier transform needs none.
        self._has_outline = (len(steps), len(pieces), len(self._runs)) != (1, 2, 1)
        self._fourier = Lowering(list(chain(*self._runs)), settings.style, budget, circuit.owner)
        self.turn, self.error_bound = self._fourier.turn, self._fourier.error_bound
        self.cells = cells_of(settings.basis, settings.measures, self.turn)

        self._rotations: Rotations | None = None
        self._global_phase: list[Gate] = []
        end = self.logic.end
        if is_discrete and self._runs:
            rotations = Rotations(self.fourier_gates(), self.turn, settings.epsilon - self.error_bound)
            self._rotations, self.error_bound = rotations, self.error_bound + rotations.error_bound
            wire = max(step.free for step, _ in fourier) if rotations.needs_wire else 0
            end = max(end, wire + 1)
            self._global_phase = list(rotations.global_phase(wire))
        self.work = max(0, end - circuit.starts[-1])

    def passages(self) -> Iterator[Passage | Entry]:
        """Toffolis still stand for their `cells`."""
        # The global phase goes where a block's statement starts, so that a proof knows its wire to be 0.
        waiting, block, has_begun = self._global_phase, Entry(0, "do"), False
        for piece in _pieces(walk(self.nodes)):
            if isinstance(piece, Entry):
                if waiting and has_begun and piece.depth <= block.depth:
                    yield iter(waiting)
                    waiting = []
                block = piece if piece.method == "fourier" else block
                yield from [piece] * self._has_outline
            elif isinstance(leaf := piece[0].leaf, Logic):
                gates, _ = leaf.gates(self.settings.measures)
                yield undone(gates) if piece[0].backwards else gates
            elif block.verb == "undo":
                has_begun = True
                yield self._run_gates(piece)
            else:
                yield chain(waiting, self._run_gates(piece))
                waiting = []
        if waiting:
            yield iter(waiting)

    def gates(self) -> Iterator[Gate]:
        """Those of the basis alone."""
        for passage in self.passages():
            if not isinstance(passage, Entry):
                yield from flattened(passage, self.cells)

    def fourier_gates(self) -> Iterator[Gate]:
        """All that `logic` does not count."""
        return chain(self._global_phase, chain.from_iterable(map(self._run_gates, self._runs)))

    def _run_gates(self, run: Sequence[Directed]) -> Iterator[Gate]:
        gates = self._fourier.gates(run)
        return self._rotations.of(gates) if self._rotations else gates


def estimated_gates(nodes: Sequence[Node], settings: Settings, enough: int | None = None) -> int:
    """The gate limit is on this, which takes a moment at any size. It stops once it is past `enough`."""
    sizes = {kind: len(cell) for kind, cell in cells_of(settings.basis, settings.measures, 8).items()}
    logic = Estimate(settings.measures, sizes, Ripple(Prices.of(settings.basis)), enough or inf)
    epsilon, total = settings.epsilon, 0
    for step, _ in method_steps(nodes):
        if step.method == "fourier":
            gates = estimate_gates(step.does, settings.style, epsilon)
            is_synthesised = settings.basis == "clifford+t" and epsilon
            total += gates * (_GATES_PER_BIT * int(log2(4 + gates) - log2(epsilon)) if is_synthesised else 1)
        else:
            total += round(logic.gates([step]))
        if enough is not None and total > enough:
            break
    return total


def _pieces(walked: Iterable[Entry | Directed]) -> Iterator[Entry | list[Directed]]:
    """The entries, and the runs of leaves between them."""
    for is_entry, group in groupby(walked, lambda each: isinstance(each, Entry)):
        if is_entry:
            yield from (each for each in group if isinstance(each, Entry))
        else:
            yield [each for each in group if isinstance(each, Directed)]
