"""A request to text: operation, blocks, optimised gates, OpenQASM."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass

from qasmgen.arithmetic.registers import WORK, Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import QasmgenWarning
from qasmgen.header import Header
from qasmgen.lowering.fourier.stages import Style
from qasmgen.lowering.lower import Lowered, lower
from qasmgen.progress import report_progress
from qasmgen.request.commands import operation_for
from qasmgen.request.inputs import resolve_inputs
from qasmgen.request.options import Request
from qasmgen.synthesis.synthesize import synthesize
from qasmgen.writer.dialects import DIALECTS
from qasmgen.writer.measurements import measured_whole, plan_measurements
from qasmgen.writer.writer import GATES_PER_CHUNK, Writer


@dataclass(frozen=True)
class Job:
    """A circuit that has passed every check, and has only its gates left to make."""

    lowered: Lowered
    writer: Writer

    def text(self) -> Iterator[str]:
        chunks = self.writer.text(self.lowered.gates, self.lowered.turn)
        for count, chunk in enumerate(chunks):
            done = count * GATES_PER_CHUNK
            report_progress("Writing", done, max(done + GATES_PER_CHUNK, self.lowered.estimated_gates))
            yield chunk
        report_progress("Writing", 1, 1)


def prepare(request: Request) -> Job:
    operation = operation_for(request)
    registers = operation.file_registers
    prepared = resolve_inputs(request.input, registers)

    lowered = lower(synthesize(operation), Style(request.basis, request.optimize), float(request.epsilon))

    dialect = DIALECTS[request.dialect, request.qasm or "2"]
    measured = [
        r for r in registers if request.measure_all or (request.measure and r.name == operation.result)
    ]
    measurements = plan_measurements(measured, dialect)
    registers += [Register(WORK, None, NumberType(lowered.work))] if lowered.work else []
    header = Header(
        operation.result,
        lowered.error_bound,
        tuple(sorted(registers, key=lambda register: register.name)),
        request.fields(),
        prepared,
        measured_whole(measured, measurements),
    )
    for note in operation.notes:
        warnings.warn(note, QasmgenWarning, stacklevel=3)
    writer = Writer(operation.equation, header, dialect, measurements, request.angles == "pi")
    return Job(lowered, writer)
