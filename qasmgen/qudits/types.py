"""How qudits spell a number.

A register's *pattern* is its levels read as an unsigned number, digit 0 lowest. A type covers as many low
digits as it has, and a negative value is a residue over those qudits.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.arithmetic.registers import Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError, quoted
from qasmgen.limits import MAX_REGISTER_BITS
from qasmgen.qudits.limits import MAX_DIMENSION


@dataclass(frozen=True, slots=True)
class QuditType(NumberType):
    """A whole number whose `bits` are digits of `dimension` levels. Signed, it holds the values nearest 0."""

    dimension: int = 2

    @classmethod
    def parse(cls, text: str) -> "QuditType":
        match = re.fullmatch(r"([us])([1-9][0-9]{0,3})d([0-9]{1,4})", text)
        if not match or int(match[2]) > MAX_REGISTER_BITS or not 2 <= int(match[3]) <= MAX_DIMENSION:
            raise InputError(f"{quoted(text)} is not a qudit type, such as u1d5 or s2d3.")
        return cls(int(match[2]), match[1] == "s", dimension=int(match[3]))

    def __str__(self) -> str:
        return f"{'s' if self.signed else 'u'}{self.bits}d{self.dimension}"

    @property
    def _count(self) -> int:
        return int(self.dimension**self.bits)

    @property
    def lowest(self) -> int:
        return -(self._count // 2) if self.signed else 0

    @property
    def highest(self) -> int:
        return self.lowest + self._count - 1

    def units(self, pattern: int) -> int:
        return pattern - self._count if pattern > self.highest else pattern

    def pattern(self, value: Fraction) -> int:
        if value.denominator != 1 or not self.lowest <= value <= self.highest:
            raise InputError(
                f"{brief_number(value)} does not fit {self}, which holds the whole numbers "
                f"{brief_number(self.lowest)} to {brief_number(self.highest)}"
            )
        return value.numerator % self._count


def value_count(kind: NumberType) -> int:
    return kind.highest - kind.lowest + 1


def dimension_of(register: Register) -> int:
    """The levels of each of its qudits. A single qudit that is widened has those of its larger type."""
    return max(kind.dimension for kind in (register.before, register.after) if isinstance(kind, QuditType))


def levels_of(register: Register, kind: NumberType, value: Any) -> list[Any]:
    """The level of each of the register's qudits, for a number or an array of them."""
    dimension = dimension_of(register)
    pattern = value % dimension**kind.bits
    return [pattern // dimension**digit % dimension for digit in range(register.size)]


def value_of(register: Register, pattern: int) -> int:
    """The number that a register ends with. A pattern that neither type has reads as unsigned."""
    for kind in (register.after, register.before):
        if kind and pattern < (patterns := int(dimension_of(register) ** kind.bits)):
            for value in (pattern, pattern - patterns):
                if kind.lowest <= value <= kind.highest:
                    return value
    return pattern
