"""Counts the gates of a tree of steps, making those of each shape only once."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from qasmgen.circuit.blocks import Inverse, Within
from qasmgen.lowering.ripple.logic import PARTNERS, Logic
from qasmgen.lowering.steps import Node, Step
from qasmgen.progress import report_progress


@dataclass
class Tally:
    gates: Counter[str] = field(default_factory=Counter)  # by their kind
    end: int = 0  # one past the last work wire
    has_tables: bool = False

    def include(self, other: "Tally", backwards: bool = False, shift: int = 0) -> None:
        for kind, count in other.gates.items():
            self.gates[PARTNERS.get(kind, kind) if backwards else kind] += count
        self.end = max(self.end, other.end + shift)
        self.has_tables |= other.has_tables


class Counting:
    """Unless it `reads_tables`, each table counts as the dearest of its size, in X and CX gates."""

    def __init__(self, measures: bool, reads_tables: bool = False) -> None:
        self._measures, self._reads_tables = measures, reads_tables
        self._known: dict[Hashable, tuple[Tally, int]] = {}  # with the first free wire that it had

    def tally(self, nodes: Sequence[Node]) -> Tally:
        total = Tally()
        for done, node in enumerate(nodes):
            if len(nodes) > 200:
                report_progress("Counting", done, len(nodes))
            if isinstance(node, Inverse):
                total.include(self.tally(node.parts), backwards=True)
            elif isinstance(node, Within):
                compute = self.tally(node.compute)
                total.include(compute)
                total.include(self.tally(node.use))
                total.include(compute, backwards=True)
                total.end = max(total.end, max(node.work, default=-1) + 1)
            elif isinstance(node, Step | Logic):
                tally, free = self._known.get(node.shape) or (self._first_of_shape(node), node.free)
                total.include(tally, shift=node.free - free)
        return total

    def _first_of_shape(self, node: Step | Logic) -> Tally:
        if isinstance(node, Step):
            tally = self.tally(node.parts())
        else:
            gates, end = node.gates(self._measures, dearest=not self._reads_tables)
            tally = Tally(Counter(map(itemgetter(0), gates)), end, node.dearest is not None)
        tally.end = max(tally.end, node.free)
        if node.shape is not None and not (tally.has_tables and self._reads_tables):
            self._known[node.shape] = tally, node.free
        return tally
