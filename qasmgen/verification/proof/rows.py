"""Gates as the rows of an array, so that a stretch is cut out, mirrored and renumbered at numpy's speed."""

from collections.abc import Sequence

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
NO_WIRE = -1  # for a control that a gate lacks

# A kind is a number of controls and a matrix. The others are numbered as they come.
CX, CCX, NOT, ERASE = range(4)
_FIRST_KINDS = ((1, X), (2, X), (0, X), (0, ERASED))


class GateRows:
    def __init__(self, gates: Sequence[Primitive]) -> None:
        self._kinds = {kind: index for index, kind in enumerate(_FIRST_KINDS)}
        distinct = dict(zip(map(id, gates), gates, strict=True))  # equal lines share one gate
        indices = {key: index for index, key in enumerate(distinct)}
        self._indices = np.fromiter(map(indices.__getitem__, map(id, gates)), np.int32, len(gates))
        self._rows = np.array(list(map(self._row, distinct.values())), np.int32).reshape(-1, 4)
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
        return [
            Primitive(() if first < 0 else (first,) if second < 0 else (first, second), target, matrix)
            for kind, target, first, second in rows.tolist()
            for matrix in [self.matrices[kind]]
        ]

    def _row(self, gate: Primitive) -> Row:
        controls, target, matrix = gate
        if len(controls) > 2:
            raise Unproved("a gate has more than two controls")
        first, second, *_ = (*controls, NO_WIRE, NO_WIRE)
        return self._kind(len(controls), matrix), target, first, second

    def _kind(self, controls: int, matrix: Matrix) -> int:
        return self._kinds.setdefault((controls, matrix), len(self._kinds))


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
