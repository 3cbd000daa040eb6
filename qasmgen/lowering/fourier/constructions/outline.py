"""What the outline says of a construction's leaves: only where each starts and which wires it writes."""

from collections.abc import Sequence
from dataclasses import dataclass

from qasmgen.circuit.blocks import Inverse, Statement
from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.leaves import PhaseSum, Xors
from qasmgen.lowering.steps import Node, Step


@dataclass(frozen=True, eq=False)
class Update(Statement):
    """The target takes a new number. Which one follows from the step that this is a part of."""

    target: Wires


def step(does: Statement, parts: Sequence[Node]) -> Step:
    return Step(does, lambda: parts, 0)  # the whole block accounts for the work wires


def as_updates(nodes: Sequence[Node]) -> list[Node]:
    return [_as_update(node) for node in nodes]


def _as_update(node: Node) -> Node:
    match node:
        case Inverse(parts):
            return Inverse(as_updates(parts))
        case PhaseSum():
            return step(Update(node.target), [node])
        case Xors(gates):
            return step(Update(tuple(target for _, target in gates)), [node])
    return node
