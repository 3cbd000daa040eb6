"""The outcomes of a finished branch: a product of independent factors, listed likeliest first."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from qasmgen.simulation.branch import Branch
from qasmgen.simulation.layout import Layout
from qasmgen.simulation.state import chances

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

FAINTEST = 1e-15  # outcomes less likely than this share of the likeliest are left out

_COST_STEPS = 1 << 32  # whole costs keep rounding error from ordering outcomes that are equally likely


@dataclass
class Factor:
    places: list[list[int]]  # for each bit of an index, lowest first, its places in the key
    probabilities: "NDArray[np.float64] | tuple[float, float]"

    @cached_property
    def _masks(self) -> list[int]:
        return [sum(1 << place for place in places) for places in self.places]

    def key(self, index: int) -> int:
        return sum(mask for bit, mask in enumerate(self._masks) if index >> bit & 1)

    def likeliest(self, count: int) -> list[tuple[int, float]]:
        """At least the first `count` indices that are not too faint, each with its probability."""
        chance = self.probabilities
        if isinstance(chance, tuple):
            ranked = sorted(enumerate(chance), key=lambda entry: _cost(entry[1] / max(chance)))
            return [entry for entry in ranked if entry[1] >= FAINTEST * max(chance)]
        import numpy as np

        indices = np.flatnonzero(chance >= FAINTEST * chance.max())
        costs = np.rint(np.log2(chance[indices] / chance.max()) * -_COST_STEPS)
        if len(indices) > count:
            kept = costs <= np.partition(costs, count - 1)[count - 1]
            indices, costs = indices[kept], costs[kept]
        indices = indices[np.argsort(costs, kind="stable")[:count]]
        return list(zip(indices.tolist(), chance[indices].tolist(), strict=True))


class Distribution:
    def __init__(self, branch: Branch, layout: Layout) -> None:
        def places(qubit: int) -> list[int]:
            copies = branch.plan.copies.get(qubit, ())
            return [layout.qubit_places[qubit], *(layout.bit_places[bit] for bit in copies)]

        self._layout = layout
        self.weight = branch.weight
        self.factors: list[Factor] = []
        ones: list[int] = []
        for qubit, wire in enumerate(branch.state.wires):
            if isinstance(wire, tuple):
                zero, one = chances(wire)
                if min(zero, one) >= FAINTEST * max(zero, one):
                    self.factors.append(Factor([places(qubit)], (zero / (zero + one), one / (zero + one))))
                elif one > zero:
                    ones += places(qubit)
            elif wire == 1:
                ones += places(qubit)
        for cluster in branch.state.clusters():
            order = sorted(cluster.qubits, key=layout.qubit_places.__getitem__)
            self.factors.append(Factor(list(map(places, order)), cluster.probabilities(order[::-1])))
        unread = branch.plan.scratch.union(*branch.plan.copies.values())
        self.record = layout.key(
            layout.bit_places[bit] for bit, value in branch.bits.items() if value and bit not in unread
        )
        self.certain = self.record | layout.key(ones)

    @cached_property
    def highest(self) -> float:
        """The probability of its likeliest outcome."""
        chances = (factor.probabilities for factor in self.factors)
        return self.weight * math.prod(max(p) if isinstance(p, tuple) else float(p.max()) for p in chances)

    def likeliest(self, count: int) -> Iterator[tuple[float, int]]:
        """Up to `count` probabilities with their keys, with work in proportion to that count."""
        rankings = [(factor, factor.likeliest(count)) for factor in self.factors]
        best = self.certain | self._layout.key(
            place
            for factor, ranking in rankings
            for bit, places in enumerate(factor.places)
            if ranking[0][0] >> bit & 1
            for place in places
        )
        yield self.highest, best
        rankings = [(factor, ranking) for factor, ranking in rankings if len(ranking) > 1]
        rankings.sort(key=lambda entry: (_cost(entry[1][1][1] / entry[1][0][1]), entry[0].places[0][0]))
        heap: list[tuple[int, int, float, int, int, tuple[int, int, float]]] = []

        def offer(base: tuple[int, int, float], last: int, rank: int) -> None:
            """The outcome `base`, with one more factor moved off its likeliest index."""
            if last < len(rankings) and rank < len(rankings[last][1]):
                factor, ranking = rankings[last]
                ratio = ranking[rank][1] / ranking[0][1]
                key = base[1] ^ factor.key(ranking[rank][0] ^ ranking[0][0])
                if base[2] * ratio >= FAINTEST:
                    heapq.heappush(heap, (base[0] + _cost(ratio), key, base[2] * ratio, last, rank, base))

        # Each outcome is offered once, by one that is no less likely.
        offer((0, best, 1.0), 0, 1)
        for _ in range(count - 1):
            if not heap:
                return
            cost, key, share, last, rank, base = heapq.heappop(heap)
            yield self.highest * share, key
            offer(base, last, rank + 1)
            offer((cost, key, share), last + 1, 1)
            if rank == 1:
                offer(base, last + 1, 1)


def _cost(ratio: float) -> int:
    return round(-math.log2(ratio) * _COST_STEPS)
