"""A stream of gates laid on a line. It is routed a batch at a time, so memory stays bounded."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Protocol

from qasmgen.circuit.gates import CX, MARKS, NO_WIRE, UNAND, Cells, Gate, P, Passage, flattened, flip
from qasmgen.circuit.outline import Entry
from qasmgen.lowering.line.adders import adder_cells, with_adder_cells
from qasmgen.lowering.line.moves import BRIDGE, MOVE, SWAP, fused, qubits_of, spelled
from qasmgen.lowering.line.placement import Placement, home
from qasmgen.lowering.line.reordered import Reordered
from qasmgen.lowering.line.search import Pair, Route, closed_route, open_route
from qasmgen.lowering.lower import Lowered
from qasmgen.lowering.settings import Settings

_BATCH = 200_000  # gates
_REORDERING_EFFORT = 8_000  # pairs, over all the orders tried
_PATIENCES = (0.03, 0, 0.2, 0.01, 0.08, 0)


class Source(Protocol):
    """A circuit for qubits that may all meet."""

    turn: int
    cells: Cells
    work: int
    error_bound: float
    estimated_gates: int
    erases: bool
    methods: list[str]

    def passages(self) -> Iterator[Passage | Entry]: ...


class Routed:
    """A qubit is named by the wire on which it starts."""

    def __init__(self, source: Source, wires: int, settings: Settings, order: Sequence[int] = ()) -> None:
        """`order` is that of a source which was built for the line, or reordered for it."""
        self.source, self._wires, self._settings = source, wires + source.work, settings
        self._order, self._holders = order, list(range(self._wires))
        batch = list(islice(self._items(self._holders), _BATCH + 1))
        self._pairs, self.is_whole = _pairs(batch), len(batch) <= _BATCH
        self._batches = 1 if self.is_whole else max(1, source.estimated_gates / _BATCH)
        self.least_cost = len(self._pairs) * self._batches

    @cached_property
    def placement(self) -> Placement:
        start = "".join(map(chr, dict.fromkeys([*self._order, *range(self._wires)])))
        is_fixed = bool(self._order) and not isinstance(self.source, Reordered)
        return Placement(start, self._pairs, self._holders if self.is_whole else None, is_fixed)

    def reordered(self) -> "Routed":
        """The cheapest of a few orders of the gates, each made for the best start so far."""
        source, settings, best = self.source, self._settings, self
        if isinstance(source, Lowered) and "fourier" in source.methods and settings.goal != "none":
            for patience in _PATIENCES[: self.is_whole * _REORDERING_EFFORT // (len(self._pairs) + 1)]:
                gates = Reordered(source, best.placement.start, patience)
                other = Routed(gates, self._wires - source.work, settings, best.order)
                best = min(best, other, key=lambda each: each.cost)
        return best

    @property
    def order(self) -> list[int]:
        return list(map(ord, self.placement.start))

    @property
    def cost(self) -> float:
        """In two-qubit gates, near enough to choose by. For a long circuit it is scaled from one batch."""
        return self.least_cost + self.placement.route.cost * self._batches

    def passages(self) -> Iterator[Passage | Entry]:
        return spelled(fused(self._moved()), self.order, self.source.cells)

    def _moved(self) -> Iterator[Gate | Entry]:
        start, route, holders = self.placement.start, self.placement.route, list(range(self._wires))
        items, line = self._items(holders), self.order
        batch = list(islice(items, _BATCH + 1))
        while True:
            yield from _following(batch, route, line)
            if len(batch) <= _BATCH:
                return
            batch = list(islice(items, _BATCH + 1))
            if len(batch) > _BATCH:
                route = open_route(route.end, _pairs(batch), 1)
            else:
                route = closed_route(route.end, _pairs(batch), home(start, holders), 1)

    def _items(self, holders: list[int]) -> Iterator[Gate | Entry]:
        """The gates on qubits. `holders` follows which qubit holds each wire's bit, as swaps rename them."""
        settings, source = self._settings, self.source
        cells = {**source.cells, **adder_cells(settings.basis, source.turn)}
        if settings.measures:
            cells.pop(UNAND, None)  # no swap may come between its measurement and its reset
        for passage in source.passages():
            if isinstance(passage, Entry):
                yield passage
                continue
            if isinstance(passage, list) and not settings.measures:
                passage = with_adder_cells(passage)
            for kind, control, target, more in _with_swaps(flattened(passage, cells)):
                if kind not in MARKS:
                    first = NO_WIRE if control == NO_WIRE else holders[control]
                    yield kind, first, holders[target], holders[more] if kind == UNAND else more
                if kind == SWAP:
                    holders[control], holders[target] = holders[target], holders[control]


def _with_swaps(gates: Passage) -> Iterator[Gate]:
    """Three CX in a row that swap two wires become one swap."""
    run: list[Gate] = []
    for gate in gates:
        if len(run) == 1 and gate[0] == P and gate[2] == run[0][1]:
            yield gate  # a phase on the control may go first
            continue
        if run and gate != flip(run[-1][2], run[-1][1]):
            yield from run
            run = []
        if gate[0] != CX:
            yield gate
        elif len(run) < 2:
            run.append(gate)
        else:
            yield SWAP, gate[1], gate[2], 0
            run = []
    yield from run


def _following(batch: Sequence[Gate | Entry], route: Route, line: list[int]) -> Iterator[Gate | Entry]:
    """The gates with the route's moves among them. It keeps `line` up to date."""
    places = {qubit: place for place, qubit in enumerate(line)}

    def moves(index: int) -> Iterator[Gate]:
        for first, last in route.slides.get(index, ()):
            step = 1 if last > first else -1
            for place in range(first, last, step):
                moving, passed = line[place], line[place + step]
                line[place], line[place + step] = passed, moving
                places[passed], places[moving] = place, place + step
                yield MOVE, moving, passed, 0

    index = 0
    for item in batch:
        if not isinstance(item, Entry) and (qubits := qubits_of(item)):
            yield from moves(index)
            index += 1
            first, second = places[qubits[0]], places[qubits[1]]
            if abs(first - second) == 2:
                item = (BRIDGE, *qubits, line[(first + second) // 2])
        yield item
    yield from moves(index)


def _pairs(batch: Sequence[Gate | Entry]) -> list[Pair]:
    return [
        (chr(qubits[0]), chr(qubits[1]), item[0] == CX)
        for item in batch
        if not isinstance(item, Entry) and (qubits := qubits_of(item))
    ]
