"""What the planner makes of the leaves: stages that turn straight into gates."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.lazy import Store
from qasmgen.lowering.fourier.leaves import Fourier, Xors
from qasmgen.lowering.fourier.networks import Tactics
from qasmgen.lowering.fourier.rings import Rings
from qasmgen.lowering.fourier.terms import Terms

_PLAIN_TACTICS = Tactics()


@dataclass(frozen=True)
class Style:
    basis: str  # cx or cp
    goal: str  # count, depth or none

    @property
    def walks(self) -> bool:
        """Whether target wires are XORed with parities to take their phases, at about one CX each."""
        return self.basis == "cx" and self.goal != "none"


@dataclass(frozen=True, slots=True)
class Window:
    """One QFT, phase polynomial and inverse QFT: wires += (terms + constant) / unit.

    Wires that are in the Fourier basis already have no `opening`, and those that stay so no `closing`.
    """

    wires: Wires
    opening: Fourier | None
    closing: Fourier | None
    terms: Terms
    constant: int
    unit: int
    parities: bool = True
    fits: bool = False  # the sum never wraps, so phases on the result can stand in for phases on the terms
    signed: bool = False  # where it fits, the result is two's complement
    switch: int | None = None  # controls every Hadamard, which controls it all where the wires start at 0
    tactics: Tactics = _PLAIN_TACTICS
    rings: Rings | None = None  # how the inputs are held meanwhile, if not as plain bits
    above: int = 0  # how many higher wires have had its carry, from a `Carry`


@dataclass(frozen=True)
class Carry:
    """wires += the bit that a window XORs onto its top wire, which may hold anything. The window is undone.

    The wires are in the Fourier basis. This leaves a phase on the carry, which `Window.above` takes away.
    """

    wires: Wires
    window: Window


Stage = Window | Carry | Fourier | Xors


class Plan(NamedTuple):
    estimate: float  # of its two-qubit gates, good only for comparing plans
    build: Callable[[Store], list[Stage]]
    is_narrow: bool = False  # its windows are as narrow as can be, which makes a small circuit deep


def first_wire(coefficient: int, unit: int) -> int:
    """The lowest wire on which a term's phase is not a whole number of turns."""
    return 0 if coefficient % unit else trailing_zeros(coefficient // unit)


def magnitude(coefficient: int, unit: int) -> int:
    """About log2 of a term's size."""
    return coefficient.bit_length() - unit.bit_length()


def transform_cost(width: int, live: int) -> int:
    """The rotations of a QFT whose wires above the lowest `live` are 0."""
    return live * (live - 1) // 2 + (width - live) * live
