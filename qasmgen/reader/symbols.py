"""What a name can stand for."""

from collections.abc import Sequence
from dataclasses import dataclass

from qasmgen.reader.program import Guards
from qasmgen.reader.values import Number, ScalarType


class Single(tuple[int]):
    """One qubit or bit, as against a register of one. Only this may be paired with a whole register."""


@dataclass(frozen=True)
class Wires:
    """A register, a part of one, or an alias."""

    quantum: bool
    indices: Sequence[int]
    kind: ScalarType | None = None  # of a variable that lives in bits, because it depends on a measurement


@dataclass(frozen=True)
class Variable:
    kind: ScalarType
    value: Number
    constant: bool = False
    guards: Guards = ()  # those that it was declared under


@dataclass(frozen=True)
class Parameter:
    """An angle of the gate being defined."""

    position: int


class Duration:
    """Time changes no state, so its value is not kept."""


Symbol = Wires | Variable | Parameter | Duration
