"""Diagrams of qudit files: the paper's blocks, or every gate."""

import warnings

from qasmgen import qudits
from qasmgen.arithmetic.operation import Formula, Operation
from qasmgen.draw.blocks import sum_boxes, wire_label
from qasmgen.draw.diagram import MOST_BOXES, MOST_WIRES, Box, Diagram, Shape, refuse_past
from qasmgen.errors import InputError, QasmgenWarning
from qasmgen.qudits.reading.claim import FalseHeader, read_claim
from qasmgen.qudits.reading.program import Gate, Program


def qudit_diagram(text: str, source: str, gates: bool) -> Diagram:
    program = qudits.read(text, source)
    if gates or not program.header:
        diagram = _gate_diagram(program)
        if not gates:
            warnings.warn(f"{source} has no qasmgen header, so its gates are drawn.", QasmgenWarning, 1)
        return diagram
    refuse_past(MOST_WIRES, len(program.quantum), "registers")
    try:
        operation = read_claim(program, None).operation
    except FalseHeader as fault:
        raise InputError(f"{source}: the header is false: {fault}. Generate the file again.") from None
    labels = list(map(wire_label, operation.file_registers))
    return Diagram(labels, _blocks(operation), {}, (operation.equation,))


def _blocks(operation: Operation) -> list[Box]:
    wires = {register.name: wire for wire, register in enumerate(operation.registers)}
    if isinstance(operation.function, Formula):
        return sum_boxes(operation, operation.function, wires)
    return [Box("fourier", "inverse QFT" if operation.inverse else "QFT", (wires[operation.result],))]


def _gate_diagram(program: Program) -> Diagram:
    refuse_past(MOST_WIRES, len(program.dimensions), "qudits")
    refuse_past(MOST_BOXES, len(program.gates), "gates")
    labels = [
        f"{name}[{digit}] (d={program.dimensions[wire]})"
        for name, wires in program.quantum.items()
        for digit, wire in enumerate(wires)
    ]
    return Diagram(labels, list(map(_box, program.gates)), {})


def _box(gate: Gate) -> Box:
    if gate.name in ("csum", "CZ", "CCZ"):
        return Box("other" if gate.name == "csum" else "phase", gate.name, gate.wires[-1:], gate.wires[:-1])
    shape: Shape = "fourier" if gate.name in ("h", "F", "F^-1") else "phase" if gate.is_rotation else "other"
    return Box(shape, gate.name, gate.wires)
