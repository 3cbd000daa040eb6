"""Proves that steps, as integer arithmetic with ranges, compose to what is stated of them."""
