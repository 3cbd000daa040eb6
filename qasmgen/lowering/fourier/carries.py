"""A long sum onto a target that holds a number already, in narrow windows, with no work wires.

The wires above the window wait in the Fourier basis, and get only its carry, not its terms. No wire is 0 to
hold that carry, so it is XORed onto a borrowed one, g. A waiting wire k that takes in g before and after
holds k ⊕ carry, where one phase gate adds the carry (as in Häner, Roetteler and Svore, arXiv:1611.07995).
The window is then undone, which restores g, and done again without it.

Three passes over each window make about 3·n² log n CX for an n-bit product, in place of n³. Terms so high
that few wires lie above them still go to those wires directly.
"""

from collections.abc import Iterator
from dataclasses import replace

from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.lazy import Store
from qasmgen.lowering.fourier.leaves import Fourier, PhaseSum
from qasmgen.lowering.fourier.slicing import Slicer
from qasmgen.lowering.fourier.stages import Carry, Stage, Window, transform_cost
from qasmgen.lowering.fourier.terms import Terms, constant_of, number_on, scaled, without_constant

_CX_FOR_A_CARRY = 6  # on each waiting wire: four to take it, and two as the wires below stop waiting


def carry_costs(slicer: Slicer, start: int) -> Iterator[tuple[int, float]]:
    """Two-qubit gates for the slice from this level to each place where it could stop.

    The first and the last slice go to the wires directly. The first gives the wire to borrow.
    """
    low, count = slicer.edges[start], len(slicer.levels)
    terms = skipped = widest = detours = 0
    for stop in range(start + 1, count + 1):
        edge = slicer.edges[stop - 1]
        new = sum(slicer.levels[stop - 1].new_terms(low))
        terms, skipped, widest = terms + new, skipped + new * (edge - low), max(widest, new)
        odd = new * ((stop - start) % 2)  # walks take diagonals two at a time
        detours += odd
        if not start or stop == count:
            yield stop, terms * (slicer.width - low) - skipped + detours
        elif (top := _top(slicer, start, stop)) < slicer.width:
            width = top - low + 1
            walks = terms * width - skipped + detours + odd * (top - edge - 1) + 4 * widest
            transforms = 2 * transform_cost(width, width) + 5 * width
            yield stop, 3 * (walks + transforms) - terms + _CX_FOR_A_CARRY * (slicer.width - top)


def with_carries(addition: PhaseSum, slicer: Slicer, cuts: list[int], store: Store) -> list[Stage]:
    target, unit = addition.target, addition.denominator
    first, *middle, last = slicer.slices(cuts, store)
    stages: list[Stage] = [
        replace(_rotations(target, first.terms, unit), opening=Fourier(target, addition.live)),
        _rotations(target[last.low :], last.terms, unit),
    ]
    top = 0
    for piece in middle:
        if (needed := _top(slicer, piece.start, piece.stop)) > top:
            stages += _closed(target[top:needed], target[needed:])
            top = needed
        window = _rotations(target[piece.low : top], piece.terms, unit)
        trial = replace(_transformed(window, (*window.wires, target[0])), fits=True)
        stages += [
            Carry(target[top:], trial),
            replace(_transformed(window, window.wires), above=len(target) - top),
        ]
    return stages + _closed(target[top:], ())


def _top(slicer: Slicer, start: int, stop: int) -> int:
    """One past the highest wire of a window, which must be so wide that its carry is one bit."""
    return max((slicer.greatest[stop] - slicer.greatest[start]).bit_length(), slicer.edges[stop])


def _rotations(wires: Wires, terms: Terms, unit: int) -> Window:
    return Window(wires, None, None, without_constant(terms), constant_of(terms), unit)


def _transformed(window: Window, wires: Wires) -> Window:
    return replace(
        window, wires=wires, opening=Fourier(wires, len(wires)), closing=Fourier(wires, len(wires))
    )


def _closed(low: Wires, high: Wires) -> list[Stage]:
    """Part of an inverse QFT: the low wires leave the Fourier basis, and the high ones let go of them."""
    stages: list[Stage] = [Window(low, None, Fourier(low, len(low)), {}, 0, 1)]
    return [*stages, _rotations(high, scaled(number_on(low), -1), 1 << len(low))] if high else stages
