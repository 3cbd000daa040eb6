"""A request to text: operation, blocks, optimised gates, OpenQASM."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass

from qasmgen.arithmetic.expansion import refuse_gates_past_limit
from qasmgen.arithmetic.registers import WORK
from qasmgen.circuit.blocks import Circuit
from qasmgen.errors import QasmgenWarning
from qasmgen.header import Header
from qasmgen.lowering.fourier.cutoff import least_cutoff
from qasmgen.lowering.fourier.planner import optimize
from qasmgen.lowering.fourier.steps import Style
from qasmgen.lowering.fourier.stream import Lowering
from qasmgen.progress import report_progress
from qasmgen.request.commands import operation_for
from qasmgen.request.inputs import resolve_inputs
from qasmgen.request.options import Request
from qasmgen.synthesis.size import estimate_rotations
from qasmgen.synthesis.synthesize import synthesize
from qasmgen.writer.dialects import DIALECTS
from qasmgen.writer.measurements import measured_whole, plan_measurements
from qasmgen.writer.writer import GATES_PER_CHUNK, Writer


@dataclass(frozen=True)
class Job:
    """A circuit that has passed every check, and has only its gates left to make."""

    circuit: Circuit
    lowering: Lowering
    writer: Writer
    estimated_gates: int

    def text(self) -> Iterator[str]:
        chunks = self.writer.text(self.circuit, self.lowering.gates(), self.lowering.turn)
        for count, chunk in enumerate(chunks):
            done = count * GATES_PER_CHUNK
            report_progress("Writing", done, max(done + GATES_PER_CHUNK, self.estimated_gates))
            yield chunk
        report_progress("Writing", 1, 1)


def prepare(request: Request) -> Job:
    operation = operation_for(request)
    style, epsilon = Style(request.basis, request.optimize), float(request.epsilon)
    rotations = estimate_rotations(operation, least_cutoff(epsilon), textbook=style.goal == "none")
    refuse_gates_past_limit(rotations * style.gates_per_rotation)
    registers = operation.file_registers
    prepared = resolve_inputs(request.input, registers)

    circuit = synthesize(operation)
    lowering, error_bound = optimize(circuit, style, epsilon)
    estimated_gates = lowering.estimated_gates()
    refuse_gates_past_limit(estimated_gates)

    dialect = DIALECTS[request.dialect, request.qasm or "2"]
    measured = [
        r for r in registers if request.measure_all or (request.measure and r.name == operation.result)
    ]
    measurements = plan_measurements(measured, dialect)
    registers += [register for register in circuit.registers if register.name == WORK]
    header = Header(
        operation.result,
        error_bound,
        tuple(sorted(registers, key=lambda register: register.name)),
        request.fields(),
        prepared,
        measured_whole(measured, measurements),
    )
    for note in operation.notes:
        warnings.warn(note, QasmgenWarning, stacklevel=3)
    writer = Writer(operation.equation, header, dialect, measurements, request.angles == "pi")
    return Job(circuit, lowering, writer, estimated_gates)
