"""Nested formulas and phase oracles: compute the nodes, use them, and undo them."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from qasmgen.arithmetic.nodes import Node, Nodes, needed
from qasmgen.arithmetic.numbers import is_power_of_two
from qasmgen.arithmetic.operation import Comparison, Formula
from qasmgen.arithmetic.polynomial import Monomial, Polynomial
from qasmgen.arithmetic.ranges import Bounded, whole_range
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Block, Compare, ModularAddition, SignFlip
from qasmgen.circuit.words import Wires, Word
from qasmgen.synthesis.logic import (
    ONE,
    ZERO,
    Bit,
    Parity,
    as_wires,
    bits_of,
    flipped,
    masked,
    on,
    product,
    sign_of,
    written,
)
from qasmgen.synthesis.nodes import compute_nodes
from qasmgen.synthesis.scope import Scope


@dataclass(frozen=True)
class Setting:
    """Where an operation's registers lie."""

    words: Mapping[str, Word]
    target: Wires
    old: NumberType | None
    control: int | None
    first_work: int

    @property
    def active(self) -> Parity:
        return ONE if self.control is None else on(self.control)

    def holding(self, nodes: Nodes, polynomial: Polynomial, destination: Wires = ()) -> Scope:
        scope = Scope(self.words, self.first_work)
        compute_nodes(scope, nodes, polynomial.variables, destination)
        return scope


def compared(setting: Setting, nodes: Nodes, top: Comparison) -> list[Block]:
    scope = setting.holding(nodes, top.difference)
    difference = scope.value(top.difference)
    scope.finish()
    scope.blocks.append(Compare(setting.target, difference, top.relation, setting.old, setting.control))
    return scope.closed()


def marked(setting: Setting, nodes: Nodes, top: Comparison) -> list[Block]:
    """Flips the sign where the comparison holds."""
    scope = setting.holding(nodes, top.difference)
    bounds: dict[str, Bounded] = {name: word.kind for name, word in setting.words.items()}
    bit = product(setting.active, _answer(scope, top, bounds | dict(nodes)))
    if bit != Bit(ZERO):
        [wire] = as_wires([bit]) or scope.copy([bit])
        scope.finish()
        scope.blocks.append(SignFlip(wire))
        return scope.closed()
    return []


def _answer(scope: Scope, top: Comparison, bounds: Mapping[str, Bounded]) -> Parity:
    """An inequality is the sign of a sum, which stays while it is used, so it is formed only once."""
    difference, relation = top.difference, top.relation
    if relation in ("eq", "ne"):
        if set(whole_range(difference, bounds)) <= {0, 1}:
            return on(scope.total(difference, NumberType(1)).wires[0]) ^ (ONE if relation == "eq" else ZERO)
        value, flag = scope.value(difference), scope.keep(1)
        scope.blocks.append(Compare(flag, value, relation))
        return on(flag[0])
    margin = difference.scaled(1 if relation in ("lt", "le") else -1)
    margin -= Polynomial.constant(int(relation in ("le", "ge")))
    lowest, highest = whole_range(margin, bounds)
    if lowest >= 0 or highest < 0:
        return sign_of(lowest)
    return sign_of(scope.total(margin, NumberType.holding(lowest, highest)))


def evaluated(setting: Setting, nodes: Nodes, top: Formula, modulus: int | None) -> list[Block]:
    polynomial, target = top.polynomial, setting.target
    nodes = needed(nodes, polynomial.variables)  # a rounded coefficient may have become 0
    last = nodes.get(polynomial.name or "")
    if last and not setting.old and setting.control is None and _fits(last, len(target), modulus):
        return _written_once(setting, nodes, polynomial)
    wraps = is_power_of_two(modulus or 1)
    parts = (
        _batches(polynomial, nodes, len(target)) if wraps and polynomial.denominator == 1 else [polynomial]
    )
    blocks: list[Block] = []
    old = setting.old
    for part in parts:
        scope = setting.holding(needed(nodes, part.variables), part)
        bits = scope.shifted(part, len(target)) if wraps and not old and len(parts) == 1 else None
        value = scope.value(part)
        scope.finish()
        if bits:
            scope.blocks += written(target, masked(setting.active, bits), scope.free)
        elif modulus and not wraps:
            scope.blocks.append(ModularAddition(target, value, modulus, old, setting.control))
        else:
            scope.blocks.append(Addition(target, value, old, setting.control, rounding=top.rounding))
        blocks += scope.closed()
        old = old or NumberType(len(target))
    return blocks


def _fits(node: Node, bits: int, modulus: int | None) -> bool:
    return node.lowest >= 0 and node.highest < modulus if modulus else node.kind.bits <= bits


def _written_once(setting: Setting, nodes: Nodes, top: Polynomial) -> list[Block]:
    """The last node is the result. Where its blocks leave nothing else behind, they run once, on out."""
    target = setting.target
    scope = setting.holding(nodes, top, target)
    word = scope.word(top.variables[0])
    scope.finish()
    done = len(word.wires) if word.wires[0] == target[0] else 0
    scope.blocks += flipped(target[done:], bits_of(word, len(target))[done:])
    return scope.closed()


def _batches(polynomial: Polynomial, nodes: Nodes, least: int) -> list[Polynomial]:
    """Splits a sum into parts that share no node, so that each can be undone before the next is computed.

    Each part costs an addition, so it takes as many terms as fit in the wires of the widest, or in `least`.
    """
    leaders = _components(polynomial, nodes)
    sizes = dict.fromkeys(leaders.values(), 0)
    for name, node in nodes.items():
        sizes[leaders[name]] += node.kind.bits
    room, batch_of = max([least, *sizes.values()]), {}
    batch = used = 0
    for leader, size in sizes.items():
        batch, used = (batch + 1, size) if used + size > room else (batch, used + size)
        batch_of[leader] = batch
    parts: list[list[tuple[Monomial, Fraction]]] = [[] for _ in range(batch + 1)]
    for monomial, coefficient in polynomial.terms.items():
        index = next((batch_of[leaders[name]] for name, _ in monomial if name in nodes), batch)
        parts[index].append((monomial, coefficient))
    return [Polynomial.of(terms) for terms in parts]


def _components(polynomial: Polynomial, nodes: Nodes) -> dict[str, str]:
    """For each node, one name for all that must be held with it."""
    divisions: dict[tuple[Polynomial, ...], list[str]] = {}
    for name, node in nodes.items():
        if node.function in ("//", "%"):
            divisions.setdefault(node.arguments, []).append(name)
    links = [[name, *node.reads] for name, node in nodes.items()]
    links += [*divisions.values(), *([name for name, _ in monomial] for monomial in polynomial.terms)]
    members = {name: [name] for name in nodes}
    for link in links:
        joined = [name for name in link if name in nodes]
        for one, other in pairwise(joined):
            small, large = sorted((members[one], members[other]), key=len)
            if small is not large:
                large += small
                members.update(dict.fromkeys(small, large))
    return {name: group[0] for name, group in members.items()}
