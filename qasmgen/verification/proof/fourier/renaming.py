"""Changes of variable that put a trace's blocks in their plainest form."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import TypeVar

from qasmgen.verification.budget import spend
from qasmgen.verification.proof.fourier.blocks import Block
from qasmgen.verification.symbolic.parities import CONSTANT, ONE, Parity, Turns, add_multiple
from qasmgen.verification.symbolic.trace import TRUE

_Number = TypeVar("_Number", int, float)
_Changes = Mapping[int, Parity]  # the XOR that each old variable is, in the new ones


def plainer(
    blocks: Sequence[Block], ends: Sequence[Parity], phase: Turns
) -> tuple[list[Block], list[Parity], Turns]:
    """The blocks, the final contents of the wires and the phase, in new variables."""
    changes: dict[int, Parity] = {}
    kept = []
    for block in sorted(blocks, key=lambda block: block.digits[0]):
        if (content := _plain_xor(block)) is None:
            kept.append(block)
        else:
            changes[block.digits[0]] = _changed(content, changes)
    flips = _top_flips(kept, ends)
    changes = {variable: _changed(content, flips) for variable, content in changes.items()} | flips
    if not changes:
        return kept, list(ends), phase
    renamed = [replace(block, relation=_changed_sum(block.relation, changes)) for block in kept]
    for block in renamed:
        if flipped := flips.get(block.digits[-1]):  # on the top digit, an XOR is as good as a sum
            terms = {flipped: ONE} | {frozenset((v,)): -ONE if v == max(flipped) else ONE for v in flipped}
            add_multiple(block.relation, terms, 1 << len(block.digits) - 1)
    return renamed, [_changed(content, changes) for content in ends], _changed_sum(phase, changes)


def _plain_xor(block: Block) -> Parity | None:
    """What the one digit of a block is, where it is only an XOR: a CX, written with Hadamards."""
    if len(block.digits) > 1 or any(coefficient % ONE for coefficient in block.relation.values()):
        return None
    content = set(block.digits)
    for parity, coefficient in block.relation.items():
        if coefficient % (2 * ONE):
            content ^= parity or {TRUE}
    return frozenset(content)


def _top_flips(blocks: Sequence[Block], ends: Sequence[Parity]) -> dict[int, Parity]:
    """The top digits that are used only after a CX from inputs, which is really a term of their block.

    So is the old value of a borrowed wire, where a block XORs its carry onto that and is then undone.
    """
    tops = {block.digits[-1] for block in blocks}
    carries = {block.digits[-1] for block in blocks if block.is_undone}
    flips: dict[int, Parity] = {}
    for parity in chain(ends, *(block.relation for block in blocks)):
        if (
            len(parity) > 1
            and max(parity) in tops
            and TRUE not in parity
            and (sorted(parity)[-2] < len(ends) or (len(parity) == 2 and max(parity) in carries))
        ):
            flips.setdefault(max(parity), parity)
    return flips


def _changed(parity: Parity, changes: _Changes) -> Parity:
    changed = set(parity)
    for variable in changes.keys() & parity:
        spend(len(changes[variable]) / 20)
        changed ^= changes[variable]
        changed ^= {variable}
    return frozenset(changed)


def _changed_sum(terms: Mapping[Parity, _Number], changes: _Changes) -> dict[Parity, _Number]:
    total: dict[Parity, _Number] = defaultdict(int)
    for old, coefficient in terms.items():
        new = _changed(old, changes)
        if TRUE in new:
            total[CONSTANT] += coefficient
            new, coefficient = new - {TRUE}, -coefficient
        if new or not old:
            total[new] += coefficient
    return dict(total)
