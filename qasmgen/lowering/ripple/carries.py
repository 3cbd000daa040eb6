"""Carry chains, after Cuccaro, Draper, Kutin and Moulton (arXiv:quant-ph/0410184).

The carry out of x + y + c is x ⊕ (x ⊕ c)(x ⊕ y), which takes the place of x. Where x or c is a constant, it
is an AND or an OR, on a work wire.
"""

from collections.abc import Sequence
from typing import NamedTuple

from qasmgen.circuit.gates import CX, OPEN, Gate
from qasmgen.lowering.ripple.logic import ONE, ZERO, Bit, Work, conjunction, fan, undone, within, xor


class _Cell(NamedTuple):
    setup: list[Gate]
    core: list[Gate]  # it puts the carry on a wire
    carry: Bit


def add(xs: Sequence[Bit], ys: Sequence[int], work: Work, carry_out: int | None = None) -> list[Gate]:
    """ys += xs, which are as many. It wraps, or else puts its carry on a wire that is 0.

    One Toffoli pair and 4 CX for each carry: 10 CX and 8 T.
    """
    up: list[Gate] = []
    downs: list[list[Gate]] = []
    carry = ZERO
    for place, (x, y) in enumerate(zip(xs, ys, strict=True)):
        is_last = place == len(ys) - 1
        if is_last and carry_out is None:
            downs.append(xor((x, carry), (y, y)))
            break
        cell = _cell(x, y, carry, work, carry_out if is_last else None)
        up += cell.setup + cell.core
        if x >= 0 and carry >= 0:  # y holds x already
            write = xor((x, carry), (carry, y))
        else:
            write = undone(cell.setup) + xor((x, carry), (y, y))
        downs.append(write if is_last else undone(cell.core) + write)
        carry = cell.carry
    return up + [gate for down in reversed(downs) for gate in down]


def carry_chain(xs: Sequence[Bit], ys: Sequence[int], work: Work) -> tuple[list[Gate], Bit]:
    """Gates that find the carry out of xs + ys, and must be undone; and that carry."""
    gates: list[Gate] = []
    carry = ZERO
    for x, y in zip(xs, ys, strict=True):
        setup, core, carry = _cell(x, y, carry, work, None)
        gates += setup + core
    return gates, carry


def copy_carry(xs: Sequence[Bit], ys: Sequence[int], work: Work, target: int) -> list[Gate]:
    """Puts the carry out of xs + ys on a wire that is 0, and changes nothing else."""
    chain, carry = carry_chain(xs[:-1], ys[:-1], work)
    last = _cell(xs[-1], ys[-1], carry, work, target)
    return within(chain + last.setup, last.core)


def _cell(x: Bit, y: int, carry: Bit, work: Work, out: int | None) -> _Cell:
    if carry == ZERO and x in (ZERO, ONE):
        result = y if x == ONE else ZERO
        return _Cell([], [] if out is None else xor([result], [out]), result)
    if x >= 0 and carry >= 0:
        setup = [(CX, x, y, 0), (CX, x, carry, 0)]
        if out is None:
            return _Cell(setup, [(OPEN, carry, x, y)], x)
        return _Cell(setup, [conjunction(carry, y, out), (CX, x, out, 0)], out)
    out = next(work) if out is None else out
    if x == ONE:
        return _Cell(fan(ONE, (carry, y)), [conjunction(carry, y, out), *fan(ONE, [out])], out)
    return _Cell([], [conjunction(x if carry == ZERO else carry, y, out)], out)
