"""What each operator and function of a formula means, in nodes. The values are Python's.

Fractions are scaled to whole numbers on the way in, and back on the way out.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial, reduce
from math import lcm
from typing import NamedTuple

from qasmgen.arithmetic.graph import Graph
from qasmgen.arithmetic.numbers import TOO_LARGE, ceil_log2
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import Span
from qasmgen.errors import InputError
from qasmgen.limits import MAX_NUMBER_BITS

_ZERO, _ONE = Polynomial.constant(0), Polynomial.constant(1)
_MIRRORED = {"gt": "lt", "ge": "le"}


def compare(graph: Graph, difference: Polynomial, relation: str) -> Polynomial:
    """1 if `difference relation 0`, else 0. a < b and b > a are one node."""
    whole = difference.scaled(difference.denominator)
    if relation in _MIRRORED or (
        relation in ("eq", "ne") and whole.terms and whole.terms[max(whole.terms)] < 0
    ):
        whole, relation = whole.scaled(-1), _MIRRORED.get(relation, relation)
    return graph.node(relation, whole)


def truth(graph: Graph, x: Polynomial) -> Polynomial:
    return x if _is_flag(graph, x) else compare(graph, x, "ne")


def negation(graph: Graph, x: Polynomial) -> Polynomial:
    return _ONE - x if _is_flag(graph, x) else compare(graph, x, "eq")


def conjunction(graph: Graph, x: Polynomial, y: Polynomial) -> Polynomial:
    return choice(graph, x, y, _ZERO)


def disjunction(graph: Graph, x: Polynomial, y: Polynomial) -> Polynomial:
    return choice(graph, x, _ONE if _is_flag(graph, x) else x, y)


def choice(graph: Graph, condition: Polynomial, x: Polynomial, y: Polynomial) -> Polynomial:
    """x if condition else y."""
    (x, y), step = _whole(graph, x, y)
    return _chosen(graph, truth(graph, condition), x, y).scaled(step)


def _chosen(
    graph: Graph, flag: Polynomial, x: Polynomial, y: Polynomial, span: Span | None = None
) -> Polynomial:
    flag = graph.named(flag)
    if flag.is_constant or x == y:
        return x if flag.terms else y
    return flag if (x, y) == (_ONE, _ZERO) else graph.call("if", flag, x, y, span=span)


def _extreme(pick: Callable[[int, int], int], graph: Graph, *values: Polynomial) -> Polynomial:
    def better(x: Polynomial, y: Polynomial) -> Polynomial:
        (x_low, x_high), (y_low, y_high) = graph.span(x), graph.span(y)
        if x_high <= y_low or y_high <= x_low:
            is_less = Polynomial.constant(int(x_high <= y_low))
        else:
            x, y = graph.named(x), graph.named(y)
            is_less = compare(graph, x - y, "lt")
        ends = (x, y) if pick is min else (y, x)
        return _chosen(graph, is_less, *ends, (pick(x_low, y_low), pick(x_high, y_high)))

    wholes, step = _whole(graph, *values)
    return reduce(better, wholes).scaled(step)


def absolute(graph: Graph, x: Polynomial) -> Polynomial:
    (whole,), step = _whole(graph, x)
    lowest, highest = graph.span(whole)
    if lowest >= 0 or highest <= 0:
        return x if lowest >= 0 else x.scaled(-1)
    return graph.call("abs", whole).scaled(step)


def quotient(graph: Graph, x: Polynomial, y: Polynomial) -> Polynomial:
    (x, y), _ = _whole(graph, x, y)
    if y.is_constant and y.constant_term < 0:
        x, y = x.scaled(-1), y.scaled(-1)
    return x if y == _ONE else graph.call("//", x, y)


def remainder(graph: Graph, x: Polynomial, y: Polynomial) -> Polynomial:
    (x, y), step = _whole(graph, x, y)
    if not y.is_constant:
        return graph.call("%", x, y).scaled(step)
    if y.constant_term < 0:
        x, y, step = x.scaled(-1), y.scaled(-1), -step
    if modulus := int(y.constant_term):
        least, most = (end // modulus for end in graph.span(x))
        x = x - y.scaled(least) if least == most else graph.node("%", x, y)
    return x.scaled(step)


def complement(graph: Graph, x: Polynomial) -> Polynomial:
    graph.require_whole("~", x)
    return x.scaled(-1) - _ONE


def _bitwise(function: str, graph: Graph, x: Polynomial, y: Polynomial) -> Polynomial:
    graph.require_whole(function, x, y)
    return graph.call(function, *sorted((graph.named(x), graph.named(y)), key=lambda value: value.variables))


def _shift(symbol: str, graph: Graph, x: Polynomial, places: Polynomial) -> Polynomial:
    graph.require_whole(symbol, x)
    if not places.is_constant or places.denominator != 1 or places.constant_term < 0:
        raise InputError(f"{symbol} shifts by a whole constant, 0 or more")
    if places.constant_term >= MAX_NUMBER_BITS:
        raise InputError(TOO_LARGE)
    factor = Polynomial.constant(1 << int(places.constant_term))
    return graph.multiply(x, factor) if symbol == "<<" else quotient(graph, x, factor)


def _root(graph: Graph, x: Polynomial) -> Polynomial:
    graph.require_whole("isqrt", x)
    return graph.call("isqrt", x)


def _popcount(graph: Graph, x: Polynomial) -> Polynomial:
    graph.require_whole("popcount", x)
    return graph.call("popcount", absolute(graph, x))


def _power(
    graph: Graph, x: Polynomial, exponent: Polynomial, modulus: Polynomial | None = None
) -> Polynomial:
    if modulus is None:
        return graph.power(x, exponent)
    graph.require_whole("pow", x, exponent, modulus)
    if not exponent.is_constant:
        raise InputError("the exponent of pow must be a constant. For K^a mod M, use the command modexp")
    if not modulus.is_constant or modulus.constant_term < 1:
        raise InputError("the modulus of pow must be a constant, 1 or more")
    count = int(exponent.constant_term)
    lowest, highest = graph.span(x)
    if not x.name or lowest < 0 or highest.bit_length() > ceil_log2(int(modulus.constant_term)):
        x = graph.named(remainder(graph, x, modulus))
    if count < 0:
        x = graph.call("inverse", x, modulus)
    result = _ONE
    for digit in f"{abs(count):b}":
        result = remainder(graph, graph.multiply(result, result), modulus)
        if digit == "1":
            result = remainder(graph, graph.multiply(result, x), modulus)
    return result


def table(graph: Graph, entries: Sequence[Polynomial], index: Polynomial) -> Polynomial:
    """entries[index], or 0 outside them. An entry that is not a constant is a choice of its own."""
    graph.require_whole("an index", index)
    index = graph.named(index)
    constants, step = _whole(graph, *(entry if entry.is_constant else _ZERO for entry in entries))
    parts = [_constant_table(graph, [int(entry.constant_term) for entry in constants], index).scaled(step)]
    for place, entry in enumerate(entries):
        if not entry.is_constant:
            parts.append(conjunction(graph, compare(graph, index - Polynomial.constant(place), "eq"), entry))
    return graph.total(parts)


def _constant_table(graph: Graph, entries: Sequence[int], index: Polynomial) -> Polynomial:
    """Each bit of an address doubles a lookup's cost, so an index's high bits are only tested for 0."""
    size = 1 << ceil_log2(len(entries))
    lowest, highest = graph.span(index)
    if -size <= lowest and highest < (size if lowest < 0 else 2 * size):
        return graph.lookup(entries, index)
    page = Polynomial.constant(size)
    inside = negation(graph, quotient(graph, index, page))
    return conjunction(graph, inside, graph.lookup(entries, remainder(graph, index, page)))


def _is_flag(graph: Graph, x: Polynomial) -> bool:
    return graph.denominator(x) == 1 and set(graph.span(x)) <= {0, 1}


def _whole(graph: Graph, *values: Polynomial) -> tuple[list[Polynomial], Fraction]:
    """The values as whole multiples of one step, and that step."""
    denominator = 1
    for value in values:
        denominator = lcm(denominator, graph.denominator(value))
        if denominator.bit_length() > MAX_NUMBER_BITS:
            raise InputError(TOO_LARGE)
    return [value.scaled(denominator) for value in values], Fraction(1, denominator)


class Call(NamedTuple):
    build: Callable[..., Polynomial]  # from the graph and the arguments
    fewest: int
    most: int | None
    example: str


CALLS = {
    "abs": Call(absolute, 1, 1, "abs(x)"),
    "isqrt": Call(_root, 1, 1, "isqrt(x)"),
    "max": Call(partial(_extreme, max), 2, None, "max(x, y, ...)"),
    "min": Call(partial(_extreme, min), 2, None, "min(x, y, ...)"),
    "popcount": Call(_popcount, 1, 1, "popcount(x)"),
    "pow": Call(_power, 2, 3, "pow(x, -1, M)"),
    "xor": Call(partial(_bitwise, "xor"), 2, 2, "xor(x, y)"),
}
OPERATORS: dict[str, Callable[[Graph, Polynomial, Polynomial], Polynomial]] = {
    "or": disjunction,
    "and": conjunction,
    "|": partial(_bitwise, "|"),
    "&": partial(_bitwise, "&"),
    "<<": partial(_shift, "<<"),
    ">>": partial(_shift, ">>"),
    "//": quotient,
    "%": remainder,
}
