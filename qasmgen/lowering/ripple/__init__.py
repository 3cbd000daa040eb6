"""Arithmetic by rippling carries, in X, CX and Toffoli gates."""
