"""A program's instructions as plain gates: final measurements are set aside, and the others are erasures."""

from collections.abc import Collection
from dataclasses import dataclass

from qasmgen.reader.matrices import IDENTITY, H, X, Z
from qasmgen.reader.program import BARRIER, MEASURE, RESET, SET_BIT, Instruction, Primitive
from qasmgen.verification.symbolic.erasure import DROPPED, ERASED
from qasmgen.verification.symbolic.trace import CannotFollow

_BLANK = Primitive((), 0, IDENTITY)  # stands where a gate was taken out, so that positions hold
_UNUSED, _OPERAND = -2, -1


class ResetOfInput(CannotFollow):
    pass


@dataclass(eq=False)
class _Measurement:
    qubit: int
    last_gate: int  # the position of the one before it on that qubit
    is_open: bool = False  # that gate was a Hadamard, and has been taken out
    is_fixed: bool = False  # only outcome 1 is followed
    reset: int | None = None  # the position of its erasure


class Unmeasured:
    """Takes instructions in order. Raises CannotFollow at any use of a measurement but an erasure."""

    def __init__(self, qubit_count: int, operands: Collection[int]) -> None:
        """The operands are the qubits that a reset would harm from the start."""
        self.gates: list[Primitive] = []  # with identities among them
        self.readings: dict[int, int] = {}  # the qubit whose final value each classical bit holds
        self.omission = ""  # why the gates stand for only some outcomes
        self._last = [_UNUSED] * qubit_count  # the position of the last gate on each qubit
        for qubit in operands:
            self._last[qubit] = _OPERAND
        self._bits: dict[int, int | _Measurement] = {}
        self._measured: dict[int, _Measurement] = {}  # by qubit, until it is reset

    def add(self, instructions: list[Instruction]) -> None:
        gates, last, measured = self.gates, self._last, self._measured
        for instruction in instructions:
            _, qubits, action, _, guards = instruction
            if guards:
                self._add_guarded(instruction)
            elif action and not measured:  # the usual case, kept free of calls
                gates += action
                for qubit in qubits:
                    last[qubit] = len(gates) - 1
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
            for gate in action:
                self._append(gate)
        elif name == RESET:
            self._reset(qubits[0])
        elif name == MEASURE:
            measurement = self._measured.setdefault(qubits[0], _Measurement(qubits[0], self._last[qubits[0]]))
            if bit is not None:
                self._bits[bit] = measurement
        elif bit is not None:
            self._bits[bit] = int(name == SET_BIT)

    def _use(self, instruction: Instruction) -> None:
        if not self._measured.keys().isdisjoint(instruction.qubits):
            raise CannotFollow(f"a {instruction.name} acts on a qubit that has been measured")

    def _append(self, gate: Primitive) -> None:
        for qubit in (*gate.controls, gate.target):
            self._last[qubit] = len(self.gates)
        self.gates.append(gate)

    def _reset(self, qubit: int) -> None:
        measurement = self._measured.pop(qubit, None)
        if self._last[qubit] == _UNUSED or (measurement is None and self._ends_in_erasure(qubit)):
            return
        if measurement is None or not self._opens(measurement):
            kind = ResetOfInput if self._last[qubit] == _OPERAND else CannotFollow
            raise kind("a reset acts on a qubit that may not be 0")
        self._erase(measurement)

    def _ends_in_erasure(self, qubit: int) -> bool:
        return self._last[qubit] >= 0 and self.gates[self._last[qubit]].matrix in (ERASED, DROPPED)

    def _erase(self, measurement: _Measurement) -> None:
        measurement.reset = len(self.gates)
        self._append(Primitive((), measurement.qubit, DROPPED if measurement.is_fixed else ERASED))

    def _opens(self, measurement: _Measurement) -> bool:
        """Takes out the Hadamard before a measurement, and says whether there was one."""
        position = measurement.last_gate
        if position >= 0 and self.gates[position] == ((), measurement.qubit, H):
            self.gates[position], measurement.is_open = _BLANK, True
        return measurement.is_open

    def _add_guarded(self, instruction: Instruction) -> None:
        if instruction.name == BARRIER:
            return
        refusal = CannotFollow(f"a {instruction.name} depends on a measurement that is not an erasure")
        held = {bit: self._bits.get(bit, 0) for condition, _ in instruction.guards for bit in condition.bits}
        measurements = {each for each in held.values() if isinstance(each, _Measurement)}
        if len(measurements) > 1 or any(condition.is_kept for condition, _ in instruction.guards):
            raise refusal

        def acts(outcome: int) -> bool:
            bits = {bit: each if isinstance(each, int) else outcome for bit, each in held.items()}
            return all(bool(condition.holds(bits)) == answer for condition, answer in instruction.guards)

        at_zero, at_one = acts(0), acts(1)
        if at_zero == at_one:
            if at_one:
                self._add(instruction)
            return
        [measurement] = measurements
        if not instruction.action or not self._opens(measurement):
            raise refusal
        qubit = measurement.qubit
        if at_one and instruction.action == (((), qubit, X),) and self._measured.get(qubit) is measurement:
            self._reset(qubit)
        else:
            self._correct(instruction, measurement, at_one)

    def _correct(self, instruction: Instruction, measurement: _Measurement, at_one: bool) -> None:
        qubit, reset = measurement.qubit, measurement.reset
        self._use(instruction)
        if qubit in instruction.qubits or reset not in (None, self._last[qubit]):
            raise CannotFollow(f"a {instruction.name} depends on a measurement whose qubit is in use again")
        for gate in instruction.action:
            if gate.matrix == Z and not measurement.is_fixed:
                self._append(Primitive((*gate.controls, gate.target), qubit, X))
                if not at_one:
                    self._append(gate)
                continue
            if not measurement.is_fixed:
                self.omission = f"a {instruction.name} depends on a measurement, and is not a change of sign"
                measurement.is_fixed = True
                self._append(Primitive((), qubit, Z))
            if at_one:
                self._append(gate)
        if reset is not None:  # the erasure must follow its corrections
            self.gates[reset] = _BLANK
            self._erase(measurement)
