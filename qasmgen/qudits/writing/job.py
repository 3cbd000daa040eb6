"""A qudit request to text: operation, gates, format."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qasmgen import qudits
from qasmgen.errors import QasmgenWarning
from qasmgen.header import Header
from qasmgen.qudits.operation import qudit_operation
from qasmgen.qudits.writing.circuit import circuit_for, preparation
from qasmgen.qudits.writing.cirq import CirqWriter
from qasmgen.qudits.writing.ditqasm import DitqasmWriter
from qasmgen.request.inputs import resolve_inputs
from qasmgen.request.options import Request

if TYPE_CHECKING:
    from qasmgen.reader.stats import Stats


@dataclass(frozen=True)
class QuditJob:
    """A circuit that has passed every check."""

    writer: CirqWriter | DitqasmWriter

    def text(self) -> Iterator[str]:
        return self.writer.lines()

    def stats(self) -> "Stats":
        return qudits.stats("".join(self.text()), "the circuit")


def job_for(request: Request) -> QuditJob:
    operation = qudit_operation(request)
    registers, textbook = operation.file_registers, request.optimize == "none"
    prepared = resolve_inputs(request.input, registers)
    gates = [gate for r in registers if r.name in prepared for gate in preparation(r, prepared[r.name])]
    gates += circuit_for(operation, textbook)
    measured = [r.name for r in registers] if request.measure_all else [operation.result] * request.measure
    header = Header(
        operation.result,
        0,
        tuple(registers),
        request.fields(),
        prepared,
        {name: f"c_{name}" for name in measured},
    )
    job = QuditJob(
        CirqWriter(operation.equation, header, gates)
        if request.dialect == "cirq"
        else DitqasmWriter(
            operation.equation, header, gates, merge=not textbook, with_pi=request.angles == "pi"
        )
    )
    for note in operation.notes:
        warnings.warn(note, QasmgenWarning, stacklevel=5)
    return job
