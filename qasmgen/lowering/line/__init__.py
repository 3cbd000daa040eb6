"""Circuits for a line of qubits, where two-qubit gates join only neighbours."""
