"""A sum of qudits as a permutation, or as a phase gate between Fourier gates, whichever a proof needs."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from qasmgen.qudits.limits import MAX_AMPLITUDES
from qasmgen.qudits.reading.steps import (
    NEGLIGIBLE,
    Dense,
    Diagonal,
    Permutation,
    Step,
    fourier_matrix,
    turned,
)


def without_sums(steps: Iterable[Step], dimensions: Sequence[int]) -> Iterator[Step]:
    """Each step that adds a function of other qudits to one, as phases."""
    for step in steps:
        if not isinstance(step, Permutation) or len(step.wires) == 1:
            yield step
            continue
        grid = np.indices(step.images[0].shape)
        moved = [axis for axis, image in enumerate(step.images) if (image != grid[axis]).any()]
        for axis in moved[:1]:
            wire, size = step.wires[axis], dimensions[step.wires[axis]]
            added = (step.images[axis] - grid[axis]) % size
            if len(moved) > 1 or (added != added.take([0], axis)).any():
                yield step
                continue
            fourier = fourier_matrix(size, size)
            phases = Diagonal(step.wires, turned(added * grid[axis] % size / size))
            yield from (Dense((wire,), fourier), phases, Dense((wire,), fourier.conj()))


def with_sums(steps: Iterable[Step], dimensions: Sequence[int]) -> Iterator[Step]:
    """The other way, for two qudits."""
    waiting: list[Step] = []
    for step in steps:
        waiting.append(step)
        if len(waiting) == 3:
            if joined := _as_permutation(waiting, dimensions):
                waiting = [*joined]
            yield from waiting[: len(waiting) if joined else 1]
            waiting = [] if joined else waiting[1:]
    yield from waiting


def _as_permutation(steps: Sequence[Step], dimensions: Sequence[int]) -> list[Step]:
    match steps:
        case [Dense((wire,), first), Diagonal((_, _) as wires, phases), Dense((same,), last)] if (
            wire == same and wire in wires and phases.size * dimensions[wire] <= MAX_AMPLITUDES
        ):
            other, table = (wires[0], phases) if wire == wires[1] else (wires[1], phases.T)
            matrices = last @ (table[:, :, None] * first)  # one for each level of the other qudit
            if np.count_nonzero(np.abs(matrices) > NEGLIGIBLE) == table.size:
                images = np.abs(matrices).argmax(axis=1)
                kept = np.indices(images.shape)[0]
                return [
                    Diagonal((other, wire), matrices.sum(axis=1)),
                    Permutation((other, wire), (kept, images)),
                ]
    return []
