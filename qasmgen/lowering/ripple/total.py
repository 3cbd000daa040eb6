"""A running total, which takes only the wires that its range needs."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import Span, whole_range
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Flips
from qasmgen.circuit.words import Value, Wires, Word
from qasmgen.lowering.steps import Part

Factors = Sequence[tuple[Word, int]]  # each with its power


def term(coefficient: int, factors: Factors) -> Value:
    polynomial, span = _term(coefficient, tuple((word.kind, power) for word, power in factors))
    return Value(polynomial, {f"x{index}": word for index, (word, _) in enumerate(factors)}, span)


@lru_cache(1024)  # a long sum has few kinds of term
def _term(coefficient: int, factors: tuple[tuple[NumberType, int], ...]) -> tuple[Polynomial, Span]:
    monomial = tuple(sorted((f"x{index}", power) for index, (_, power) in enumerate(factors)))
    polynomial = Polynomial({monomial: Fraction(coefficient)})
    return polynomial, whole_range(polynomial, {f"x{index}": kind for index, (kind, _) in enumerate(factors)})


class Window(NamedTuple):
    """The wires that one term can change, and the number that they hold before it."""

    wires: Wires
    old: NumberType | None


class Total:
    """`parts` gathers the additions. Carries stop where the range does, and a sign is extended by CX."""

    def __init__(self, target: Wires, old: NumberType | None) -> None:
        self.parts: list[Part] = []
        self._target, self._kind = target, old
        self._slice = lru_cache(1)(lambda start, stop: target[start:stop])  # many terms share one window
        self._lowest, self._highest = (old.lowest, old.highest) if old else (0, 0)

    def add(self, value: Value, shift: int, control: int | None) -> None:
        """Adds 2^shift times the value."""
        if shift < len(self._target):
            wires, old = self.window(value.span, shift)
            self.parts.append(Addition(wires, value, old, control))

    def window(self, span: Span, shift: int) -> Window:
        """Makes room for 2^shift times a number in this range."""
        self._extend(shift + 1)
        kind = self._kind
        old = NumberType(kind.bits - shift, kind.signed) if kind and kind.bits > shift else None
        self._lowest += min(span[0], 0) << shift
        self._highest += max(span[1], 0) << shift
        needed = NumberType.holding(self._lowest, self._highest)
        bits = max(needed.bits, shift + 1, kind.bits if kind else 0)
        self._kind = NumberType(min(bits, len(self._target)), needed.signed)
        return Window(self._slice(shift, self._kind.bits), old)

    def finished(self) -> list[Part]:
        self._extend(len(self._target))
        return self.parts

    def _extend(self, bits: int) -> None:
        if (kind := self._kind) and kind.signed and kind.bits < bits:
            self.parts.append(sign_extension(self._target[:bits], kind.bits))
            self._kind = NumberType(bits, signed=True)


def sign_extension(wires: Wires, bits: int) -> Flips:
    return Flips([(wires[bits - 1], wire) for wire in wires[bits:]])
