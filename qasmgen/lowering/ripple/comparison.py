"""Comparisons: a carry chain for an inequality, and a tree of ANDs for an equality. A Toffoli a bit."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Compare, Within
from qasmgen.circuit.gates import Gate
from qasmgen.circuit.words import Value, Word, fresh
from qasmgen.lowering.ripple.adder import extended
from qasmgen.lowering.ripple.carries import carry_chain, copy_carry
from qasmgen.lowering.ripple.logic import (
    ONE,
    ZERO,
    Bit,
    Logic,
    Work,
    conjunction,
    constant_bits,
    distinct,
    fan,
    within,
    without_double_flips,
    xor,
)
from qasmgen.lowering.steps import Part

# Given a wire at 0, gates that put the answer there. Given none, gates that must be undone, and the answer.
_Test = Callable[[Work, int | None], tuple[list[Gate], Bit]]
_OPPOSITE = {ZERO: ONE, ONE: ZERO}


def compare(block: Compare, free: int) -> list[Part]:
    """Two words, or a word and a constant, are compared in place. Any other difference is computed first."""
    relation, words = block.relation, block.difference.words
    sign = -1 if relation in ("gt", "le") else 1
    terms = {monomial: sign * int(c) for monomial, c in block.difference.polynomial.terms.items()}
    constant = terms.pop((), 0)
    common = gcd(*terms.values()) or 1
    is_equality, is_negated = relation in ("eq", "ne"), relation in ("ge", "le", "ne")
    lowest, highest = sorted(sign * end for end in block.difference.span)
    if is_equality and (constant % common or not lowest <= 0 <= highest):
        return _known(block, is_negated)
    if lowest == highest or (not is_equality and not lowest < 0 <= highest):
        return _known(block, (is_equality or highest < 0) != is_negated)
    if block.old and (len(block.target) > 1 or block.control is not None):
        flag = fresh(free, 1)
        add = Addition(block.target, Value.of(Word(flag)), block.old)
        return [Within(flag, [replace(block, target=flag, old=None)], [add])]

    # Dividing through, and rounding the constant down, keeps the sign.
    terms, constant = {monomial: c // common for monomial, c in terms.items()}, constant // common
    sides = {c: words[monomial[0][0]] for monomial, c in terms.items() if sum(n for _, n in monomial) == 1}
    plus, minus = sides.get(1), sides.get(-1)
    if len(terms) == 1 and (word := plus or minus):
        if is_equality:
            return _recorded(block, _equals(word, -constant if plus else constant), is_negated, free)
        less = _less(word, -constant if plus else constant + 1)
        return _recorded(block, less, is_negated == bool(plus), free)
    if len(terms) == 2 and plus and minus:
        if is_equality and not constant and plus.kind == minus.kind:
            return _recorded(block, _equals(plus, minus), is_negated, free)
        if not is_equality and constant in (0, -1):
            less = _less(minus, plus) if constant else _less(plus, minus)
            return _recorded(block, less, is_negated != bool(constant), free)

    reduced = Polynomial.of((m, Fraction(c)) for m, c in (terms | {(): constant}).items())
    kind = NumberType.holding(lowest // common, highest // common)
    held = fresh(free, kind.bits)
    simple = ("ne" if is_negated else "eq") if is_equality else ("ge" if is_negated else "lt")
    test = replace(block, difference=Value.of(Word(held, kind.signed)), relation=simple)
    return [Within(held, [Addition(held, Value(reduced, words))], [test])]


def _known(block: Compare, answer: bool) -> list[Part]:
    return [Addition(block.target, Value(Polynomial.constant(int(answer)), {}), block.old, block.control)]


def _recorded(block: Compare, test: _Test, is_negated: bool, free: int) -> list[Part]:
    target, control = block.target[0], block.control

    def make(work: Work) -> list[Gate]:
        negation = xor([ONE if control is None else control], [target]) if is_negated else []
        if control is None and not block.old:
            return test(work, target)[0] + negation
        compute, answer = test(work, None)
        record = xor([answer], [target]) if control is None else [conjunction(control, answer, target)]
        return within(compute, record) + negation

    return [Logic(lambda work: without_double_flips(make(work)), free)]


def _less(x: Word, y: Word | int) -> _Test:
    """x < y is the carry out of (the complement of x) + y, once flipped signs make both unsigned."""

    def test(work: Work, target: int | None) -> tuple[list[Gate], Bit]:
        if isinstance(y, Word):
            kind = NumberType.holding(min(x.kind.lowest, y.kind.lowest), max(x.kind.highest, y.kind.highest))
            right = extended(y.wires, y.signed, kind.bits)
        else:
            kind, right = x.kind, constant_bits(y, len(x.wires))
        setup, bits = distinct(extended(x.wires, x.signed, kind.bits) + right, work)
        flipped = [*range(kind.bits - 1), -1 if kind.signed else kind.bits - 1]
        for place in flipped:
            if bits[place] in _OPPOSITE:
                bits[place] = _OPPOSITE[bits[place]]
            else:
                setup += fan(ONE, [bits[place]])
        pairs = [sorted(pair) for pair in zip(bits[: kind.bits], bits[kind.bits :], strict=True)]
        xs, ys = zip(*pairs, strict=True)  # a constant goes first
        if target is not None:
            return within(setup, copy_carry(xs, ys, work, target)), target
        chain, carry = carry_chain(xs, ys, work)
        return setup + chain, carry

    return test


def _equals(x: Word, y: Word | int) -> _Test:
    def test(work: Work, target: int | None) -> tuple[list[Gate], Bit]:
        if isinstance(y, Word):
            setup = xor(y.wires, x.wires) + fan(ONE, x.wires)
        else:
            setup = xor(constant_bits(~y, len(x.wires)), x.wires)
        tree, tops = _and_tree(x.wires, work, 1 if target is None else 2)
        if target is None:
            return setup + tree, tops[0]
        last = [conjunction(tops[0], tops[1], target)] if len(tops) == 2 else xor(tops, [target])
        return within(setup + tree, last), target

    return test


def _and_tree(wires: Sequence[int], work: Work, most: int) -> tuple[list[Gate], list[int]]:
    """Gates that leave at most this many wires, whose AND is that of all."""
    gates, queue = [], deque(wires)
    while len(queue) > most:
        gates.append(conjunction(queue.popleft(), queue.popleft(), wire := next(work)))
        queue.append(wire)
    return gates, list(queue)
