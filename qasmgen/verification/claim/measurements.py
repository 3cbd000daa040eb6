"""A program's instructions as plain gates: final measurements are set aside, and the others are erasures."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from qasmgen.reader.matrices import IDENTITY, H, X, Z
from qasmgen.reader.program import BARRIER, MEASURE, RESET, SET_BIT, Guards, Instruction, Matrix, Primitive
from qasmgen.verification.symbolic.erasure import DROPPED, ERASED, ERASURES
from qasmgen.verification.symbolic.trace import CannotFollow

_BLANK = Primitive((), 0, IDENTITY)  # stands where a gate was taken out, so that positions hold
_UNUSED, _OPERAND = -2, -1
_HARMFUL_RESET = "a reset acts on a qubit that may not be 0"


class ResetOfInput(CannotFollow):
    pass


@dataclass(eq=False)
class _Measurement:
    qubit: int
    is_open: bool = False  # a Hadamard came just before it, and has been taken out
    is_fixed: bool = False  # only outcome 1 is followed
    reset: int | None = None  # the position of its erasure


class Unmeasured:
    """Takes instructions in order. Raises CannotFollow at any use of a measurement but an erasure."""

    def __init__(self, operands: Collection[int]) -> None:
        """The operands are the qubits that a reset would harm from the start."""
        self.gates: list[Primitive] = []  # with identities among them
        self.readings: dict[int, int] = {}  # the qubit whose final value each classical bit holds
        self.omission = ""  # why the gates stand for only some outcomes
        self._last = dict.fromkeys(operands, _OPERAND)  # the position of the last gate on each qubit
        self._indexed = 0  # how many gates that takes account of
        self._answers: dict[tuple[Guards, tuple[int | None, ...]], tuple[bool, bool]] = {}
        self._made: dict[tuple[tuple[int, ...], int, Matrix], Primitive] = {}
        self._bits: dict[int, int | _Measurement] = {}
        self._measured: dict[int, _Measurement] = {}  # by qubit, until it is reset

    def add(self, instructions: list[Instruction]) -> None:
        gates, measured = self.gates, self._measured
        for instruction in instructions:
            if instruction.guards:
                self._add_guarded(instruction)
            elif (action := instruction.action) and not measured:  # the usual case, kept free of calls
                gates += action
            else:
                self._add(instruction)

    def finish(self) -> None:
        """A qubit that was corrected for but not reset ends as its Hadamard left it."""
        if any(each.is_fixed for each in self._measured.values()):
            raise CannotFollow(self.omission)
        self.gates += [Primitive((), qubit, H) for qubit, each in self._measured.items() if each.is_open]
        for bit, each in self._bits.items():
            if isinstance(each, _Measurement) and self._measured.get(each.qubit) is each:
                self.readings[bit] = each.qubit

    def _add(self, instruction: Instruction) -> None:
        name, qubits, action, bit, _ = instruction
        if action:
            self._use(instruction)
            self.gates += action
        elif name == RESET:
            self._reset(qubits[0])
        elif name == MEASURE:
            measurement = self._measured.setdefault(qubits[0], _Measurement(qubits[0]))
            if bit is not None:
                self._bits[bit] = measurement
        elif bit is not None:
            self._bits[bit] = int(name == SET_BIT)

    def _use(self, instruction: Instruction) -> None:
        if not self._measured.keys().isdisjoint(instruction.qubits):
            raise CannotFollow(f"a {instruction.name} acts on a qubit that has been measured")

    def _append(self, controls: tuple[int, ...], target: int, matrix: Matrix) -> None:
        """Equal gates share one object, as those of the file do."""
        key = controls, target, matrix
        self.gates.append(self._made.get(key) or self._made.setdefault(key, Primitive(*key)))

    def _last_gate(self, qubit: int) -> int:
        """Its position. Most files never need the index, so that is brought up to date only on demand."""
        gates = self.gates
        if gates and gates[-1].target == qubit and gates[-1].matrix != IDENTITY:
            return len(gates) - 1
        for position, (controls, target, matrix) in enumerate(gates[self._indexed :], self._indexed):
            if matrix != IDENTITY:
                self._last.update(dict.fromkeys((*controls, target), position))
        self._indexed = len(gates)
        return self._last.get(qubit, _UNUSED)

    def _reset(self, qubit: int) -> None:
        if (measurement := self._measured.get(qubit)) and self._opens(measurement):
            self._erase(measurement)
        elif (last := self._last_gate(qubit)) == _OPERAND:
            raise ResetOfInput(_HARMFUL_RESET)
        elif last != _UNUSED and self.gates[last].matrix not in ERASURES:
            raise CannotFollow(_HARMFUL_RESET)
        self._measured.pop(qubit, None)

    def _erase(self, measurement: _Measurement) -> None:
        measurement.reset = len(self.gates)
        self._append((), measurement.qubit, DROPPED if measurement.is_fixed else ERASED)

    def _opens(self, measurement: _Measurement) -> bool:
        """Takes out the Hadamard before a measurement, and says whether there was one."""
        if not measurement.is_open and self._measured.get(measurement.qubit) is measurement:
            position = self._last_gate(measurement.qubit)
            if position >= 0 and self.gates[position] == ((), measurement.qubit, H):
                self.gates[position], measurement.is_open = _BLANK, True
        return measurement.is_open

    def _add_guarded(self, instruction: Instruction) -> None:
        if instruction.name == BARRIER:
            return
        guards = instruction.guards
        held = {bit: self._bits.get(bit, 0) for condition, _ in guards for bit in condition.bits}
        measurements = {each for each in held.values() if not isinstance(each, int)}
        if len(measurements) > 1:
            raise _no_erasure(instruction)
        key = guards, tuple([each if isinstance(each, int) else None for each in held.values()])
        if key not in self._answers:
            self._answers[key] = _acts(instruction, held, 0), _acts(instruction, held, 1)
        at_zero, at_one = self._answers[key]
        if at_zero == at_one:
            if at_one:
                self._add(instruction)
            return
        [measurement] = measurements
        if not instruction.action or not self._opens(measurement):
            raise _no_erasure(instruction)
        qubit = measurement.qubit
        if at_one and instruction.action == (((), qubit, X),) and self._measured.get(qubit) is measurement:
            self._reset(qubit)
        else:
            self._correct(instruction, measurement, at_one)

    def _correct(self, instruction: Instruction, measurement: _Measurement, at_one: bool) -> None:
        qubit, reset = measurement.qubit, measurement.reset
        self._use(instruction)
        if qubit in instruction.qubits or (reset is not None and reset != self._last_gate(qubit)):
            raise CannotFollow(f"a {instruction.name} depends on a measurement whose qubit is in use again")
        for gate in instruction.action:
            if gate.matrix == Z and not measurement.is_fixed:
                self._append((*gate.controls, gate.target), qubit, X)
                if not at_one:
                    self.gates.append(gate)
                continue
            if not measurement.is_fixed:
                self.omission = f"a {instruction.name} depends on a measurement, and is not a change of sign"
                measurement.is_fixed = True
                self._append((), qubit, Z)
            if at_one:
                self.gates.append(gate)
        if reset is not None:  # the erasure must follow its corrections
            self.gates[reset] = _BLANK
            self._erase(measurement)


def _acts(instruction: Instruction, held: Mapping[int, int | _Measurement], outcome: int) -> bool:
    """Whether its guards let it, where the one measurement that they read has this outcome."""
    if any(condition.is_kept for condition, _ in instruction.guards):
        raise _no_erasure(instruction)
    bits = {bit: each if isinstance(each, int) else outcome for bit, each in held.items()}
    return all(bool(condition.holds(bits)) == answer for condition, answer in instruction.guards)


def _no_erasure(instruction: Instruction) -> CannotFollow:
    return CannotFollow(f"a {instruction.name} depends on a measurement that is not an erasure")
