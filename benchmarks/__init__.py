"""Measures qasmgen beside Qiskit and Qrisp, and writes the results into docs/performance.md."""
