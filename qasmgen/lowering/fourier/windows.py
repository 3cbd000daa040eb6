"""A sum as one window, or, where the target starts at 0, as a row of narrow ones.

Each slice (slicing.py) then changes only a short stretch of wires: those below it are final, and those
above are still 0. An n-bit product takes about n² log n CX in place of n³, and no work wires.
"""

from collections.abc import Iterator
from dataclasses import replace

from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.lowering.fourier.lazy import Lazy, Store, held
from qasmgen.lowering.fourier.leaves import Fourier, PhaseSum, Xors
from qasmgen.lowering.fourier.slicing import Slicer
from qasmgen.lowering.fourier.stages import Stage, Style, Window, first_wire, transform_cost
from qasmgen.lowering.fourier.terms import Terms, each_changed, tally, total, without_constant, wrapped
from qasmgen.progress import report_progress


def row_costs(slicer: Slicer, walks: bool, start: int) -> Iterator[tuple[int, float]]:
    """Two-qubit gates for the window from this level to each place where it could stop."""
    low = slicer.edges[start]
    live = max(0, slicer.greatest[start].bit_length() - low)
    singles = pairs = skipped = widest = detours = 0
    for stop in range(start + 1, len(slicer.levels) + 1):
        edge, top = slicer.edges[stop - 1], slicer.greatest[stop].bit_length()
        bits, diagonal = slicer.levels[stop - 1].new_terms(low)
        singles, pairs, widest = singles + bits, pairs + diagonal, max(widest, diagonal)
        skipped += (bits + diagonal) * (edge - low)
        # Walks take diagonals two at a time, so an odd one costs double.
        odd = diagonal * ((stop - start) % 2)
        detours += odd
        is_last = stop == len(slicer.levels)
        if top >= slicer.width and not is_last:
            continue
        width = top - low
        visits = (singles + pairs) * width - skipped
        cost = visits + transform_cost(width, live) + transform_cost(width, width)
        if not walks:
            cost += 2 * pairs
        elif width > 1 or pairs:
            cost += width + live + min(2 * singles + width, visits) + (4 * widest + 3 * width) * (pairs > 0)
            cost += detours + (0 if is_last or not start else odd * (top - edge - 1))
        yield stop, cost


def row(addition: PhaseSum, slicer: Slicer, cuts: list[int], style: Style, store: Store) -> list[Stage]:
    stages: list[Stage] = []
    for done, piece in enumerate(slicer.slices(cuts, Store())):
        report_progress("Planning", done, len(cuts))
        is_last = done == len(cuts) - 1
        before, after = (slicer.greatest[cut].bit_length() for cut in (piece.start, piece.stop))
        part = replace(
            addition,
            target=addition.target[piece.low : max(piece.low + 1, after)],
            terms=piece.terms,
            live=max(0, before - piece.low),
            fits=addition.fits or not is_last,
            signed=addition.signed and is_last,
        )
        stages += one_window(part, style, store)
    return stages


def one_window(addition: PhaseSum, style: Style, store: Store) -> list[Stage]:
    """A sum of parities, less what plain flips can do and the low wires that it leaves alone."""
    wires, terms, unit, live = addition.target, held(addition.terms), addition.denominator, addition.live
    switch = addition.control
    keeps_sum = addition.fits and any(len(bits) > 1 for bits, _ in terms.items())
    flips: list[tuple[int | None, int]] = []
    if not keeps_sum:
        terms = held(wrapped(terms, unit << len(wires)))
        if switch is None and not addition.scaled:
            terms, top_bits = _without_top_flips(terms, unit << len(wires))
            flips += [(bit, wires[-1]) for bit in top_bits]
    low, constant, set_bits = len(wires), 0, 0
    for (coefficient, size), _ in tally(terms).items():
        if size:
            low, set_bits = min(low, first_wire(coefficient, unit)), set_bits | coefficient
        else:
            constant = coefficient
    if addition.scaled:
        low = 0
    elif constant and (constant % unit or first_wire(constant, unit) < live):
        low = min(low, first_wire(constant, unit))
    elif constant:  # its low bits land on wires that are 0
        flips += [(switch, wire) for index, wire in enumerate(wires[:low]) if constant // unit >> index & 1]
        constant -= constant % (unit << low)
    stages: list[Stage] = []
    if low < len(wires):
        shift = trailing_zeros(unit << low | set_bits | constant)
        window = Window(
            wires[low:],
            Fourier(wires[low:], max(0, live - low)),
            Fourier(wires[low:], len(wires) - low, addition.factor, addition.scaled),
            store.keep(each_changed(without_constant(terms), lambda coefficient: coefficient >> shift)),
            constant >> shift,
            unit << low >> shift,
            fits=keeps_sum and style.walks and switch is None,
            signed=addition.signed,
            switch=switch,
        )
        stages.append(window)
    return [*stages, Xors(flips)] if flips else stages


def _without_top_flips(terms: Terms, period: int) -> tuple[Terms, list[int]]:
    """A term that only flips the top wire needs no phases: it is a CX from each of its bits."""
    half = period // 2
    moved: dict[int, int] = {}
    for bits, coefficient in terms.items():
        if 2 * coefficient == period:
            for bit in bits:
                moved[bit] = moved.get(bit, 0) ^ half
    if not moved:
        return terms, []
    rest = Lazy(lambda: ((bits, c) for bits, c in terms.items() if c != half or not bits))
    for bits, _ in rest.items():  # a bit that has a phase anyway takes the half turn with it
        if len(bits) == 1 and bits[0] in moved:
            moved[bits[0]] *= -1
    kept = wrapped(total(rest, {(bit,): half for bit, share in moved.items() if share < 0}), period)
    return held(kept), [bit for bit, share in moved.items() if share > 0]
