"""Proofs for all inputs at once."""
