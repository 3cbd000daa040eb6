"""Collects a formula's nodes: each once, with its range, and none whose value is known.

Polynomials here read registers in their units.
"""

from collections.abc import Mapping, Sequence
from math import prod

from qasmgen.arithmetic.algebra import Algebra
from qasmgen.arithmetic.grid import denominator_of_values
from qasmgen.arithmetic.nodes import FUNCTIONS, Node
from qasmgen.arithmetic.numbers import TOO_LARGE, brief_number
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import Span, search_share, whole_range
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError
from qasmgen.limits import MAX_NUMBER_BITS

MAX_NODES = 5_000
MAX_NODE_BITS = 200_000  # in all, counting each node as wide as the widest number that it reads or gives


class Graph(Algebra):
    def __init__(self, registers: Mapping[str, NumberType]) -> None:
        super().__init__()
        self.nodes: dict[str, Node] = {}
        self._types = dict(registers)
        self._names: dict[tuple[object, ...], str] = {}
        self._spans: dict[Polynomial, Span] = {}
        self._analysis = Algebra()  # finding ranges has an allowance of its own
        self._searches = self._bits = 0

    def span(self, value: Polynomial) -> Span:
        """The range of a polynomial whose values are whole."""
        if value.is_constant:
            return int(value.constant_term), int(value.constant_term)
        if value not in self._spans:
            self.check_products(value)
            bounds = {name: self.nodes.get(name, self._types[name]) for name in value.variables}
            self._spans[value] = whole_range(value, bounds, search_share(self._searches))
            self._searches += len(value.terms) > 1
        return self._spans[value]

    def denominator(self, value: Polynomial) -> int:
        """The least number that makes all its values whole."""
        self.check_products(value)
        if value.denominator > 1:  # finding it may take a step for each lower power of each term
            self._analysis.spend(sum(prod(power + 1 for _, power in monomial) for monomial in value.terms))
        return denominator_of_values(value, self._types)

    def require_whole(self, reader: str, *values: Polynomial) -> None:
        for value in values:
            if (denominator := self.denominator(value)) > 1:
                raise InputError(
                    f"{reader} needs whole numbers, but this comes in steps of "
                    f"1/{brief_number(denominator)}. Round it down with // 1"
                )

    def check_products(self, value: Polynomial) -> None:
        self._analysis.charge(value)
        for monomial in value.terms:
            kinds = ((self._types[name], power) for name, power in monomial)
            if sum(max(kind.bits, kind.fraction) * power for kind, power in kinds) > MAX_NUMBER_BITS:
                raise InputError(TOO_LARGE)

    def call(self, function: str, *arguments: Polynomial, span: Span | None = None) -> Polynomial:
        """A function of whole numbers, each of which gets a name first."""
        return self.node(function, *map(self.named, arguments), span=span)

    def named(self, value: Polynomial) -> Polynomial:
        return value if value.is_constant or value.name else self.node("sum", value)

    def node(self, function: str, *arguments: Polynomial, span: Span | None = None) -> Polynomial:
        """The same for arguments as they stand. A `span` is a tighter range than theirs would give."""
        span = span or FUNCTIONS[function].span(*map(self.span, arguments))
        return self._added(Node(function, arguments, *span))

    def lookup(self, entries: Sequence[int], index: Polynomial) -> Polynomial:
        lowest, highest = self.span(index)
        table = tuple(entries[: max(0, highest + 1)])
        reached = [*table[max(0, lowest) :], *([0] if lowest < 0 or highest >= len(table) else [])]
        return self._added(Node("table", (self.named(index),), min(reached), max(reached), table))

    def _added(self, node: Node) -> Polynomial:
        if node.lowest == node.highest:
            return Polynomial.constant(node.lowest)
        if not node.reads:
            return Polynomial.constant(node.apply(*(int(value.constant_term) for value in node.arguments)))
        key = (node.function, node.arguments, node.table)
        if key not in self._names:
            self._make_room(node)
            name = self._names[key] = f"_{len(self.nodes)}"
            self.nodes[name], self._types[name] = node, node.kind
        return Polynomial.variable(self._names[key])

    def _make_room(self, node: Node) -> None:
        if node.kind.bits > MAX_NUMBER_BITS:
            raise InputError(TOO_LARGE)
        self._bits += max(node.kind.bits, *(NumberType.holding(*self.span(x)).bits for x in node.arguments))
        if len(self.nodes) >= MAX_NODES or self._bits > MAX_NODE_BITS:
            raise InputError(
                f"the formula has over {MAX_NODES:,} parts, or they hold over {MAX_NODE_BITS:,} bits, which "
                "are the limits. Use fewer parts or narrower variables"
            )
