"""A number held as the differences x[i] ⊕ x[i-1], which suits a line.

One flip complements the whole number, and a ladder of CX gates carries a far bit across it.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, starmap

from qasmgen.circuit.gates import NO_WIRE, Gate, H, Passage, flip, phase
from qasmgen.circuit.outline import Entry

_ROOT = "root of x"


def ladder(wires: Sequence[int]) -> list[Gate]:
    """Turns differences into bits."""
    return list(starmap(flip, pairwise(wires)))


def differences(wires: Sequence[int]) -> list[Gate]:
    return ladder(wires)[::-1]


def root_of_x(wire: int, places: range) -> Gate:
    """S†·H·S†, which commutes with X. So it acts on a bit that only this wire holds, whatever else it holds.

    The wires at those places hold the rest between them, which `verify` needs to be told.
    """
    return (_ROOT, places.start, wire, 1 + len(places))


def with_roots(gates: Passage, turn: int) -> Iterator[Passage | Entry]:
    """Spells out each root of X, or its inverse, after a note such as `x(0,4)` with its range of places."""
    for is_root, group in groupby(gates, lambda gate: gate[0] == _ROOT):
        if not is_root:
            yield group
            continue
        for _, start, wire, signed_size in group:
            if abs(signed_size) > 1:
                yield Entry(0, "routed", moves=f"x({start},{start + abs(signed_size) - 1})")
            quarter = phase(wire, turn // (-4 if signed_size > 0 else 4))
            yield (quarter, (H, NO_WIRE, wire, 0), quarter)
