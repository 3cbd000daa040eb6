"""Finds short routes through a set of parities.

A *walker* is a wire that is XORed with each parity in turn, to take a phase there. While a *chain* of
input wires holds differences (each wire XOR the one before), one CX moves a walker from a bit to its
neighbour. A *parity network* (Amy, Azimzadeh and Mosca, arXiv:1712.01859) is a CX circuit in which each
of some parities appears on a wire. Here it is one choice of chains, with a route for each walker:
the parities, or *stops*, that it visits in turn.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from operator import attrgetter

from qasmgen.arithmetic.expansion import Bits

Visitors = dict[Bits, int]  # for each parity, a mask of the walkers that visit it
Owner = Callable[[int], int]
_Lanes = Iterable[list[Bits]]  # a walker may take each lane in either direction

_VISITS_IN_MEMORY = 250_000
_LONGEST_LINE = 512
_cost = attrgetter("cost")


@dataclass(frozen=True)
class Network:
    chains: Sequence[Sequence[int]]
    places: dict[Bits, int]  # each parity as a mask of the chained wires that XOR to it
    routes: list[tuple[range, list[Bits]]]  # walkers that share a route, and its stops
    cost: int  # in CX


@dataclass(frozen=True)
class Tactics:
    """Ways to spend gates on depth."""

    rows: bool = True  # rows are cheap, but keep only one register's wires busy
    teams: int = 1  # walkers split up, to walk different registers side by side


def find_networks(visitors: Visitors, owner: Owner, tactics: Tactics) -> Iterator[Network]:
    """Networks that make every visit between them. Each is small enough to hold in memory."""
    walkers = max(visitors.values(), default=0).bit_length()
    if tactics.teams > 1:
        return _team_networks(visitors, owner, tactics, walkers)
    most_stops = max(128, _VISITS_IN_MEMORY // max(walkers, 1))
    families = _families(visitors, owner)
    networks = _family_networks(
        visitors, families, lambda batch: _best_network(batch, owner, tactics), most_stops
    )
    if len(families) > 1 and len(visitors) <= min(most_stops, _LONGEST_LINE):
        apart = list(networks)
        pooled = _best_network(visitors, lambda _: 0, tactics)  # many tiny registers go best as one
        return iter([pooled] if pooled.cost < sum(map(_cost, apart)) else apart)
    return networks


def _team_networks(visitors: Visitors, owner: Owner, tactics: Tactics, walkers: int) -> Iterator[Network]:
    """Each team starts at a different network."""
    rotas = []
    for team in range(tactics.teams):
        members = sum(1 << walker for walker in range(team, walkers, tactics.teams))
        share = {bits: mask & members for bits, mask in visitors.items() if mask & members}
        networks = list(find_networks(share, owner, Tactics(tactics.rows)))
        start = team * len(networks) // tactics.teams
        rotas.append(networks[start:] + networks[:start])
    return (network for shift in zip_longest(*rotas) for network in shift if network)


def _families(visitors: Visitors, owner: Owner) -> list[list[Bits]]:
    """Parities of several bits, by the registers they span. A family takes in those that it covers."""
    spans: dict[frozenset[int], list[Bits]] = defaultdict(list)
    for bits in visitors:
        if len(bits) > 1:
            spans[frozenset(map(owner, bits))].append(bits)
    families = []
    covering: dict[int, list[frozenset[int]]] = defaultdict(list)
    for span in sorted(spans, key=len, reverse=True):
        candidates = min((covering[register] for register in span), key=len)
        if wider := next((other for other in candidates if span < other), None):
            spans[wider] += spans[span]
        else:
            families.append(spans[span])
            for register in span:
                covering[register].append(span)
    return families


def _family_networks(
    visitors: Visitors, families: list[list[Bits]], best_network: Callable[[Visitors], Network], most: int
) -> Iterator[Network]:
    singles: Visitors = {bits: mask for bits, mask in visitors.items() if len(bits) == 1}
    for family in families:
        for batch in _batches(sorted(family), visitors, most):
            network = best_network(batch)
            used: set[Bits] = {(bit,) for bits in batch for bit in bits}
            if near := {bits: singles[bits] for bits in sorted(used) if bits in singles}:
                joined = best_network(batch | near)
                if joined.cost <= network.cost + _line_network(near).cost:
                    network = joined
                    for bits in near:
                        del singles[bits]
            yield network
    yield from map(_line_network, _batches(_by_first_walker(singles), singles, min(most, _LONGEST_LINE)))


def _batches(stops: list[Bits], visitors: Visitors, size: int) -> Iterator[Visitors]:
    for start in range(0, len(stops), size):
        yield {bits: visitors[bits] for bits in stops[start : start + size]}


def _by_first_walker(visitors: Visitors) -> list[Bits]:
    return sorted(visitors, key=lambda bits: (visitors[bits] & -visitors[bits], bits))


def _line_network(visitors: Visitors) -> Network:
    """Single bits, in an order that gives each walker one stretch of the line."""
    lane = _by_first_walker(visitors)
    wires = [bit for (bit,) in lane]
    network = _network([wires], [lane], visitors)
    visits = sum(map(int.bit_count, visitors.values()))
    return network if network.cost < 2 * visits else _network([[wire] for wire in wires], [lane], visitors)


def _best_network(visitors: Visitors, owner: Owner, tactics: Tactics) -> Network:
    """Tries a chain for each register, walked by rows or by diagonals, and no chains at all."""
    used = sorted({bit for bits in visitors for bit in bits})
    widths = Counter(map(owner, used))
    registers: dict[int, list[int]] = {key: [] for key in sorted(widths, key=widths.__getitem__)}
    for bit in used:
        registers[owner(bit)].append(bit)
    chains = list(registers.values())  # the longest is last, and a row runs along it
    rank = {bit: index for index, bit in enumerate(bit for chain in chains for bit in chain)}
    cells = _cells(visitors, rank, chains)
    layouts = [*([_rows(cells)] if tactics.rows else []), _laps(cells, 0), _laps(cells, 1)]
    best = min((_network(chains, lanes, visitors) for lanes in layouts), key=_cost)
    if len(rank) > 64 and best.cost < 2 * sum(map(int.bit_count, visitors.values())):
        return best
    gray_order = sorted(visitors, key=lambda bits: _gray_index(sum(1 << rank[bit] for bit in bits)))
    return min(_network([[bit] for bit in used], [gray_order], visitors), best, key=_cost)


_Cell = tuple[Bits, int, int, Bits]  # a grid, a row and a column in it, and the parity there


def _cells(parities: Iterable[Bits], rank: dict[int, int], chains: list[list[int]]) -> list[_Cell]:
    """A parity's last two bits place it in a grid. Lacking one, it lies just off the grid's edge."""
    first_column = len(rank) - len(chains[-1])
    first_row = first_column - len(chains[-2]) if len(chains) > 1 else 0
    cells = []
    for bits in parities:
        ranks = sorted([rank[bit] for bit in bits])
        column = ranks.pop() if ranks[-1] >= first_column else first_column - 1
        row = ranks.pop() if ranks and ranks[-1] >= first_row else first_row - 1
        cells.append((tuple(ranks), row, column, bits))
    return cells


def _rows(cells: list[_Cell]) -> _Lanes:
    return _lanes(((grid, row), column, bits) for grid, row, column, bits in cells)


def _laps(cells: list[_Cell], shift: int) -> _Lanes:
    """Each lane zigzags along two neighbouring diagonals, which suits the band that a window takes."""
    return _lanes(
        ((grid, (row + column + shift) // 2), row - column, bits) for grid, row, column, bits in cells
    )


def _lanes(keyed: Iterable[tuple[tuple[Bits, int], int, Bits]]) -> _Lanes:
    lanes: dict[tuple[Bits, int], list[Bits]] = defaultdict(list)
    for lane, _, bits in sorted(keyed):
        lanes[lane].append(bits)
    return lanes.values()


def _gray_index(mask: int) -> int:
    shift = 1
    while mask >> shift:
        mask ^= mask >> shift
        shift *= 2
    return mask


def _network(chains: Sequence[Sequence[int]], lanes: _Lanes, visitors: Visitors) -> Network:
    places = _places(chains, visitors)
    cost = sum(2 * (len(chain) - 1) for chain in chains)
    routes = []
    for walkers in _walker_groups(visitors):
        member = 1 << walkers.start
        route: list[Bits] = []
        for lane in lanes:
            if stops := [bits for bits in lane if visitors[bits] & member]:
                at = places[route[-1] if route else stops[0]]
                turn_round = (at ^ places[stops[-1]]).bit_count() < (at ^ places[stops[0]]).bit_count()
                route += reversed(stops) if turn_round else stops
        if route:
            moves = sum((a ^ b).bit_count() for a, b in pairwise(map(places.__getitem__, route)))
            ends = sum(min(len(bits), places[bits].bit_count()) for bits in (route[0], route[-1]))
            cost += len(walkers) * (moves + ends)
            routes.append((walkers, route))
    return Network(chains, places, routes, cost)


def _places(chains: Sequence[Sequence[int]], parities: Iterable[Bits]) -> dict[Bits, int]:
    masks: dict[int, int] = {}
    for chain in chains:
        root = 1 << len(masks)
        for index, bit in enumerate(chain):
            masks[bit] = (root << index + 1) - root
    places = {}
    for bits in parities:
        place = 0
        for bit in bits:
            place ^= masks[bit]
        places[bits] = place
    return places


def _walker_groups(visitors: Visitors) -> list[range]:
    """Runs of walkers that have the same visits to make."""
    changes = 0
    for mask in set(visitors.values()):
        changes |= mask ^ mask << 1
    edges = [index for index, digit in enumerate(reversed(f"{changes:b}")) if digit == "1"]
    return [range(start, stop) for start, stop in pairwise(edges)]
