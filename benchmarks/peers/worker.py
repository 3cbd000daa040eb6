"""Builds and optimises one peer's circuit, then prints its costs as JSON.

Usage: python -m benchmarks.peers.worker LIBRARY BUILDER ARGUMENTS_AS_JSON
"""

import json
import sys
from importlib import import_module

from qiskit import QuantumCircuit, transpile

from benchmarks.counting import count_gates, finest_angle


def _lowered(circuit: QuantumCircuit, level: int) -> QuantumCircuit:
    return transpile(
        circuit,
        basis_gates=["cx", "u"],
        optimization_level=level,
        qubits_initially_zero=False,
        seed_transpiler=0,
    )


def _level_3_drops(angle: float) -> bool:
    probe = QuantumCircuit(2)
    probe.cp(2 * angle, 0, 1)  # lowers to rotations by half its angle
    return "cx" not in _lowered(probe, 3).count_ops()


def main(library: str, builder: str, arguments: str) -> None:
    build = getattr(import_module(f"benchmarks.peers.{library}_circuits"), builder)
    circuit = build(*json.loads(arguments))
    optimised = _lowered(circuit, 3)
    angle = finest_angle(_lowered(circuit, 0))
    costs = {**count_gates(optimised), "finest_angle": angle, "inexact": _level_3_drops(angle)}
    print(json.dumps(costs))


if __name__ == "__main__":
    main(*sys.argv[1:])
