"""What the Fourier constructions are made of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.terms import Terms
from qasmgen.lowering.steps import Leaf


@dataclass(frozen=True, slots=True)
class Fourier(Leaf):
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


@dataclass(frozen=True, eq=False, slots=True)
class PhaseSum(Leaf):
    """target += terms / denominator, if the control is 1: a QFT, a phase polynomial and an inverse QFT.

    With `scaled`, the last is the inverse of a transform with that factor: a Montgomery reduction.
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


@dataclass(frozen=True, slots=True)
class Xors(Leaf):
    """CX gates as (control, target), or X where the control is None."""

    gates: Sequence[tuple[int | None, int]]


@dataclass(frozen=True, slots=True)
class Toffolis(Leaf):
    """CX gates as (control, target), all under one more control. They may be many, so they are one leaf."""

    control: int
    gates: Sequence[tuple[int, int]]

    def sums(self) -> Iterator[PhaseSum]:
        for source, target in self.gates:
            yield PhaseSum((target,), {(source,): 1}, live=1, control=self.control)
