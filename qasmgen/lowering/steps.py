"""A circuit as a method builds it: a tree that is grown only as far as it is walked."""

from collections.abc import Callable, Iterator, Sequence

from qasmgen.circuit.blocks import Action, Block, Inverse, Within


class Leaf:
    """A stretch of gates. Each method has its own kinds."""


Node = Leaf | Within["Node"] | Inverse["Node"]
Method = Callable[[Action, int], Sequence[Node]]  # builds a block, given the first free work wire


def built(blocks: Sequence[Block], free: int, method: Method) -> list[Node]:
    nodes: list[Node] = []
    for block in blocks:
        match block:
            case Inverse(parts):
                nodes.append(Inverse(built(parts, free, method)))
            case Within(work, compute, use):
                above = max(free, max(work, default=0) + 1)
                nodes.append(Within(work, built(compute, above, method), built(use, above, method)))
            case _:
                nodes += method(block, free)
    return nodes


def wires_used(nodes: Sequence[Node]) -> int:
    """One past the highest work wire."""
    end = 0
    for node in nodes:
        if isinstance(node, Inverse):
            end = max(end, wires_used(node.parts))
        elif isinstance(node, Within):
            end = max(end, max(node.work, default=0) + 1, wires_used([*node.compute, *node.use]))
    return end


def leaves(nodes: Sequence[Node], backwards: bool = False) -> Iterator[tuple[Leaf, bool]]:
    """In the order in which they run, each with whether it runs backwards."""
    for node in reversed(nodes) if backwards else nodes:
        match node:
            case Inverse(parts):
                yield from leaves(parts, not backwards)
            case Within(_, compute, use):
                yield from leaves(compute)
                yield from leaves(use, backwards)
                yield from leaves(compute, True)
            case _:
                yield node, backwards
