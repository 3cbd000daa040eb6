"""Proves each step from its parts, from the leaves up. A proved step is as good as a leaf."""

from collections.abc import Iterable, Sequence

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
from qasmgen.verification.proof.tree import Inverse, Leaf, Node, Step, Unproved, Within


def as_leaf(step: Step | Leaf) -> Leaf:
    """Proves that the parts do the step wherever its conditions hold and the other wires of theirs are 0."""
    if isinstance(step, Leaf):
        return step
    if isinstance(step.does, Inversion) and len(step.does.number) > WIDEST_INVERSION:
        raise Unproved("a wide modular inverse is not proved")
    does, parts = step.does, as_leaves(step.parts)
    try:
        _prove(does, parts)
    except Unproved as obstacle:
        raise Unproved(f"in a step of the kind {type(does).__name__}, {obstacle}") from None
    return Leaf(does, tuple(touched(parts).difference(does.read, does.changed)))


def as_leaves(nodes: Iterable[Node]) -> tuple[Node, ...]:
    return tuple(map(_with_leaves, nodes))


def _with_leaves(node: Node) -> Node:
    match node:
        case Step():
            return as_leaf(node)
        case Inverse(part):
            return Inverse(as_leaf(part))
        case Within(compute, use):
            return Within(as_leaves(compute), as_leaves(use))
    return node


def _prove(does: Statement, parts: Sequence[Node]) -> None:
    def start(state: State) -> list[Result]:
        if (control := getattr(does, "control", None)) is not None:
            state.take_either(control)
        wanted = results(does, state.take, state.algebra)
        filled = set(does.filled)
        state.take_all(wire for wire in (*does.read, *does.changed) if wire not in filled)
        return wanted

    match does:
        case Exponentiation():
            prove_exponentiation(does, parts)
        case Division() | ConstantDivision():
            prove_division(does, parts)
        case Root():
            prove_root(does, parts)
        case _:
            prove_results(parts, start)
