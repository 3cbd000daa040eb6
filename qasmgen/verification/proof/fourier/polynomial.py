"""Proves a polynomial operation for all inputs at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from qasmgen.arithmetic.registers import CONTROL
from qasmgen.arithmetic.types import NumberType
from qasmgen.reader.program import Primitive
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.proof.fourier.algebra import Relations
from qasmgen.verification.proof.fourier.blocks import Block, BlockFinder
from qasmgen.verification.proof.fourier.renaming import plainer
from qasmgen.verification.proof.fourier.target import Target, is_polynomial, target_of
from qasmgen.verification.symbolic.parities import (
    CONSTANT,
    FRACTION_BITS,
    NEGLIGIBLE,
    ONE,
    Exact,
    Parity,
    Turns,
    add_multiple,
    centre,
    nearest_multiple,
    surviving_product,
)
from qasmgen.verification.symbolic.trace import TRUE, CannotFollow, Form, TooManyControls, Trace


@dataclass(frozen=True)
class Proof:
    bound: float = math.inf  # on the distance from the operation, for every state of the inputs
    obstacle: str = ""  # why there is no bound
    is_provable: bool = False  # a right circuit of this kind would be proved
    suspects: Parity = CONSTANT  # the variables of the longest term that is amiss
    phase: float = 0.0  # the turns that every input gains


class _Remainder(CannotFollow):
    def __init__(self, product: Parity) -> None:
        super().__init__("the blocks do not add up to the operation")
        self.product = product


def prove(forms: Forms, allowed: float) -> Proof:
    """The proof may give a bound above the one allowed."""
    claim = forms.claim
    if not is_polynomial(claim.operation):
        return Proof(obstacle="the operation is not a polynomial modulo a power of two")
    cases = []
    for control in claim.controls:
        cases.append(_best_proof(forms, control, allowed))
        if cases[-1].obstacle:
            break
    proof = joined(cases, forms.gates, claim.wires[CONTROL].start if len(cases) > 1 else None)
    is_provable = claim.from_header or (any(case.is_provable for case in cases) and forms.is_plain)
    return replace(proof, is_provable=is_provable)


def joined(cases: Sequence[Proof], gates: Sequence[Primitive], control: int | None) -> Proof:
    """One proof from those for each value of a control wire."""
    worst = max(cases, key=lambda case: case.bound)
    bound = worst.bound
    if control is not None and control in _superposed_wires(gates):
        bound = math.hypot(*(case.bound for case in cases))  # the two cases' errors may then overlap
    return replace(worst, bound=bound + math.pi * abs(centre(cases[0].phase - cases[-1].phase)))


def _superposed_wires(gates: Sequence[Primitive]) -> set[int]:
    """Those that a basis input might leave in a superposition."""
    wires: set[int] = set()
    for controls, target, (stays, moves, _, _) in gates:
        if moves and (stays or not wires.isdisjoint(controls)):
            wires.add(target)
    return wires


def _best_proof(forms: Forms, control: int, allowed: float) -> Proof:
    try:
        target = target_of(forms.claim, control, len(forms.gates))
    except CannotFollow as obstacle:
        return Proof(obstacle=str(obstacle))
    starts = forms.claim.opening_contents(control, backwards=False)
    result = forms.claim.wires[forms.claim.operation.result]
    attempts = []
    for form in forms.forwards():
        for echoes in (True, False):  # a block may look like an echo and be none
            only = None if target.fraction is None else Block(turns=target.fraction)
            finder = BlockFinder(only, echoes and not only)
            attempts.append(attempt(form, starts, result, target, finder))
            if attempts[-1].bound <= allowed:
                return attempts[-1]
            if not finder.echo:
                break
    return min(attempts, key=lambda proof: (proof.bound, not proof.is_provable))


def attempt(
    form: Form, starts: Sequence[Parity], result: range, target: Target, finder: BlockFinder
) -> Proof:
    """That the result's wires come to hold the target, and the others end as they start."""
    trace = Trace(starts, finder.close, form)
    try:
        trace.run("Proving")
        phase = _phase_left(trace, finder.blocks, target, starts, result)
    except CannotFollow as obstacle:
        product = obstacle.product if isinstance(obstacle, _Remainder) else CONSTANT
        suspects = max(product, finder.longest_correction, key=len)
        is_provable = isinstance(obstacle, TooManyControls) or any(len(b.digits) > 1 for b in finder.blocks)
        return Proof(obstacle=str(obstacle), is_provable=is_provable, suspects=suspects)
    constant = phase.pop(CONSTANT, 0.0)
    whole = nearest_multiple(phase, 0)
    strays = {parity: turns - whole.get(parity, 0.0) for parity, turns in phase.items()}
    amiss = [parity for parity, turns in strays.items() if abs(turns) > NEGLIGIBLE]
    return Proof(
        trace.gap + finder.error + math.pi * sum(map(abs, strays.values())),
        is_provable=True,
        suspects=max([finder.longest_correction, *amiss], key=len),
        phase=constant + math.fsum(strays.values()) / 2,
    )


def _phase_left(
    trace: Trace, blocks: list[Block], target: Target, starts: Sequence[Parity], result: range
) -> Turns:
    """Shows that every wire ends as it must, or raises CannotFollow. Only the phase is then in question."""
    ends, phase = [frozenset(content) for content in trace.wires], trace.leftover
    if target.fraction is None:
        blocks, ends, phase = plainer(blocks, ends, phase)
    if any(ends[wire] != start for wire, start in enumerate(starts) if wire not in result):
        raise CannotFollow("a qubit outside the result is not seen to come back as it was")
    contents = ends[result.start : result.stop]
    if target.fraction is None:
        contents = _without_extension(contents, target.natural)
        excess = _excess(contents, target)
        relations = Relations(blocks, len(starts), (excess, phase))
        _require_zero(relations.reduce_number(excess, len(contents)), len(contents))
        return relations.reduce_phase(phase, excess if target.natural.bits <= len(contents) else None)
    # An estimate's digits are not certain, so their relation must be the very one that was asked for.
    if len(blocks[0].digits) != len(result):
        raise CannotFollow("the result is not read by one inverse transform")
    excess = _excess(contents, target)
    add_multiple(excess, blocks[0].relation, 1)
    _require_zero(excess, len(result))
    return phase


def _require_zero(remainder: Exact, bits: int) -> None:
    if (product := surviving_product(remainder, bits + FRACTION_BITS)) is not None:
        raise _Remainder(product)


def _without_extension(contents: list[Parity], natural: NumberType) -> list[Parity]:
    """Leaves out the top wires that only extend a number that fits without them."""
    for width in range(len(contents), natural.bits, -1):
        if contents[width - 1] != (contents[width - 2] if natural.signed else CONSTANT):
            return contents[:width]
    return contents[: natural.bits]


def _excess(contents: Sequence[Parity], target: Target) -> Exact:
    """The number that the wires spell, less the target."""
    kind = replace(target.natural, bits=len(contents))
    total = {parity: -coefficient for parity, coefficient in target.whole.items()}
    for place, content in enumerate(contents):
        parity, flipped = content - {TRUE}, TRUE in content
        terms = {parity: -ONE if flipped else ONE} if parity else {}
        add_multiple(
            total,
            terms | {CONSTANT: ONE * flipped},
            kind.bit_weight(place) * (target.factor if place < target.scaled else 1),
        )
    return total
