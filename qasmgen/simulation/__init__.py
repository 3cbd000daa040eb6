"""Runs a program that the reader read."""
