"""The circuit IR: blocks that say what they do to numbered wires. `lowering/` says how.

A block changes only what it names, and does nothing where its `control` is 0.
`old` is the type of the number that the target starts with, on its low wires; the others are 0. Without it,
the whole target starts at 0. A signed number is extended to the whole target, whatever the control.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Generic, TypeVar

from qasmgen.arithmetic.operation import Rounding
from qasmgen.arithmetic.registers import Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.words import Value, Wires, Word

Part = TypeVar("Part", covariant=True)


@dataclass(frozen=True, eq=False)
class Statement:
    """What some gates do. A method may add kinds of its own, for the steps of its constructions."""


@dataclass(frozen=True, eq=False)
class Addition(Statement):
    """target = old + value, or value - old if it `negates`, wrapping at the target's width."""

    target: Wires
    value: Value
    old: NumberType | None = None
    control: int | None = None
    negates: bool = False
    rounding: Rounding = "exact"


@dataclass(frozen=True, eq=False)
class ModularAddition(Statement):
    """The same under a modulus that is not a power of two. The old number is below it."""

    target: Wires
    value: Value
    modulus: int
    old: NumberType | None = None
    control: int | None = None
    negates: bool = False


@dataclass(frozen=True, eq=False)
class Scaling(Statement):
    """target = factor · old mod modulus, where the two are coprime. The old number is below the modulus."""

    target: Wires
    factor: int
    modulus: int
    old: NumberType
    control: int | None = None


@dataclass(frozen=True, eq=False)
class Compare(Statement):
    """target = old + 1 if `difference relation 0`, wrapping. The difference has whole coefficients."""

    target: Wires
    difference: Value
    relation: str
    old: NumberType | None = None
    control: int | None = None


@dataclass(frozen=True, eq=False)
class Exponentiation(Statement):
    """target = base^exponent mod modulus, where the target starts at 0."""

    target: Wires
    base: int
    exponent: Wires
    modulus: int
    control: int | None = None

    def squares(self) -> list[int]:
        """What each bit of the exponent multiplies by, until that is 1."""
        squares = [self.base]
        while len(squares) <= len(self.exponent) and squares[-1] != 1:
            squares.append(squares[-1] ** 2 % self.modulus)
        return squares[:-1]


@dataclass(frozen=True, eq=False)
class Division(Statement):
    """target = dividend // divisor, from 0, and the dividend becomes the remainder. All are unsigned.

    The target is as wide as the dividend. A divisor of 0 changes nothing.
    """

    target: Wires
    dividend: Wires
    divisor: Wires


@dataclass(frozen=True, eq=False)
class ConstantDivision(Statement):
    """The same for a known divisor above 0. The target is just wide enough for the greatest quotient."""

    target: Wires
    dividend: Wires
    divisor: int


@dataclass(frozen=True, eq=False)
class Root(Statement):
    """target = ⌊√radicand⌋, from 0, on half as many wires, rounded up. The radicand becomes the remainder."""

    target: Wires
    radicand: Wires


@dataclass(frozen=True, eq=False)
class Inversion(Statement):
    """target = the inverse of an unsigned number under any modulus, from 0, or 0 where it has none."""

    target: Wires
    number: Wires
    modulus: int


@dataclass(frozen=True, eq=False)
class Lookup(Statement):
    """target = table[address], from 0. The table has an unsigned entry for each value of the address."""

    target: Wires
    address: Wires
    table: Sequence[int]


@dataclass(frozen=True, eq=False)
class Ands(Statement):
    """target[i] = left[i] and right[i], from 0. A wire may stand in several pairs, but not twice in one."""

    target: Wires
    left: Wires
    right: Wires


@dataclass(frozen=True, eq=False)
class SignFlip(Statement):
    """The state changes its sign where this wire is 1. No other block gives a phase."""

    wire: int


@dataclass(frozen=True, eq=False)
class Holds(Statement):
    """No gates: from here on, this word holds a formula's node."""

    word: Word
    node: str


@dataclass(frozen=True, eq=False)
class FourierTransform(Statement):
    target: Wires
    swaps: bool
    control: int | None = None


@dataclass(frozen=True)
class Flips(Statement):
    """CX gates as (control, target), or X where the control is None."""

    gates: Sequence[tuple[int | None, int]]


@dataclass(frozen=True, eq=False)
class Within(Generic[Part]):
    """Compute this, use it, undo it. `work` is 0 before and after, and `use` keeps what it reads."""

    work: Wires
    compute: Sequence[Part]
    use: Sequence[Part]


@dataclass(frozen=True, eq=False)
class Inverse(Generic[Part]):
    """Takes what the parts would end with back to what they would start with."""

    parts: Sequence[Part]


Block = Statement | Within["Block"] | Inverse["Block"]


class Circuit:
    """Wires are numbered through the registers in the order given. Work wires follow them."""

    def __init__(self, registers: Sequence[Register], blocks: Sequence[Block]) -> None:
        self.registers = registers
        self.blocks = blocks
        self.starts = first_wires(registers)

    def owner(self, wire: int) -> int:
        """The index of a wire's register. That of the work wires is one past the last."""
        return bisect_right(self.starts, wire) - 1


def complement(wires: Sequence[int]) -> Flips:
    return Flips([(None, wire) for wire in wires])


def first_wires(registers: Sequence[Register]) -> list[int]:
    """Each register's first wire, and then the first work wire."""
    return [0, *accumulate(register.size for register in registers)]
