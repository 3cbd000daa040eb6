"""Proves a qudit file for all inputs at once."""
