"""The ways to carry out one addition, each a row of windows with an estimated cost."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from qasmgen.arithmetic.expansion import Terms
from qasmgen.arithmetic.numbers import centred, is_power_of_two, signed_digits, trailing_zeros
from qasmgen.lowering.fourier.leaves import Fourier, PhaseSum, Xors
from qasmgen.lowering.fourier.slicing import Slice, Slicer
from qasmgen.lowering.fourier.stages import Stage, Style, Window, first_wire
from qasmgen.lowering.fourier.terms import doubled_parities_times, parity_form, products_times, total
from qasmgen.progress import report_progress

_MOST_DIGITS = 6  # a term that is split into more parts than this, on average, is better sent whole
_FEW_TERMS = 200
_WINDOW_PENALTIES = (0, 15, 40, 80)  # a higher penalty on each window gives fewer of them, and less depth


class Plan(NamedTuple):
    estimate: float  # of its two-qubit gates, good only for comparing plans
    stages: list[Stage]


def textbook_window(addition: PhaseSum) -> Window:
    terms, unit = addition.terms, addition.denominator
    if addition.parities and addition.control is not None:
        terms, unit = doubled_parities_times(terms, addition.control), 2 * unit
    else:
        terms = products_times(terms, addition.control)
    opening = Fourier(addition.target, len(addition.target))
    closing = replace(opening, factor=addition.factor, scaled=addition.scaled)
    return Window(opening, closing, _wrapped(terms, unit << len(addition.target)), unit, addition.parities)


def plans(addition: PhaseSum, style: Style) -> Iterator[Plan]:
    """The first has one window.

    A control either doubles the terms or, where the target starts at 0, switches the Hadamards.
    """
    terms, scale = (addition.terms, 1) if addition.parities else parity_form(addition.terms)
    addition = replace(addition, terms=terms, denominator=addition.denominator * scale, parities=True)
    control = addition.control
    if control is None or not addition.live:
        yield from _plans(addition, style)
    if control is not None and (addition.live or len(terms) <= _FEW_TERMS):
        doubled = doubled_parities_times(terms, control)
        yield from _plans(
            replace(addition, terms=doubled, denominator=2 * addition.denominator, control=None), style
        )


def _plans(addition: PhaseSum, style: Style) -> Iterator[Plan]:
    unit, width = addition.denominator, len(addition.target)
    terms = addition.terms if addition.fits else _wrapped(addition.terms, unit << width)
    whole = [Slice(0, width, addition.live, terms)]
    cuttable = not (addition.live or addition.estimated or addition.scaled) and is_power_of_two(unit)
    if not cuttable or not any(terms):
        yield Plan(len(terms) * width + width**2, _planned(addition, whole, style))
        return
    slicers = [Slicer(terms, unit, width, digits=False)]
    if len(terms) < sum(map(signed_digits, terms.values())) <= _MOST_DIGITS * len(terms):
        slicers.append(Slicer(terms, unit, width, digits=True))
    yield Plan(slicers[0].uncut_cost(style.walks), _planned(addition, whole, style))
    for slicer in slicers:
        tried = [[0]]
        for penalty in _WINDOW_PENALTIES if len(terms) <= _FEW_TERMS else _WINDOW_PENALTIES[:1]:
            estimate, cuts = slicer.cheapest_cuts(style.walks, penalty)
            if cuts not in tried:
                tried.append(cuts)
                yield Plan(estimate, _planned(addition, slicer.slices(cuts), style))


def _planned(addition: PhaseSum, slices: list[Slice], style: Style) -> list[Stage]:
    stages: list[Stage] = []
    for done, piece in enumerate(slices):
        report_progress("Planning", done, len(slices))
        is_last = piece is slices[-1]
        part = replace(
            addition,
            target=addition.target[piece.low : piece.top],
            terms=piece.terms,
            denominator=addition.denominator << piece.low,
            live=piece.live,
            fits=addition.fits or not is_last,
            signed=addition.signed and is_last,
        )
        stages += _window(part, style)
    return stages


def _window(addition: PhaseSum, style: Style) -> Iterator[Stage]:
    """One window, less what plain flips can do and the low wires that it leaves alone."""
    wires, terms, unit, live = addition.target, addition.terms, addition.denominator, addition.live
    switch = addition.control
    exact_parities = addition.fits and any(len(bits) > 1 for bits in terms)
    repaid = exact_parities and style.walks and switch is None
    flips: list[tuple[int | None, int]] = []
    if not exact_parities:
        terms = _wrapped(terms, unit << len(wires))
        if switch is None and not addition.scaled:
            terms, top_bits = _without_top_flips(terms, unit << len(wires))
            flips += [(bit, wires[-1]) for bit in top_bits]
    constant = terms.get((), 0)
    low = min((first_wire(c, unit) for bits, c in terms.items() if bits), default=len(wires))
    if addition.scaled:
        low = 0
    elif constant and (constant % unit or first_wire(constant, unit) < live):
        low = min(low, first_wire(constant, unit))
    elif constant:  # its low bits land on wires that are 0
        flips += [(switch, wire) for index, wire in enumerate(wires[:low]) if constant // unit >> index & 1]
        terms = total(terms, {(): -(constant % (unit << low))})
    if low < len(wires):
        shift = min(map(trailing_zeros, {unit << low, *terms.values()}))
        opening = Fourier(wires[low:], max(0, live - low))
        closing = Fourier(wires[low:], len(wires) - low, addition.factor, addition.scaled)
        terms = {bits: c >> shift for bits, c in terms.items()}
        unit = unit << low >> shift
        yield Window(opening, closing, terms, unit, repaid=repaid, signed=addition.signed, switch=switch)
    if flips:
        yield Xors(flips)


def _wrapped(terms: Terms, period: int) -> Terms:
    return {bits: residue for bits, c in terms.items() if (residue := centred(c, period))}


def _without_top_flips(terms: Terms, period: int) -> tuple[Terms, list[int]]:
    """A term that only flips the top wire needs no phases: it is a CX from each of its bits."""
    half, kept = period // 2, dict(terms)
    for bits, coefficient in terms.items():
        if len(bits) > 1 and 2 * coefficient == period:
            del kept[bits]
            for bit in bits:
                kept[(bit,)] = kept.get((bit,), 0) + half
    kept = _wrapped(kept, period)
    top_bits = [bits[0] for bits, coefficient in kept.items() if len(bits) == 1 and coefficient == half]
    for bit in top_bits:
        del kept[(bit,)]
    return kept, top_bits
