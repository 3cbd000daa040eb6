"""The Fourier method's gates in an order that suits a line: of those that may go next, the nearest pair.

On one wire, gates commute while they are all diagonal there, or all flip it.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from heapq import heappop, heappush

from qasmgen.circuit.gates import CP, CX, MARKS, NO_WIRE, Gate, P, Passage, X
from qasmgen.circuit.outline import Entry
from qasmgen.lowering.line.search import LOOKAHEAD, Pair, greedy_move
from qasmgen.lowering.lower import Lowered

_MOST_SKIPPED = 100  # pairs


class Reordered:
    def __init__(self, lowered: Lowered, start: str, patience: float) -> None:
        """Each pair that a gate jumps counts as `patience` places between its qubits."""
        self._lowered, self._line, self._patience = lowered, start, patience
        self.turn, self.cells, self.work = lowered.turn, lowered.cells, lowered.work
        self.error_bound, self.methods = lowered.error_bound, lowered.methods
        self.estimated_gates, self.erases = lowered.estimated_gates, lowered.erases

    def passages(self) -> Iterator[Passage | Entry]:
        return (iter(piece) if type(piece) is tuple else piece for piece in self._pieces)

    @cached_property
    def _pieces(self) -> list[Passage | Entry]:
        """Logic comes as lists, and stays as it is: a proof needs its cells whole."""
        return [
            piece if isinstance(piece, Entry | list) else tuple(self._nearest_first(piece))
            for piece in self._lowered.passages()
        ]

    def _nearest_first(self, passage: Passage) -> Iterator[Gate]:
        gates = [gate for gate in passage if gate[0] not in MARKS]
        pairs: dict[int, Pair] = {
            index: (chr(control), chr(target), kind == CX)
            for index, (kind, control, target, _) in enumerate(gates)
            if control != NO_WIRE
        }
        front, left, fusing = _Front(gates), list(pairs), 0
        while front.singles or front.pairs:
            if front.singles:
                index = heappop(front.singles)
            else:
                index = left.pop(self._choice(pairs, left, front.pairs))
                front.pairs.remove(index)
            front.release(index)
            if index in pairs:
                coming = sorted(left[:_MOST_SKIPPED], key=front.pairs.__contains__, reverse=True)[:LOOKAHEAD]
                self._line, fusing = greedy_move(self._line, fusing, pairs[index], [pairs[i] for i in coming])
            yield gates[index]

    def _choice(self, pairs: dict[int, Pair], left: Sequence[int], ready: set[int]) -> int:
        """A position in `left`."""
        place, costs = self._line.index, []
        for skipped, index in enumerate(left[:_MOST_SKIPPED]):
            if index in ready:
                if not (between := abs(place(pairs[index][0]) - place(pairs[index][1])) - 1):
                    return skipped
                costs.append((between + self._patience * skipped, skipped))
        return min(costs)[1]


class _Front:
    """The gates that wait for no other, by their indices. Each wire has a queue of groups that commute."""

    def __init__(self, gates: Sequence[Gate]) -> None:
        self._gates, self._waits = gates, [0] * len(gates)
        self._groups: dict[int, deque[set[int]]] = defaultdict(deque)
        self.singles: list[int] = []
        self.pairs: set[int] = set()
        roles: dict[int, str | None] = {}
        for index, gate in enumerate(gates):
            for wire, role in _roles(gate):
                if role is None or role != roles.get(wire):
                    self._groups[wire].append(set())
                roles[wire] = role
                self._groups[wire][-1].add(index)
                self._waits[index] += len(self._groups[wire]) > 1
            self._offer(index)

    def release(self, index: int) -> None:
        for wire, _ in _roles(self._gates[index]):
            groups = self._groups[wire]
            groups[0].remove(index)
            if not groups[0]:
                groups.popleft()
                for waiting in groups[0] if groups else ():
                    self._waits[waiting] -= 1
                    self._offer(waiting)

    def _offer(self, index: int) -> None:
        if self._waits[index]:
            return
        if self._gates[index][1] == NO_WIRE:
            heappush(self.singles, index)
        else:
            self.pairs.add(index)


def _roles(gate: Gate) -> list[tuple[int, str | None]]:
    kind, control, target, _ = gate
    role = "diagonal" if kind in (P, CP) else "flip" if kind in (X, CX) else None
    return [(target, role)] if control == NO_WIRE else [(control, "diagonal"), (target, role)]
