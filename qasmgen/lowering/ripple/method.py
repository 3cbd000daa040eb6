"""Chooses the construction for a statement."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from qasmgen.circuit.blocks import (
    Addition,
    Ands,
    Compare,
    Division,
    Exponentiation,
    Flips,
    Holds,
    Lookup,
    ModularAddition,
    Root,
    Scaling,
    SignFlip,
    Statement,
)
from qasmgen.circuit.gates import NO_WIRE, SIGN, flip
from qasmgen.lowering.ripple import division, power
from qasmgen.lowering.ripple.comparison import compare
from qasmgen.lowering.ripple.logic import Logic, conjunction
from qasmgen.lowering.ripple.lookup import lookup
from qasmgen.lowering.ripple.modular import modular_addition
from qasmgen.lowering.ripple.montgomery import Prices, Reduction, reduction
from qasmgen.lowering.ripple.sums import addition
from qasmgen.lowering.steps import Part, Step, built
from qasmgen.synthesis.expansions import expansion


@dataclass(frozen=True)
class Ripple:
    prices: Prices

    def __call__(self, block: Statement, free: int) -> Step:
        return Step(block, lambda: built(self._construction(block, free), free, self), free, _shape(block))

    def _construction(self, block: Statement, free: int) -> Sequence[Part]:
        match block:
            case Addition():
                return addition(block, free)
            case ModularAddition():
                return modular_addition(block, free, self.prices)
            case Compare():
                return compare(block, free)
            case Scaling():
                return power.scaling(block, free)
            case Exponentiation():
                return power.exponentiation(block, free, self.prices)
            case power.PowerScaling():
                return power.power_scaling(block, free)
            case power.ScaledCopy():
                return power.scaled_copy(block, free, self.prices)
            case Reduction():
                return reduction(block, free)
            case Division() if division.has_cheaper_rows(block):
                return division.division(block, free)
            case division.LeadingZeros():
                return [division.leading_zeros(block, free)]
            case Root():
                return division.root(block, free)
            case Lookup():
                return [lookup(block, free)]
            case Ands(target, left, right):
                return [
                    Logic(lambda _: list(map(conjunction, left, right, target)), free, ("ands", len(target)))
                ]
            case Flips(gates):
                return [Logic(lambda _: [flip(*pair) for pair in gates], free)]
            case Holds():
                return []
            case SignFlip(wire):
                return [Logic(lambda _: [(SIGN, NO_WIRE, wire, 0)], free)]
        return expansion(block, free)


def _shape(block: Statement) -> Hashable | None:
    """Only for what comes by the thousand."""
    match block:
        case power.PowerScaling(_, _, exponent, modulus) | power.ScaledCopy(_, _, _, exponent, modulus):
            return type(block).__name__, len(exponent), modulus
        case Addition(target, value, old, control, False) if len(value.polynomial.terms) == 1:
            [(monomial, coefficient)] = value.polynomial.terms.items()
            factors = [(value.words[name].kind, power) for name, power in monomial]
            return "Addition", len(target), old, control is None, coefficient, *factors
    return None
