"""The paper's circuits, one controlled phase for each rotation."""

from collections.abc import Iterable, Iterator

from qasmgen.circuit.gates import CP, Gate, flip, hadamard, phase
from qasmgen.lowering.fourier.cutoff import Cutoff
from qasmgen.lowering.fourier.leaves import Fourier, PhaseSum
from qasmgen.lowering.fourier.stages import Window, first_wire
from qasmgen.lowering.fourier.terms import (
    constant_of,
    doubled_parities_times,
    parity_form,
    products_times,
    without_constant,
    wrapped,
)


def textbook_window(addition: PhaseSum) -> Window:
    """y + f = QFT⁻¹ · exp(2πi·f·k / 2^w) · QFT y, as in the paper (arXiv:1411.5949), in n³ rotations."""
    wires, terms, unit = addition.target, addition.terms, addition.denominator
    if addition.parities and addition.control is not None:
        terms, unit = doubled_parities_times(terms, addition.control), 2 * unit
    else:
        terms = products_times(terms, addition.control)
    terms = wrapped(terms, unit << len(wires))
    opening, closing = (
        Fourier(wires, len(wires)),
        Fourier(wires, len(wires), addition.factor, addition.scaled),
    )
    return Window(
        wires, opening, closing, without_constant(terms), constant_of(terms), unit, addition.parities
    )


def textbook_fourier(block: Fourier, turn: int, cutoff: Cutoff, switch: int | None) -> Iterator[Gate]:
    wires, control = block.wires, block.control
    weights = [block.weight(index) * turn for index in range(block.live)]
    # Half of what the control adds to each weight: 2·c·k = c + k - (c xor k).
    halves = [weight - (turn << index if block.scaled else 0) >> 1 for index, weight in enumerate(weights)]
    owed_to_control = [0] * len(wires)
    for j, wire in reversed(list(enumerate(wires))):
        bits = range(min(j, block.live) - 1, cutoff.lowest_bit(block, j) - 1, -1)
        if control is None:
            yield from hadamard(wire, switch, turn)
            yield from ((CP, wires[index], wire, weights[index] >> j + 1) for index in bits)
            continue
        yield (CP, control, wire, owed_to_control[j])
        yield from hadamard(wire, None if block.scaled else control, turn)
        if bits:
            yield from ((CP, wires[index], wire, weights[index] - halves[index] >> j + 1) for index in bits)
            yield flip(control, wire)
            for index in bits:
                yield (CP, wires[index], wire, -halves[index] >> j + 1)
                owed_to_control[index] += halves[index] >> j + 1
            yield flip(control, wire)


def textbook_phases(window: Window, turn: int, cutoff: Cutoff) -> Iterator[Gate]:
    """Every term on every wire, in turn. A doubly controlled phase is three controlled ones and two CX."""
    if window.constant:
        reached = range(first_wire(window.constant, window.unit), len(window.wires))
        yield from (phase(window.wires[j], window.constant * turn // window.unit >> j + 1) for j in reached)
    for bits, coefficient in window.terms.items():
        angle = coefficient * turn // window.unit
        parities, unit = ({bits: 1}, 1) if window.parities else parity_form({bits: 1})
        for j in cutoff.span(window, coefficient):
            for (*others, carrier), sign in parities.items():
                gather = [flip(other, carrier) for other in others]
                yield from (*gather, (CP, carrier, window.wires[j], sign * angle // unit >> j + 1), *gather)


def without_controlled_phases(gates: Iterable[Gate], turn: int) -> Iterator[Gate]:
    for gate in gates:
        kind, control, target, angle = gate
        if kind != CP:
            yield gate
        elif angle % turn:
            half, cx = angle >> 1, flip(control, target)
            yield from (phase(control, half), cx, phase(target, -half), cx, phase(target, half))
