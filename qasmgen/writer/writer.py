"""Streams a circuit as OpenQASM text, one statement a line."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from textwrap import wrap

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.arithmetic.registers import CONTROL, WORK, Register
from qasmgen.circuit.blocks import first_wires
from qasmgen.circuit.gates import Cells, P, Passage
from qasmgen.circuit.outline import Entry
from qasmgen.header import MARKER, STEP_MARKER, Header
from qasmgen.request.inputs import ALL, prepared_places
from qasmgen.writer.dialects import Dialect
from qasmgen.writer.lines import Lines, Names
from qasmgen.writer.measurements import Measurements
from qasmgen.writer.outline import OutlineWriter

GATES_PER_CHUNK = 8192
_LONGEST_LEGEND = 24
_WIDEST_ROW = 100


@dataclass(frozen=True)
class Writer:
    """No comment may be `i` or `o` and then numbers: MQT Core 3 reads that as a qubit layout."""

    equation: str
    changed: tuple[str, ...]  # the registers that are not kept
    header: Header
    dialect: Dialect
    measurements: Measurements
    with_pi: bool

    def text(self, passages: Iterable[Passage | Entry], turn: int, cells: Cells) -> Iterator[str]:
        yield "".join(f"{line}\n" for line in self._opening())
        lines = chain.from_iterable(self._body(passages, turn, cells))
        while chunk := "".join(islice(lines, GATES_PER_CHUNK)):
            yield chunk
        yield "".join(f"{line}\n" for line in self._closing())

    def _opening(self) -> Iterator[str]:
        dialect, registers = self.dialect, self.header.registers
        yield from dialect.opening
        yield from self._description()
        yield from (dialect.qubits.format(name=r.name, size=r.size) for r in registers)
        yield from (
            dialect.bits.format(name=name, size=size) for name, size in self.measurements.sizes.items()
        )
        if dialect.drops_idle_qubits:
            yield "// every qubit, in order"
            yield from (f"{dialect.name(P)}(0) {r.name}[{i}];" for r in registers for i in range(r.size))
        if self.header.prepared:
            yield "// inputs"
        for register in registers:
            if start := self.header.prepared.get(register.name):
                gate = "h" if start == ALL else "x"
                yield from (f"{gate} {register.name}[{place}];" for place in prepared_places(register, start))

    def _description(self) -> Iterator[str]:
        yield f"// {self.equation}"
        yield from (f"//   {line}" for line in self._legend())
        if line := self.header.line:
            yield "// Gates join only neighbours on this line, and each qubit ends where it starts:"
            yield from (f"//   {row}" for row in wrap(" ".join(line), _WIDEST_ROW))
        yield f"// {MARKER} {self.header.to_json()}"

    def _qubit(self, register: str, index: int) -> str:
        return f"{register}[{index}]"

    def _legend(self) -> Iterator[str]:
        registers = self.header.registers
        if len(registers) > _LONGEST_LEGEND:
            registers = (*registers[:4], *registers[-4:])
        rows = [(r.name, " -> ".join(r.type_names), self._role(r)) for r in registers]
        if len(registers) < len(self.header.registers):
            rows.insert(4, ("...", "", ""))
        names, types = (max(len(row[column]) for row in rows) for column in (0, 1))
        return (f"{name:{names}}  {kind:{types}}  {role}".rstrip() for name, kind, role in rows)

    def _role(self, register: Register) -> str:
        role = {CONTROL: "control", WORK: "starts and ends at 0"}.get(register.name, "kept")
        if register.name in self.changed and register.name != self.header.result:
            role = f"{'starts as' if self.header.request.get('inverse') else 'becomes'} the remainder"
        if register.name == self.header.result:
            role = "result" if register.after else "holds the result, ends at 0"
            role += "" if register.before else ", starts at 0"
        if register.below:
            role += f", must be in 0..{brief_number(register.below - 1)}"
        return f"{role}, the variable {register.variable}" if register.variable else role

    def _body(self, passages: Iterable[Passage | Entry], turn: int, cells: Cells) -> Iterator[Iterable[str]]:
        registers = sorted(self.header.registers, key=lambda register: register.name == WORK)
        starts = first_wires(registers)

        def place(wire: int) -> tuple[str, int]:
            index = bisect_right(starts, wire) - 1
            return registers[index].name, wire - starts[index]

        names, outline = Names(lambda wire: self._qubit(*place(wire))), OutlineWriter(place)
        lines = Lines(self.dialect, turn, self.with_pi, self.measurements.outcome, cells)
        for passage in passages:
            if isinstance(passage, Entry):
                yield [f"// {STEP_MARKER} {outline.text(passage)}\n"]
            else:
                yield lines.of(passage, names)

    def _closing(self) -> Iterator[str]:
        for bits, qubits in self.measurements.final.items():
            if self.dialect.measures_whole_registers:
                yield self.dialect.measure.format(bit=bits, qubit=qubits[0][0])
            else:
                for position, (name, index) in enumerate(qubits):
                    yield self.dialect.measure.format(bit=f"{bits}[{position}]", qubit=f"{name}[{index}]")
