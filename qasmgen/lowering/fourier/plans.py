"""The ways to carry out one sum, each with an estimated cost."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from qasmgen.arithmetic.numbers import is_power_of_two
from qasmgen.lowering.fourier.carries import carry_costs, with_carries
from qasmgen.lowering.fourier.lazy import Store, held
from qasmgen.lowering.fourier.leaves import PhaseSum
from qasmgen.lowering.fourier.products import SPARES, factors_of, ring_costs, with_rings
from qasmgen.lowering.fourier.slicing import Slicer
from qasmgen.lowering.fourier.stages import Plan, Stage, Style
from qasmgen.lowering.fourier.terms import (
    doubled_parities_times,
    parity_form,
    tally,
    term_and_digit_counts,
    wrapped,
)
from qasmgen.lowering.fourier.windows import one_window, row, row_costs

_MOST_DIGITS = 6  # a term that is split into more parts than this, on average, is better sent whole
_FEW_TERMS = 200
_WINDOW_PENALTIES = (0, 15, 40, 80)  # a higher penalty on each window gives fewer of them, and less depth
_LEAST_TERMS_FOR_CARRIES = 8  # for each wire. With fewer, the transforms cost more than the terms
# Of the estimate for one window. Only for a plain product are the estimates close.
_CARRIES_AT_MOST, _CARRIES_OF_A_PRODUCT_AT_MOST = 0.75, 0.92
_MOST_DIRECT_LEVELS = 96


def plans(addition: PhaseSum, style: Style, exact: bool) -> Iterator[Plan]:
    """The first has one window. Where the circuit need not be `exact`, no term goes far anyway.

    A control either doubles the terms or, where the target starts at 0, switches the Hadamards.
    """
    terms, scale = (held(addition.terms), 1) if addition.parities else parity_form(addition.terms)
    addition = replace(addition, terms=terms, denominator=addition.denominator * scale, parities=True)
    control = addition.control
    if control is None or not addition.live:
        yield from _plans(addition, style, exact)
    if control is not None and (addition.live or (isinstance(terms, dict) and len(terms) <= _FEW_TERMS)):
        doubled = doubled_parities_times(terms, control)
        uncontrolled = replace(addition, terms=doubled, denominator=2 * addition.denominator, control=None)
        yield from _plans(uncontrolled, style, exact)


def _plans(addition: PhaseSum, style: Style, exact: bool) -> Iterator[Plan]:
    unit, width = addition.denominator, len(addition.target)
    terms = held(addition.terms if addition.fits else wrapped(addition.terms, unit << width))
    addition = replace(addition, terms=terms)
    kinds = tally(terms)
    count, digits = term_and_digit_counts(kinds)
    splits = (False, True) if count < digits <= _MOST_DIGITS * count else (False,)
    slicer_for = partial(Slicer, terms, kinds, unit, width)
    whole = partial(one_window, addition, style)
    is_plain = not (addition.estimated or addition.scaled) and is_power_of_two(unit)
    if is_plain and not addition.live and any(size for (_, size), _ in kinds.items()):
        slicers = list(map(slicer_for, splits))
        uncut = dict(row_costs(slicers[0], style.walks, 0)).get(len(slicers[0].levels), 0)
        yield Plan(uncut, whole)
        for slicer in slicers:
            yield from _rows(addition, slicer, style, _WINDOW_PENALTIES[: 1 if count > _FEW_TERMS else None])
        if style == Style("cx", "count") and addition.control is None and width > SPARES:
            yield from _product(addition, slicers[-1], style)
    elif is_plain and exact and style == Style("cx", "count") and count >= _LEAST_TERMS_FOR_CARRIES * width:
        yield _carried(addition, list(map(slicer_for, splits)), whole)
    else:
        yield Plan(count * width + width**2, whole)


def _rows(addition: PhaseSum, slicer: Slicer, style: Style, penalties: tuple[int, ...]) -> Iterator[Plan]:
    tried = [[0]]
    for penalty in penalties:
        estimate, cuts = slicer.cheapest_cuts(partial(row_costs, slicer, style.walks), penalty)
        if cuts not in tried:
            tried.append(cuts)
            yield Plan(estimate, partial(row, addition, slicer, cuts, style))


def _product(addition: PhaseSum, slicer: Slicer, style: Style) -> Iterator[Plan]:
    if factors := factors_of(addition.terms):
        estimate, cuts = slicer.cheapest_cuts(partial(ring_costs, slicer))

        def build(store: Store) -> list[Stage]:
            return with_rings(row(addition, slicer, cuts, style, store), factors, addition.target[-SPARES:])

        if len(cuts) > 2:
            yield Plan(estimate, build, is_narrow=True)


def _carried(addition: PhaseSum, slicers: list[Slicer], whole: Callable[[Store], list[Stage]]) -> Plan:
    """Carries take about three times the depth, so they must save clearly."""
    uncut = max(cost for _, cost in carry_costs(slicers[0], 0))
    options = [(s.cheapest_cuts(partial(carry_costs, s), 0, _MOST_DIRECT_LEVELS), s) for s in slicers]
    (cost, cuts), slicer = min(options, key=lambda option: option[0])
    transforms = len(addition.target) ** 2
    share = _CARRIES_OF_A_PRODUCT_AT_MOST if factors_of(addition.terms) else _CARRIES_AT_MOST
    if len(cuts) > 2 and cost + transforms < share * (uncut + transforms):
        return Plan(cost + transforms, partial(with_carries, addition, slicer, cuts))
    return Plan(uncut + transforms, whole)
