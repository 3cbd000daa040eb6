"""Builds, optimises and writes one peer's circuit, then prints its costs as JSON.

Usage: python -m benchmarks.peers.worker FILE LIBRARY BUILDER ARGUMENTS_AS_JSON
"""

import json
import resource
import sys
import time
from importlib import import_module
from pathlib import Path

from qiskit import QuantumCircuit, qasm2, transpile

from benchmarks.counting import count_gates, finest_angle
from benchmarks.processes import peak_megabytes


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


def main(file: str, library: str, builder: str, arguments: str) -> None:
    build = getattr(import_module(f"benchmarks.peers.{library}_circuits"), builder)
    circuit = build(*json.loads(arguments))
    optimised = _lowered(circuit, 3)
    Path(file).write_text(qasm2.dumps(optimised))
    # Read now, so that the peer is not charged for being counted.
    usage = {"finished": time.time(), "megabytes": peak_megabytes(resource.getrusage(resource.RUSAGE_SELF))}
    angle = finest_angle(_lowered(circuit, 0))
    costs = {**count_gates(optimised), "finest_angle": angle, "inexact": _level_3_drops(angle)}
    print(json.dumps(usage | costs))


if __name__ == "__main__":
    main(*sys.argv[1:])
