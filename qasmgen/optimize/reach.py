"""Approximation: how far up the wires a term is sent, within an error budget.

Leaving out a phase gate of angle t moves any state by at most |t|, and such errors add.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import frexp, ldexp, tau

from qasmgen.circuit.blocks import Fourier
from qasmgen.limits import MAX_REGISTER_BITS
from qasmgen.optimize.steps import Step, Style, Window, magnitude

_SHORTEST = 2
_LONGEST = 1020  # beyond this, angles are too small for a double
_NO_SPLIT = 4 * MAX_REGISTER_BITS
_ROUNDING_MARGIN = 1 + 1e-9


@dataclass(frozen=True)
class Reach:
    """A term of size 2^s reaches the wires up to s + `wires`; from the wire `split` up, one fewer."""

    wires: int = _LONGEST
    split: int = _NO_SPLIT

    def last_wire(self, size: int) -> int:
        last = size + self.wires
        return last - (last >= self.split)

    def lowest_bit(self, block: Fourier, wire: int) -> int:
        """The lowest bit that a transform sends to this wire."""
        return max(0, wire - self.wires + (wire >= self.split) - magnitude(block.factor, 1))


def least_reach(budget: float) -> int:
    """No circuit of any size can do with a shorter reach than about this."""
    return min(_LONGEST, max(_SHORTEST, -frexp(budget)[1])) if budget else _LONGEST


def spend_budget(steps: Iterable[Step], style: Style, budget: float) -> tuple[Reach, float]:
    """The shortest reach whose error is within the budget, and that error."""
    if not budget:
        return Reach(), 0.0
    masses: dict[tuple[int, int], float] = defaultdict(float)
    for step in steps:
        for size, width, mass in _masses(step):
            masses[size, width] += mass
    share = 1 / 2 if style.walks else 1  # a walk keeps the one-qubit halves of a rotation

    def error(reach: Reach) -> float:
        turns = 0.0
        for (size, width), mass in masses.items():
            if (dropped_from := max(0, reach.last_wire(size) + 1)) < width:
                turns += ldexp(mass, size - dropped_from) - ldexp(mass, size - width)
        return tau * share * turns * _ROUNDING_MARGIN

    wires = bisect_left(range(_LONGEST), True, _SHORTEST, key=lambda n: error(Reach(n)) <= budget)
    if wires == _LONGEST:
        return Reach(), 0.0
    reach = Reach(wires, bisect_left(range(_NO_SPLIT), True, key=lambda j: error(Reach(wires, j)) <= budget))
    return reach, error(reach)


def _masses(step: Step) -> Iterator[tuple[int, int, float]]:
    """Terms as their size, the number of wires, and their weight over 2^size."""
    if isinstance(step, Window):
        yield from _masses(step.opening)
        yield from _masses(step.closing)
        for coefficient, count in Counter(abs(c) for bits, c in step.terms.items() if bits).items():
            size = magnitude(coefficient, step.unit)
            mass = (coefficient << max(0, -size)) / (step.unit << max(0, size))
            yield size, len(step.wires), count * mass
    elif isinstance(step, Fourier):
        for index in range(step.live):
            size = index + magnitude(step.factor, 1)
            yield size, len(step.wires), abs(step.weight(index)) / (1 << size)
