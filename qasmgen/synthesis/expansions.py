"""Blocks in terms of simpler ones, for a method that has no better way of its own."""

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import (
    Addition,
    Block,
    Compare,
    ConstantDivision,
    Division,
    Inversion,
    Root,
    Statement,
    Within,
)
from qasmgen.circuit.words import Value, Wires, Word, fresh
from qasmgen.synthesis.inversion import GcdRound, gcd_round, inversion

EXPANDED = (Division, ConstantDivision, Root, Inversion, GcdRound)


def expansion(block: Statement, free: int) -> list[Block]:
    """`free` is the first work wire that it may take."""
    match block:
        case Division(target, dividend, divisor):
            is_nonzero, value = fresh(free, 1), Value.of(Word(divisor))
            rows = _long_division(target, dividend, value, len(divisor), is_nonzero[0])
            return [Within(is_nonzero, [Compare(is_nonzero, value, "ne")], rows)]
        case ConstantDivision(target, dividend, constant):
            value = Value(Polynomial.constant(constant), {})
            return _long_division(target, dividend, value, constant.bit_length(), None)
        case Root(target, radicand):
            return _long_root(target, radicand)
        case GcdRound():
            return gcd_round(block, free)
    assert isinstance(block, Inversion)
    return inversion(block, free)


def _long_division(
    quotient: Wires, dividend: Wires, divisor: Value, bits: int, control: int | None
) -> list[Block]:
    """Restoring division. Before row k the remainder is below 2^(k+1) times the divisor."""
    return [
        block
        for place, wire in reversed(list(enumerate(quotient)))
        for block in _take_if_room(dividend[place:][: bits + 1], divisor, wire, control)
    ]


def _long_root(root: Wires, radicand: Wires) -> list[Block]:
    """(2Q + 1)² - (2Q)² = 4Q + 1, so that is what each new bit of the root Q takes from the remainder."""
    blocks: list[Block] = []
    for place in reversed(range(len(root))):
        known = root[place + 1 :]
        polynomial = Polynomial.constant(1) + Polynomial.variable("q").scaled(4 * bool(known))
        trial = Value(polynomial, {"q": Word(known)} if known else {})
        blocks += _take_if_room(radicand[2 * place :][: len(known) + 3], trial, root[place], None)
    return blocks


def _take_if_room(window: Wires, amount: Value, flag: int, control: int | None) -> list[Block]:
    difference = Value(Polynomial.variable("r") - amount.polynomial, {**amount.words, "r": Word(window)})
    return [
        Compare((flag,), difference, "ge", None, control),
        Addition(window, Value(amount.polynomial.scaled(-1), amount.words), NumberType(len(window)), flag),
    ]
