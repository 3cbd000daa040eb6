"""Chooses the order of the qubits: a few orders that follow the circuit's structure, each then improved."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from random import Random
from statistics import median

from qasmgen.lowering.line.search import Pair, open_route

_HUB = 3  # a qubit with this many times the usual number of partners must travel, wherever it starts


def orders(line: str, pairs: Sequence[Pair]) -> Iterator[str]:
    """Register by register; by first use, which suits sums of many terms; and interleaved, for carries."""
    used = dict.fromkeys(qubit for first, second, _ in pairs for qubit in (first, second))
    for order in (_interleaved(pairs), line, used):
        yield "".join(dict.fromkeys(chain(order, line)))


def settled(line: str, pairs: Sequence[Pair], width: int) -> Iterator[str]:
    """Where the circuit leaves its qubits, and where its reverse then does (arXiv:1809.02573)."""
    end = open_route(line, pairs, width).end
    yield end
    yield open_route(end, pairs[::-1], width).end


def nudged(line: str, random: Random) -> str:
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
