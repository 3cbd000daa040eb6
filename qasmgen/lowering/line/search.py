"""A beam search for the swaps that bring each gate's two qubits together.

A swap takes 3 CX, but only 1 more if it is fused with a CX on the same two qubits. A CX may also bridge one
qubit and move nothing, for 3 more. A line is a string with a character for each qubit, since strings are
quick to cut, search and hash.
"""

from bisect import bisect, insort
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from operator import mul, sub
from typing import NamedTuple

from qasmgen.progress import report_progress

Pair = tuple[str, str, bool]  # a gate's qubits, and whether it is a CX
Slide = tuple[int, int]  # a qubit goes from one place to another, by swaps
# A gate, its two places and where they met; then the earlier ones.
_Trail = tuple[int, int, int, int, "_Trail"] | None
_State = tuple[int, str, int, _Trail]  # CX added, the line, a bit for each place where a swap would fuse

SWAP_COST, _FUSING_SAVES = 3, 2
LOOKAHEAD = 20  # pairs
_AHEAD = [
    1.4 * 0.9**step for step in range(LOOKAHEAD)
]  # what a place between a coming gate's qubits counts for
_ALL_MEETINGS = 6  # over a longer way, qubits meet only near one end
_COMPARED = 40_000  # places, over all the cuts at which two routes may be joined
_PROGRESS_STEP = 2_000


class Route(NamedTuple):
    cost: int  # in CX, beyond the circuit's own
    slides: dict[int, list[Slide]]  # those before each gate, by its index, and those after the last
    end: str


def open_route(start: str, pairs: Sequence[Pair], width: int) -> Route:
    """It ends wherever is cheapest."""
    cost, line, _, trail = _search(start, pairs, width, range(0))[len(pairs)][0]
    return Route(cost, dict(_slides(trail)), line)


def closed_route(start: str, pairs: Sequence[Pair], end: str, width: int) -> Route:
    """One route runs forwards from the start and one backwards from the end, and they are joined.

    So gates that are later undone get mirrored swaps, and their qubits come home for nothing.
    """
    size, tried = len(pairs), 1 + width // 8
    stride = 1 + size * len(start) // _COMPARED
    forwards = _search(start, pairs, width, range(0, size, stride))
    backwards = _search(end, pairs[::-1], width, range(size, 0, -stride))
    cut, before, after = size, forwards[size][0], backwards[0][0]
    cost = before[0] + _joining_cost(before, after)
    for index, states in forwards.items():
        for first, second in product(states[:tried], backwards[size - index][:tried]):
            apart = first[0] + second[0]
            if apart < cost and (joined := apart + _joining_cost(first, second)) < cost:
                cost, cut, before, after = joined, index, first, second
    slides = dict(_slides(before[3]))
    slides[cut] = list(_sorting(before[1], after[1]))
    for index, undone in _slides(after[3]):
        slides[size - index] = [(last, first) for first, last in reversed(undone)]
    return Route(cost, slides, end)


def greedy_move(line: str, fusing: int, pair: Pair, coming: Sequence[Pair]) -> tuple[str, int]:
    """The line once the pair has met, and the places where a swap would then fuse."""
    firsts, seconds = "".join(each[0] for each in coming), "".join(each[1] for each in coming)
    return min(_moves((0, line, fusing, None), 0, *pair), key=partial(_outlook, firsts, seconds))[1:3]


def _search(start: str, pairs: Sequence[Pair], width: int, cuts: range) -> dict[int, list[_State]]:
    """The cheapest states before each gate of `cuts`, and after the last gate."""
    beam: list[_State] = [(0, start, 0, None)]
    kept = {0: beam}
    firsts, seconds = "".join(pair[0] for pair in pairs), "".join(pair[1] for pair in pairs)
    for index, (first, second, is_cx) in enumerate(pairs):
        if not index % _PROGRESS_STEP:
            report_progress("Routing", index, len(pairs))
        if index in cuts:
            kept[index] = sorted(beam, key=_cost)
        found: dict[tuple[str, int], _State] = {}
        for state in beam:
            for after in _moves(state, index, first, second, is_cx):
                if (known := found.get(after[1:3])) is None or after[0] < known[0]:
                    found[after[1:3]] = after
        beam = list(found.values())
        if len(beam) > width:
            coming = slice(index + 1, index + 1 + LOOKAHEAD)
            beam = sorted(beam, key=partial(_outlook, firsts[coming], seconds[coming]))[:width]
    return kept | {len(pairs): sorted(beam, key=_cost)}


def _moves(state: _State, index: int, first: str, second: str, is_cx: bool) -> list[_State]:
    cost, line, fusing, trail = state
    low, high = line.index(first), line.index(second)
    if low > high:
        low, high = high, low
    untouched = fusing & ~((4 << high) - (1 << low) >> 1)
    if high - low == 1:
        return [(cost, line, untouched | is_cx << low, trail)]
    cost += SWAP_COST * (high - low - 1)
    moves = [(cost, line, untouched, trail)] if is_cx and high - low == 2 else []
    rising, falling = _FUSING_SAVES * (fusing >> low & 1), _FUSING_SAVES * (fusing >> high - 1 & 1)
    below, both, above = line[:low], line[low] + line[high], line[high + 1 :]
    for meeting in range(low, high) if high - low <= _ALL_MEETINGS else (low, low + 1, high - 2, high - 1):
        moves.append(
            (
                cost - rising * (meeting > low) - falling * (meeting < high - 1),
                below + line[low + 1 : meeting + 1] + both + line[meeting + 1 : high] + above,
                untouched | is_cx << meeting,
                (index, low, high, meeting, trail),
            )
        )
    return moves


def _outlook(firsts: str, seconds: str, state: _State) -> float:
    place = state[1].index
    distances = map(abs, map(sub, map(place, firsts), map(place, seconds)))
    total: float = sum(map(mul, _AHEAD, distances), state[0])
    return total


def _cost(state: _State) -> int:
    return state[0]


def _slides(trail: _Trail) -> Iterator[tuple[int, list[Slide]]]:
    while trail:
        index, low, high, meeting, trail = trail
        yield index, [(low, meeting), (high, meeting + 1)]


def _joining_cost(before: _State, after: _State) -> int:
    cost = SWAP_COST * sum(first - last for first, last in _sorting(before[1], after[1]))
    for (_, line, fusing, _), other in ((before, after[1]), (after, before[1])):
        while cost and fusing:
            place = fusing.bit_length() - 1
            fusing ^= 1 << place
            cost -= min(cost - 1, _FUSING_SAVES) * (other.index(line[place]) > other.index(line[place + 1]))
    return cost


def _sorting(line: str, goal: str) -> Iterator[Slide]:
    """The fewest swaps from one line to another."""
    if line != goal:
        places = {qubit: place for place, qubit in enumerate(goal)}
        done: list[int] = []
        for place, qubit in enumerate(line):
            if (last := bisect(done, places[qubit])) < place:
                yield place, last
            insort(done, places[qubit])
