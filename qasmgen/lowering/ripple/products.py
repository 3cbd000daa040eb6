"""Products and squares, as rows that add or subtract."""

from fractions import Fraction

from qasmgen.arithmetic.polynomial import Monomial, Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Within, complement
from qasmgen.circuit.gates import Gate
from qasmgen.circuit.words import Value, Wires, Word
from qasmgen.lowering.ripple.adder import extended, extension
from qasmgen.lowering.ripple.carries import add
from qasmgen.lowering.ripple.logic import ONE, Logic, Work, distinct, fan, within
from qasmgen.lowering.ripple.rows import Minus, Rows
from qasmgen.lowering.ripple.total import Total, Window, term
from qasmgen.lowering.steps import Part, Step

_FEWEST_ROWS = 4  # with fewer bits, a masked adder for each is cheaper


def product(target: Wires, old: NumberType | None, a: Word, b: Word, sign: int, free: int) -> list[Part]:
    """target += sign·a·b, in n² + 3n Toffolis from 0 (Litinski, arXiv:2410.00899).

    For m bits of b, a·b = (b[0] - 1)·a + Σ ±2^(j-1)·a + 2^(m-1)·a, with + where b[j] is 1, from j = 1.
    Where b is signed, its top row changes sign, and the last term goes.
    """
    total, size = Total(target, old), len(b.wires)
    if size < _FEWEST_ROWS:
        for place, wire in enumerate(b.wires):
            total.add(term(sign * b.kind.bit_weight(place) >> place, [(a, 1)]), place, wire)
        return total.finished()
    shifts = [(place - 1, Minus(b.wires[place], sign > 0)) for place in range(1, size)]
    if b.signed:
        shifts[-1] = (size - 2, Minus(b.wires[-1], sign < 0))
    else:
        shifts.append((size - 1, Minus(None, sign < 0)))
    if old is None and sign > 0:
        total.add(term(1, [(a, 1)]), 0, b.wires[0])
        shifts.insert(0, (0, Minus(None, True)))
    else:
        total.add(term(-sign, [(a, 1)]), 0, b.wires[0])
        total.parts.append(Within((), [complement(b.wires[:1])], [total.parts.pop()]))
    windows = []
    for shift, minus in shifts:
        lowest, highest = a.kind.lowest, a.kind.highest
        ends = [lowest, highest] * (minus != (None, True)) + [-lowest, -highest] * (minus != (None, False))
        windows.append((total.window((min(ends), max(ends)), shift), minus))
    rows = Rows(a, max(len(window.wires) for window, _ in windows), free)
    steps = [rows.row(*row, is_last=row is windows[-1]) for row in windows]
    total.parts.append(Within(rows.work, (), steps))
    return total.finished()


def square(target: Wires, old: NumberType | None, a: Word, sign: int, free: int) -> list[Part]:
    """target += sign·a², in (n² + 3n)/2 Toffolis from 0.

    With W[j] for the bits 0 to j read as a signed number, a² = 2^n·a - Σ 2^j·|W[j]|.
    Where a is signed, its top row changes sign, and the first term goes.
    """
    total, size = Total(target, old), len(a.wires)
    for place in range(size):
        factor = sign if a.signed and place == size - 1 else -sign
        window = total.window((min(0, factor << place), max(0, factor << place)), place)
        total.parts.append(_magnitude_row(window, tuple(a.wires[: place + 1]), factor, free))
    if not a.signed:
        total.add(term(sign, [(a, 1)]), size, None)
    return total.finished()


def _magnitude_row(window: Window, bits: Wires, factor: int, free: int) -> Step:
    """window += factor·|W|, where W is the signed number on these bits."""
    wires, top = window.wires, bits[-1]

    def make(work: Work) -> list[Gate]:
        copies, xs = distinct(extended(bits, True, len(wires)), work)
        complemented = fan(top, wires) + (fan(ONE, wires) if factor < 0 else [])
        return extension(wires, window.old) + within(complemented + copies, add(xs, wires, work))

    terms: dict[Monomial, Fraction] = {(("s", 1),): Fraction(factor << len(bits) - 1)}
    words = {"s": Word((top,))}
    if len(bits) > 1:
        terms |= {(("x", 1),): Fraction(factor), (("s", 1), ("x", 1)): Fraction(-2 * factor)}
        words["x"] = Word(bits[:-1])
    leaf = Logic(make, free, ("magnitude", len(wires), window.old, len(bits), factor))
    return Step(Addition(wires, Value(Polynomial(terms), words), window.old), lambda: [leaf], free)
