"""Streams a circuit as OpenQASM text, one statement a line."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.arithmetic.registers import CONTROL, WORK, Register
from qasmgen.circuit.blocks import first_wires
from qasmgen.circuit.gates import CP, CX, MARKS, Gate, P
from qasmgen.header import MARKER, Header
from qasmgen.request.inputs import ALL, prepared_places
from qasmgen.writer.angles import angle_text
from qasmgen.writer.dialects import Dialect
from qasmgen.writer.measurements import Measurements

GATES_PER_CHUNK = 8192
_LONGEST_LEGEND = 24


@dataclass(frozen=True)
class Writer:
    """No comment may be `i` or `o` and then numbers: MQT Core 3 reads that as a qubit layout."""

    equation: str
    header: Header
    dialect: Dialect
    measurements: Measurements
    with_pi: bool

    def text(self, gates: Iterable[Gate], turn: int) -> Iterator[str]:
        yield "".join(f"{line}\n" for line in self._opening())
        lines = self._gate_lines(gates, turn)
        while chunk := "".join(islice(lines, GATES_PER_CHUNK)):
            yield chunk
        yield "".join(f"{line}\n" for line in self._closing())

    def _opening(self) -> Iterator[str]:
        dialect, registers = self.dialect, self.header.registers
        yield from dialect.opening
        yield f"// {self.equation}"
        yield from (f"//   {line}" for line in self._legend())
        yield f"// {MARKER} {self.header.to_json()}"
        yield from (dialect.qubits.format(name=r.name, size=r.size) for r in registers)
        yield from (dialect.bits.format(name=name, size=len(q)) for name, q in self.measurements.items())
        if dialect.drops_idle_qubits:
            yield "// every qubit, in order"
            yield from (f"{dialect.phase}(0) {r.name}[{i}];" for r in registers for i in range(r.size))
        if self.header.prepared:
            yield "// inputs"
        for register in registers:
            if start := self.header.prepared.get(register.name):
                gate = "h" if start == ALL else "x"
                yield from (f"{gate} {register.name}[{place}];" for place in prepared_places(register, start))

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
        if register.name == self.header.result:
            role = "result" if register.after else "holds the result, ends at 0"
            role += "" if register.before else ", starts at 0"
        if register.below:
            role += f", must be in 0..{brief_number(register.below - 1)}"
        return f"{role}, the variable {register.variable}" if register.variable else role

    def _gate_lines(self, gates: Iterable[Gate], turn: int) -> Iterator[str]:
        registers = sorted(self.header.registers, key=lambda register: register.name == WORK)
        starts = first_wires(registers)

        @cache
        def name(wire: int) -> str:
            index = bisect_right(starts, wire) - 1
            return f"{registers[index].name}[{wire - starts[index]}]"

        @lru_cache(maxsize=1 << 14)
        def written(angle: int) -> str:
            return angle_text(angle, turn, self.with_pi)

        cx, phase, controlled_phase = self.dialect.cx, self.dialect.phase, self.dialect.controlled_phase
        for kind, control, target, angle in gates:
            if kind == CX:
                yield f"{cx} {name(control)}, {name(target)};\n"
            elif kind == P:
                if text := written(angle):
                    yield f"{phase}({text}) {name(target)};\n"
            elif kind == CP:
                if text := written(angle):
                    yield f"{controlled_phase}({text}) {name(control)}, {name(target)};\n"
            elif kind in MARKS:
                yield f"// {kind} on {name(control)}{'' if control == target else f'..{name(target)}'}\n"
            else:
                yield f"{kind} {name(target)};\n"

    def _closing(self) -> Iterator[str]:
        for bits, qubits in self.measurements.items():
            if self.dialect.measures_whole_registers:
                yield self.dialect.measure.format(bit=bits, qubit=qubits[0][0])
            else:
                for position, (name, index) in enumerate(qubits):
                    yield self.dialect.measure.format(bit=f"{bits}[{position}]", qubit=f"{name}[{index}]")
