"""A diagram with one wire for each qubit, a box for each gate, and a mark where each stage starts."""

import cmath
import math
from fractions import Fraction

from qasmgen.draw.diagram import MOST_BOXES, MOST_WIRES, Box, Diagram, refuse_past
from qasmgen.draw.steps import step_label
from qasmgen.reader import matrices
from qasmgen.reader.program import BARRIER, MEASURE, RESET, Instruction, Matrix, Program

_FIXED = {matrices.H: "H", matrices.Y: "Y", matrices.SX: "√X", matrices.IDENTITY: "I"}
_FINEST_SHARE_OF_PI = 1 << 16


def gate_diagram(program: Program) -> Diagram:
    refuse_past(MOST_WIRES, program.qubit_count, "qubits")
    refuse_past(2 * MOST_WIRES, program.bit_count, "classical bits")
    refuse_past(MOST_BOXES, len(program.instructions), "gates")
    qubits, bits = _names(program.quantum), _names(program.classical)
    stages = {index: label for index, entry in program.outline if (label := step_label(entry))}
    boxes = []
    for index, each in enumerate(program.instructions):
        if index in stages:
            boxes.append(Box("stage", stages[index], tuple(range(len(qubits)))))
        if each.qubits:
            boxes.append(_guarded(_box(each), each, bits))
    return Diagram(qubits, boxes, program.classical)


def _names(registers: dict[str, range]) -> list[str]:
    return [f"{name}[{index}]" for name, wires in registers.items() for index in range(len(wires))]


def _box(instruction: Instruction) -> Box:
    name, qubits, action, bit, _ = instruction
    if name == MEASURE:
        return Box("measure", name, qubits, bit=bit)
    if name in (RESET, BARRIER):
        return Box("reset" if name == RESET else "barrier", name, qubits)
    if len(action) != 1:
        return Box("other", name, qubits)
    controls, target, matrix = action[0]
    if matrix == matrices.X:
        return Box("not", "X", (target,), controls)
    if matrix in _FIXED:
        return Box("fourier" if matrix == matrices.H else "other", _FIXED[matrix], (target,), controls)
    return Box("other" if matrix[1] else "phase", _rotation(matrix), (target,), controls)


def _rotation(matrix: Matrix) -> str:
    """The reader keeps a gate's matrix, not its angles."""
    a, b, c, d = matrix
    if b == 0 and a == 1:
        return f"P({_angle(cmath.phase(d))})"
    for name, rotation, sine in (
        ("RZ", matrices.rz, d.imag),
        ("RX", matrices.rx, -c.imag),
        ("RY", matrices.ry, c.real),
    ):
        angle = 2 * math.atan2(sine, a.real)
        if all(abs(x - y) < 1e-12 for x, y in zip(rotation(angle), matrix, strict=True)):
            return f"{name}({_angle(angle)})"
    shift = cmath.phase(a) if abs(a) > 1e-12 else 0
    theta, phi = 2 * math.atan2(abs(c), abs(a)), cmath.phase(c) - shift if c else 0
    lam = cmath.phase(-b) - shift if b else cmath.phase(d) - shift
    angles = (theta, phi, lam, shift) if abs(shift) > 1e-12 else (theta, phi, lam)
    return f"U({', '.join(_angle(math.remainder(angle, math.tau)) for angle in angles)})"


def _angle(radians: float) -> str:
    share = Fraction(radians / math.pi).limit_denominator(_FINEST_SHARE_OF_PI)
    if not share or not math.isclose(share * math.pi, radians, rel_tol=1e-13):
        return f"{radians:.4g}"
    times = {1: "", -1: "-"}.get(share.numerator, str(share.numerator))
    return f"{times}π" if share.denominator == 1 else f"{times}π/{share.denominator}"


def _guarded(box: Box, instruction: Instruction, bits: list[str]) -> Box:
    """A gate under an `if` names the classical registers that decide it."""
    if not instruction.guards:
        return box
    deciding = {bits[bit].partition("[")[0] for condition, _ in instruction.guards for bit in condition.bits}
    return box._replace(shape="other", label=f"{box.label}, depending on {', '.join(sorted(deciding))}")
