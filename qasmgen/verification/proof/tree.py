"""A circuit as steps, in the direction of its operation. Leaves are proved; what a step does is not yet.

Frames are gone: between nodes, wires hold plain bits. Phases are those of `SignFlip` alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from qasmgen.verification.proof.statements import Statement, Wires


class Unproved(Exception):
    """There is no proof, which shows no fault. The message is a clause that says why."""

    def __init__(self, obstacle: str, witness: frozenset[int] | None = None) -> None:
        super().__init__(obstacle)
        self.witness = witness  # the wires that are 1 in an input of the operation that may show a fault


@dataclass(frozen=True)
class Leaf:
    """Its gates do this, wherever the statement's conditions hold and `scratch` and `garbage` are 0."""

    does: Statement
    scratch: Wires = ()  # they end at 0
    garbage: Wires = ()  # they end as a function of the address; only for a lookup right inside a `compute`
    garbage_tables: tuple[int, ...] = field(default=(), repr=False)  # that function, for each wire


@dataclass(frozen=True)
class Flips:
    """Exactly these CX gates, as (control, target), or X where the control is None."""

    gates: tuple[tuple[int | None, int], ...]


@dataclass(frozen=True)
class Step:
    """The outline says that the parts do this. There may be none."""

    does: Statement
    parts: tuple["Node", ...]


@dataclass(frozen=True)
class Inverse:
    """Takes each state that the part can end with back to its start. Of other states, nothing is known."""

    part: Leaf | Step


@dataclass(frozen=True)
class Within:
    """`compute`, `use`, and then the inverse of `compute`, with the same leaves and the same garbage."""

    compute: tuple["Node", ...]
    use: tuple["Node", ...]


Node = Leaf | Flips | Step | Inverse | Within


def covers(nodes: Sequence[Node], others: Sequence[Node]) -> bool:
    """Whether they are the same, except that the others may need fewer scratch wires."""
    return nodes == others or (len(nodes) == len(others) and all(map(_covers, nodes, others)))


def _covers(node: Node, other: Node) -> bool:
    match node, other:
        case Leaf() as leaf, Leaf(scratch=fewer) if set(fewer) <= set(leaf.scratch):
            return replace(leaf, scratch=fewer) == other
        case Step(does, parts), Step(same, other_parts):
            return does == same and covers(parts, other_parts)
        case Inverse(part), Inverse(other_part):
            return _covers(part, other_part)
        case Within(compute, use), Within(other_compute, other_use):
            return covers(compute, other_compute) and covers(use, other_use)
    return node == other
