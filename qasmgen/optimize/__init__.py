"""Blocks to a short stream of gates."""
