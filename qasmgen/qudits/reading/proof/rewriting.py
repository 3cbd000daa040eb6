"""A file's steps in the form that a proof reads: forwards, and with each of the paper's gates whole.

A sum of qudits is a permutation, and also a phase gate between Fourier gates. The swaps of a transform are
read as the first, and arithmetic as the second.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from qasmgen.arithmetic.operation import Operation, Transform
from qasmgen.qudits.limits import MAX_AMPLITUDES
from qasmgen.qudits.reading.fusion import fused, multiplied
from qasmgen.qudits.reading.state import Effort
from qasmgen.qudits.reading.steps import (
    NEGLIGIBLE,
    Dense,
    Diagonal,
    Permutation,
    Step,
    fourier_matrix,
    inverse,
    turned,
)


def rewritten(
    paragraphs: Iterable[Iterable[Step]], dimensions: Sequence[int], operation: Operation, effort: Effort
) -> list[Step]:
    if is_transform := isinstance(operation.function, Transform):
        paragraphs = (_with_sums(steps, dimensions) for steps in paragraphs)
    whole = chain.from_iterable(multiplied(steps, dimensions, effort) for steps in paragraphs)
    steps = fused(whole if is_transform else _without_sums(whole, dimensions), dimensions, effort)
    return _with_early_shifts([inverse(step) for step in reversed(steps)] if operation.inverse else steps)


def _with_early_shifts(steps: Sequence[Step]) -> list[Step]:
    """A digit with no path of its own must be on its wire by the time that the next digit closes."""
    latest: dict[int, int] = {}
    places = []
    for index, step in enumerate(steps):
        if len(step.wires) > 1 or isinstance(step, Dense):
            latest |= dict.fromkeys(step.wires, index)
        places.append(latest.get(step.wires[0], -1))
    return [steps[index] for index in sorted(range(len(steps)), key=places.__getitem__)]


def _without_sums(steps: Iterable[Step], dimensions: Sequence[int]) -> Iterator[Step]:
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


def _with_sums(steps: Iterable[Step], dimensions: Sequence[int]) -> Iterator[Step]:
    """The other way, for two qudits."""
    waiting: list[Step] = []
    for step in steps:
        waiting.append(step)
        if joined := _as_permutation(waiting, dimensions):
            yield from joined
            waiting = []
        elif len(waiting) == 3:
            yield waiting.pop(0)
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
