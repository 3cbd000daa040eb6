"""The gates that must do the operation: a program without its preparation and its final measurements."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from qasmgen.reader.matrices import IDENTITY, H, X, inverse
from qasmgen.reader.program import Matrix, Primitive, Program
from qasmgen.request.inputs import ALL, prepared_places
from qasmgen.verification.claim.claim import Claim, FalseHeader
from qasmgen.verification.claim.measurements import Unmeasured


@dataclass(frozen=True)
class Body:
    """On the claim's wires, and in the file's direction. Each register ends on the wires where it starts."""

    gates: list[Primitive]  # a measured erasure is flips and then ERASED: see `symbolic.erasure`
    outline: list[tuple[int, str]]  # each comment's text, after the position of the gate that follows it
    omission: str = ""  # why the gates stand for only some outcomes; they can then show a fault, and no more


def body_of(program: Program, claim: Claim) -> Body:
    """Raises CannotFollow where the program is not one unitary."""
    unmeasured = Unmeasured(() if claim.layout.skips_resets else claim.operand_qubits)
    cuts = [0]
    for start, stop in pairwise([0, *(index for index, _ in program.outline), len(program.instructions)]):
        unmeasured.add(program.instructions[start:stop])
        cuts.append(len(unmeasured.gates))
    unmeasured.finish()
    if claim.from_header:
        _check_measurements(program, claim, unmeasured.readings)

    cuts[-1] = len(unmeasured.gates)
    gates, positions = _set_aside(_preparation(program, claim), unmeasured.gates), []
    for start, stop in pairwise(cuts):
        gates += [gate for gate in unmeasured.gates[start:stop] if gate.matrix != IDENTITY]
        positions.append(len(gates))
    gates += _swaps_home(claim.layout.starts, claim.layout.ends)
    outline = [(position, text) for position, (_, text) in zip(positions, program.outline, strict=False)]
    return Body(_on_wires(gates, claim.qubits), outline, unmeasured.omission)


def inverted(gates: Sequence[Primitive]) -> list[Primitive]:
    inverses = {gate: gate._replace(matrix=inverse(gate.matrix)) for gate in set(gates)}
    return [inverses[gate] for gate in reversed(gates)]


def _preparation(program: Program, claim: Claim) -> dict[int, Matrix]:
    gates = dict.fromkeys(sorted(claim.layout.flipped), X)
    for register in program.header.registers if program.header else ():
        if start := claim.prepared.get(register.name):
            qubits = program.quantum[register.name]
            gates |= {qubits[place]: H if start == ALL else X for place in prepared_places(register, start)}
    return gates


def _set_aside(preparation: Mapping[int, Matrix], gates: list[Primitive]) -> list[Primitive]:
    """Blanks each preparing gate that opens its wire. Returns gates that undo the others, to go first."""
    waiting, missing = dict(preparation), dict(preparation)
    for index, (controls, target, matrix) in enumerate(gates):
        if not waiting:
            break
        if matrix == IDENTITY:
            continue
        if not controls and waiting.get(target) == matrix:
            gates[index] = Primitive((), target, IDENTITY)
            del missing[target]
        for qubit in (*controls, target):
            waiting.pop(qubit, None)
    return [Primitive((), qubit, matrix) for qubit, matrix in missing.items()]


def _swaps_home(starts: Sequence[int], ends: Sequence[int]) -> Iterator[Primitive]:
    homes = {end: start for start, end in zip(starts, ends, strict=True) if start != end}
    while homes:
        qubit, home = homes.popitem()
        while home != qubit:
            there, back = Primitive((qubit,), home, X), Primitive((home,), qubit, X)
            yield from (there, back, there)
            home = homes.pop(home)


def _on_wires(gates: list[Primitive], qubits: Sequence[int]) -> list[Primitive]:
    if all(wire == qubit for wire, qubit in enumerate(qubits)):
        return gates
    wires = {qubit: wire for wire, qubit in enumerate(qubits)}
    renumbered = {
        gate: Primitive(tuple(wires[qubit] for qubit in gate.controls), wires[gate.target], gate.matrix)
        for gate in set(gates)
    }
    return [renumbered[gate] for gate in gates]


def _check_measurements(program: Program, claim: Claim, readings: Mapping[int, int]) -> None:
    assert program.header
    for name, target in program.header.measured.items():
        if [readings.get(bit) for bit in program.classical.get(target, ())] != list(program.quantum[name]):
            raise FalseHeader(f"it says that {target} holds {name}, but the measurements do not give that")
    kept = set(readings.values())
    for name in claim.measured:
        if not kept.issuperset(program.quantum[name]):
            raise FalseHeader(f"its request measures {name}, but the file does not measure all of it")
