"""Number types: how the qubits of a register spell a number.

A register's *pattern* is its qubits read as an unsigned integer. Its *units* are the signed count of
its lowest bit, and its *value* is that count times 2^-fraction.
"""

import re
from dataclasses import dataclass
from fractions import Fraction

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.errors import InputError, quoted
from qasmgen.limits import MAX_NUMBER_BITS


@dataclass(frozen=True, slots=True)
class NumberType:
    bits: int
    signed: bool = False
    fraction: int = 0

    @classmethod
    def parse(cls, text: str) -> "NumberType":
        match = re.fullmatch(r"([us])([0-9]{1,7})(?:f([0-9]{1,7}))?", text.strip().lower())
        if not match or int(match[2]) == 0 or int(match[3] or 0) > MAX_NUMBER_BITS:
            raise InputError(
                f"{quoted(text)} is not a type. Write u4 (unsigned), s4 (signed) or u6f2 (2 fraction bits)."
            )
        return cls(int(match[2]), match[1] == "s", int(match[3] or 0))

    @classmethod
    def holding(cls, lowest: int, highest: int, fraction: int = 0) -> "NumberType":
        """The narrowest type for a range of units."""
        if lowest >= 0:
            return cls(max(1, highest.bit_length()), False, fraction)
        return cls(max((~lowest).bit_length(), max(highest, 0).bit_length()) + 1, True, fraction)

    def __str__(self) -> str:
        return f"{'s' if self.signed else 'u'}{self.bits}{f'f{self.fraction}' if self.fraction else ''}"

    @property
    def lowest(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def highest(self) -> int:
        return (1 << self.bits - self.signed) - 1

    def bit_weight(self, index: int) -> int:
        return -(1 << index) if self.signed and index == self.bits - 1 else 1 << index

    def units(self, pattern: int) -> int:
        return pattern - (1 << self.bits) if pattern > self.highest else pattern

    def value(self, pattern: int) -> Fraction:
        return Fraction(self.units(pattern), 1 << self.fraction)

    def pattern(self, value: Fraction) -> int:
        """The bits that spell a value. Raises InputError if none do."""
        step = Fraction(1, 1 << self.fraction)
        units = value / step
        if units.denominator != 1:
            raise InputError(
                f"{brief_number(value)} does not fit {self}, which holds multiples of {brief_number(step)}"
            )
        if not self.lowest <= units <= self.highest:
            low, high = brief_number(self.lowest * step), brief_number(self.highest * step)
            raise InputError(f"{brief_number(value)} does not fit {self}, which holds {low} to {high}")
        return units.numerator % (1 << self.bits)
