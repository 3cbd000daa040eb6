"""Runs on all inputs or on a sample, and their counterexamples."""
