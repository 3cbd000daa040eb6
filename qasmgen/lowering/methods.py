"""Gives each block to a method."""

from dataclasses import replace
from functools import cache

from qasmgen.circuit.blocks import (
    Addition,
    Ands,
    Circuit,
    Flips,
    FourierTransform,
    Holds,
    Lookup,
    SignFlip,
    Statement,
)
from qasmgen.circuit.gates import two_qubit_cost
from qasmgen.errors import InputError
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.fourier.constructions.method import fourier_method
from qasmgen.lowering.lower import Lowered, estimated_gates
from qasmgen.lowering.ripple.method import Ripple
from qasmgen.lowering.ripple.montgomery import Prices
from qasmgen.lowering.settings import Settings
from qasmgen.lowering.steps import Step, built
from qasmgen.synthesis.expansions import EXPANDED, expansion

_LOGIC = (Ands, Flips, Holds, Lookup, SignFlip)  # no arithmetic, so every method builds them alike
_MOST_MEASURED = 1_000_000  # gates; beyond this, auto goes by estimates


def lower(circuit: Circuit, settings: Settings, limited: bool = True) -> Lowered:
    nodes = built(circuit.blocks, circuit.starts[-1], _Methods(circuit, settings))
    return Lowered(circuit, nodes, settings, limited)


class _Methods:
    def __init__(self, circuit: Circuit, settings: Settings) -> None:
        self._circuit, self._settings = circuit, settings
        self._ripple = Ripple(Prices.of(settings.basis))

    def __call__(self, block: Statement, free: int) -> Step:
        method = self._settings.method
        if isinstance(block, _LOGIC):
            return replace(self._ripple(block, free), method="logic")
        is_estimate = isinstance(block, Addition) and block.rounding == "estimate"
        if is_estimate and method == "ripple":
            raise InputError(
                "An estimate has no ripple form, as it needs the Fourier transform. "
                "Add --rounding floor, or use --method fourier."
            )
        if method == "fourier" or is_estimate or isinstance(block, FourierTransform):
            return self._fourier(block, free)
        ripple = replace(self._ripple(block, free), method="ripple")
        return ripple if method == "ripple" else self._cheaper(self._fourier(block, free), ripple)

    def _fourier(self, block: Statement, free: int) -> Step:
        if isinstance(block, EXPANDED):
            return Step(block, cache(lambda: built(expansion(block, free), free, self)), free)
        return Step(block, cache(lambda: fourier_method(block, free)), free, method="fourier")

    def _cheaper(self, fourier: Step, ripple: Step) -> Step:
        """Where they tie, the Fourier method has the fewer work wires."""
        settings = self._settings
        estimates = [estimated_gates([step], settings, 2 * MAX_GATES) for step in (fourier, ripple)]
        if max(estimates) > _MOST_MEASURED:
            # About half of a Fourier sum's gates are CX, and so are nearly half of an adder's.
            return fourier if estimates[0] < estimates[1] else ripple
        by_phases, by_carries = (
            Lowered(self._circuit, [step], settings, False) for step in (fourier, ripple)
        )
        costs = [
            two_qubit_cost(each.gates())[:: -1 if settings.goal == "depth" else 1]
            for each in (by_phases, by_carries)
        ]
        return fourier if costs[0] <= costs[1] else ripple
