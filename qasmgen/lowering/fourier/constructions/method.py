"""Chooses the construction for a block."""

from qasmgen.circuit.blocks import (
    Addition,
    Compare,
    Exponentiation,
    FourierTransform,
    ModularAddition,
    Scaling,
    Statement,
    Within,
)
from qasmgen.lowering.fourier.constructions.comparison import compare
from qasmgen.lowering.fourier.constructions.floor import rounded_down
from qasmgen.lowering.fourier.constructions.modular import modular_addition, scaling, swaps
from qasmgen.lowering.fourier.constructions.outline import as_updates
from qasmgen.lowering.fourier.constructions.power import modular_power
from qasmgen.lowering.fourier.constructions.sums import addition
from qasmgen.lowering.fourier.constructions.workspace import Workspace
from qasmgen.lowering.fourier.leaves import Fourier
from qasmgen.lowering.steps import Node


def fourier_method(block: Statement, free: int) -> list[Node]:
    work = Workspace(free)
    parts = _construction(block, work)
    return [Within(work.taken, (), parts)]


def _construction(block: Statement, work: Workspace) -> list[Node]:
    match block:
        case Addition():
            return as_updates(rounded_down(block, work)) if block.rounding == "floor" else addition(block)
        case ModularAddition():
            return as_updates(modular_addition(block, work))
        case Scaling():
            return scaling(block, work)
        case Compare():
            return as_updates(compare(block, work))
        case Exponentiation():
            return modular_power(block, work)
        case FourierTransform(target, with_swaps, control):
            pairs = [(target[i], target[~i]) for i in range(len(target) // 2) if with_swaps]
            if control is None or not with_swaps:
                return [Fourier(target, len(target), control=control), *swaps(pairs, None)]
            # Controlled swaps go first, where they entangle nothing.
            return [*swaps(pairs, control), Fourier(target[::-1], len(target), control=control)]
    raise TypeError(f"The Fourier method has no construction for {block}.")
