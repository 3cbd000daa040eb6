"""A program as the reader gives it: flat instructions on numbered qubits and bits."""

from dataclasses import dataclass
from typing import NamedTuple

from qasmgen.qasm.header import Header

Matrix = tuple[complex, complex, complex, complex]  # row by row


class Primitive(NamedTuple):
    """A 2×2 matrix on one qubit, applied where every control is 1. A global phase is a multiple of 1."""

    controls: tuple[int, ...]
    target: int
    matrix: Matrix


class Instruction(NamedTuple):
    """One gate as `stats` counts it, or a `measure`, `reset` or `barrier`."""

    name: str
    qubits: tuple[int, ...]
    action: tuple[Primitive, ...]  # the gate's exact unitary, global phase included; empty for the others


@dataclass(frozen=True)
class Program:
    source: str  # the file's name, for messages
    quantum: dict[str, range]  # each register's qubits, in the order of declaration
    classical: dict[str, range]
    instructions: list[Instruction]
    header: Header | None
