"""What a run of many basis inputs gives, and those inputs as arrays of bits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bits = NDArray[np.uint8]


class Readings(NamedTuple):
    """Each input's output is size·exp(i·phase)·|found⟩, a rest at right angles, and an unknown part."""

    found: list[int]
    size: Floats
    phase: Floats
    rest: Floats  # the norm of the rest
    doubt: Floats  # the most that the unknown part's norm can be


def unpacked(states: Sequence[int], width: int) -> Bits:
    """A row for each wire."""
    length = -(-width // 8)
    data = np.frombuffer(b"".join(state.to_bytes(length, "little") for state in states), np.uint8)
    return np.unpackbits(data.reshape(-1, length), axis=1, count=width, bitorder="little").T.copy()


def packed(bits: Bits) -> list[int]:
    rows = np.packbits(bits.T, axis=1, bitorder="little")
    data, length = rows.tobytes(), rows.shape[1]
    return [int.from_bytes(data[at : at + length], "little") for at in range(0, len(data), length)]
