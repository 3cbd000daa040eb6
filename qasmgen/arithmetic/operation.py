"""What a circuit must do to its registers, stated without gates.

Every polynomial here reads registers in their units and gives the result in its units.
"""

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor
from typing import Literal

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import CONTROL, Register
from qasmgen.arithmetic.types import NumberType

Rounding = Literal["exact", "floor", "estimate"]  # exact: every value is whole


@dataclass(frozen=True)
class Formula:
    """A polynomial. In place, it includes the result register's own old number."""

    polynomial: Polynomial
    rounding: Rounding = "exact"
    span: tuple[int, int] | None = None  # its least and greatest results, where a width came from them


@dataclass(frozen=True)
class Comparison:
    """1 if `difference relation 0`, else 0. The difference has whole coefficients."""

    difference: Polynomial
    relation: str  # lt, le, gt, ge, eq or ne


@dataclass(frozen=True)
class Power:
    """The base to the power of an unsigned register, under the operation's modulus."""

    base: int
    exponent: str


@dataclass(frozen=True)
class Transform:
    """The Fourier transform. Without swaps, its output has its qubits in reverse order."""

    swaps: bool


Function = Formula | Comparison | Power | Transform


@dataclass(frozen=True)
class Operation:
    """The registers and `outcome` describe the forward circuit, even where `inverse` is set."""

    equation: str
    registers: tuple[Register, ...]  # in name order, without work qubits
    result: str
    function: Function
    modulus: int | None = None
    accumulate: bool = False  # the function's value is added to the result register's old number
    inverse: bool = False
    notes: tuple[str, ...] = ()  # what the user should be warned of

    @cached_property
    def operand_types(self) -> dict[str, NumberType]:
        """The types of all registers that may start at other than 0."""
        return {register.name: register.before for register in self.registers if register.before}

    @cached_property
    def result_register(self) -> Register:
        return next(register for register in self.registers if register.name == self.result)

    @property
    def file_registers(self) -> list[Register]:
        """As the written circuit has them: an inverse swaps their types."""
        return [register.inverted() if self.inverse else register for register in self.registers]

    @property
    def result_type(self) -> NumberType:
        assert self.result_register.after is not None
        return self.result_register.after

    @property
    def controlled(self) -> bool:
        return CONTROL in self.operand_types

    @property
    def in_place(self) -> bool:
        return self.result_register.before is not None and not self.accumulate

    def outcome(self, patterns: Mapping[str, int]) -> Fraction:
        """The result register's final pattern; a register left out is 0.

        It is whole unless the result is estimated, when it is the position that the estimate centres on.
        """
        units = {name: kind.units(patterns.get(name, 0)) for name, kind in self.operand_types.items()}
        old = units.get(self.result, 0)
        if self.controlled and not units[CONTROL]:
            new = Fraction(old)
        else:
            new = self._function_value(units) + (old if self.accumulate else 0)
        return new % (self.modulus or 1 << self.result_type.bits)

    def _function_value(self, units: Mapping[str, int]) -> Fraction:
        match self.function:
            case Formula(polynomial, rounding):
                value = polynomial.evaluate(units)
                return Fraction(floor(value)) if rounding == "floor" else value
            case Comparison(difference, relation):
                return Fraction(getattr(operator, relation)(difference.evaluate(units), 0))
            case Power(base, exponent):
                return Fraction(pow(base, units[exponent], self.modulus))
        raise TypeError("The Fourier transform has no classical outcome.")
