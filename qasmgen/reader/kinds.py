"""Sorts gates by what they cost on an error-corrected machine."""

import cmath
import math
from functools import lru_cache
from typing import Literal

from qasmgen.reader.library import builtin_gates
from qasmgen.reader.matrices import phase
from qasmgen.reader.program import MEASURE, RESET, Instruction, Matrix

Kind = Literal["clifford", "toffoli", "t", "rotation"]

_ROUNDING = 1e-15


def gate_kind(gate: Instruction) -> Kind:
    """The rule behind `toffoli_count`, `t_count` and `rotations`. It goes by the unitary, not the name.

    toffoli   A Toffoli, a CCZ or a controlled swap. It is not multiplied out into T gates.
    t         A one-qubit phase gate by an odd multiple of π/4, up to a global phase.
    rotation  Any other gate that is not a Clifford: one-qubit gates at other angles, a controlled
              phase by other than a multiple of π, three controls or more, and so on.

    An angle in (−π, π] is a multiple of π/4 if it lies within 1e-15 of one, since a double holds no
    such multiple exactly. But it is 0 only if it is exactly 0, so 1e-300 is a rotation.
    """
    if len(gate.action) == 1:
        return _step_kind(gate.action[0].matrix, len(gate.action[0].controls))
    kinds = [_step_kind(step.matrix, len(step.controls)) for step in gate.action]
    match [kind for kind in kinds if kind != "clifford"]:
        case []:
            return "clifford"
        case ["t"] if len(gate.qubits) == 1:
            return "t"
        case ["toffoli"]:
            return "toffoli"
    return "rotation"


def phase_kind(radians: float, controls: int) -> Kind:
    """What `gate_kind` says of a phase gate that is written with this angle."""
    return _step_kind(phase(radians), controls)


@lru_cache(maxsize=1 << 12)
def _step_kind(matrix: Matrix, controls: int) -> Kind:
    a, b, c, d = matrix
    if a and b:
        is_even = abs(abs(a) - abs(b)) < _ROUNDING and _is_quarter(b / a, True) and _is_quarter(c / a, True)
        return "clifford" if is_even and not controls else "rotation"
    first, second = (a, d) if a else (b, c)
    eighths = 0 if first == second else _eighths(second * first.conjugate())
    if eighths is None:
        return "rotation"
    if controls == 0:
        return "clifford" if eighths % 2 == 0 else "t" if a else "rotation"
    if controls == 1:
        return "clifford" if eighths % 4 == 0 and _is_quarter(first) else "rotation"
    if _eighths(first) == 0 and a and eighths == 0:
        return "clifford"
    is_x_or_z = _eighths(first) == 0 and eighths == (4 if a else 0)
    return "toffoli" if controls == 2 and is_x_or_z else "rotation"


def _eighths(unit: complex) -> int | None:
    """The number's phase in eighths of a turn, from 0 to 7, if that is whole."""
    angle = cmath.phase(unit)
    nearest = round(angle / (math.pi / 4))
    return nearest % 8 if abs(angle - nearest * math.pi / 4) <= (_ROUNDING if nearest else 0) else None


def _is_quarter(unit: complex, roughly: bool = False) -> bool:
    """Whether the number is 1, i, −1 or −i."""
    return _eighths(unit) in (0, 2, 4, 6) or (roughly and abs(unit - 1) < _ROUNDING)


# The instructions whose name tells their kind, as they take no angle.
NAMED_KINDS: dict[str, Kind] = {
    name: gate_kind(Instruction(name, tuple(range(gate.width)), gate.action()))
    for name, gate in builtin_gates(3).items()
    if not gate.parameter_count
}
NAMED_KINDS[MEASURE] = NAMED_KINDS[RESET] = "clifford"
