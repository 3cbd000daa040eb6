"""Proves a polynomial operation for all inputs at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from qasmgen.arithmetic.types import NumberType
from qasmgen.qasm.program import Primitive
from qasmgen.verify.algebra import Relations
from qasmgen.verify.blocks import NEGLIGIBLE, Block, BlockFinder
from qasmgen.verify.claim import Claim
from qasmgen.verify.parities import (
    CONSTANT,
    FRACTION_BITS,
    ONE,
    Exact,
    Parity,
    add_multiple,
    centre,
    nearest_multiple,
    surviving_product,
)
from qasmgen.verify.target import Target, target_of
from qasmgen.verify.trace import FUSIONS, TRUE, OutOfReach, TooManyControls, Trace


@dataclass(frozen=True)
class Proof:
    bound: float = math.inf  # on the distance from the operation, for every state of the inputs
    obstacle: str = ""  # why there is no bound
    in_reach: bool = True  # the gates are of the kind that a right circuit is proved from
    suspects: Parity = CONSTANT  # the input wires of the longest term that is amiss
    phase: float = 0.0  # the turns that every input gains


def prove(gates: Sequence[Primitive], claim: Claim, allowed: float) -> Proof:
    """The gates are those of the forward operation. The proof may give a bound above the one allowed."""
    cases = []
    for control in claim.controls:
        cases.append(_best_proof(gates, claim, control, allowed))
        if cases[-1].obstacle:
            return cases[-1]
    worst = max(cases, key=lambda case: case.bound)
    mismatch = math.pi * abs(centre(cases[0].phase - cases[-1].phase))
    return Proof(math.hypot(*(case.bound for case in cases)) + mismatch, suspects=worst.suspects)


def _best_proof(gates: Sequence[Primitive], claim: Claim, control: int, allowed: float) -> Proof:
    try:
        target = target_of(claim, control, len(gates))
    except OutOfReach as obstacle:
        return Proof(obstacle=str(obstacle), in_reach=False)
    attempts = []
    for fusion in FUSIONS:
        finder = BlockFinder(None if target.fraction is None else Block(turns=target.fraction))
        trace = Trace(claim.opening_contents(control, backwards=False), finder.close, fusion)
        try:
            trace.run(gates, "Proving")
        except OutOfReach as obstacle:
            attempts.append(Proof(obstacle=str(obstacle), in_reach=isinstance(obstacle, TooManyControls)))
            continue
        attempts.append(_conclusion(trace, finder, target, claim, control))
        if attempts[-1].bound <= allowed:
            break
    return min(attempts, key=lambda proof: (proof.bound, not proof.in_reach))


def _conclusion(trace: Trace, finder: BlockFinder, target: Target, claim: Claim, control: int) -> Proof:
    operation, inputs = claim.operation, frozenset(range(len(trace.wires)))
    blocks, wires = finder.blocks, claim.wires[operation.result]
    in_reach = any(len(block.digits) > 1 for block in blocks)

    def failure(obstacle: str, suspects: Parity = CONSTANT) -> Proof:
        return Proof(math.inf, obstacle, in_reach, max(suspects, finder.longest_mend, key=len) & inputs)

    excess = _number(trace, wires, operation.result_type)
    add_multiple(excess, target.whole, -1)
    starts = claim.opening_contents(control, backwards=False)
    if any(trace.wires[wire] != start for wire, start in enumerate(starts) if wire not in wires):
        return failure("a qubit outside the result does not come back as it was")
    if target.fraction is None:
        relations = Relations(blocks, len(inputs), (excess, trace.leftover))
        remainder = relations.reduce_number(excess, len(wires))
        phase = relations.reduce_phase(trace.leftover, excess if target.fits else None)
    elif len(blocks[0].digits) == len(wires):
        # These digits are not certain, so their relation must be the very one that was asked for.
        remainder, phase = excess, trace.leftover
        add_multiple(remainder, blocks[0].relation, 1)
    else:
        return failure("the result is not read by one inverse transform")
    if (product := surviving_product(remainder, len(wires) + FRACTION_BITS)) is not None:
        return failure("the blocks do not add up to the operation", product)

    constant = phase.pop(CONSTANT, 0.0)
    whole = nearest_multiple(phase, 0)
    strays = {parity: turns - whole.get(parity, 0.0) for parity, turns in phase.items()}
    amiss = [parity for parity, turns in strays.items() if abs(turns) > NEGLIGIBLE]
    return Proof(
        trace.gap + finder.error + math.pi * sum(map(abs, strays.values())),
        suspects=max([finder.longest_mend, *amiss], key=len) & inputs,
        phase=constant + math.fsum(strays.values()) / 2,
    )


def _number(trace: Trace, wires: range, kind: NumberType) -> Exact:
    total: Exact = {}
    for place, wire in enumerate(wires):
        parity = frozenset(trace.wires[wire] - {TRUE})
        terms = {parity: ONE} if parity else {}
        if TRUE in trace.wires[wire]:
            terms = {parity: -ONE, CONSTANT: ONE}
        add_multiple(total, terms, kind.bit_weight(place))
    return total
