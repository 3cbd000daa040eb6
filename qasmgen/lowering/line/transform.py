"""The QFT on a line in its own order: n² - 1 CX with the final swaps, and n² - n without.

Bit j is x[j] before its Hadamard and y[j] after it. A rotation between y[j] and x[i] is a phase on each, and
one on y[j] ⊕ x[i]. The wires hold the differences x[i] ⊕ x[i-1], so each such parity takes 2 CX. Where y[j]
walks down the line, the order is reversed, as the swaps ask (Klaver and others, arXiv:2408.10907). Where a
ladder copies it down, the order is kept.

H is a root of X between two S gates, which join the phases on single bits at the two ends of the circuit.
"""

from collections.abc import Iterator

from qasmgen.circuit.gates import Gate, flip, phase
from qasmgen.circuit.words import Wires
from qasmgen.lowering.line.ladders import differences, ladder, root_of_x


def transform_turn(wires: Wires) -> int:
    return 2 << len(wires)


def transform(wires: Wires, swaps: bool) -> Iterator[Gate]:
    """For two wires or more."""
    size, turn = len(wires), transform_turn(wires)
    last_root = root_of_x(wires[-1], range(size - 1))

    def rotation(j: int, i: int, place: int) -> Gate:
        """That place holds y[j] ⊕ x[i]."""
        return phase(wires[place], -turn >> j - i + 2)

    yield from (phase(wire, turn // 2 - (turn >> size + 1 - i)) for i, wire in enumerate(wires))
    yield from (*differences(wires), last_root)
    if swaps:
        for j in reversed(range(1, size)):
            for i in reversed(range(j)):
                place = size - j + i
                yield from (rotation(j, i, place), flip(wires[place], wires[place - 1]))
                yield from ladder(wires[place : place + 2])
            yield last_root
        yield from ladder(wires)
    else:
        for j in reversed(range(2, size)):
            yield rotation(j, j - 1, j)
            for i in reversed(range(j - 1)):
                yield from (flip(wires[i + 2], wires[i + 1]), rotation(j, i, i + 1))
            yield from (root_of_x(wires[j], range(2)), *differences(wires[j:0:-1]))
        yield from (rotation(1, 0, 1), *ladder(wires), root_of_x(wires[0], range(0)))
    ends = wires[::-1] if swaps else wires
    yield from (phase(wire, turn // 2 - (turn >> j + 2)) for j, wire in enumerate(ends))
