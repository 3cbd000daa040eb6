"""The circuit IR: blocks that say what they do to numbered wires. `lowering/` says how.

A block changes only its target, gives no input a phase, and does nothing where its `control` is 0.
`old` is the type of the number that the target starts with, on its low wires; the others are 0. Without it,
the whole target starts at 0. A signed number is extended to the whole target, whatever the control.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Generic, TypeVar

from qasmgen.arithmetic.operation import Rounding
from qasmgen.arithmetic.registers import Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.words import Value, Wires

Part = TypeVar("Part", covariant=True)


@dataclass(frozen=True, eq=False)
class Addition:
    """target = old + value, or value - old if it `negates`, wrapping at the target's width."""

    target: Wires
    value: Value
    old: NumberType | None = None
    control: int | None = None
    negates: bool = False
    rounding: Rounding = "exact"


@dataclass(frozen=True, eq=False)
class ModularAddition:
    """The same under a modulus that is not a power of two. The old number is below it."""

    target: Wires
    value: Value
    modulus: int
    old: NumberType | None = None
    control: int | None = None
    negates: bool = False


@dataclass(frozen=True, eq=False)
class Scaling:
    """target = factor · old mod modulus, where the two are coprime. The old number is below the modulus."""

    target: Wires
    factor: int
    modulus: int
    old: NumberType
    control: int | None = None


@dataclass(frozen=True, eq=False)
class Compare:
    """target = old + 1 if `difference relation 0`, wrapping. The difference has whole coefficients."""

    target: Wires
    difference: Value
    relation: str
    old: NumberType | None = None
    control: int | None = None


@dataclass(frozen=True, eq=False)
class Exponentiation:
    """target = base^exponent mod modulus, where the target starts at 0."""

    target: Wires
    base: int
    exponent: Wires
    modulus: int
    control: int | None = None


@dataclass(frozen=True, eq=False)
class FourierTransform:
    target: Wires
    swaps: bool
    control: int | None = None


@dataclass(frozen=True)
class Flips:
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


Action = Addition | ModularAddition | Scaling | Compare | Exponentiation | FourierTransform | Flips
Block = Action | Within["Block"] | Inverse["Block"]


class Circuit:
    """Wires are numbered through the registers in the order given. Work wires follow them."""

    def __init__(self, registers: Sequence[Register], blocks: Sequence[Block]) -> None:
        self.registers = registers
        self.blocks = blocks
        self.starts = first_wires(registers)

    def owner(self, wire: int) -> int:
        """The index of a wire's register. That of the work wires is one past the last."""
        return bisect_right(self.starts, wire) - 1


def actions(blocks: Sequence[Block]) -> Iterator[Action]:
    """Each as often as it runs, in either direction."""
    for block in blocks:
        if isinstance(block, Within):
            yield from actions([*block.compute, *block.use, *block.compute])
        elif isinstance(block, Inverse):
            yield from actions(block.parts)
        else:
            yield block


def first_wires(registers: Sequence[Register]) -> list[int]:
    """Each register's first wire, and then the first work wire."""
    return [0, *accumulate(register.size for register in registers)]
