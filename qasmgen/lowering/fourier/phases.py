"""The middle of a window: wire j, in the Fourier basis, gets each parity's coefficient over 2^(j+1)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from qasmgen.arithmetic.expansion import Bits
from qasmgen.circuit.gates import CP, GLOBAL, NO_WIRE, Gate, P, flip, phase
from qasmgen.lowering.fourier.cutoff import Cutoff
from qasmgen.lowering.fourier.lazy import batches
from qasmgen.lowering.fourier.networks import Owner, find_networks
from qasmgen.lowering.fourier.stages import Window
from qasmgen.lowering.fourier.walks import visit_in_place, walk, walk_rings


def walked_phases(window: Window, turn: int, cutoff: Cutoff, owner: Owner) -> Iterator[Gate]:
    """The phase t·k·p is -t/2 on k xor p, which needs a walk, and t/2 on each of k and p.

    About one CX for each rotation, and one more for each parity unless the window `fits`.
    """
    wires, step = window.wires, turn // window.unit
    blank = window.opening is not None and window.opening.live == 0 and window.switch is None
    arriving = [0] * (len(wires) + 1)  # the sum of the coefficients that start at each wire
    for index, terms in enumerate(batches(window.terms)):
        spans = _spans(window, terms, cutoff)
        yield from _walks(window, terms, spans, step, owner, blank and not index)
        if window.rings:  # wire 0 takes all of its half turns as one
            spare, quarter = window.rings.odd_terms, turn >> 2
            yield from (flip(spare, wires[0]), phase(wires[0], -quarter), flip(spare, wires[0]))
            yield from (phase(spare, quarter), phase(wires[0], quarter))
            spans = {bits: span if span.start else span[1:] for bits, span in spans.items()}
        for bits, span in spans.items():
            arriving[span.start] += terms[bits]
        yield from _phases_on_parities(window, terms, spans, turn, owner)
    total = 2 * window.constant
    for j, wire in enumerate(wires):
        total += arriving[j]
        yield phase(wire, total * step >> j + 2)


def _walks(
    window: Window, terms: dict[Bits, int], spans: dict[Bits, range], step: int, owner: Owner, blank: bool
) -> Iterator[Gate]:
    wires = window.wires
    angles = {bits: -coefficient * step for bits, coefficient in terms.items()}

    def visit(j: int, bits: Bits) -> Iterable[Gate]:
        return ((P, NO_WIRE, wires[j], angles[bits] >> j + 2),)

    if window.rings:
        return walk_rings(wires, window.rings, spans, visit)
    visitors = {bits: (1 << span.stop) - (1 << span.start) for bits, span in spans.items() if span}
    return walk(wires, find_networks(visitors, owner, window.tactics), visit, blank)


def _phases_on_parities(
    window: Window, terms: dict[Bits, int], spans: dict[Bits, range], turn: int, owner: Owner
) -> Iterator[Gate]:
    """The halves t/2 on each parity, summed over the wires, less what `phases_on_number` gives."""
    step, given = turn // window.unit, (turn >> len(window.wires) + 1) + _rate(window, turn)
    angles: dict[Bits, int] = defaultdict(int)
    for bits, span in spans.items():
        angle = (terms[bits] * step >> span.start + 1) - terms[bits] * given // window.unit
        for subset in [(bit,) for bit in bits] if angle % turn == turn >> 1 else [bits]:
            angles[subset] += angle  # a half turn on a parity is one on each of its bits
    needed = [bits for bits, angle in angles.items() if angle % turn]
    if window.rings:  # then only half turns on single bits are left
        return (phase(wire, turn >> 1) for wire in window.rings.holders(bit for (bit,) in needed))
    return visit_in_place(needed, lambda wire, bits: (phase(wire, angles[bits]),), owner)


def _rate(window: Window, turn: int) -> int:
    """The phase that the window's own wires take for each 1 that their number gains."""
    width = len(window.wires)
    if window.fits:
        return (turn >> (2 if window.rings else 1)) - (turn >> width + 1)
    return (turn >> width + window.above + 1) - (turn >> width + 1)


def phases_on_number(window: Window, turn: int) -> tuple[list[Gate], list[Gate]]:
    """One-qubit gates before and after a window, which stand in for phases on its terms or its carry.

    On w wires, each parity needs (1 - 2^-w)/2 turns times its coefficient, up to half turns. Where the sum
    fits, the parities add up to the new number minus the old, so the window's wires can take that phase.
    Where it does not, they add up to 2^w times the carry more, which gives the phase that a `Carry` needs.
    """
    rate = _rate(window, turn)
    if not (rate and window.opening and window.closing):
        return [], []
    weights = [window.closing.weight(index) for index in range(len(window.wires))]
    weights[-1] *= -1 if window.signed else 1
    before = [phase(wire, -rate << index) for index, wire in enumerate(window.wires[: window.opening.live])]
    after = [phase(wire, rate * weight) for wire, weight in zip(window.wires, weights, strict=True)]
    return before, [*after, (GLOBAL, NO_WIRE, window.wires[0], -rate * window.constant // window.unit)]


def controlled_phases(window: Window, turn: int, cutoff: Cutoff, owner: Owner) -> Iterator[Gate]:
    """For the cp basis: each parity is made once, and controls a phase on each wire."""
    wires, step = window.wires, turn // window.unit

    def gates(terms: dict[Bits, int]) -> Iterator[Gate]:
        spans = _spans(window, terms, cutoff)

        def visit(carrier: int, bits: Bits) -> Iterable[Gate]:
            angle = terms[bits] * step
            return ((CP, carrier, wires[j], angle >> j + 1) for j in reversed(spans[bits]))

        return visit_in_place([bits for bits, span in spans.items() if span], visit, owner)

    yield from (phase(wire, window.constant * step >> j + 1) for j, wire in enumerate(wires))
    for terms in batches(window.terms):
        yield from gates(terms)


def _spans(window: Window, terms: dict[Bits, int], cutoff: Cutoff) -> dict[Bits, range]:
    """The wires that each parity is sent to."""
    spans = {coefficient: cutoff.span(window, coefficient) for coefficient in set(terms.values())}
    return {bits: spans[coefficient] for bits, coefficient in terms.items()}
