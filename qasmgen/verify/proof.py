"""Proves a polynomial operation for all inputs at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from qasmgen.arithmetic.registers import CONTROL
from qasmgen.arithmetic.types import NumberType
from qasmgen.qasm.program import Primitive
from qasmgen.verify.algebra import Relations
from qasmgen.verify.blocks import NEGLIGIBLE, Block, BlockFinder
from qasmgen.verify.claim import Claim
from qasmgen.verify.forms import Forms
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
from qasmgen.verify.renaming import plainer
from qasmgen.verify.target import Target, target_of
from qasmgen.verify.trace import TRUE, OutOfReach, TooManyControls, Trace


@dataclass(frozen=True)
class Proof:
    bound: float = math.inf  # on the distance from the operation, for every state of the inputs
    obstacle: str = ""  # why there is no bound
    in_reach: bool = True  # the gates are of the kind that a right circuit is proved from
    suspects: Parity = CONSTANT  # the input wires of the longest term that is amiss
    phase: float = 0.0  # the turns that every input gains


def prove(forms: Forms, allowed: float) -> Proof:
    """The proof may give a bound above the one allowed."""
    claim = forms.claim
    cases = []
    for control in claim.controls:
        cases.append(_best_proof(forms, control, allowed))
        if cases[-1].obstacle:
            return cases[-1]
    worst = max(cases, key=lambda case: case.bound)
    mismatch = math.pi * abs(centre(cases[0].phase - cases[-1].phase))
    bound = worst.bound
    if len(cases) > 1 and claim.wires[CONTROL].start in _superposed_wires(forms.gates):
        bound = math.hypot(*(case.bound for case in cases))  # the two cases' errors may then overlap
    return Proof(bound + mismatch, suspects=worst.suspects)


def _superposed_wires(gates: Sequence[Primitive]) -> set[int]:
    """Those that a basis input might leave in a superposition."""
    wires: set[int] = set()
    for controls, target, (stays, moves, _, _) in gates:
        if moves and (stays or not wires.isdisjoint(controls)):
            wires.add(target)
    return wires


def _best_proof(forms: Forms, control: int, allowed: float) -> Proof:
    claim = forms.claim
    try:
        target = target_of(claim, control, len(forms.gates))
    except OutOfReach as obstacle:
        return Proof(obstacle=str(obstacle), in_reach=False)
    attempts = []
    for form in forms.forwards():
        finder = BlockFinder(None if target.fraction is None else Block(turns=target.fraction))
        trace = Trace(claim.opening_contents(control, backwards=False), finder.close, form)
        try:
            trace.run("Proving")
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

    ends, phase, natural = [frozenset(content) for content in trace.wires], trace.leftover, target.natural
    if target.fraction is None:
        blocks, ends, phase = plainer(blocks, ends, phase)
    starts = claim.opening_contents(control, backwards=False)
    if any(ends[wire] != start for wire, start in enumerate(starts) if wire not in wires):
        return failure("a qubit outside the result does not come back as it was")
    contents = ends[wires.start : wires.stop]
    if target.fraction is None:
        contents = _without_extension(contents, natural)
    kind = replace(natural, bits=len(contents))
    excess = _number(contents, kind)
    add_multiple(excess, target.whole, -1)
    if target.fraction is None:
        relations = Relations(blocks, len(inputs), (excess, phase))
        remainder = relations.reduce_number(excess, kind.bits)
        phase = relations.reduce_phase(phase, excess if natural.bits <= kind.bits else None)
    elif len(blocks[0].digits) == len(wires):
        # These digits are not certain, so their relation must be the very one that was asked for.
        remainder = excess
        add_multiple(remainder, blocks[0].relation, 1)
    else:
        return failure("the result is not read by one inverse transform")
    if (product := surviving_product(remainder, kind.bits + FRACTION_BITS)) is not None:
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


def _without_extension(contents: list[Parity], natural: NumberType) -> list[Parity]:
    """Leaves out the top wires that only extend a number that fits without them."""
    width = len(contents)
    while width > natural.bits and contents[width - 1] == (
        contents[width - 2] if natural.signed else CONSTANT
    ):
        width -= 1
    return contents[:width]


def _number(contents: Sequence[Parity], kind: NumberType) -> Exact:
    total: Exact = {}
    for place, content in enumerate(contents):
        parity = content - {TRUE}
        terms = {parity: -ONE if TRUE in content else ONE} if parity else {}
        add_multiple(total, terms | {CONSTANT: ONE * (TRUE in content)}, kind.bit_weight(place))
    return total
