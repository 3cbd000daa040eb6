"""Proves each step from its parts, from the leaves up. A proved step is as good as a leaf."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import count

from qasmgen.verification.proof.composition.division import prove_division
from qasmgen.verification.proof.composition.execution import prove_results, touched
from qasmgen.verification.proof.composition.exponentiation import prove_exponentiation
from qasmgen.verification.proof.composition.meanings import WIDEST_INVERSION, results
from qasmgen.verification.proof.composition.root import prove_root
from qasmgen.verification.proof.composition.state import Result, State
from qasmgen.verification.proof.statements import (
    ConstantDivision,
    Division,
    Exponentiation,
    Inversion,
    Root,
    Statement,
)
from qasmgen.verification.proof.tree import Flips, Inverse, Leaf, Node, Step, Unproved, Within

_MOST_PARTS = 8  # of a step whose shape is remembered; longer ones seldom come twice


def as_leaf(step: Step | Leaf) -> Leaf:
    """Proves that the parts do the step wherever its conditions hold and the other wires of theirs are 0."""
    return _Composer().leaf(step)


def as_leaves(nodes: Iterable[Node]) -> tuple[Node, ...]:
    return _Composer().leaves(nodes)


class _Composer:
    """Steps that differ only in their wires are proved once."""

    def __init__(self) -> None:
        self._proved: set[Node] = set()

    def leaves(self, nodes: Iterable[Node]) -> tuple[Node, ...]:
        return tuple(map(self._with_leaves, nodes))

    def leaf(self, step: Step | Leaf) -> Leaf:
        if isinstance(step, Leaf):
            return step
        if isinstance(step.does, Inversion) and len(step.does.number) > WIDEST_INVERSION:
            raise Unproved("a wide modular inverse is not proved")
        does, parts = step.does, self.leaves(step.parts)
        if len(parts) > _MOST_PARTS:
            _prove(does, parts)
        elif (shape := _renumbered(Step(does, parts), _in_order_of_use())) not in self._proved:
            _prove(does, parts)
            self._proved.add(shape)
        return Leaf(does, tuple(sorted(touched(parts).difference(does.read, does.changed))))

    def _with_leaves(self, node: Node) -> Node:
        match node:
            case Step():
                return self.leaf(node)
            case Inverse(part):
                return Inverse(self.leaf(part))
            case Within(compute, use):
                return Within(self.leaves(compute), self.leaves(use))
        return node


def _prove(does: Statement, parts: Sequence[Node]) -> None:
    def start(state: State) -> list[Result]:
        if (control := getattr(does, "control", None)) is not None:
            state.take_either(control)
        wanted = results(does, state.take, state.algebra)
        filled = set(does.filled)
        state.take_all(wire for wire in (*does.read, *does.changed) if wire not in filled)
        return wanted

    try:
        match does:
            case Exponentiation():
                prove_exponentiation(does, parts)
            case Division() | ConstantDivision():
                prove_division(does, parts)
            case Root():
                prove_root(does, parts)
            case _:
                prove_results(parts, start)
    except Unproved as obstacle:
        raise Unproved(f"in a step of the kind {type(does).__name__}, {obstacle}") from None


def _in_order_of_use() -> Callable[[int], int]:
    numbers: defaultdict[int, int] = defaultdict(count().__next__)
    return numbers.__getitem__


def _renumbered(node: Node, number: Callable[[int], int]) -> Node:
    def each(nodes: Iterable[Node]) -> tuple[Node, ...]:
        return tuple(_renumbered(part, number) for part in nodes)

    match node:
        case Step(does, parts):
            return Step(does.renumbered(number), each(parts))
        case Leaf(does, scratch, garbage):
            return Leaf(does.renumbered(number), tuple(map(number, scratch)), tuple(map(number, garbage)))
        case Flips(gates):
            return Flips(tuple((None if c is None else number(c), number(target)) for c, target in gates))
        case Inverse(part):
            moved = _renumbered(part, number)
            assert isinstance(moved, Leaf)
            return Inverse(moved)
        case Within(compute, use):
            return Within(each(compute), each(use))
