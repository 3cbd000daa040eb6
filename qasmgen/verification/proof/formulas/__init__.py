"""Holds the outermost steps of a circuit against a formula, a division, a root or a phase oracle."""
