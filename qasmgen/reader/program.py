"""A program as the reader gives it: flat instructions on numbered qubits and bits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from qasmgen.header import Header

Matrix = tuple[complex, complex, complex, complex]  # row by row

# The instructions that are not gates. The last two write a constant to a classical bit.
MEASURE, RESET, BARRIER, CLEAR_BIT, SET_BIT = "measure", "reset", "barrier", "bit = 0", "bit = 1"


class Primitive(NamedTuple):
    """A 2×2 matrix on one qubit, applied where every control is 1. A global phase is a multiple of 1."""

    controls: tuple[int, ...]
    target: int
    matrix: Matrix


@dataclass(frozen=True, eq=False)
class Condition:
    """The test of an `if` on classical bits. Equal lines share one, so ask it anew each time."""

    bits: tuple[int, ...]
    holds: Callable[[Mapping[int, int]], bool]  # given the value of each of those bits
    is_kept: bool = False  # its block overwrites those bits, so its first answer stands; never shared


Guards = tuple[tuple[Condition, bool], ...]  # outermost first, each with the answer that it needs


class Instruction(NamedTuple):
    """One built-in gate as `stats` counts it, or one of the instructions that are not gates."""

    name: str  # as written, after any modifiers: "cx", "ctrl @ inv @ s"
    qubits: tuple[int, ...]
    action: tuple[Primitive, ...]  # the gate's exact unitary, global phase included; empty for the others
    bit: int | None = None  # the classical bit that it writes
    guards: Guards = ()


@dataclass(frozen=True)
class Program:
    """Definitions, loops and whole-register arguments are already expanded."""

    source: str  # the file's name, for messages
    quantum: dict[str, range]  # each register's qubits, in the order of declaration
    classical: dict[str, range]
    instructions: list[Instruction]  # equal lines may share one object
    header: Header | None  # its registers have the names and sizes of `quantum`
    # Each `// step:` comment: the index of the instruction after it, and its text.
    outline: list[tuple[int, str]] = field(default_factory=list)
    length: int = 0  # the characters of its text, includes too
    scratch: frozenset[str] = frozenset()  # classical registers that stand for local variables

    @property
    def qubit_count(self) -> int:
        return sum(map(len, self.quantum.values()))

    @property
    def bit_count(self) -> int:
        return sum(map(len, self.classical.values()))
