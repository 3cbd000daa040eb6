"""One-qubit matrices as phases, flips and Hadamards. Angles are in turns."""

import cmath
import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qasmgen.reader.matrices import H, X, inverse, phase, product
from qasmgen.reader.program import Matrix

_NEAR = 1e-3  # radians: a matrix this close to a simpler kind is taken as one, and the gap is counted


class Factors(NamedTuple):
    """Phase gates with a Hadamard between each two, and then perhaps a flip."""

    overall: float
    phases: tuple[float, ...]
    flips: bool
    gap: float  # the distance from the matrix


def phase_matrix(turns: float) -> Matrix:
    return phase(math.tau * turns)


def turns_of(number: complex) -> float:
    return cmath.phase(number) / math.tau


@lru_cache(maxsize=1 << 16)
def factors(matrix: Matrix) -> Factors:
    a, b, c, d = map(turns_of, matrix)
    tilt = math.atan2(abs(matrix[1]), abs(matrix[0]))
    if tilt < _NEAR:
        return Factors(a, (d - a,), False, tilt)
    if (gap := math.pi / 2 - tilt) < _NEAR:
        return Factors(c, (b - c,), True, gap)
    if (gap := abs(math.pi / 4 - tilt)) < _NEAR:
        return Factors(a, (b - a, c - a), False, gap)
    middle = tilt / math.pi
    return Factors(a - middle / 2, (b - a + 0.25, middle, c - a + 0.25), False, 0.0)


@lru_cache(maxsize=1 << 10)
def diagonalised(matrix: Matrix) -> tuple[Matrix, Matrix]:
    """Unitary V and diagonal D, where the matrix is V·D·V†."""
    if matrix == X:
        return H, (1, 0, 0, -1)
    top, bottom = map(complex, np.linalg.eig(np.reshape(matrix, (2, 2))).eigenvectors[:, 0])
    basis = (top, -bottom.conjugate(), bottom, top.conjugate())
    first, _, _, second = product(inverse(basis), product(matrix, basis))
    return basis, (first, 0, 0, second)
