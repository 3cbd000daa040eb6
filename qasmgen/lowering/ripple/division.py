"""Non-restoring division and square roots: a row that has gone below 0 is made good by the next."""

from dataclasses import dataclass
from functools import partial

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Ands, Division, Flips, Root, Statement, Within, complement
from qasmgen.circuit.gates import Gate
from qasmgen.circuit.words import Value, Wires, Word, fresh
from qasmgen.lowering.ripple.carries import add
from qasmgen.lowering.ripple.logic import ONE, ZERO, Logic, Work, conjunction, fan, within, xor
from qasmgen.lowering.ripple.rows import Minus, Rows
from qasmgen.lowering.ripple.total import Window
from qasmgen.lowering.steps import Part, Step


@dataclass(frozen=True, eq=False)
class LeadingZeros(Statement):
    """target[i] = 1 if the number is below 2^i, from 0. The target has one more wire than the number."""

    target: Wires
    number: Wires


@dataclass(frozen=True, eq=False)
class QuotientBit(Statement):
    """wire = 1 if the XOR of `flags` is 1 and that of `signs` is 0, from 0."""

    wire: int
    flags: Wires
    signs: Wires


def has_cheaper_rows(block: Division) -> bool:
    """Under a narrow divisor, a comparison and a subtraction for each bit take fewer Toffolis."""
    return len(block.dividend) + 7 <= 6 * len(block.divisor) + 4


def division(block: Division, free: int) -> list[Part]:
    """R = a, and then R ∓= 2^k·b for each k, with - after a quotient bit of 1. (n² + 9n)/2 Toffolis.

    R is kept modulo 2^(n+1), so row k has only n - k carries. Its top wire is its sign if b < 2^(n-k).
    If not, the quotient bit is 0 anyway. So that bit is [0 < b < 2^(n-k)]·[no sign], even where b is 0.
    """
    quotient, divisor, size = block.target, block.divisor, len(block.dividend)
    below, top = fresh(free, len(divisor) + 1), free + len(divisor) + 1
    remainder = (*block.dividend, top)
    rows = Rows(Word(divisor), size + 1, top + 1)
    steps: list[Part] = []
    minus = Minus(None, True)
    for place in reversed(range(size)):
        window, bits = remainder[place:], size - place
        steps.append(rows.row(Window(window, NumberType(len(window))), minus, is_last=not place))
        flags = (below[min(bits, len(divisor))], below[0])
        # Between rows the top wire also holds a bit of b, which is 0 wherever the flags matter.
        does = QuotientBit(quotient[place], flags, (top, *divisor[bits : bits + bool(place)]))
        held = minus if place else Minus(None, False)
        shape = ("quotient bit", held.wire is None, held.constant)
        steps.append(rows.step(does, partial(_quotient_bit, does, held), shape, is_last=not place))
        minus = Minus(quotient[place], False)
    restore = Addition(remainder, Value.of(Word(divisor)), NumberType(size + 1), quotient[0])
    flagged: Within[Part] = Within((*below, top, *rows.work), [LeadingZeros(below, divisor)], steps)
    return [Within((*below, top), (), [flagged, Within((), [complement(quotient[:1])], [restore])])]


def _quotient_bit(does: QuotientBit, minus: Minus) -> list[Gate]:
    (flag, is_zero), top = does.flags, does.signs[0]
    sign = [] if minus.wire is None else [minus.wire]
    setup = xor([is_zero, ZERO if minus.constant else ONE, *sign], [flag, top, top])
    return within(setup, [conjunction(flag, top, does.wire)])


def leading_zeros(block: LeadingZeros, free: int) -> Logic:
    below, number = block.target, block.number
    ands = [conjunction(below[i + 1], number[i], below[i]) for i in reversed(range(len(number) - 1))]
    return Logic(lambda _: within(fan(ONE, number), xor([ONE, number[-1]], below[::-1]) + ands), free)


def root(block: Root, free: int) -> list[Part]:
    """R = 4R + two bits, less 4Q + 1 after a bit of 1, or else plus 4Q + 3. The new bit of Q is [no sign].

    n²/2 + 5n/2 Toffolis for a root of n bits. Where Q ends even, R lacks 2Q + 1.
    """
    target, size = block.target, len(block.target)
    padding = fresh(free, 2 * size + 1 - len(block.radicand))
    remainder, above = block.radicand + padding, free + len(padding)
    parts: list[Part] = []
    for place in reversed(range(size)):
        window, bit = remainder[2 * place :][: size - place + 2], target[place]
        parts.append(_root_row(window, target[place + 1 :], above))
        parts.append(Flips([(window[-1], bit), (bit, window[-1]), (None, bit)]))
    masked = fresh(above, size + 1)  # 2Q + 1, where Q is even
    mask = [Flips([(target[0], masked[0])]), Ands(masked[2:], target[:1] * (size - 1), target[1:])]
    restore = Addition(remainder[: size + 1], Value.of(Word(masked)), NumberType(size + 1))
    parts.append(Within(masked, [complement(target[:1]), *mask[: 1 + (size > 1)]], [restore]))
    return [Within(padding, (), parts)]


def _root_row(window: Wires, known: Wires, free: int) -> Step:
    """With Q = s + 2H, the row adds 8H + 3, or its complement less 1: the same low bits, and H ⊕ s."""
    sign, high = known[0] if known else ONE, known[1:]

    def make(work: Work) -> list[Gate]:
        return within(fan(sign, high), add([ONE, ONE, *[ZERO, *high][: len(known)], sign], window, work))

    s = Polynomial.variable("s") if known else Polynomial.constant(1)
    h = Polynomial.variable("h") if high else Polynomial.constant(0)
    polynomial = Polynomial.constant(3) + (h - (s * h).scaled(2) - s).scaled(8) if known else s.scaled(-1)
    words = {name: Word(wires) for name, wires in (("s", known[:1]), ("h", high)) if wires}
    leaf = Logic(make, free, ("root", len(window)))
    return Step(Addition(window, Value(polynomial, words), NumberType(len(window))), lambda: [leaf], free)
