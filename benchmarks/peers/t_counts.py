"""Prints the T gates and qubits of a peer's circuit, as JSON.

Usage: python -m benchmarks.peers.t_counts LIBRARY BUILDER ARGUMENTS_AS_JSON
"""

import json
import math
import sys
from importlib import import_module

from qiskit import transpile


def main(library: str, builder: str, arguments: str) -> None:
    circuit = getattr(import_module(f"benchmarks.peers.{library}_circuits"), builder)(*json.loads(arguments))
    lowered = transpile(
        circuit, basis_gates=["cx", "h", "x", "p"], optimization_level=1, qubits_initially_zero=False
    )
    eighths = [float(gate.params[0]) / (math.pi / 4) for gate in lowered.data if gate.name == "p"]
    if any(abs(each - round(each)) > 1e-9 for each in eighths):
        raise ValueError(f"{builder} has rotations outside Clifford+T.")
    print(json.dumps({"count": sum(round(each) % 2 for each in eighths), "qubits": circuit.num_qubits}))


if __name__ == "__main__":
    main(*sys.argv[1:])
