"""Holds a program against the arithmetic that it claims. Shares no code with synthesis."""
