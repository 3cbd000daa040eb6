"""Multiplies neighbouring steps together, so that the simulator meets phase gates and not their parts.

DITQASM spells one phase gate as sums, shifts and `ls`. One by one, those entangle qudits for a moment.
"""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from qasmgen.errors import NoAnswerError
from qasmgen.qudits.limits import MAX_AMPLITUDES
from qasmgen.qudits.reading.state import Effort
from qasmgen.qudits.reading.steps import (
    NEGLIGIBLE,
    Amplitudes,
    Dense,
    Diagonal,
    Levels,
    Permutation,
    Step,
    steps_of,
)

_MOST_LEVELS = 4096  # of the qudits of one fused step
_MOST_ENTRIES = 8 * MAX_AMPLITUDES  # in all the tables that are kept


def fused(steps: Iterable[Step], dimensions: Sequence[int], effort: Effort) -> list[Step]:
    merged = _kept(_merged(steps, dimensions, effort))
    return _kept(_collapsed(merged, dimensions, effort))


def multiplied(steps: Iterable[Step], dimensions: Sequence[int], effort: Effort) -> list[Step]:
    """As one phase gate and some shifts, if that is what they come to."""
    merged, run = _kept(_merged(steps, dimensions, effort)), _Run(dimensions)
    size = math.prod(dimensions[wire] for wire in {wire for step in merged for wire in step.wires})
    for step in merged:
        if isinstance(step, Dense) or size > _MOST_LEVELS:
            return fused(merged, dimensions, effort)
        effort.spend(size * len(step.wires))
        run = run.then(step)
    return list(run.steps()) if merged and run.is_local else merged


def _kept(steps: Iterable[Step]) -> list[Step]:
    kept, room = [], _MOST_ENTRIES
    counted = set()  # gates of one kind share their table
    for step in steps:
        kept.append(step)
        if id(step[1]) not in counted:
            counted.add(id(step[1]))
            if (room := room - np.size(step[1])) < 0:
                raise NoAnswerError("This circuit's gates are too large to hold. Use smaller dimensions.")
    return kept


def _merged(steps: Iterable[Step], dimensions: Sequence[int], effort: Effort) -> Iterator[Step]:
    """Joins each run of one-qudit steps, and each run of permutations of the same qudits."""
    waiting: dict[int, Amplitudes] = {}
    last: Step | None = None
    for step in steps:
        wires = step.wires
        if len(wires) == 1:
            dimension = dimensions[wires[0]]
            effort.spend(dimension**2 * (1 + dimension // 32 * isinstance(step, Dense)))
            waiting[wires[0]] = _times(step, waiting.get(wires[0], np.eye(dimension, dtype=complex)))
            continue
        effort.spend(math.prod(dimensions[wire] for wire in wires))
        before = [s for w in wires if w in waiting for s in steps_of((w,), (dimensions[w],), waiting.pop(w))]
        if (
            not before
            and isinstance(step, Permutation)
            and isinstance(last, Permutation)
            and last.wires == wires
        ):
            last = Permutation(wires, tuple(image[last.images] for image in step.images))
            continue
        yield from [last, *before] if last else before
        last = step
    yield from [last] if last else []
    for wire, matrix in waiting.items():
        yield from steps_of((wire,), (dimensions[wire],), matrix)


def _times(step: Step, matrix: Amplitudes) -> Amplitudes:
    if isinstance(step, Dense):
        return step.matrix @ matrix
    return step.phases[:, None] * matrix if isinstance(step, Diagonal) else matrix[np.argsort(step.images[0])]


def _collapsed(steps: Sequence[Step], dimensions: Sequence[int], effort: Effort) -> Iterator[Step]:
    """Replaces each run that leaves no qudit's level depending on another's by its phases and shifts."""
    start = 0
    while start < len(steps):
        run, end = _Run(dimensions), start + 1
        best: _Run | None = None
        aside: list[Step] = []  # steps on qudits that the run has not met yet
        for index in range(start, len(steps) if len(steps[start].wires) > 1 else start):
            step = steps[index]
            new = [wire for wire in step.wires if wire not in run.levels]
            if len(step.wires) == 1 and new and not best:
                aside.append(step)
                continue
            size = run.phases.size * math.prod(dimensions[wire] for wire in new)
            if isinstance(step, Dense) or (new and best) or size > _MOST_LEVELS:
                break
            effort.spend(size * len(step.wires))
            run = run.then(step)
            if run.is_local:
                best, end = run, index + 1
        yield from [*aside, *best.steps()] if best else [steps[start]]
        start = end


class _Run:
    """What some steps do to each combination of their qudits' levels."""

    def __init__(self, dimensions: Sequence[int]) -> None:
        self._dimensions = dimensions
        self.levels: dict[int, Levels] = {}  # an axis for each wire, in this order
        self.phases: Amplitudes = np.ones((), dtype=complex)
        self.is_local = True

    def then(self, step: Diagonal | Permutation) -> "_Run":
        run = _Run(self._dimensions)
        run.levels, run.phases, run.is_local = dict(self.levels), self.phases, self.is_local
        for wire in step.wires:
            if wire not in run.levels:
                run._widen(wire)
        at = tuple(run.levels[wire] for wire in step.wires)
        if isinstance(step, Diagonal):
            run.phases = run.phases * step.phases[at]
            return run
        run.levels |= {wire: image[at] for wire, image in zip(step.wires, step.images, strict=True)}
        if len(step.wires) > 1:
            run.is_local = all(
                (level == _along(level, axis)).all() for axis, level in enumerate(run.levels.values())
            )
        return run

    def steps(self) -> Iterator[Step]:
        wires, phases = list(self.levels), self.phases
        for axis in reversed(range(len(wires))):  # a qudit that was only borrowed drops out
            if len(wires) > 1 and np.abs(phases - phases.take([0], axis)).max() < NEGLIGIBLE:
                phases = phases.take([0], axis).squeeze(axis)
                del wires[axis]
        yield Diagonal(tuple(wires), phases)
        for axis, (wire, level) in enumerate(self.levels.items()):
            image = _along(level, axis).ravel()
            if (image != np.arange(len(image))).any():
                yield Permutation((wire,), (image,))

    def _widen(self, wire: int) -> None:
        shape = (*self.phases.shape, self._dimensions[wire])
        self.phases = np.broadcast_to(self.phases[..., None], shape)
        self.levels = {held: np.broadcast_to(level[..., None], shape) for held, level in self.levels.items()}
        self.levels[wire] = np.broadcast_to(np.arange(shape[-1]), shape)


def _along(table: Levels, axis: int) -> Levels:
    """The table where every other qudit is at level 0."""
    return table[tuple(slice(None) if other == axis else slice(1) for other in range(table.ndim))]
