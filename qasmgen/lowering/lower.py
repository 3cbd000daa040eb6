"""Checks a circuit's size, and plans its gates."""

from collections.abc import Iterator
from dataclasses import dataclass

from qasmgen.circuit.blocks import Circuit, actions
from qasmgen.circuit.gates import Gate
from qasmgen.errors import InputError
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.fourier.constructions.method import fourier_method
from qasmgen.lowering.fourier.planner import planned
from qasmgen.lowering.fourier.size import estimate_gates
from qasmgen.lowering.fourier.stages import Style
from qasmgen.lowering.steps import built, leaves, wires_used


@dataclass(frozen=True)
class Lowered:
    gates: Iterator[Gate]
    turn: int
    work: int  # how many work wires the gates use
    error_bound: float
    estimated_gates: int


def lower(circuit: Circuit, style: Style, epsilon: float) -> Lowered:
    estimate = sum(estimate_gates(block, style, epsilon) for block in actions(circuit.blocks))
    if estimate > MAX_GATES:
        size = f"{estimate // 10**6:,} million" if estimate < 10**15 else f"2^{estimate.bit_length() - 1}"
        raise InputError(
            f"This circuit needs an estimated {size} gates, and the limit is {MAX_GATES // 10**6} million. "
            "Use fewer bits, fewer operands or lower powers."
        )
    first_work = circuit.starts[-1]
    nodes = built(circuit.blocks, first_work, fourier_method)
    lowering, error_bound = planned(leaves(nodes), style, epsilon, circuit.owner)
    return Lowered(
        lowering.gates(), lowering.turn, max(0, wires_used(nodes) - first_work), error_bound, estimate
    )
