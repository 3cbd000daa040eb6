"""What has been declared so far, and the instructions so far. Both ways of parsing feed it."""

from collections import ChainMap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.reader.bounds import MAX_DECLARED, check_gate_count
from qasmgen.reader.gates import Call, Definition
from qasmgen.reader.library import Builtin, builtin_gates
from qasmgen.reader.modifiers import each_once
from qasmgen.reader.program import BARRIER, CLEAR_BIT, MEASURE, RESET, SET_BIT, Guards, Instruction
from qasmgen.reader.values import CONSTANTS, Number, ScalarType

INCLUDES = ("qelib1.inc", "stdgates.inc")


@dataclass(frozen=True)
class Wires:
    """A register, a part of one, or an alias."""

    quantum: bool
    indices: Sequence[int]


@dataclass(frozen=True)
class Variable:
    kind: ScalarType
    value: Number
    constant: bool = False


@dataclass(frozen=True)
class Parameter:
    """An angle of the gate being defined."""

    position: int


Symbol = Wires | Variable | Parameter


class Builder:
    def __init__(self, version: int) -> None:
        self.version = version
        self.quantum: dict[str, range] = {}
        self.classical: dict[str, range] = {}
        self.instructions: list[Instruction] = []
        self.outline: list[tuple[int, str]] = []
        self.gates: dict[str, Builtin | Definition] = dict(builtin_gates(version))
        self.bit_values: dict[int, int | None] = {}  # None once measured; 0 where absent
        self.guards: Guards = ()
        self.definition: Definition | None = None  # the gate whose body is being read
        self.repeats = 1  # how often the enclosing loops will come here
        self._steps = 0
        real = ScalarType("float")
        self._constants: dict[str, Symbol] = {}
        self._predefined = {name: Variable(real, value, True) for name, value in CONSTANTS.items()}
        self.scope: ChainMap[str, Symbol] = ChainMap({}, dict(self._predefined))

    @property
    def at_top_level(self) -> bool:
        return len(self.scope.maps) == 2

    def include(self, name: str) -> None:
        if name not in INCLUDES:
            raise InputError(
                f"only {' and '.join(INCLUDES)} can be included. Paste the text of {quoted(name)} in here"
            )

    def declare(self, name: str, symbol: Symbol) -> None:
        if name in self.scope.maps[0] or name in ("pi", "π"):
            raise InputError(f"{quoted(name)} is already declared. Choose another name")
        self.scope[name] = symbol
        if self.at_top_level and isinstance(symbol, Variable) and symbol.constant:
            self._constants[name] = symbol

    def declare_register(self, name: str, size: int, quantum: bool) -> Sequence[int]:
        registers, noun = (self.quantum, "qubits") if quantum else (self.classical, "bits")
        if not self.at_top_level:
            raise InputError(f"{noun} declared inside a block are not supported. Declare them before it")
        start = next(reversed(registers.values())).stop if registers else 0
        if size < 1:
            raise InputError(f"a register cannot have {brief_number(size)} {noun}. Give it at least 1")
        if start + size > MAX_DECLARED:
            raise InputError(f"the file declares over {MAX_DECLARED:,} {noun}, which is the limit. Use fewer")
        self.declare(name, Wires(quantum, range(start, start + size)))
        registers[name] = range(start, start + size)
        return registers[name]

    def gate(self, name: str) -> Builtin | Definition:
        if name not in self.gates:
            raise InputError(f"the gate {quoted(name)} is not defined. {suggestion(name, self.gates)}")
        return self.gates[name]

    @contextmanager
    def defining(self, name: str, parameters: Sequence[str], qubits: Sequence[str]) -> Iterator[None]:
        """Calls made inside go to the gate's body. A file's own definition replaces a built-in one."""
        if self.definition or not self.at_top_level:
            raise InputError("a gate cannot be defined inside a block. Define it before the block")
        if isinstance(self.gates.get(name), Definition):
            raise InputError(f"the gate {quoted(name)} is already defined. Choose another name")
        outer, self.scope = self.scope, ChainMap({}, self._constants, dict(self._predefined))
        self.definition = Definition(name, len(parameters), len(qubits))
        for position, parameter in enumerate(parameters):
            self.declare(parameter, Parameter(position))
        for position, qubit in enumerate(qubits):
            self.declare(qubit, Wires(True, (position,)))
        yield
        self.gates[name] = self.definition
        self.scope, self.definition = outer, None

    def spend(self, steps: int) -> None:
        """Refuses before the work is done, counting on every enclosing loop to run to its end."""
        self._steps += steps
        check_gate_count(max(self._steps, steps * self.repeats))

    def apply(self, call: Call, operands: Sequence[Sequence[int]]) -> None:
        call.check(len(operands))
        sizes = {len(operand) for operand in operands} - {1}
        if len(sizes) > 1:
            raise InputError(f"registers of {min(sizes)} and {max(sizes)} qubits cannot be paired. Slice one")
        count = max(sizes, default=1)
        self.spend(count if self.definition else count * call.size)
        for index in range(count):
            qubits = tuple([operand[index % len(operand)] for operand in operands])
            if len(set(qubits)) < len(qubits):
                raise InputError("one gate is given the same qubit twice. Use different qubits")
            if self.definition:
                self.definition.add_call(call, qubits)
            else:
                self._emit(call.expand(qubits))

    def barrier(self, operands: Sequence[Sequence[int]]) -> None:
        if not operands:
            operands = [range(self.definition.width)] if self.definition else list(self.quantum.values())
        self.spend(sum(map(len, operands)))
        barrier = Instruction(BARRIER, tuple(dict.fromkeys(q for operand in operands for q in operand)), ())
        if self.definition:
            self.definition.add_barrier(barrier)
        else:
            self._emit([barrier])

    def reset(self, qubits: Sequence[int]) -> None:
        self.spend(len(qubits))
        self._emit([Instruction(RESET, (qubit,), ()) for qubit in qubits])

    def measure(self, qubits: Sequence[int], bits: Sequence[int] | None) -> None:
        if bits is not None and len(bits) != len(qubits):
            raise InputError(f"the qubits number {len(qubits)} and the bits {len(bits)}. Make them match")
        self.spend(len(qubits))
        self.bit_values.update(dict.fromkeys(bits or ()))
        targets = [None] * len(qubits) if bits is None else bits
        self._emit([Instruction(MEASURE, (q,), (), bit) for q, bit in zip(qubits, targets, strict=True)])

    def store(self, bits: Sequence[int], value: int) -> None:
        self.spend(len(bits))
        for position, bit in enumerate(bits):
            digit = value >> position & 1
            self.bit_values[bit] = None if self.guards else digit
            self._emit([Instruction(SET_BIT if digit else CLEAR_BIT, (), (), bit)])

    def _emit(self, instructions: list[Instruction]) -> None:
        check_gate_count(len(self.instructions) + len(instructions))
        if self.guards:
            instructions = each_once(instructions, lambda step: step._replace(guards=self.guards))
        self.instructions += instructions
