"""Turns a measurement that only steers its own correction into gates, so that it opens no branches.

In `measure w -> m; if (m) G; reset w;` the reset discards w. If nothing reads m afterwards, the other
qubits end just as after `ctrl @ G` from w, and that reset. This is the principle of deferred measurement.
"""

from qasmgen.reader.matrices import X
from qasmgen.reader.program import MEASURE, RESET, Instruction, Primitive, Program


class Erasures:
    def __init__(self, program: Program) -> None:
        """`scratch` are the bits whose final values are no part of an outcome."""
        self.scratch = {bit for name in program.scratch for bit in program.classical[name]}
        self._original = program.instructions
        self._controlled: dict[tuple[int, int, int], Instruction | None] = {}
        # In a generated file, what is measured of a work qubit is no part of the result.
        self._work = program.quantum.get("work", range(0)) if program.header else range(0)
        self.instructions = self._rewritten()

    def _rewritten(self) -> list[Instruction]:
        original = self._original
        classical = [at for at, step in enumerate(original) if step.guards or step.bit is not None]
        if not classical:
            return original
        changed: list[Instruction | None] = list(original)
        last_reads: dict[int, int] = {}  # for each bit, the last read of the value that it now holds
        overwritten: set[int] = set()
        end = len(original)
        for position in reversed(classical):
            name, qubits, _, bit, guards = original[position]
            for condition, _ in guards:
                for tested in condition.bits:
                    last_reads.setdefault(tested, position)
            if bit is None or guards:
                continue
            last_read = last_reads.pop(bit, position)
            is_dead = bit in overwritten or bit in self.scratch
            if name == MEASURE and (is_dead or qubits[0] in self._work):
                steps = self._as_gates(position + 1, end, qubits[0], bit)
                if steps and last_read <= position + len(steps):
                    changed[position : position + 1 + len(steps)] = [None, *steps]
                    if not is_dead:
                        self.scratch.add(bit)
            overwritten.add(bit)
            end = position
        return [step for step in changed if step]

    def _as_gates(self, start: int, end: int, qubit: int, bit: int) -> list[Instruction] | None:
        """What follows a measurement, up to the reset of its qubit, with that qubit as the control."""
        steps = []
        for step in map(self._original.__getitem__, range(start, end)):
            if step.guards:
                if (key := (id(step), qubit, bit)) not in self._controlled:
                    self._controlled[key] = _controlled(step, qubit, bit)
                if (gate := self._controlled[key]) is None:
                    return None
                step = gate
            elif step.name != RESET and (qubit in step.qubits or not step.action):
                return None
            steps.append(step)
            if step.name == RESET and step.qubits[0] == qubit:
                return steps
        return None


def _controlled(gate: Instruction, qubit: int, bit: int) -> Instruction | None:
    """A gate under a test of one bit, where that bit is the qubit's value."""
    (condition, answer), *inner = gate.guards
    if inner or not gate.action or not gate.qubits or condition.bits != (bit,) or condition.is_kept:
        return None
    if [condition.holds({bit: value}) == answer for value in (0, 1)] != [False, True]:
        return None
    if qubit in gate.qubits:
        return Instruction(RESET, (qubit,), ()) if gate.action == (Primitive((), qubit, X),) else None
    action = tuple(step._replace(controls=(qubit, *step.controls)) for step in gate.action)
    return Instruction(gate.name, (qubit, *gate.qubits), action)
