"""Reads, counts, runs and checks qudit files. It imports nothing of `writing`."""
