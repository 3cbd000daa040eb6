"""Approximation: how far up the wires a term is sent, within an error budget.

Leaving out a phase gate of angle t moves any state by at most |t|, and such errors add.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import frexp, ldexp, tau

from qasmgen.arithmetic.numbers import centred
from qasmgen.circuit.gates import Gate, P
from qasmgen.limits import MAX_REGISTER_BITS
from qasmgen.lowering.fourier.leaves import Fourier
from qasmgen.lowering.fourier.stages import Stage, Style, Window, first_wire, magnitude
from qasmgen.lowering.fourier.terms import tally

_SHORTEST = 2
_LONGEST = 1020  # beyond this, angles are too small for a double
_NO_SPLIT = 4 * MAX_REGISTER_BITS
_ROUNDING_MARGIN = 1 + 1e-9
_SLACK = 0.01  # of the error, set aside for tiny phases
_TINY_PHASES_IN_SLACK = 256


@dataclass(frozen=True)
class Cutoff:
    """A term of size 2^s reaches the wires up to s + `wires`; from the wire `split` up, one fewer."""

    wires: int = _LONGEST
    split: int = _NO_SPLIT
    slack: float = 0.0  # in radians, for leaving out the tiny one-qubit phases that remain

    def last_wire(self, size: int) -> int:
        last = size + self.wires
        return last - (last >= self.split)

    def span(self, window: Window, coefficient: int) -> range:
        """The wires of a window that a term is sent to."""
        width, unit = len(window.wires), window.unit
        last = self.last_wire(magnitude(coefficient, unit))
        return range(min(width, first_wire(coefficient, unit)), min(width, last + 1))

    def lowest_bit(self, block: Fourier, wire: int) -> int:
        """The lowest bit that a transform sends to this wire."""
        return max(0, wire - self.wires + (wire >= self.split) - magnitude(block.factor, 1))


def likely_cutoff(budget: float, width: int) -> int:
    """About what the budget allows a sum on this many wires."""
    return min(_LONGEST, max(_SHORTEST, frexp(width)[1] + 2 - frexp(budget)[1])) if budget else _LONGEST


def spend_budget(stages: Iterable[Stage], style: Style, budget: float) -> tuple[Cutoff, float]:
    """The shortest cutoff whose error is within the budget, and that error."""
    if not budget:
        return Cutoff(), 0.0
    masses: dict[tuple[int, int], float] = defaultdict(float)
    for stage in stages:
        for size, width, mass in _masses(stage):
            masses[size, width] += mass
    share = 1 / 2 if style.walks else 1  # a walk keeps the one-qubit halves of a rotation

    def error(cutoff: Cutoff) -> float:
        turns = 0.0
        for (size, width), mass in masses.items():
            if (dropped_from := max(0, cutoff.last_wire(size) + 1)) < width:
                turns += ldexp(mass, size - dropped_from) - ldexp(mass, size - width)
        return tau * share * turns * (_ROUNDING_MARGIN + _SLACK)

    wires = bisect_left(range(_LONGEST), True, _SHORTEST, key=lambda n: error(Cutoff(n)) <= budget)
    if wires == _LONGEST:
        return Cutoff(), 0.0
    cutoff = Cutoff(
        wires, bisect_left(range(_NO_SPLIT), True, key=lambda j: error(Cutoff(wires, j)) <= budget)
    )
    spent = error(cutoff)
    return replace(cutoff, slack=spent * _SLACK / (_ROUNDING_MARGIN + _SLACK)), spent


def without_tiny_phases(gates: Iterable[Gate], turn: int, slack: float) -> Iterator[Gate]:
    """Leaves out the tiniest one-qubit phases, for as long as the slack lasts."""
    left = int(Fraction(slack / tau) * turn)
    tiny = left // _TINY_PHASES_IN_SLACK
    for gate in gates:
        if gate[0] == P and (size := abs(centred(gate[3], turn))) <= min(tiny, left):
            left -= size
        else:
            yield gate


def _masses(stage: Stage) -> Iterator[tuple[int, int, float]]:
    """Terms as their size, the number of wires, and their weight over 2^size."""
    if isinstance(stage, Window):
        for transform in filter(None, (stage.opening, stage.closing)):
            yield from _masses(transform)
        for (coefficient, _), count in tally(stage.terms).items():
            size = magnitude(coefficient, stage.unit)
            mass = (abs(coefficient) << max(0, -size)) / (stage.unit << max(0, size))
            yield size, len(stage.wires), count * mass
    elif isinstance(stage, Fourier):
        for index in range(stage.live):
            size = index + magnitude(stage.factor, 1)
            yield size, len(stage.wires), abs(stage.weight(index)) / (1 << size)
