"""Gates as the rows of an array, so that a stretch is cut out, mirrored and renumbered at numpy's speed."""

from collections.abc import Sequence
from itertools import chain
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from qasmgen.reader.matrices import X, inverse
from qasmgen.reader.program import Matrix, Primitive
from qasmgen.verification.budget import spend
from qasmgen.verification.proof.fields import Frame
from qasmgen.verification.proof.tree import Unproved
from qasmgen.verification.symbolic.erasure import ERASED

Rows = NDArray[np.int32]  # for each gate: its kind, its target, and two controls
Row = tuple[int, int, int, int]
Each = TypeVar("Each")
NO_WIRE = -1  # for a control that a gate lacks

# A kind is a number of controls and a matrix. The others are numbered as they come.
CX, CCX, NOT, ERASE = range(4)
_FIRST_KINDS = ((1, X), (2, X), (0, X), (0, ERASED))


class GateRows:
    def __init__(self, gates: Sequence[Primitive]) -> None:
        self._kinds = {kind: index for index, kind in enumerate(_FIRST_KINDS)}
        distinct, self._indices = _distinct(gates)  # equal lines share one gate
        self._rows = self._rows_of(distinct)
        inverses = [self._kind(controls, inverse(matrix)) for controls, matrix in list(self._kinds)]
        self._inverses = np.array(inverses, np.int32)
        self.matrices = [matrix for _, matrix in self._kinds]  # by kind

    def stretch(self, start: int, stop: int, backwards: bool, frames: tuple[Frame, Frame] = ((), ())) -> Rows:
        """Given the frames before and after it in the file, it starts and ends on plain bits."""
        rows = self._rows.take(self._indices[start:stop], axis=0)
        if any(frames):
            rows = np.concatenate([_frame_rows(frames[0])[::-1], rows, _frame_rows(frames[1])])
        if backwards:
            rows = rows[::-1].copy()
            rows[:, 0] = self._inverses.take(rows[:, 0])
        return rows

    def primitives(self, rows: Rows) -> list[Primitive]:
        kinds, targets, firsts, seconds = rows.T.tolist()
        controls = [
            () if first < 0 else (first,) if second < 0 else (first, second)
            for first, second in zip(firsts, seconds, strict=True)
        ]
        return list(map(Primitive, controls, targets, map(self.matrices.__getitem__, kinds)))

    def _rows_of(self, gates: Sequence[Primitive]) -> Rows:
        controls = [gate.controls for gate in gates]
        counts = np.fromiter(map(len, controls), np.int32, len(gates))
        if counts.max(initial=0) > 2:
            raise Unproved("a gate has more than two controls")
        matrices, indices = _distinct([gate.matrix for gate in gates])
        pairs, kinds = np.unique(3 * indices + counts, return_inverse=True)
        rows = np.full((len(gates), 4), NO_WIRE, np.int32)
        rows[:, 0] = np.take([self._kind(pair % 3, matrices[pair // 3]) for pair in pairs.tolist()], kinds)
        rows[:, 1] = [gate.target for gate in gates]
        rows[:, 2:][counts[:, None] > (0, 1)] = np.fromiter(chain.from_iterable(controls), np.int32)
        return rows

    def _kind(self, controls: int, matrix: Matrix) -> int:
        return self._kinds.setdefault((controls, matrix), len(self._kinds))


def _distinct(objects: Sequence[Each]) -> tuple[list[Each], NDArray[np.intp]]:
    """Each object once, by identity, and the index among those of each in the sequence."""
    identities = np.fromiter(map(id, objects), np.uintp, len(objects))
    distinct, indices = np.unique(identities, return_inverse=True)
    places = np.empty(len(distinct), np.intp)
    places[indices] = np.arange(len(objects))
    return list(map(objects.__getitem__, places.tolist())), indices


def _frame_rows(frame: Frame) -> Rows:
    size = sum(len(targets) for _, targets in frame)
    spend(size)
    rows, start = np.full((size, 4), NO_WIRE, np.int32), 0
    for controls, targets in frame:
        part = rows[start : (start := start + len(targets))]
        part[:, 0], part[:, 1], part[:, 2] = CX if controls else NOT, targets, controls or NO_WIRE
    if (rows[:, 1] == rows[:, 2]).any():
        raise Unproved("a frame of the outline is not reversible")
    return rows
