"""A request to text: operation, blocks, optimised gates, OpenQASM."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from qasmgen import qudits
from qasmgen.arithmetic.registers import WORK, Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import QasmgenWarning
from qasmgen.header import Header
from qasmgen.lowering.line.choice import OnLine
from qasmgen.lowering.lower import Lowered
from qasmgen.lowering.methods import lower
from qasmgen.lowering.settings import Settings
from qasmgen.progress import report_progress
from qasmgen.request.commands import operation_for
from qasmgen.request.inputs import resolve_inputs
from qasmgen.request.methods import method_of
from qasmgen.request.options import Request
from qasmgen.synthesis.synthesize import synthesize
from qasmgen.writer.definition import GateWriter, check_gate
from qasmgen.writer.dialects import DIALECTS
from qasmgen.writer.measurements import Measurements
from qasmgen.writer.writer import Writer


class Job(Protocol):
    """A circuit that has passed every check, and has only its gates left to make."""

    def text(self) -> Iterator[str]: ...


@dataclass(frozen=True)
class QubitJob:
    lowered: Lowered | OnLine
    writer: Writer

    def text(self) -> Iterator[str]:
        lowered, done = self.lowered, 0
        for chunk in self.writer.text(lowered.passages(), lowered.turn, lowered.cells):
            done += (lines := chunk.count("\n"))
            report_progress("Writing", done - lines, max(done, lowered.estimated_gates))
            yield chunk
        report_progress("Writing", 1, 1)


def prepare(request: Request) -> Job:
    return qubit_job(request, limited=True) if request.dimension is None else qudits.prepare(request)


def qubit_job(request: Request, limited: bool) -> QubitJob:
    """Unless it is `limited`, the circuit may have more gates than a file can."""
    operation = operation_for(request)
    settings = Settings(
        method_of(request),
        request.basis,
        request.optimize,
        float(request.epsilon),
        request.uncompute == "measure",
    )
    registers = operation.file_registers
    prepared = resolve_inputs(request.input, registers)
    circuit = synthesize(operation)
    lowered = (OnLine if request.layout == "line" else lower)(circuit, settings, limited)

    dialect = DIALECTS[request.dialect, request.qasm or "2"]
    measured = [
        r for r in registers if request.measure_all or (request.measure and r.name in operation.changed)
    ]
    measurements = Measurements(measured, dialect, lowered.erases, [r.name for r in registers])
    registers += [Register(WORK, None, NumberType(lowered.work))] if lowered.work else []
    header = Header(
        operation.result,
        lowered.error_bound,
        tuple(sorted(registers, key=lambda register: register.name)),
        request.fields(),
        prepared,
        measurements.whole,
        "" if settings.method == "fourier" else "+".join(lowered.methods) or "ripple",
        _names(lowered.order, registers) if isinstance(lowered, OnLine) else (),
    )
    notes = [] if request.gate is None else check_gate(request, header)
    for note in [*operation.notes, *notes]:
        warnings.warn(note, QasmgenWarning, stacklevel=4)
    writer = (Writer if request.gate is None else GateWriter)(
        operation.equation, operation.changed, header, dialect, measurements, request.angles == "pi"
    )
    return QubitJob(lowered, writer)


def _names(wires: Sequence[int], registers: Sequence[Register]) -> tuple[str, ...]:
    names = [f"{register.name}[{index}]" for register in registers for index in range(register.size)]
    return tuple(names[wire] for wire in wires)
