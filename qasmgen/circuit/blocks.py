"""The circuit IR: a row of blocks on numbered wires, with every number exact."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from qasmgen.arithmetic.expansion import Terms
from qasmgen.arithmetic.registers import Register

Wires = tuple[int, ...]  # lowest bit first


@dataclass(frozen=True)
class Fourier:
    """The QFT without swaps: wire j gets the phase y / 2^(j+1) turns, where the wires spelled y.

    The lowest `scaled` bits of y count `factor` times, which is odd. A control decides only that,
    or, with no bits scaled, whether the transform happens at all.
    """

    wires: Wires
    live: int  # the wires above these are known to be 0
    factor: int = 1
    scaled: int = 0
    control: int | None = None

    def weight(self, index: int) -> int:
        return (self.factor if index < self.scaled else 1) << index


@dataclass(frozen=True, eq=False)
class Addition:
    """target += terms / denominator, if the control is 1: a QFT, a phase polynomial and an inverse QFT.

    With `scaled`, the last is the inverse of a Fourier block with that factor: a Montgomery reduction.
    """

    target: Wires
    terms: Terms
    denominator: int = 1
    live: int = 0  # the target's wires above these are known to be 0
    control: int | None = None
    parities: bool = False  # each term is the parity of its bits, not their product
    estimated: bool = False  # the sum may not be whole
    fits: bool = False  # the sum never wraps
    signed: bool = False  # where it fits, the result is two's complement
    factor: int = 1
    scaled: int = 0


@dataclass(frozen=True)
class Flips:
    """CX gates as (control, target), or X where the control is None."""

    gates: Sequence[tuple[int | None, int]]


@dataclass(frozen=True)
class Inverse:
    blocks: Sequence["Block"]


Block = Fourier | Addition | Flips | Inverse


class Circuit:
    """Wires are numbered through the registers in the order given, which has `work` last."""

    def __init__(self, registers: Sequence[Register], blocks: Sequence[Block]) -> None:
        self.registers = registers
        self.blocks = blocks
        self.starts = first_wires(registers)

    def owner(self, wire: int) -> int:
        """The index of a wire's register."""
        return bisect_right(self.starts, wire) - 1


def first_wires(registers: Sequence[Register]) -> list[int]:
    """Each register's first wire, and then the number of wires."""
    return [0, *accumulate(register.size for register in registers)]
