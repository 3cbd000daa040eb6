"""What a run of many basis inputs gives, and those inputs as arrays of bits."""

from collections.abc import Callable, Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bits = NDArray[np.uint8]
Keys = NDArray[np.uint64]

# Hears of each gate with several controls: its index, and the inputs that meet each control, a bit apiece.
Watcher = Callable[[int, list[int]], None]


class Readings(NamedTuple):
    """Each input's output is size·exp(i·phase)·|found⟩, a rest at right angles, and an unknown part."""

    found: list[int]
    size: Floats
    phase: Floats
    rest: Floats  # the norm of the rest
    doubt: Floats  # the most that the unknown part's norm can be
    erased: Keys  # the XOR of the keys of the erasures that met a 1


def erasure_key(index: int) -> np.uint64:
    """Two inputs whose erasures differ have the same XOR of keys only once in 2^64."""
    return np.uint64(int.from_bytes(blake2b(str(index).encode(), digest_size=8).digest()))


def unpacked(states: Sequence[int], width: int) -> Bits:
    """A row for each wire."""
    length = -(-width // 8)
    data = np.frombuffer(b"".join(state.to_bytes(length, "little") for state in states), np.uint8)
    return np.unpackbits(data.reshape(-1, length), axis=1, count=width, bitorder="little").T.copy()


def packed(bits: Bits) -> list[int]:
    rows = np.packbits(bits.T, axis=1, bitorder="little")
    data, length = rows.tobytes(), rows.shape[1]
    return [int.from_bytes(data[at : at + length], "little") for at in range(0, len(data), length)]


def transposed(rows: Sequence[int], width: int) -> list[int]:
    """Bit i of row j becomes bit j of row i."""
    return packed(unpacked(rows, width).T)
