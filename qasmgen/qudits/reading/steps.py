"""What gates do, as tables. In a matrix, the first wire is the highest digit."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Levels = NDArray[np.intp]
Amplitudes = NDArray[np.complex128]

NEGLIGIBLE = 1e-13  # an entry of a unitary that is only rounding error


class Diagonal(NamedTuple):
    wires: tuple[int, ...]
    phases: Amplitudes  # an axis for each wire


class Permutation(NamedTuple):
    wires: tuple[int, ...]
    images: tuple[Levels, ...]  # each wire's new level, with an axis for each wire


class Dense(NamedTuple):
    wires: tuple[int, ...]
    matrix: Amplitudes


Step = Diagonal | Permutation | Dense


def shift(wire: int, dimension: int, amount: int) -> Permutation:
    return Permutation((wire,), ((np.arange(dimension) + amount % dimension) % dimension,))


def inverse(step: Step) -> Step:
    if isinstance(step, Diagonal):
        return Diagonal(step.wires, step.phases.conj())
    if isinstance(step, Dense):
        return Dense(step.wires, step.matrix.conj().T)
    shape = step.images[0].shape
    sources = np.argsort(np.ravel_multi_index(step.images, shape), axis=None)
    return Permutation(step.wires, np.unravel_index(sources.reshape(shape), shape))


def turned(turns: Any) -> Amplitudes:
    return np.asarray(np.exp(2j * np.pi * np.asarray(turns, dtype=float)))


def fourier_matrix(dimension: int, levels: int) -> Amplitudes:
    """The Fourier gate on a qudit's lowest levels."""
    matrix = np.eye(dimension, dtype=complex)
    matrix[:levels, :levels] = turned(np.outer(range(levels), range(levels)) % levels / levels) / levels**0.5
    return matrix


def steps_of(wires: tuple[int, ...], shape: tuple[int, ...], matrix: Amplitudes) -> list[Step]:
    """A unitary as the simplest kinds of step that it can be."""
    present = np.abs(matrix) > NEGLIGIBLE
    if np.count_nonzero(present) != len(matrix):
        return [Dense(wires, matrix)]
    rows, columns = present.argmax(axis=0), np.arange(len(matrix))
    phases = matrix[rows, columns]
    steps: list[Step] = []
    if np.abs(phases - 1).max() > NEGLIGIBLE:
        steps.append(Diagonal(wires, phases.reshape(shape)))
    if (rows != columns).any():
        steps.append(Permutation(wires, np.unravel_index(rows.reshape(shape), shape)))
    return steps
