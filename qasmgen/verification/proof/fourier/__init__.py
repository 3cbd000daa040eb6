"""Proofs of sums on the Fourier transform."""
