"""Long division, proved a row at a time.

Row k meets U, the remainder so far without its lowest k bits. It must set bit k of the quotient where
0 < b ≤ U, and there take b from U. If U < 2b before a row, then U < b after it, so U < 2b before the next.
"""

from collections.abc import Sequence
from functools import partial

from qasmgen.verification.proof.composition.execution import prove_results, rows_of
from qasmgen.verification.proof.composition.number import ONE, ZERO, Number
from qasmgen.verification.proof.composition.state import Result, State
from qasmgen.verification.proof.statements import ConstantDivision, Division, LeadingZeros, Wires, Word
from qasmgen.verification.proof.tree import Leaf, Node, Unproved, Within


def prove_division(does: Division | ConstantDivision, parts: Sequence[Node]) -> None:
    least = does.divisor if isinstance(does, ConstantDivision) else 1
    size, rows = len(does.dividend), len(does.target)
    if rows > size or (1 << size) - 1 >> rows >= least:
        raise Unproved("its quotient has the wrong width")
    match parts:
        case [Within([Leaf(LeadingZeros()) as zeros], use), *restore] if isinstance(does, Division):
            _prove_non_restoring(does, zeros, use, restore)
        case [Within(compute, use)]:
            # Each row must keep what is computed, so it might as well be computed for each.
            for place, row in rows_of(use, rows):
                prove_results([Within(compute, tuple(row))], partial(_restoring_row, does, place))
        case _:
            for place, row in rows_of(parts, rows):
                prove_results(row, partial(_restoring_row, does, place))


def _restoring_row(does: Division | ConstantDivision, place: int, state: State) -> list[Result]:
    """U is on the dividend's wires, and has at most one more bit than b."""
    if isinstance(does, Division):
        divisor, bits = state.take(Word(does.divisor)), len(does.divisor)
    else:
        divisor, bits = Number.of(does.divisor), does.divisor.bit_length()
    window, wire = does.dividend[place:][: bits + 1], does.target[place]
    upper = state.take(Word(window))
    state.take_all(other for other in (*does.dividend, *does.target) if other != wire)
    fits = state.algebra.nonnegative(divisor - 1) * state.algebra.nonnegative(upper - divisor)
    return [Result((wire,), fits), Result(window, upper - divisor * fits)]


def _prove_non_restoring(does: Division, zeros: Leaf, use: Sequence[Node], restore: Sequence[Node]) -> None:
    """The remainder has a sign wire. After a quotient bit of 0, it is short by b at that bit's place."""
    named, flags = {*does.read, *does.changed}, zeros.does.changed
    sign = use[0].does.changed[-1:] if use and isinstance(use[0], Leaf) else ()
    work = {*flags, *zeros.scratch}
    if zeros.does != LeadingZeros(flags, does.divisor) or not sign or sign[0] in work or zeros.garbage:
        raise Unproved("it does not start with the divisor's leading zeros and a row")
    if named.intersection((*work, *sign)):
        raise Unproved("its work qubits are not free")
    for place, row in rows_of(use, len(does.target)):
        prove_results(row, partial(_non_restoring_row, does, flags, does.dividend + sign, place))

    def restored(state: State) -> list[Result]:
        remainder = state.algebra.unknown(0, (1 << len(does.dividend)) - 1)
        shortfall = state.take(Word(does.divisor)) * (ONE - state.take_either(does.target[0]))
        state.start_with(Result(does.dividend + sign, remainder - shortfall))
        state.take_all(does.target)
        return [Result(does.dividend + sign, remainder)]

    prove_results(restore, restored)


def _non_restoring_row(does: Division, flags: Wires, wires: Wires, place: int, state: State) -> list[Result]:
    algebra, window, wire = state.algebra, wires[place:], does.target[place]
    divisor, upper = state.take(Word(does.divisor)), algebra.unknown(0, (1 << len(window) - 1) - 1)
    for bits in (0, min(len(window) - 1, len(does.divisor))):  # the flags that a row may rely on
        is_above = algebra.split(divisor - (1 << bits))
        state.start_with(Result((flags[bits],), ZERO if is_above else ONE))
    before = ONE if wire == does.target[-1] else state.take_either(does.target[place + 1])
    state.start_with(Result(window, upper - divisor * (ONE - before) * 2))
    state.take_all(other for other in (*wires, *flags, *does.target) if other != wire)
    fits = algebra.nonnegative(divisor - 1) * algebra.nonnegative(upper - divisor)
    return [Result((wire,), fits), Result(window, upper - divisor)]
