"""Cuts a sum into slices by the size of its coefficients.

A coefficient's *level* is the wire of its lowest set bit, and a slice is the terms of some adjacent levels.
Each slice gets an offset, taken back by the later ones, that keeps it from being negative.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf
from typing import NamedTuple

from qasmgen.arithmetic.expansion import Bits
from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.lowering.fourier.lazy import Store
from qasmgen.lowering.fourier.terms import Tally, Terms, total
from qasmgen.progress import report_progress

_MOST_LEVELS_IN_A_SLICE = 24
_COEFFICIENTS_REMEMBERED = 1 << 14

# For the slice from one level, by index: each level before which it could stop, and its two-qubit gates.
Costs = Callable[[int], Iterator[tuple[int, float]]]


class Slice(NamedTuple):
    start: int  # it has the levels start .. stop-1, by index
    stop: int
    low: int  # the wire of its first level
    terms: Terms  # with the offset, over 2^low


@dataclass
class Level:
    """The parts of coefficients whose lowest bit is at one wire."""

    positive: int = 0
    negative: int = 0
    # How many parts, by the level of the same term's part before, and whether it has several bits.
    counts: Counter[tuple[int, bool]] = field(default_factory=Counter)

    def new_terms(self, low: int) -> tuple[int, int]:
        """How many single bits and longer parities it adds to a slice that starts at this wire."""
        singles = longer = 0
        for (previous, several), count in self.counts.items():
            if previous < low:
                singles, longer = singles + count * (not several), longer + count * several
        return singles, longer


class Slicer:
    """Parities over `unit`, a power of two, whose sum is whole. With `digits`, coefficients may be split."""

    def __init__(self, terms: Terms, kinds: Tally, unit: int, width: int, digits: bool) -> None:
        self.terms, self.unit, self.width, self.digits = terms, unit, width, digits
        levels: dict[int, Level] = defaultdict(Level)
        constant = 0
        for (coefficient, size), count in kinds.items():
            previous = -1
            constant += 0 if size else coefficient
            for level, part in self._parts(coefficient) if size else ():
                levels[level].positive += count * max(part, 0)
                levels[level].negative += count * max(-part, 0)
                levels[level].counts[previous, size > 1] += count
                previous = level
        self.edges = sorted(levels)
        self.levels = [levels[edge] for edge in self.edges]
        # For a cut before each level, and at the end: the constant added so far, and the greatest sum.
        self.offsets, self.greatest = [0], [0]
        positive = negative = 0
        for below, edge in zip(self.levels, self.edges[1:], strict=False):
            positive, negative = positive + below.positive, negative + below.negative
            self.offsets.append(negative + (constant - negative) % (unit << edge))
            self.greatest.append((positive + self.offsets[-1]) // unit)
        self.offsets.append(constant)
        self.greatest.append((1 << width) - 1)

    def _parts(self, coefficient: int) -> Iterator[tuple[int, int]]:
        """The signed binary digits with the fewest terms, or the coefficient whole; each with its level."""
        fraction_bits = trailing_zeros(self.unit)
        while coefficient:
            lowest = coefficient & -coefficient
            part = (-lowest if coefficient & lowest << 1 else lowest) if self.digits else coefficient
            yield min(self.width - 1, max(0, lowest.bit_length() - 1 - fraction_bits)), part
            coefficient -= part

    def cheapest_cuts(self, costs: Costs, penalty: int = 0, longest_last: int = 0) -> tuple[float, list[int]]:
        """An estimated cost, and the levels where slices start, by index. Each must save `penalty` gates.

        Only the first slice may have many levels, and the last if they are at most `longest_last`.
        """
        count = len(self.levels)
        best: list[tuple[float, int]] = [(0, 0)] + [(inf, 0)] * count
        for start in range(count):
            report_progress("Planning", start, count)
            if best[start][0] < inf:
                for stop, cost in costs(start):
                    best[stop] = min(best[stop], (best[start][0] + cost + penalty, start))
                    if stop - start >= _MOST_LEVELS_IN_A_SLICE and start and count - start > longest_last:
                        break
        cuts = [best[count][1]]
        while cuts[-1]:
            cuts.append(best[cuts[-1]][1])
        return best[count][0] - penalty * len(cuts), cuts[::-1]

    def slices(self, cuts: list[int], store: Store) -> Iterator[Slice]:
        lows = [0, *(self.edges[cut] for cut in cuts[1:])]

        @lru_cache(maxsize=_COEFFICIENTS_REMEMBERED)
        def shares(coefficient: int, _length: int) -> list[tuple[int, int]]:  # powers of two hash alike
            found: dict[int, int] = defaultdict(int)
            for level, part in self._parts(coefficient):
                found[bisect_right(lows, level) - 1] += part
            return [(index, part >> lows[index]) for index, part in found.items()]

        def entries() -> Iterator[tuple[int, Bits, int]]:
            for bits, coefficient in self.terms.items():
                if bits:
                    for index, part in shares(coefficient, coefficient.bit_length()):
                        yield index, bits, part

        dealt = store.deal(entries(), len(cuts))
        for start, stop, low, terms in zip(cuts, [*cuts[1:], len(self.levels)], lows, dealt, strict=True):
            yield Slice(start, stop, low, total(terms, {(): self.offsets[stop] - self.offsets[start] >> low}))
