"""Square roots, proved a row at a time.

Row k meets the root Q of the bits from 2k + 2 up, and U, which is the bits from 2k up less (2Q)². Then
U ≤ 8Q + 3. It must set bit k of the root where 4Q + 1 ≤ U, and there take 4Q + 1 from U.
"""

from collections.abc import Sequence
from functools import partial

from qasmgen.verification.proof.composition.execution import prove_results, rows_of
from qasmgen.verification.proof.composition.number import ONE, ZERO
from qasmgen.verification.proof.composition.state import Result, State
from qasmgen.verification.proof.statements import Addition, Root, Wires, Word
from qasmgen.verification.proof.tree import Leaf, Node, Unproved


def prove_root(does: Root, parts: Sequence[Node]) -> None:
    size = len(does.target)
    if size != (len(does.radicand) + 1) // 2:
        raise Unproved("its root has the wrong width")
    match parts:
        case [Leaf(Addition(first)), *_]:
            _prove_non_restoring(does, parts, first[len(does.radicand) - 2 * size + 2 :])
        case _:
            for place, row in rows_of(parts, size):
                prove_results(row, partial(_restoring_row, does, place))


def _restoring_row(does: Root, place: int, state: State) -> list[Result]:
    known, wire = does.target[place + 1 :], does.target[place]
    window = does.radicand[2 * place :][: len(known) + 3]
    upper, trial = state.take(Word(window)), (state.take(Word(known)) if known else ZERO) * 4 + 1
    state.take_all(other for other in does.changed if other != wire)
    fits = state.algebra.nonnegative(upper - trial)
    return [Result((wire,), fits), Result(window, upper - trial * fits)]


def _prove_non_restoring(does: Root, parts: Sequence[Node], padding: Wires) -> None:
    """Where Q is even, the remainder is short by 2Q + 1. It is kept modulo one more bit than Q has."""
    size, wires = len(does.target), does.radicand + padding
    if len(wires) != 2 * size + 1 or not set(padding).isdisjoint(does.changed):
        raise Unproved("its first row has no free qubit for its sign")
    for place, row in rows_of(parts[:-1], size):
        prove_results(row, partial(_non_restoring_row, does, wires, place))

    def restored(state: State) -> list[Result]:
        is_even, remainder = (
            ONE - state.take_either(does.target[0]),
            state.algebra.unknown(0, (2 << size) - 1),
        )
        shortfall = (state.take(Word(does.target)) * 2 + 1) * is_even
        state.start_with(Result(wires[: size + 1], remainder - shortfall))
        return [Result(wires[: size + 1], remainder)]

    prove_results(parts[-1:], restored)


def _non_restoring_row(does: Root, wires: Wires, place: int, state: State) -> list[Result]:
    algebra, known, wire = state.algebra, does.target[place + 1 :], does.target[place]
    is_even = ONE - state.take_either(known[0]) if known else ZERO
    root, window = state.take(Word(known)) if known else ZERO, wires[2 * place :][: len(known) + 3]
    upper = algebra.unknown(0, 8 * root.highest + 3)
    algebra.assume(root * 8 + 3 - upper)
    state.start_with(Result(window, upper - (root * 2 + 1) * is_even * 4))
    state.take_all(wires[: 2 * place])
    rest = upper - root * 4 - 1
    return [Result((wire,), algebra.nonnegative(rest)), Result(window[:-1], rest), Result(window[-1:], ZERO)]
