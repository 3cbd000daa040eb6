"""The gates that must do the operation: a program without its preparation and its measurements."""

from collections.abc import Sequence

from qasmgen.reader.matrices import H, X, inverse
from qasmgen.reader.program import BARRIER, MEASURE, RESET, Matrix, Primitive, Program
from qasmgen.request.inputs import ALL, prepared_places
from qasmgen.verification.claim.claim import Claim, FalseHeader
from qasmgen.verification.symbolic.trace import CannotFollow


def body_of(program: Program, claim: Claim) -> list[Primitive]:
    """On the claim's wires. Raises CannotFollow where the program is not one unitary."""
    preparation = _preparation(program, claim)
    gates = _unitary_part(program, claim)
    # A preparing gate that does not open its wire is undone instead, which leaves no gate unaccounted for.
    waiting, openers = dict(preparation), set()
    for index, (controls, target, matrix) in enumerate(gates):
        if not waiting:
            break
        if not controls and waiting.get(target) == matrix:
            openers.add(index)
            del preparation[target]
        for qubit in (*controls, target):
            waiting.pop(qubit, None)
    if openers:
        gates = [gate for index, gate in enumerate(gates) if index not in openers]
    gates[:0] = [Primitive((), qubit, matrix) for qubit, matrix in preparation.items()]
    if all(wire == qubit for wire, qubit in enumerate(claim.qubits)):
        return gates
    wires = {qubit: wire for wire, qubit in enumerate(claim.qubits)}
    renumbered = {
        gate: Primitive(tuple(wires[qubit] for qubit in gate.controls), wires[gate.target], gate.matrix)
        for gate in set(gates)
    }
    return [renumbered[gate] for gate in gates]


def inverted(gates: Sequence[Primitive]) -> list[Primitive]:
    inverses = {gate: gate._replace(matrix=inverse(gate.matrix)) for gate in set(gates)}
    return [inverses[gate] for gate in reversed(gates)]


def _preparation(program: Program, claim: Claim) -> dict[int, Matrix]:
    gates: dict[int, Matrix] = {}
    for register in program.header.registers if program.header else ():
        if start := claim.prepared.get(register.name):
            qubits = program.quantum[register.name]
            gates |= {qubits[place]: H if start == ALL else X for place in prepared_places(register, start)}
    return gates


def _unitary_part(program: Program, claim: Claim) -> list[Primitive]:
    gates: list[Primitive] = []
    measured: set[int] = set()
    readings: dict[int | None, int | None] = {}  # the qubit whose value each classical bit ends with
    # A reset does nothing to a qubit that is still at 0.
    in_use = {
        claim.qubits[wire]
        for register in claim.operation.file_registers
        for wire in claim.wires[register.name][: register.before.bits if register.before else 0]
    }
    for name, qubits, action, bit, guards in program.instructions:
        if guards:
            raise CannotFollow(f"a {name} depends on a measurement")
        if action:
            if measured and not measured.isdisjoint(qubits):
                raise CannotFollow(f"a {name} acts on a qubit that has been measured")
            in_use.update(qubits)
            gates += action
        elif name == RESET:
            if not in_use.isdisjoint(qubits):
                raise CannotFollow("a reset acts on a qubit that may not be 0")
        elif name != BARRIER:
            readings[bit] = qubits[0] if name == MEASURE else None
            measured.update(qubits)
    if claim.from_header:
        _check_measurements(program, claim, readings)
    return [gate for gate in gates if gate.matrix != (1, 0, 0, 1)]


def _check_measurements(program: Program, claim: Claim, readings: dict[int | None, int | None]) -> None:
    assert program.header
    for name, target in program.header.measured.items():
        if [readings.get(bit) for bit in program.classical.get(target, ())] != list(program.quantum[name]):
            raise FalseHeader(f"it says that {target} holds {name}, but the measurements do not give that")
    kept = set(readings.values())
    for name in claim.measured:
        if not kept.issuperset(program.quantum[name]):
            raise FalseHeader(f"its request measures {name}, but the file does not measure all of it")
