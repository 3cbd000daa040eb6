"""A product of two words, into a target that starts at 0, as a row of windows that share their set-up.

The terms of one level are a diagonal of the grid of pairs aᵢ⊕bⱼ, and each window takes the next few. The
target's top three wires, which stay 0 until the last windows, serve as spares meanwhile:

- Two close the factors' chains into rings (rings.py), which slide along with the diagonals.
- One holds the XOR of the lowest diagonal. The window's lowest wire takes only that one parity.

With two levels to a window, a term then costs about log₂n + 2 CX.
"""

from collections.abc import Iterator
from dataclasses import replace

from qasmgen.arithmetic.numbers import is_power_of_two, signed_digits
from qasmgen.limits import MAX_REGISTER_BITS
from qasmgen.lowering.fourier.leaves import Xors
from qasmgen.lowering.fourier.rings import Flip, Ring, Rings
from qasmgen.lowering.fourier.slicing import Slicer
from qasmgen.lowering.fourier.stages import Stage, Window, transform_cost
from qasmgen.lowering.fourier.terms import Terms
from qasmgen.lowering.fourier.windows import row_costs
from qasmgen.progress import report_progress

SPARES = 3
_MOST_SINGLE_BITS = 4 * MAX_REGISTER_BITS
_UPKEEP = 10  # CX for each window, to move the rings and renew the XOR

Factors = tuple[range, range]


def factors_of(terms: Terms) -> Factors | None:
    """The wires of a and b, if the parities are those of 2^k·a·b, and perhaps of a few more bits."""
    firsts, seconds, singles, offsets = set(), set(), {}, set()
    for bits, coefficient in terms.items():
        if len(bits) == 1:
            singles[bits[0]] = coefficient
        elif bits:
            firsts.add(bits[0])
            seconds.add(bits[1])
            offsets.add(abs(coefficient).bit_length() - 1 - bits[0] - bits[1])
            if len(bits) > 2 or len(offsets) > 1 or not is_power_of_two(abs(coefficient)):
                return None
        if len(singles) > _MOST_SINGLE_BITS:
            return None
    if not offsets:
        return None
    a, b = (range(min(wires), max(wires) + 1) for wires in (firsts, seconds))
    if len(firsts | seconds) != len(a) + len(b) or len(singles) > 2 * (len(a) + len(b)):
        return None
    for bit, coefficient in singles.items():  # a factor's own bit must lie at the ends of its diagonals
        other = b if bit in a else a
        ends = abs(coefficient) >> min(offsets) + bit + other.start if bit in a or bit in b else 1
        if signed_digits(coefficient) > 2 or ends not in (1, (1 << len(other)) - 1, (1 << len(other)) + 1):
            return None
    return a, b


def ring_costs(slicer: Slicer, start: int) -> Iterator[tuple[int, float]]:
    """As `row_costs`, where every window but the first uses rings for as long as the spares are free."""
    low = slicer.edges[start]
    live = max(0, slicer.greatest[start].bit_length() - low)
    laps: dict[int, list[int]] = {}
    for stop, plain in row_costs(slicer, True, start):
        width = slicer.greatest[stop].bit_length() - low
        if not start or low + width > slicer.width - SPARES:
            yield stop, plain
            continue
        laps.setdefault((slicer.edges[stop - 1] - low) // 2, []).append(
            sum(slicer.levels[stop - 1].new_terms(low))
        )
        walks = sum((2 * max(counts) + 2) * (width - max(1, 2 * lap)) for lap, counts in laps.items())
        yield (
            stop,
            walks + transform_cost(width, live) + transform_cost(width, width) + width + live + _UPKEEP,
        )


def with_rings(stages: list[Stage], factors: Factors, spares: tuple[int, ...]) -> list[Stage]:
    """The same row, where one unbroken run of its windows uses rings."""
    fit = [_can_use_rings(stage, spares) for stage in stages] + [True, False]
    start = fit.index(True, 1)
    stop = fit.index(False, start)
    if start >= len(stages):
        return stages
    keeper = _Keeper(factors, spares)
    run: list[Stage] = []
    for done, window in enumerate(stages[start:stop]):
        report_progress("Planning", done, stop - start)
        assert isinstance(window, Window)
        run += [Xors(keeper.prepare(window.terms)), replace(window, rings=keeper.rings)]
    run.append(Xors(keeper.release()))
    return [*stages[:start], *(stage for stage in run if stage != Xors([])), *stages[stop:]]


def _can_use_rings(stage: Stage, spares: tuple[int, ...]) -> bool:
    return (
        isinstance(stage, Window) and stage.fits and stage.unit == 1 and set(spares).isdisjoint(stage.wires)
    )


class _Keeper:
    """Follows what the factors' wires and the spares hold."""

    def __init__(self, factors: Factors, spares: tuple[int, ...]) -> None:
        self._factors = factors
        self._odd: set[int] = set()
        self.rings = Rings(Ring(range(0), spares[0]), Ring(range(0), spares[1]), spares[2])

    def prepare(self, terms: Terms) -> list[Flip]:
        used: set[int] = set()
        odd: set[int] = set()
        for bits, coefficient in terms.items():
            used.update(bits)
            if coefficient % 2:
                odd.symmetric_difference_update(bits)
        grown, shrunk = [], []
        for factor, ring in zip(self._factors, (self.rings.first, self.rings.second), strict=True):
            needed = [bit for bit in used if bit in factor]
            old = ring.wires or range(min(needed), min(needed))
            grown.append(range(old.start, max(old.stop, max(needed) + 1)))
            shrunk.append(grown[-1][max(0, min(needed) - old.start) :])
        # The bits that enter and leave the XOR are neighbours while the rings hold them all.
        return [*self._move(*grown), *self._hold(odd), *self._move(*shrunk)]

    def release(self) -> list[Flip]:
        return [*self._hold(set()), *self._move(range(0), range(0))]

    def _move(self, first: range, second: range) -> list[Flip]:
        (one, flips), (other, more) = self.rings.first.moved_to(first), self.rings.second.moved_to(second)
        self.rings = replace(self.rings, first=one, second=other)
        return flips + more

    def _hold(self, odd: set[int]) -> list[Flip]:
        changed, self._odd = sorted(odd ^ self._odd), odd
        return [(wire, self.rings.odd_terms) for wire in self.rings.holders(changed)]
