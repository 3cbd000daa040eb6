"""Runs proved parts on a state, and shows that each one's conditions hold."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from qasmgen.verification.budget import spend
from qasmgen.verification.proof.composition.algebra import Algebra, in_every_case
from qasmgen.verification.proof.composition.meanings import results
from qasmgen.verification.proof.composition.state import Result, State
from qasmgen.verification.proof.statements import Addition, Ands, Lookup, Statement, Word
from qasmgen.verification.proof.tree import Flips, Inverse, Leaf, Node, Unproved, Within


def prove_results(parts: Sequence[Node], start: Callable[[State], list[Result]]) -> None:
    """`start` takes the inputs and says what they become. All other wires must end as they start."""
    singles = {wire for part in leaves(parts) if isinstance(part, Leaf) for wire in _single_wires(part.does)}

    def attempt(algebra: Algebra) -> None:
        state = State(algebra, singles)
        wanted = start(state)
        changed = {wire for result in wanted for wire in result.wires}
        kept = state.contents(wire for wire in state.in_use() if wire not in changed)
        run(parts, state)
        if not all(map(state.holds, wanted)):
            raise Unproved("its steps were not shown to give its result")
        if not state.still_has(kept):
            raise Unproved("its steps may change an operand")
        if not state.are_zero(wire for wire in state.in_use() if wire not in changed and wire not in kept):
            raise Unproved("its steps may leave a work qubit at 1")

    in_every_case(attempt)


def run(parts: Iterable[Node], state: State) -> None:
    """Every step among the parts has been proved, and is now a leaf."""
    for part in parts:
        spend(50)
        match part:
            case Flips(gates):
                spend(2 * len(gates))
                for control, target in gates:
                    state.flip(control, target)
            case Within(compute, use):
                wires = touched(compute)
                before = state.contents(wires)
                run(compute, state)
                computed = state.contents(wires)
                run(use, state)
                if not state.still_has(computed):
                    raise Unproved("a step may change what is yet to be uncomputed")
                state.restore(before)
            case Leaf():
                _do(part, state)
            case Inverse(Leaf(garbage=()) as leaf):
                _undo(leaf, state)
            case _:
                raise Unproved("a step is undone that leaves garbage")


def rows_of(parts: Sequence[Node], count: int) -> Iterator[tuple[int, Sequence[Node]]]:
    """Two parts for each place of a result, from the highest."""
    if len(parts) != 2 * count:
        raise Unproved("it does not have two steps for each bit of its result")
    return ((count - 1 - row, parts[2 * row : 2 * row + 2]) for row in range(count))


def leaves(parts: Iterable[Node]) -> Iterator[Leaf | Flips]:
    for part in parts:
        if isinstance(part, Within):
            yield from leaves((*part.compute, *part.use))
        elif isinstance(part, Inverse):
            yield from leaves([part.part])
        else:
            assert isinstance(part, Leaf | Flips)
            yield part


def touched(parts: Iterable[Node]) -> set[int]:
    """The wires that the parts read, change or need at 0."""
    wires: set[int] = set()
    for part in leaves(parts):
        if isinstance(part, Flips):
            wires.update(wire for gate in part.gates for wire in gate if wire is not None)
        else:
            wires.update(part.does.read, part.does.changed, part.scratch, part.garbage)
    spend(len(wires) >> 2)
    return wires


def _do(leaf: Leaf, state: State) -> None:
    for result in _outcome(leaf, state):
        state.write(result)
    if leaf.garbage:
        state.write(Result(leaf.garbage, state.algebra.unknown(0, (1 << len(leaf.garbage)) - 1)))


def _undo(leaf: Leaf, state: State) -> None:
    """Guesses the state before the step, and shows that the step would take that to the present one."""
    does = leaf.does
    after = state.contents(does.changed)
    if isinstance(does, Addition) and does.old:
        (added,) = results(replace(does, old=None), state.read, state.algebra)
        old = state.read(Word(does.target, does.old.signed)) - added.number
        state.write(Result(does.target, old))
    state.clear(does.filled)
    before, outcome = state.contents(does.changed), _outcome(leaf, state)
    state.restore(after)
    if not all(map(state.holds, outcome)):
        raise Unproved("a step is undone where its result may not be on its qubits")
    state.restore(before)


def _outcome(leaf: Leaf, state: State) -> list[Result]:
    if not state.are_zero((*leaf.does.filled, *leaf.scratch, *leaf.garbage)):
        raise Unproved("a step needs a qubit at 0 that may be 1")
    return results(leaf.does, state.read, state.algebra)


def _single_wires(does: Statement) -> Iterator[int]:
    if isinstance(does, Lookup):
        yield from does.address
    elif isinstance(does, Ands):
        yield from does.left + does.right * (len(does.right) == 1)
    elif isinstance(does, Addition):
        yield from (word.wires[0] for term in does.value for word, _ in term.factors if len(word.wires) == 1)
        yield from () if does.control is None else (does.control,)
