"""Arithmetic on the quantum Fourier transform, in few two-qubit gates."""
