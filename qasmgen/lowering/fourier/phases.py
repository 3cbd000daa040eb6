"""The middle of a window: wire j, in the Fourier basis, gets each parity's coefficient over 2^(j+1)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from qasmgen.arithmetic.expansion import Bits
from qasmgen.circuit.gates import CP, GLOBAL, NO_WIRE, Gate, P, phase
from qasmgen.lowering.fourier.cutoff import Cutoff
from qasmgen.lowering.fourier.networks import Owner, find_networks
from qasmgen.lowering.fourier.stages import Window
from qasmgen.lowering.fourier.walks import visit_in_place, walk


def walked_phases(window: Window, turn: int, cutoff: Cutoff, owner: Owner) -> Iterator[Gate]:
    """The phase t·k·p is -t/2 on k xor p, which needs a walk, and t/2 on each of k and p."""
    wires, width = window.wires, len(window.wires)
    angles = _angles(window, turn)
    spans = _spans(window, cutoff)
    visitors = {bits: (1 << span.stop) - (1 << span.start) for bits, span in spans.items() if span}

    def visit(j: int, bits: Bits) -> Iterable[Gate]:
        return ((P, NO_WIRE, wires[j], -angles[bits] >> j + 2),)

    networks = find_networks(visitors, owner, window.tactics)
    yield from walk(wires, networks, visit, blank=window.opening.live == 0 and window.switch is None)
    arriving = [0] * (width + 1)
    on_inputs: dict[Bits, int] = defaultdict(int)
    for bits, span in spans.items():
        angle = angles[bits]
        arriving[span.start] += angle
        owed = (angle >> span.start + 1) - (angle >> (1 if window.repaid else width + 1))
        for subset in [(bit,) for bit in bits] if owed % turn == turn >> 1 else [bits]:
            on_inputs[subset] += owed  # a half turn on a parity is one on each of its bits
    total = 2 * angles.get((), 0)
    for j, wire in enumerate(wires):
        total += arriving[j]
        yield phase(wire, total >> j + 2)
    owing = [bits for bits, angle in on_inputs.items() if angle % turn]
    yield from visit_in_place(owing, lambda wire, bits: (phase(wire, on_inputs[bits]),), owner)


def repayment(window: Window, turn: int) -> tuple[list[Gate], list[Gate]]:
    """The gates before and after a repaid window.

    Its parities are owed the phase r times their coefficients, with r = (1 - 2^-width) / 2. Since they sum
    to the new number minus the old, the window's own wires can take that phase, one qubit at a time.
    """
    if not window.repaid:
        return [], []
    width = len(window.wires)
    rate = (turn >> 1) - (turn >> width + 1)
    weights = [window.closing.weight(index) for index in range(width)]
    weights[-1] *= -1 if window.signed else 1
    before = [phase(wire, -rate << index) for index, wire in enumerate(window.wires[: window.opening.live])]
    after = [phase(wire, rate * weight) for wire, weight in zip(window.wires, weights, strict=True)]
    return before, [
        *after,
        (GLOBAL, NO_WIRE, window.wires[0], -rate * window.terms.get((), 0) // window.unit),
    ]


def controlled_phases(window: Window, turn: int, cutoff: Cutoff, owner: Owner) -> Iterator[Gate]:
    """For the cp basis: each parity is made once, and controls a phase on each wire."""
    angles = _angles(window, turn)
    spans = _spans(window, cutoff)

    def visit(carrier: int, bits: Bits) -> Iterable[Gate]:
        return ((CP, carrier, window.wires[j], angles[bits] >> j + 1) for j in reversed(spans[bits]))

    yield from (phase(wire, angles.get((), 0) >> j + 1) for j, wire in enumerate(window.wires))
    yield from visit_in_place([bits for bits, span in spans.items() if span], visit, owner)


def _angles(window: Window, turn: int) -> dict[Bits, int]:
    step = turn // window.unit
    return {bits: coefficient * step for bits, coefficient in window.terms.items()}


def _spans(window: Window, cutoff: Cutoff) -> dict[Bits, range]:
    """The wires that each parity is sent to."""
    spans = {c: cutoff.span(window, c) for c in set(window.terms.values())}
    return {bits: spans[coefficient] for bits, coefficient in window.terms.items() if bits}
