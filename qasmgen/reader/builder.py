"""What has been declared so far, and the instructions so far. Both ways of parsing feed it."""

from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.reader.bounds import CALL_WORK, GATE_WORK, MAX_DECLARED, Budget, check_gate_count
from qasmgen.reader.gates import Call, Definition
from qasmgen.reader.library import DELAY, Builtin, builtin_gates
from qasmgen.reader.matrices import IDENTITY
from qasmgen.reader.modifiers import each_once
from qasmgen.reader.program import (
    BARRIER,
    CLEAR_BIT,
    MEASURE,
    RESET,
    SET_BIT,
    Condition,
    Guards,
    Instruction,
    Primitive,
)
from qasmgen.reader.source import Place
from qasmgen.reader.symbols import Parameter, Single, Symbol, Variable, Wires
from qasmgen.reader.values import CONSTANTS, ScalarType

Sink = Callable[[list[Instruction], int], None]  # takes the next instructions, and the qubits so far

_BATCH = 1 << 15


class Builder:
    def __init__(self, version: int, place: Place, sink: Sink | None) -> None:
        """With a sink, instructions go there in batches and are not kept."""
        self.version = version
        self.place = place  # of the statement being read
        self.budget = Budget()
        self.quantum: dict[str, range] = {}
        self.classical: dict[str, range] = {}
        self.scratch: set[str] = set()  # those classical registers that are not the file's results
        self.instructions: list[Instruction] = []
        self.passed_on = 0  # how many the sink has had
        self.gates: dict[str, Builtin | Definition] = dict(builtin_gates(version))
        self.bit_values: dict[int, int | None] = {}  # None once measured; 0 where absent
        self.stores = 0  # how often a bit has been given a value
        self.guards: Guards = ()
        self.definition: Definition | None = None  # the gate whose body is being read
        self.collecting: Definition | None = None  # that gate, unless it is applied as it is read
        self._sink = sink
        real = ScalarType("float")
        self._constants: dict[str, Symbol] = {}
        self._predefined = {name: Variable(real, value, True) for name, value in CONSTANTS.items()}
        self._globals: dict[str, Symbol] = {}
        self.scope: ChainMap[str, Symbol] = ChainMap(self._globals, dict(self._predefined))

    @property
    def at_top_level(self) -> bool:
        return self.scope.maps[0] is self._globals

    def declare(self, name: str, symbol: Symbol) -> None:
        if name in self.scope.maps[0] or name in ("pi", "π"):
            raise InputError(f"{quoted(name)} is already declared. Choose another name")
        self.scope[name] = symbol
        is_constant = isinstance(symbol, Variable) and symbol.constant
        if self.at_top_level and (is_constant or name.startswith("$")):
            self._constants[name] = symbol

    def declare_register(self, name: str, size: int | None, quantum: bool) -> Sequence[int]:
        """With no size it is one qubit or bit."""
        span = self.allocate(name, 1 if size is None else size, quantum)
        indices = Single(span) if size is None else span
        self.declare(name, Wires(quantum, indices))
        return indices

    def scratch_bits(self, name: str, size: int) -> range:
        self.budget.spend(20 * CALL_WORK)
        self.scratch.add(name := f"{name}#{len(self.scratch)}")
        return self.allocate(name, size, quantum=False)

    def allocate(self, name: str, size: int, quantum: bool) -> range:
        registers, noun = (self.quantum, "qubits") if quantum else (self.classical, "bits")
        start = _total(registers)
        if size < 0:
            raise InputError(f"a register cannot have {brief_number(size)} {noun}")
        if start + size > MAX_DECLARED:
            raise InputError(f"the file declares over {MAX_DECLARED:,} {noun}, which is the limit. Use fewer")
        if size:
            registers[name] = range(start, start + size)
        return range(start, start + size)

    def gate(self, name: str) -> Builtin | Definition:
        if name not in self.gates:
            raise InputError(f"the gate {quoted(name)} is not defined. {suggestion(name, self.gates)}")
        return self.gates[name]

    @contextmanager
    def isolated(self) -> Iterator[None]:
        """The scope of a gate or a subroutine, which sees only the constants outside it."""
        outer, self.scope = self.scope, ChainMap({}, self._constants, dict(self._predefined))
        yield
        self.scope = outer

    @contextmanager
    def defining(self, name: str, parameters: Sequence[str], qubits: Sequence[str]) -> Iterator[None]:
        """Calls made inside go to the gate's body. A file's own definition replaces a built-in one."""
        if not self.at_top_level:
            raise InputError("a gate cannot be defined inside a block. Define it before the block")
        if isinstance(self.gates.get(name), Definition):
            raise InputError(f"the gate {quoted(name)} is already defined. Choose another name")
        self.definition = self.collecting = definition = Definition(name, len(parameters), len(qubits))
        with self.isolated():
            for position, parameter in enumerate(parameters):
                self.declare(parameter, Parameter(position))
            for position, qubit in enumerate(qubits):
                self.declare(qubit, Wires(True, Single((position,))))
            yield
        self.gates[name], self.definition, self.collecting = definition, None, None

    @contextmanager
    def guarded(self, condition: Condition, answer: bool = True) -> Iterator[None]:
        outer = self.guards
        self.guards = (*outer, (condition, answer))
        yield
        self.guards = outer

    def apply(self, call: Call, operands: Sequence[Sequence[int]]) -> None:
        call.check(len(operands))
        sizes = {len(operand) for operand in operands if not isinstance(operand, Single)}
        if len(sizes) > 1:
            raise InputError(
                f"registers of {min(sizes)} and {max(sizes)} qubits cannot be paired. Index or slice one"
            )
        count = max(sizes, default=1)
        self.budget.foresee(count * (CALL_WORK + (0 if self.collecting else GATE_WORK * call.size)))
        for index in range(count):
            qubits = tuple([operand[index % len(operand)] for operand in operands])
            if len(set(qubits)) < len(qubits):
                raise InputError("one gate is given the same qubit twice. Use different qubits")
            if self.collecting:
                self.budget.spend(CALL_WORK)
                self.collecting.add_call(call, qubits)
            elif self._sink:
                for part in call.expand_in_parts(qubits, self.budget):
                    self._emit(part)
            else:
                self._emit(call.expand(qubits, self.budget))

    def barrier(self, operands: Sequence[Sequence[int]]) -> None:
        self._emit([Instruction(BARRIER, self._all_of(operands), ())])

    def delay(self, operands: Sequence[Sequence[int]]) -> None:
        qubits = self._all_of(operands)
        self._emit_each(qubits, (Instruction(DELAY, (q,), (Primitive((), q, IDENTITY),)) for q in qubits))

    def reset(self, qubits: Sequence[int]) -> None:
        self._emit_each(qubits, (Instruction(RESET, (qubit,), ()) for qubit in qubits))

    def measure(self, qubits: Sequence[int], bits: Sequence[int] | None) -> None:
        if bits is not None and len(bits) != len(qubits):
            raise InputError(f"the qubits number {len(qubits)} and the bits {len(bits)}. Make them match")
        self.bit_values.update(dict.fromkeys(bits or ()))
        pairs = zip(qubits, [None] * len(qubits) if bits is None else bits, strict=True)
        self._emit_each(qubits, (Instruction(MEASURE, (qubit,), (), bit) for qubit, bit in pairs))

    def store(self, bits: Sequence[int], value: int) -> None:
        self.budget.spend(CALL_WORK * len(bits))
        self.stores += 1
        for position, bit in enumerate(bits):
            digit = value >> position & 1
            self.bit_values[bit] = None if self.guards else digit
            self._emit([Instruction(SET_BIT if digit else CLEAR_BIT, (), (), bit)])

    def pass_on(self, at_end: bool = False) -> None:
        check_gate_count(self.passed_on + len(self.instructions))
        if self._sink and (at_end or len(self.instructions) >= _BATCH):
            self._sink(self.instructions, _total(self.quantum))
            self.passed_on += len(self.instructions)
            self.instructions.clear()

    def _all_of(self, operands: Sequence[Sequence[int]]) -> tuple[int, ...]:
        """No operands stand for every qubit."""
        operands = operands or [range(self.definition.width if self.definition else _total(self.quantum))]
        self.budget.spend(GATE_WORK * sum(map(len, operands)))
        return tuple(dict.fromkeys(qubit for operand in operands for qubit in operand))

    def _emit_each(self, wires: Sequence[int], instructions: Iterator[Instruction]) -> None:
        self.budget.spend(CALL_WORK * len(wires))
        self._emit(list(instructions))

    def _emit(self, instructions: list[Instruction]) -> None:
        tested = sum(len(condition.bits) for condition, _ in self.guards)
        self.budget.spend(GATE_WORK * len(instructions) * (1 + tested))
        if self.guards:
            instructions = each_once(instructions, lambda step: step._replace(guards=self.guards))
        if self.collecting:
            self.collecting.body += instructions
        else:
            self.instructions += instructions
            self.pass_on()


def _total(registers: dict[str, range]) -> int:
    return next(reversed(registers.values())).stop if registers else 0
