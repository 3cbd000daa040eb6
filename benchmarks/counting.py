"""Counts a circuit with Qiskit, the same way whoever made it. As a program, counts a file."""

import json
import math
import sys

from qiskit import QuantumCircuit, qasm2

_ROUNDING_NOISE = 1e-12


def count_gates(circuit: QuantumCircuit) -> dict[str, int]:
    if others := {gate.name for gate in circuit.data if len(gate.qubits) > 1} - {"cx"}:
        raise ValueError(f"A count of CX would miss these gates: {', '.join(sorted(others))}.")
    return {
        "cx": circuit.count_ops().get("cx", 0),
        "cx_depth": circuit.depth(lambda gate: gate.name == "cx"),
        "qubits": circuit.num_qubits,
    }


def finest_angle(circuit: QuantumCircuit) -> float:
    """The least distance from a rotation to a multiple of π/2, leaving out those that are on one."""
    angles = {float(angle) for gate in circuit.data for angle in gate.params}
    distances = (
        distance
        for angle in angles
        if (distance := abs(math.remainder(angle, math.pi / 2))) > _ROUNDING_NOISE * abs(angle)
    )
    return min(distances, default=math.pi / 2)


if __name__ == "__main__":
    loaded = qasm2.load(sys.argv[1])
    print(json.dumps({**count_gates(loaded), "finest_angle": finest_angle(loaded)}))
