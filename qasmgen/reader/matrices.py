"""The 2×2 unitaries that gates are made of, and the algebra that modifiers need."""

import cmath
import math
from fractions import Fraction

from qasmgen.errors import InputError
from qasmgen.reader.program import Matrix

_ROOT_HALF = math.sqrt(0.5)

IDENTITY: Matrix = (1, 0, 0, 1)
X: Matrix = (0, 1, 1, 0)
Y: Matrix = (0, -1j, 1j, 0)
Z: Matrix = (1, 0, 0, -1)
H: Matrix = (_ROOT_HALF, _ROOT_HALF, _ROOT_HALF, -_ROOT_HALF)
S: Matrix = (1, 0, 0, 1j)
SX: Matrix = (0.5 + 0.5j, 0.5 - 0.5j, 0.5 - 0.5j, 0.5 + 0.5j)


def unit(angle: float) -> complex:
    """e^(i·angle), exact at the quarter turns, where rounding would leave a stray 1e-16."""
    quarters = round(angle / (math.pi / 2))
    if 0 < abs(quarters) < 1 << 10 and abs(angle - quarters * math.pi / 2) <= math.ulp(angle):
        return (1 + 0j, 1j, -1 + 0j, -1j)[quarters % 4]
    return cmath.exp(1j * angle)


def phase(angle: float) -> Matrix:
    return (1, 0, 0, unit(angle))


def rx(angle: float) -> Matrix:
    half = unit(angle / 2)
    return (half.real, -1j * half.imag, -1j * half.imag, half.real)


def ry(angle: float) -> Matrix:
    half = unit(angle / 2)
    return (half.real, -half.imag, half.imag, half.real)


def rz(angle: float) -> Matrix:
    return (unit(-angle / 2), 0, 0, unit(angle / 2))


def turned(matrix: Matrix, angle: float) -> Matrix:
    """The matrix with its axis turned about Z."""
    return product(phase(angle), product(matrix, phase(-angle)))


def euler(theta: float, phi: float, lam: float, global_phase: float = 0) -> Matrix:
    """The general gate, with a real top left entry before the global phase."""
    return shifted(product(phase(phi), product(ry(theta), phase(lam))), global_phase)


def shifted(matrix: Matrix, angle: float) -> Matrix:
    """The matrix times a global phase."""
    factor = unit(angle)
    a, b, c, d = matrix
    return (factor * a, factor * b, factor * c, factor * d)


def product(left: Matrix, right: Matrix) -> Matrix:
    a, b, c, d = left
    e, f, g, h = right
    return (a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h)


def inverse(matrix: Matrix) -> Matrix:
    a, b, c, d = matrix
    return (a.conjugate(), c.conjugate(), b.conjugate(), d.conjugate())


def power(matrix: Matrix, exponent: float) -> Matrix:
    """The principal power: the phase of each eigenvalue is taken in (−π, π]."""
    a, b, c, d = matrix
    if b == 0 and c == 0:
        upper, lower = (_eigenvalue_power(cmath.phase(entry), 0, exponent) for entry in (a, d))
        return (upper, 0, 0, lower)
    # Less its global phase, the matrix is cos(t) + i·sin(t)·axis, and the axis has eigenvalues ±1.
    middle = cmath.phase(a * d - b * c) / 2
    a, b, c, _ = shifted(matrix, -middle)
    sine = math.hypot(a.imag, abs(b))
    turn = math.atan2(sine, a.real)
    upper, lower = _eigenvalue_power(middle, turn, exponent), _eigenvalue_power(middle, -turn, exponent)
    mean, spread = (upper + lower) / 2, (upper - lower) / (2j * sine)
    return (mean + spread * 1j * a.imag, spread * b, spread * c, mean - spread * 1j * a.imag)


def _eigenvalue_power(middle: float, offset: float, exponent: float) -> complex:
    """Of e^(i·(middle + offset)). A simple fraction of a turn is taken as exact, so any power of it is."""
    angle, rounding = math.remainder(middle + offset, math.tau), 4 * math.ulp(abs(middle) + abs(offset))
    if angle < 1e-14 - math.pi:  # rounding must not move −1 across the branch cut
        angle = math.pi
    turns = Fraction(angle / math.tau).limit_denominator(1 << 20)
    if abs(angle - turns * math.tau) <= rounding:
        turns *= Fraction(exponent)
        return unit(float(turns - round(turns)) * math.tau)
    if abs(rounding * exponent) > 1e-5:
        raise InputError(f"rounding would decide the power {exponent:g} of this gate. Use a smaller one")
    return unit(angle * exponent)
