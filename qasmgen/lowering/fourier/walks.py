"""Turns networks (networks.py) into gates, with the walks interleaved to keep the depth low."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import pairwise

from qasmgen.arithmetic.expansion import Bits
from qasmgen.circuit.gates import CX, Gate, flip
from qasmgen.lowering.fourier.networks import Network, Owner, Tactics, Visitors, find_networks
from qasmgen.lowering.fourier.rings import Rings

Visit = Callable[[int, Bits], Iterable[Gate]]  # the gates for a walker at a parity
_Move = tuple[int, Bits]  # a CX from this wire, and the parity that it reaches, or () if it is no stop


def walk(wires: Sequence[int], networks: Iterable[Network], visit: Visit, blank: bool) -> Iterator[Gate]:
    """Takes each wire to its parities and back, and calls `visit` with its index at each.

    A `blank` wire is in |+>, which a CX does not change, so it is at its first parity already.
    """
    unmoved = set(range(len(wires)) if blank else ())
    for network in networks:
        links = [flip(low, high) for chain in network.chains for low, high in pairwise(chain)]
        chained = [wire for chain in network.chains for wire in chain]
        walks: dict[int, list[_Move]] = {}
        exits: list[Gate] = []
        for walkers, route in reversed(network.routes):
            first, last = route[0], route[-1]
            # A route's ends are reached from the plain bits, unless the chains are as quick.
            enters_early, leaves_late = (network.places[end].bit_count() > len(end) for end in (first, last))
            moves = _moves(network, chained, route if leaves_late else [*route, ()])
            entry = _path(chained, network.places[first], first)
            for walker in reversed(walkers):
                if walker in unmoved or enters_early:
                    if walker not in unmoved:
                        yield from (flip(bit, wires[walker]) for bit in first)
                    yield from visit(walker, first)
                    unmoved.discard(walker)
                    walks[walker] = moves
                else:
                    walks[walker] = entry + moves
                exits += (flip(bit, wires[walker]) for bit in last if leaves_late)
        yield from reversed(links)
        yield from _interleaved(wires, walks, visit)
        yield from links
        yield from reversed(exits)


def walk_rings(
    wires: Sequence[int], rings: Rings, spans: Mapping[Bits, range], visit: Visit
) -> Iterator[Gate]:
    """Takes each wire but the lowest along the laps that have a parity for it, and back."""
    laps = rings.laps({bits: span.start for bits, span in spans.items() if span})
    routes: dict[tuple[Bits, ...], list[_Move]] = {}
    walks = {}
    for walker in range(1, len(wires)):
        stops: list[Bits] = []
        for index, lap in enumerate(laps):
            stops += (bits for bits in lap[:: -1 if index % 2 else 1] if walker in spans[bits])
        if (route := tuple(stops)) not in routes:
            routes[route] = []
            for start, stop in pairwise(((), *route, ())):
                steps = rings.step(start, stop)
                routes[route] += [(wire, stop if wire == steps[-1] else ()) for wire in steps]
        walks[walker] = routes[route]
    return _interleaved(wires, walks, visit)


def visit_in_place(parities: Iterable[Bits], visit: Visit, owner: Owner) -> Iterator[Gate]:
    """Brings each parity onto one of its own wires, and calls `visit` with that wire and the parity."""
    teams: dict[tuple[int, ...], dict[int, list[Bits]]] = defaultdict(dict)
    for bits in parities:
        if len(bits) == 1:
            yield from visit(bits[0], bits)
        else:  # wires can walk together only if none is part of another's route
            team = (owner(bits[0]), bits[0]) if owner(bits[0]) == owner(bits[1]) else (owner(bits[0]),)
            teams[team].setdefault(bits[0], []).append(bits[1:])
    for routes in teams.values():
        yield from _walk_team(routes, visit, owner)


def _walk_team(routes: dict[int, list[Bits]], visit: Visit, owner: Owner) -> Iterator[Gate]:
    wires = sorted(routes)
    visitors: Visitors = defaultdict(int)
    for index, wire in enumerate(wires):
        for rest in routes[wire]:
            visitors[rest] |= 1 << index
    networks = find_networks(visitors, owner, Tactics())
    return walk(wires, networks, lambda index, rest: visit(wires[index], (wires[index], *rest)), blank=False)


def _moves(network: Network, chained: list[int], stops: list[Bits]) -> list[_Move]:
    moves: list[_Move] = []
    at = network.places[stops[0]]
    for stop in stops[1:]:
        place = network.places.get(stop, 0)
        moves += _path(chained, at ^ place, stop)
        at = place
    return moves


def _path(chained: list[int], mask: int, stop: Bits) -> list[_Move]:
    moves: list[_Move] = []
    while mask:
        lowest = mask & -mask
        mask ^= lowest
        moves.append((chained[lowest.bit_length() - 1], () if mask else stop))
    return moves


def _interleaved(wires: Sequence[int], walks: dict[int, list[_Move]], visit: Visit) -> Iterator[Gate]:
    """Walks commute. In each layer, a control serves the waiting walker that has the furthest to go."""
    queues: dict[int, list[tuple[int, int]]] = defaultdict(list)
    served = [(-len(moves), -walker) for walker, moves in walks.items()]
    while served:
        for left, rank in served:
            if left:
                heappush(queues[walks[-rank][left][0]], (left, rank))
        served = []
        for control, queue in list(queues.items()):
            left, rank = heappop(queue)
            if not queue:
                del queues[control]
            yield (CX, control, wires[-rank], 0)
            if stop := walks[-rank][left][1]:
                yield from visit(-rank, stop)
            served.append((left + 1, rank))
