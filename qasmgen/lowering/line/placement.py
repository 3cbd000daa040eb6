"""Chooses the order of the qubits: a few orders that follow the circuit's structure, each then improved.

Effort is counted in gates routed, times the width of the beam, so that files do not depend on the machine.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from random import Random
from statistics import median

from qasmgen.lowering.line.search import Pair, Route, closed_route, open_route

_PLACING_EFFORT, _ROUTING_EFFORT = 40_000, 30_000
_MOST_TRIES = 200
_NARROW, _WIDEST = 2, 32  # beams
_HUB = 3  # a qubit with this many times the usual number of partners must travel, wherever it starts


class Placement:
    """The best start found so far, and its route."""

    def __init__(
        self, start: str, pairs: Sequence[Pair], holders: Sequence[int] | None, is_fixed: bool
    ) -> None:
        """`holders` has the qubit that must end on each wire, unless more gates follow."""
        self._pairs, self._holders, self._is_fixed = pairs, holders, is_fixed
        self._seeds = [start] if is_fixed else _orders(start, pairs)
        self.start, self.route = self._seeds[0], self._routed(self._seeds[0], 1)
        for seed in self._seeds[1:]:
            self._try(seed, 1)
        if not is_fixed:
            self._settle(self.start, 1)

    def improve(self) -> None:
        if not self.route.cost:
            return
        size, random = len(self._pairs) + 1, Random(0)
        tries = 0 if self._is_fixed else min(_MOST_TRIES, _PLACING_EFFORT // (2 * _NARROW * size))
        for seed in self._seeds[: tries // 3]:
            self._settle(seed, _NARROW)
        for _ in range(tries - 3 * len(self._seeds)):
            self._try(_nudged(self.start, random), _NARROW)
        if (width := min(_WIDEST, _ROUTING_EFFORT // size)) > 1:
            self._try(self.start, width)

    def _settle(self, start: str, width: int) -> None:
        """Tries where the circuit leaves its qubits, and where its reverse then does (arXiv:1809.02573)."""
        for pairs in (self._pairs, self._pairs[::-1]):
            if self.route.cost:
                self._try(start := open_route(start, pairs, width).end, width)

    def _try(self, start: str, width: int) -> None:
        if self.route.cost and (route := self._routed(start, width)).cost <= self.route.cost:
            self.start, self.route = start, route

    def _routed(self, start: str, width: int) -> Route:
        if self._holders is None:
            return open_route(start, self._pairs, width)
        return closed_route(start, self._pairs, home(start, self._holders), width)


def home(start: str, holders: Sequence[int]) -> str:
    return "".join(chr(holders[ord(qubit)]) for qubit in start)


def _orders(line: str, pairs: Sequence[Pair]) -> list[str]:
    """Interleaved, for carries; register by register; and by first use, which suits sums of many terms."""
    used = [qubit for first, second, _ in pairs for qubit in (first, second)]
    return ["".join(dict.fromkeys(chain(order, line))) for order in (_interleaved(pairs), line, used)]


def _nudged(line: str, random: Random) -> str:
    """With a stretch of qubits reversed, or one moved."""
    low = int(random.random() * (len(line) - 1))
    high = low + 2 + int(random.random() ** 2 * (len(line) - low - 1))
    part = line[low:high]
    changed = (part[::-1], part[1:] + part[0], part[-1] + part[:-1])[int(random.random() * 3)]
    return line[:low] + changed + line[high:]


def _interleaved(pairs: Sequence[Pair]) -> list[str]:
    """Breadth first from one end of the graph of gates, after Cuthill and McKee."""
    partners: dict[str, Counter[str]] = defaultdict(Counter)
    for first, second, _ in pairs:
        partners[first][second] += 1
        partners[second][first] += 1
    most = _HUB * median(map(len, partners.values())) if partners else 0

    def spread(start: str) -> list[str]:
        order, seen = [start], {start}
        for qubit in order:
            if len(partners[qubit]) <= most:
                order += (new := [each for each, _ in partners[qubit].most_common() if each not in seen])
                seen.update(new)
        return order

    placed: dict[str, None] = {}
    for qubit in partners:
        if qubit not in placed and len(partners[qubit]) <= most:
            placed |= dict.fromkeys(spread(spread(qubit)[-1]))
    return list(placed)
