"""The parts of a formula that are not polynomials: their values and their ranges.

A formula is a list of named nodes, each a function of whole numbers, under one polynomial. A node reads
registers, in their units, and earlier nodes. Every function is total.
"""

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from math import gcd, isqrt
from typing import NamedTuple

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import Span
from qasmgen.arithmetic.types import NumberType

RELATION_SYMBOLS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}


@dataclass(frozen=True)
class Node:
    """The first argument of "sum", a relation or a "%" by a constant is any polynomial with whole values.

    Every other argument is a constant or a single name.
    """

    function: str  # "table", or a key of FUNCTIONS
    arguments: tuple[Polynomial, ...]
    lowest: int
    highest: int
    table: tuple[int, ...] = ()

    @property
    def kind(self) -> NumberType:
        return NumberType.holding(self.lowest, self.highest)

    @property
    def reads(self) -> list[str]:
        return [name for argument in self.arguments for name in argument.variables]

    def apply(self, *arguments: int) -> int:
        if self.function == "table":
            return self.table[arguments[0]] if 0 <= arguments[0] < len(self.table) else 0
        return int(FUNCTIONS[self.function].value(*arguments))


Nodes = Mapping[str, Node]  # each after those that it reads


def with_nodes(nodes: Nodes, units: Mapping[str, int]) -> dict[str, int]:
    """The registers' units, and the value of every node."""
    values = dict(units)
    for name, node in nodes.items():
        values[name] = node.apply(*(argument.floor_at(values) for argument in node.arguments))
    return values


def needed(nodes: Nodes, names: Iterable[str]) -> dict[str, Node]:
    """The nodes among these names, with all that they read."""
    wanted = set(names)
    for name in reversed(list(nodes)):
        if name in wanted:
            wanted.update(nodes[name].reads)
    return {name: node for name, node in nodes.items() if name in wanted}


def quotient(dividend: int, divisor: int) -> int:
    return dividend // divisor if divisor else 0


def remainder(dividend: int, divisor: int) -> int:
    return dividend % divisor if divisor else dividend


def root(radicand: int) -> int:
    return isqrt(max(radicand, 0))


def division_types(dividend: NumberType, divisor: Span) -> tuple[NumberType, NumberType]:
    """The quotient's type, and one for dividend and remainder alike. Both are signed if an operand is."""
    span = (dividend.lowest, dividend.highest)
    sign = -1 if dividend.signed or divisor[0] < 0 else 0
    quotients = _hull(sign, *_quotient_span(span, divisor))
    both = _hull(sign, *span, *_remainder_span(span, divisor))
    return NumberType.holding(*quotients), NumberType.holding(*both, dividend.fraction)


def _hull(*values: int) -> Span:
    return min(values), max(values)


def _quotient_span(x: Span, y: Span) -> Span:
    divisors = [divisor for divisor in (*y, -1, 0, 1) if y[0] <= divisor <= y[1]]
    return _hull(*(quotient(dividend, divisor) for dividend in x for divisor in divisors))


def _remainder_span(x: Span, y: Span) -> Span:
    ends = [*x] if y[0] <= 0 <= y[1] else []
    if y[1] > 0:
        ends += [0, y[1] - 1 if x[0] < 0 else min(y[1] - 1, x[1])]
    if y[0] < 0:
        ends += [0, y[0] + 1 if x[1] > 0 else max(y[0] + 1, x[0])]
    return _hull(*ends)


def _ones(*numbers: int) -> int:
    """The least 2^k - 1 that is no less than any of them."""
    return (1 << max(0, *numbers).bit_length()) - 1


def _and_span(x: Span, y: Span) -> Span:
    if unsigned := [highest for lowest, highest in (x, y) if lowest >= 0]:
        return 0, min(unsigned)
    return ~_ones(~x[0], ~y[0]), max(x[1], y[1])


def _or_span(x: Span, y: Span) -> Span:
    lowest, highest = _and_span((~x[1], ~x[0]), (~y[1], ~y[0]))
    return ~highest, ~lowest


def _xor_span(x: Span, y: Span) -> Span:
    ones = _ones(*x, *y, ~x[0], ~y[0])
    return (0 if min(*x, *y) >= 0 else ~ones), ones


def _relation(name: str) -> "Function":
    """1 if its one argument stands in this relation to 0."""

    def holds(difference: int) -> int:
        return int(getattr(operator, name)(difference, 0))

    return Function(holds, lambda x: _hull(*(holds(value) for value in (*x, 0) if x[0] <= value <= x[1])))


class Function(NamedTuple):
    value: Callable[..., int]
    span: Callable[..., Span]  # holds every value, given a span for each argument


FUNCTIONS = {
    "sum": Function(lambda x: x, lambda x: x),
    **{name: _relation(name) for name in RELATION_SYMBOLS},
    "//": Function(quotient, _quotient_span),
    "%": Function(remainder, _remainder_span),
    "&": Function(operator.and_, _and_span),
    "|": Function(operator.or_, _or_span),
    "xor": Function(operator.xor, _xor_span),
    "if": Function(lambda flag, x, y: x if flag else y, lambda _, x, y: _hull(*x, *y)),
    "abs": Function(abs, lambda x: (max(0, x[0], -x[1]), max(-x[0], x[1]))),
    "isqrt": Function(root, lambda x: (root(x[0]), root(x[1]))),
    # These two read an unsigned number.
    "popcount": Function(int.bit_count, lambda x: (0, (x[1] + 1).bit_length() - 1)),
    "inverse": Function(lambda x, m: pow(x, -1, m) if gcd(x, m) == 1 else 0, lambda _, m: (0, m[1] - 1)),
}
