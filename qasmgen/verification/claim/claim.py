"""What a file is held to: an operation, the qubits of its registers, and the error that is allowed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from qasmgen.arithmetic.operation import Composite, Formula, Operation
from qasmgen.arithmetic.registers import CONTROL, WORK, Register
from qasmgen.errors import InputError, quoted
from qasmgen.header import Header
from qasmgen.reader.program import Program
from qasmgen.request.commands import operation_for
from qasmgen.request.inputs import Start, resolve_inputs
from qasmgen.request.options import Request
from qasmgen.request.request import make_request
from qasmgen.request.words import parse_request
from qasmgen.verification.claim.layout import Layout, qubit_names, read_layout
from qasmgen.verification.symbolic.parities import Parity
from qasmgen.verification.symbolic.trace import TRUE


class FalseHeader(Exception):
    """The header contradicts itself or the file. The message says how."""


@dataclass(frozen=True)
class Claim:
    """Wires are the file's qubits renumbered: the operation's registers in order, then the work qubits."""

    operation: Operation
    layout: Layout
    epsilon: float
    prepared: Mapping[str, Start]  # by the file's registers
    measured: tuple[str, ...]  # the registers that the header says are measured
    from_header: bool

    @property
    def qubits(self) -> tuple[int, ...]:
        """The file's qubit for each wire, at the start."""
        return self.layout.starts

    @property
    def operand_qubits(self) -> list[int]:
        """Those of the file that may start at 1."""
        registers = self.operation.file_registers
        return [
            self.qubits[wire] for r in registers if r.before for wire in self.wires[r.name][: r.before.bits]
        ]

    @cached_property
    def wires(self) -> dict[str, range]:
        registers = self.operation.registers
        ends = accumulate(register.size for register in registers)
        return {r.name: range(end - r.size, end) for r, end in zip(registers, ends, strict=True)}

    @cached_property
    def work(self) -> range:
        return range(sum(map(len, self.wires.values())), len(self.qubits))

    @property
    def is_estimate(self) -> bool:
        function = self.operation.function
        function = function.top if isinstance(function, Composite) else function
        return isinstance(function, Formula) and function.rounding == "estimate"

    @property
    def controls(self) -> tuple[int, ...]:
        """The values of `ctl` to take one at a time. With no `ctl`, the operation always acts."""
        return (0, 1) if self.operation.controlled else (1,)

    def opening_contents(self, control: int, *, backwards: bool) -> list[Parity]:
        """What each wire holds at the start of the operation, or of its inverse."""
        contents: list[Parity] = [frozenset()] * len(self.qubits)
        for register in self.operation.registers:
            kind = register.after if backwards else register.before
            for wire in self.wires[register.name][: kind.bits if kind else 0]:
                contents[wire] = frozenset((TRUE,) * control if register.name == CONTROL else (wire,))
        return contents


def read_claim(
    program: Program, text: str | None, starts: Iterable[str] = (), ends: Iterable[str] = ()
) -> Claim:
    """The claim that `--as` gives as text, or else that of the header, laid out by `--map` and `--ends`."""
    header = program.header
    if text is not None:
        try:
            request = parse_request(text)
            operation = _operation(request)
        except InputError as error:
            raise InputError(f"--as: {error}") from None
        if request.input:
            raise InputError("--as covers every input, so --input has no meaning in it. Leave that out.")
        layout = read_layout(program, operation, starts, ends)
        return Claim(
            operation,
            layout,
            float(request.epsilon),
            header.prepared if header else {},
            (),
            from_header=False,
        )
    if header is None or not header.request:
        raise InputError(
            f"{quoted(program.source, 200)} has no qasmgen header that says what it computes. "
            "State the operation, as in --as 'add --bits 4'."
        )
    try:
        request = make_request(header.request)
        operation = _operation(request)
        _check_header(header, request, operation)
        if header.line or request.layout == "line":
            _check_line(program, header.line)
    except InputError as error:
        raise InputError(
            f"The header of {quoted(program.source, 200)} holds a bad request: {error} "
            "Or state the operation with --as."
        ) from None
    measured = [r.name for r in operation.registers] if request.measure_all else operation.changed
    return Claim(
        operation,
        read_layout(program, operation, starts, ends),
        min(header.error_bound, float(request.epsilon)),
        header.prepared,
        tuple(measured) if request.measure or request.measure_all else (),
        from_header=True,
    )


def _operation(request: Request) -> Operation:
    if request.dimension is not None:
        raise InputError("--dimension is for qudit files, and this one is OpenQASM on qubits. Leave it out.")
    return operation_for(request)


def _check_header(header: Header, request: Request, operation: Operation) -> None:
    if header.result != operation.result:
        named, given = header.result or "no register", operation.result or "none"
        raise FalseHeader(f"it names {named} as the result, but its request gives {given}")
    stated = [register for register in header.registers if register.name != WORK]
    implied = operation.file_registers
    if len(stated) != len(implied):
        raise FalseHeader(
            f"it lists {len(stated)} registers besides work, but its request has {len(implied)}"
        )
    for register, right in zip(stated, implied, strict=True):
        if register != right:
            raise FalseHeader(f"it lists {_described(register)}, but its request gives {_described(right)}")
    for register in header.registers:
        if register.name == WORK and register.before:
            raise FalseHeader(f"it lists {_described(register)}, but work must start at 0")
    if dict(header.prepared) != resolve_inputs(request.input, implied):
        raise FalseHeader("its prepared values are not the inputs of its request")


def _check_line(program: Program, line: Sequence[str]) -> None:
    names = qubit_names(program)
    if sorted(line) != sorted(names):
        raise FalseHeader("its line does not list each of the file's qubits once")
    places = {name: place for place, name in enumerate(line)}
    for qubits in dict.fromkeys(each.qubits for each in program.instructions if each.action):
        spots = [places[names[qubit]] for qubit in qubits]
        if len(spots) > 1 and max(spots) - min(spots) > 1:
            joined = " and ".join(names[qubit] for qubit in qubits[:3])
            raise FalseHeader(
                f"it gives a line, but a gate joins {joined}, which are not two neighbours on it"
            )


def _described(register: Register) -> str:
    variable = f" for {register.variable}" if register.variable else ""
    below = f", below {quoted(register.below)}" if register.below else ""
    return f"{register.name}{variable} (in {register.before or 0}, out {register.after or 0}{below})"
