"""Sends a step of the Fourier method to its rule."""

from collections.abc import Callable
from functools import partial

from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.proof.composition.number import ZERO, Number
from qasmgen.verification.proof.outline import Entry
from qasmgen.verification.proof.reductions.comparison import compare
from qasmgen.verification.proof.reductions.modular import modular_addition, scaling
from qasmgen.verification.proof.reductions.remainder import remainder
from qasmgen.verification.proof.reductions.run import Done, Part, Run, Write
from qasmgen.verification.proof.reductions.sums import as_fraction, as_whole, span_of
from qasmgen.verification.proof.rows import GateRows, Rows
from qasmgen.verification.proof.statements import (
    Addition,
    Compare,
    Lookup,
    ModularAddition,
    PowerScaling,
    Scaling,
    Statement,
)
from qasmgen.verification.proof.tree import Leaf, Unproved

RowsOf = Callable[[Entry, bool], Rows]  # an entry's own gates, given whether to mirror them


def is_reduction(does: Statement | None) -> bool:
    if isinstance(does, Addition):
        return does.rounding == "floor" or (does.rounding == "exact" and not does.is_whole)
    return isinstance(does, ModularAddition | Scaling | PowerScaling | Compare | Lookup)


def prove_reduction(
    does: Statement, entry: Entry, rows: RowsOf, gates: GateRows, allowed: float
) -> tuple[Leaf, float]:
    """The step as a leaf, and its error bound. Every unnamed wire that it touches must be 0."""
    if (getattr(does, "modulus", 1) - 1).bit_length() > len(does.changed):
        raise Unproved("its modulus does not fit its target")
    run = Run(does, _control(does), _parts(does, entry, rows), gates, allowed)
    others = run.contents(but=does.changed)
    _follow(does, run)
    if run.parts_left or run.contents(but=does.changed) != others:
        raise Unproved("its updates may change more than its target")
    return Leaf(does, tuple(sorted(run.touched.difference(does.read, does.changed)))), run.error


def _parts(does: Statement, entry: Entry, rows: RowsOf) -> list[Part]:
    """In the direction of the statement. A step with no children is its own one update."""
    is_undone = entry.verb == "undo"

    def directed(part: Entry, backwards: bool) -> Rows:
        return rows(part, backwards != is_undone)

    parts = []
    for child in reversed(entry.children) if is_undone else entry.children:
        if child.children or not child.stated or not child.stated.does:
            raise Unproved("its parts are not all updates")
        parts.append(Part(child.stated.does.changed, partial(directed, child)))
    return parts or [Part(does.changed, partial(directed, entry))]


def _control(does: Statement) -> int | None:
    if isinstance(does, PowerScaling):
        return does.exponent[0]
    if isinstance(does, Lookup) and not any(does.table[: len(does.table) // 2]):
        return does.address[-1]
    return getattr(does, "control", None)


def _follow(does: Statement, run: Run) -> None:
    match does:
        case ModularAddition():
            modular_addition(does, run)
        case Scaling():
            scaling(does, run)
        case PowerScaling(target, factor, (_,), modulus):
            scaling(Scaling(target, factor, modulus, NumberType(len(target))), run)
        case Compare():
            compare(does, run)
        case Lookup():
            _look_up(does, run)
        case Addition(rounding="floor", negates=False):
            _rounded_down(does, run)
        case Addition():
            _whole_sum(does, run)
        case _:
            raise Unproved("the Fourier method has no such step")


def _look_up(does: Lookup, run: Run) -> None:
    """The table is a polynomial in the bits of its address."""
    is_switched = _control(does) is not None
    entries = [Number.of(entry) for entry in does.table[len(does.table) // 2 * is_switched :]]
    for wire in does.address[: len(does.address) - is_switched]:
        bit = run.number((wire,))
        entries = [low + (high - low) * bit for low, high in zip(entries[::2], entries[1::2], strict=True)]
    run.do(Write(does.target, entries[0], ZERO, NumberType(len(does.target))))


def _rounded_down(does: Addition, run: Run) -> None:
    """For a denominator 2^t·d with d odd, d divides N − N mod d exactly. t more wires take the fraction."""
    old = _old(does, run)
    numerator, denominator = as_fraction(does.value, run.read)
    twos = trailing_zeros(denominator)
    done: list[Done] = []
    if (odd := denominator >> twos) > 1:
        residue, done, *_ = remainder(run, numerator, odd, None)
        numerator = (numerator - residue) * pow(odd, -1, 1 << twos + len(does.target))
    if len(fraction := run.upcoming()[:twos]) != twos:
        raise Unproved("it has no qubits for its fraction")
    run.do(Write(fraction + does.target, old * (1 << twos) + numerator, old * (1 << twos)))
    if fraction:
        run.clear(Write(fraction, numerator, ZERO))
    run.undo(done)


def _whole_sum(does: Addition, run: Run) -> None:
    """A value such as a·(a + 1)/2, which is whole although its coefficients are not."""
    old = _old(does, run)
    new = as_whole(does.value, run.read).within(*span_of(does.value)) + old * (-1 if does.negates else 1)
    natural = NumberType.holding(min(new.lowest, old.lowest), max(new.highest, old.highest))
    run.do(Write(does.target, new, old, natural))


def _old(does: Addition, run: Run) -> Number:
    return run.number(does.target[: does.old.bits], does.old.signed) if does.old else ZERO
