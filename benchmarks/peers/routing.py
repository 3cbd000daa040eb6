"""Prints the CX of a circuit once Qiskit has routed it on a line: the best of two seeds at level 3.

Usage: python -m benchmarks.peers.routing FILE, or python -m benchmarks.peers.routing FUNCTION BITS
"""

import sys

from qiskit import qasm2, synthesis, transpile
from qiskit.transpiler import CouplingMap


def main(source: str, bits: str = "") -> None:
    circuit = getattr(synthesis, source)(int(bits)) if bits else qasm2.load(source)
    options = {"basis_gates": ["cx", "u"], "optimization_level": 3, "qubits_initially_zero": False}
    line = CouplingMap.from_line(circuit.num_qubits)
    routed = (transpile(circuit, coupling_map=line, seed_transpiler=seed, **options) for seed in range(2))
    print(min(each.count_ops()["cx"] for each in routed))


if __name__ == "__main__":
    main(*sys.argv[1:])
