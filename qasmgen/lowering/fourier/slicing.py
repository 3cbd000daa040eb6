"""Cuts a sum into slices by the size of its coefficients, for a target that starts at 0.

Each slice, with an offset that keeps the running total from going negative, changes only a short
stretch of wires: those below it are final, and those above are still 0.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from qasmgen.arithmetic.expansion import Terms
from qasmgen.arithmetic.numbers import trailing_zeros

_MOST_LEVELS_IN_A_SLICE = 24


class Slice(NamedTuple):
    low: int
    top: int  # the wires low .. top-1 take the slice
    live: int  # how many of them hold the carry from the slice before
    terms: Terms  # in the units of the whole sum, with the offset


@dataclass
class _Level:
    """The parts of coefficients whose lowest bit is at one wire."""

    positive: int = 0
    negative: int = 0
    # How many parts, by the level of the same term's part before, and whether it has several bits.
    counts: Counter[tuple[int, bool]] = field(default_factory=Counter)


class Slicer:
    """Parities over `unit`, a power of two, whose sum is whole. With `digits`, coefficients may be split."""

    def __init__(self, terms: Terms, unit: int, width: int, digits: bool) -> None:
        self.terms, self.unit, self.width = terms, unit, width
        kinds = Counter((c, len(bits) > 1) for bits, c in terms.items() if bits)
        self.parts = {c: list(self._parts(c, digits)) for c, _ in kinds}
        levels: dict[int, _Level] = defaultdict(_Level)
        for (coefficient, several), count in kinds.items():
            previous = -1
            for level, part in self.parts[coefficient]:
                levels[level].positive += count * max(part, 0)
                levels[level].negative += count * max(-part, 0)
                levels[level].counts[previous, several] += count
                previous = level
        self.edges = sorted(levels)
        self.levels = [levels[edge] for edge in self.edges]
        # For a cut before each level, and at the end: the constant added so far, and the wires in use.
        self.offsets, self.tops = [0], [0]
        constant, positive, negative = terms.get((), 0), 0, 0
        for below, edge in zip(self.levels, self.edges[1:], strict=False):
            positive, negative = positive + below.positive, negative + below.negative
            self.offsets.append(negative + (constant - negative) % (unit << edge))
            self.tops.append(((positive + self.offsets[-1]) // unit).bit_length())
        self.offsets.append(constant)
        self.tops.append(width)

    def _parts(self, coefficient: int, digits: bool) -> Iterator[tuple[int, int]]:
        """The signed binary digits with the fewest terms, or the coefficient whole; each with its level."""
        while coefficient:
            lowest = coefficient & -coefficient
            part = (-lowest if coefficient & lowest << 1 else lowest) if digits else coefficient
            yield min(self.width - 1, trailing_zeros(max(1, lowest // self.unit))), part
            coefficient -= part

    def cheapest_cuts(self, walks: bool, penalty: int) -> tuple[float, list[int]]:
        """An estimated cost, and the levels where slices start, by index. Each must save `penalty` gates."""
        count = len(self.levels)
        best: list[tuple[float, int]] = [(0, 0)] + [(inf, 0)] * count
        for start in range(count):
            if best[start][0] < inf:
                for stop, cost in self._costs(start, walks):
                    best[stop] = min(best[stop], (best[start][0] + cost + penalty, start))
                    if stop - start >= _MOST_LEVELS_IN_A_SLICE and start:
                        break
        cuts = [best[count][1]]
        while cuts[-1]:
            cuts.append(best[cuts[-1]][1])
        return best[count][0] - penalty * len(cuts), cuts[::-1]

    def uncut_cost(self, walks: bool) -> float:
        return dict(self._costs(0, walks)).get(len(self.levels), 0)

    def _costs(self, start: int, walks: bool) -> Iterator[tuple[int, float]]:
        """Two-qubit gates for the slice from this level to each place where it could stop."""
        low = self.edges[start]
        live = max(0, self.tops[start] - low)
        singles = pairs = skipped = widest = detours = 0
        for stop in range(start + 1, len(self.levels) + 1):
            edge, top = self.edges[stop - 1], self.tops[stop]
            diagonal = 0
            for (previous, several), count in self.levels[stop - 1].counts.items():
                if previous < low:
                    diagonal += count * several
                    singles += count * (not several)
                    skipped += count * (edge - low)
            pairs, widest = pairs + diagonal, max(widest, diagonal)
            # Walks take diagonals two at a time, so an odd one costs double.
            odd = diagonal * ((stop - start) % 2)
            detours += odd
            is_last = stop == len(self.levels)
            if top >= self.width and not is_last:
                continue
            width = top - low
            visits = (singles + pairs) * width - skipped
            cost: float = visits + _rotations(width, live) + _rotations(width, width)
            if not walks:
                cost += 2 * pairs
            elif width > 1 or pairs:
                cost += (
                    width + live + min(2 * singles + width, visits) + (4 * widest + 3 * width) * (pairs > 0)
                )
                cost += detours + (0 if is_last or not start else odd * (top - edge - 1))
            yield stop, cost

    def slices(self, cuts: list[int]) -> list[Slice]:
        lows = [0, *(self.edges[cut] for cut in cuts[1:])]
        shares: dict[int, Counter[int]] = defaultdict(Counter)
        for coefficient, parts in self.parts.items():
            for level, part in parts:
                shares[coefficient][bisect_right(lows, level) - 1] += part
        sliced: list[Terms] = [{} for _ in cuts]
        for bits, coefficient in self.terms.items():
            if bits:
                for index, part in shares[coefficient].items():
                    sliced[index][bits] = part
        slices = []
        for low, start, stop, terms in zip(lows, cuts, [*cuts[1:], len(self.levels)], sliced, strict=True):
            if offset := self.offsets[stop] - self.offsets[start]:
                terms[()] = offset
            slices.append(Slice(low, max(low + 1, self.tops[stop]), max(0, self.tops[start] - low), terms))
        return slices


def _rotations(width: int, live: int) -> int:
    return live * (live - 1) // 2 + (width - live) * live
