"""The QFT in about one CX for each rotation, by walking each wire down a chain of the bits below it.

Wire j gets the phase y / 2^(j+1), as in Coppersmith's circuit (arXiv:quant-ph/0201067).
networks.py defines walks and chains.
A rotation of t between bits k and x is the phase t/2 on each of them, and -t/2 on k xor x.
"""

from collections.abc import Iterator

from qasmgen.circuit.gates import CX, NO_WIRE, Gate, P, flip, hadamard, phase
from qasmgen.lowering.fourier.cutoff import Cutoff
from qasmgen.lowering.fourier.leaves import Fourier


def walked_fourier(block: Fourier, turn: int, cutoff: Cutoff, switch: int | None) -> Iterator[Gate]:
    """m(m-1)/2 + m-1 CX on m wires.

    A wire is linked to the bit below before its Hadamard, and then counts as k xor that bit, so it
    enters the chain for nothing. The quarter turns undo the phases that this leaves.
    """
    wires, live, quarter = block.wires, block.live, turn >> 2
    weights = [block.weight(index) * turn for index in range(live)]
    for index, weight in enumerate(weights):
        yield phase(wires[index], (weight >> index + 2) - (weight >> len(wires) + 1))
    linked = live
    below = sum(weights)
    for j, wire in reversed(list(enumerate(wires))):
        start, low = min(j, live) - 1, cutoff.lowest_bit(block, j)
        for index in range(linked - 1, low, -1):
            yield phase(wires[index], -quarter)
            yield flip(wires[index - 1], wires[index])
            yield phase(wires[index], quarter)
            linked = index
        yield from hadamard(wire, switch, turn)
        correction = quarter if 0 < j < live else 0
        yield phase(wire, correction)
        for index in range(start, low - 1, -1):
            yield (P, NO_WIRE, wire, -weights[index] >> j + 2)
            yield (CX, wires[index], wire, 0)
        below -= weights[j] if j < live else 0
        yield phase(wire, (below >> j + 2) - correction)


def controlled_walked_fourier(block: Fourier, turn: int, cutoff: Cutoff) -> Iterator[Gate]:
    """Each wire walks down the chain, takes in the control, and walks back: two CX for each rotation."""
    wires, control, top = block.wires, block.control, len(block.wires) - 1
    assert control is not None
    at_one = [block.weight(index) * turn for index in range(top)]
    at_zero = [turn << index if block.scaled else 0 for index in range(top)]
    plain = [(one + zero) >> 1 for one, zero in zip(at_one, at_zero, strict=True)]
    crossed = [(zero - one) >> 1 for one, zero in zip(at_one, at_zero, strict=True)]  # on bit xor control
    for index, wire in enumerate(wires[:top]):
        plain_half, crossed_half = ((w >> index + 2) - (w >> top + 2) for w in (plain[index], crossed[index]))
        yield from (phase(wire, plain_half), phase(control, -crossed_half))
        yield from (flip(control, wire), phase(wire, crossed_half), flip(control, wire))
    yield from (flip(wires[index + 1], wires[index]) for index in range(top - 1))
    for j in range(top, -1, -1):
        wire = wires[j]
        if 0 < j < top:
            yield flip(wire, wires[j - 1])  # frees the next bit from the chain
        yield from hadamard(wire, None if block.scaled else control, turn)
        if j:
            bits = range(cutoff.lowest_bit(block, j), j)
            for index in reversed(bits):
                yield from (flip(wires[index], wire), phase(wire, -plain[index] >> j + 2))
            yield flip(control, wire)
            for index in bits:
                yield from (phase(wire, -crossed[index] >> j + 2), flip(wires[index], wire))
            yield from (phase(wire, sum(crossed[:j]) >> j + 2), flip(control, wire))
            yield phase(wire, sum(plain[:j]) >> j + 2)
