"""A number held as the differences x[i] ⊕ x[i-1], which suits a line.

One flip complements the whole number, and a ladder of CX gates carries a far bit across it.
"""

from collections.abc import Sequence
from itertools import pairwise, starmap

from qasmgen.circuit.gates import Gate, flip


def ladder(wires: Sequence[int]) -> list[Gate]:
    """Turns differences into bits."""
    return list(starmap(flip, pairwise(wires)))


def differences(wires: Sequence[int]) -> list[Gate]:
    return ladder(wires)[::-1]
