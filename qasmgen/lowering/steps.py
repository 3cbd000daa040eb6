"""A circuit as the methods build it: a tree of steps, which is grown only as far as it is walked."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qasmgen.circuit.blocks import Inverse, Statement, Within
from qasmgen.circuit.outline import Entry, Frame
from qasmgen.circuit.words import Wires


class Leaf:
    """A stretch of gates. Each method has its own kinds."""


@dataclass(frozen=True, eq=False)
class Step:
    """What some gates do, and how: by smaller steps, or else by leaves alone."""

    does: Statement
    parts: Callable[[], Sequence["Node"]]
    free: int  # the first work wire that it may take
    shape: Hashable | None = None  # steps of one shape differ only in their wires and their tables
    method: str = ""  # named where a method takes over a block
    frame: Frame = ()
    garbage: Wires = ()


Node = Leaf | Step | Within["Node"] | Inverse["Node"]
Part = Statement | Leaf | Step | Within["Part"] | Inverse["Part"]  # a statement is yet to be built
Method = Callable[[Statement, int], Step]  # given the first free work wire


class Directed(NamedTuple):
    leaf: Leaf
    backwards: bool


def built(parts: Sequence[Part], free: int, method: Method) -> list[Node]:
    nodes: list[Node] = []
    for part in parts:
        if isinstance(part, Inverse):
            nodes.append(Inverse(built(part.parts, free, method)))
        elif isinstance(part, Within):
            above = max(free, max(part.work, default=0) + 1)
            nodes.append(
                Within(part.work, built(part.compute, above, method), built(part.use, above, method))
            )
        else:
            nodes.append(method(part, free) if isinstance(part, Statement) else part)
    return nodes


def walk(nodes: Sequence[Node], backwards: bool = False, depth: int = 0) -> Iterator[Entry | Directed]:
    """The outline's entries and the leaves, in the order in which they run."""
    for node in reversed(nodes) if backwards else nodes:
        if isinstance(node, Step):
            yield Entry(
                depth, "undo" if backwards else "do", node.does, node.method, node.frame, node.garbage
            )
            yield from walk(node.parts(), backwards, depth + 1)
        elif isinstance(node, Inverse):
            yield from walk(node.parts, not backwards, depth)
        elif not isinstance(node, Within):
            yield Directed(node, backwards)
        elif not node.compute:
            yield from walk(node.use, backwards, depth)
        else:
            yield Entry(depth, "compute")
            yield from walk(node.compute, False, depth + 1)
            yield Entry(depth, "use")
            yield from walk(node.use, backwards, depth + 1)
            yield Entry(depth, "uncompute")
            yield from walk(node.compute, True, depth + 1)


def method_steps(nodes: Sequence[Node], backwards: bool = False) -> Iterator[tuple[Step, bool]]:
    """The steps at which a method takes over, as often as they run, each with whether it runs backwards."""
    for node in nodes:
        if isinstance(node, Inverse):
            yield from method_steps(node.parts, not backwards)
        elif isinstance(node, Within):
            for parts, direction in ((node.compute, False), (node.use, backwards), (node.compute, True)):
                yield from method_steps(parts, direction)
        elif isinstance(node, Step):
            yield from [(node, backwards)] if node.method else method_steps(node.parts(), backwards)
