"""What the planner makes of the leaves: stages that turn straight into gates."""

from dataclasses import dataclass, field

from qasmgen.arithmetic.expansion import Terms
from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.leaves import Fourier, Xors
from qasmgen.lowering.fourier.networks import Tactics


@dataclass(frozen=True)
class Style:
    basis: str  # cx or cp
    goal: str  # count, depth or none

    @property
    def walks(self) -> bool:
        return self.basis == "cx" and self.goal != "none"

    @property
    def gates_per_rotation(self) -> int:
        return 2 if self.walks else 1 if self.basis == "cp" else 5


@dataclass(frozen=True)
class Window:
    """One QFT, phase polynomial and inverse QFT: wires += terms / unit."""

    opening: Fourier
    closing: Fourier
    terms: Terms
    unit: int
    parities: bool = True
    repaid: bool = False  # the sum fits, so phases on the result stand in for those on pairs of inputs
    signed: bool = False
    switch: int | None = None  # controls every Hadamard, which controls it all where the wires start at 0
    tactics: Tactics = field(default_factory=Tactics)

    @property
    def wires(self) -> Wires:
        return self.opening.wires


Stage = Window | Fourier | Xors


def first_wire(coefficient: int, unit: int) -> int:
    """The lowest wire on which a term's phase is not a whole number of turns."""
    return 0 if coefficient % unit else trailing_zeros(coefficient // unit)


def magnitude(coefficient: int, unit: int) -> int:
    """About log2 of a term's size."""
    return coefficient.bit_length() - unit.bit_length()
