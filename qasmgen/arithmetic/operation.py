"""What a circuit must do to its registers, stated without gates.

Every polynomial here reads registers in their units and gives the result in its units.
"""

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from qasmgen.arithmetic.nodes import Nodes, quotient, remainder, root, with_nodes
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import CONTROL, Register
from qasmgen.arithmetic.types import NumberType

Rounding = Literal["exact", "floor", "estimate"]  # exact: every value is whole
DIVIDEND = "a"  # the register that a division or a root leaves its remainder in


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


@dataclass(frozen=True)
class Composite:
    """A polynomial or a comparison that reads nodes as well as registers."""

    nodes: Nodes
    top: Formula | Comparison


@dataclass(frozen=True)
class Divide:
    """The quotient of DIVIDEND, rounded down, or 0 for a divisor of 0. DIVIDEND becomes the remainder."""

    divisor: str | int  # a register or a constant


@dataclass(frozen=True)
class SquareRoot:
    """The root of DIVIDEND, rounded down, or 0 for a negative number. DIVIDEND becomes the remainder."""


Function = Formula | Comparison | Power | Transform | Composite | Divide | SquareRoot


@dataclass(frozen=True)
class Operation:
    """The registers and `outcome` describe the forward circuit, even where `inverse` is set."""

    equation: str
    registers: tuple[Register, ...]  # in name order, without work qubits
    result: str  # empty for a phase oracle, whose function is a comparison or has one at its top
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
        return self.result in self.operand_types and not self.accumulate

    @property
    def phase(self) -> bool:
        """Whether it changes no register, and flips the sign where its function is 1."""
        return not self.result

    @property
    def changed(self) -> tuple[str, ...]:
        """The registers that may end other than they start."""
        if isinstance(self.function, Divide | SquareRoot):
            return (DIVIDEND, self.result)
        return () if self.phase else (self.result,)

    def outcome(self, patterns: Mapping[str, int]) -> Fraction | int:
        """The result register's final pattern; a register left out is 0.

        It is whole unless the result is estimated, when it is the position that the estimate centres on.
        """
        units = self._units(patterns)
        old = units.get(self.result, 0)
        new: Fraction | int = old
        if self._acts(units):
            new = self._value(self.function, units) + (old if self.accumulate else 0)
        return new % (self.modulus or 1 << self.result_type.bits)

    def outcomes(self, patterns: Mapping[str, int]) -> dict[str, Fraction | int]:
        """The same for each of the `changed` registers."""
        finals = {} if self.phase else {self.result: self.outcome(patterns)}
        if isinstance(function := self.function, Divide | SquareRoot):
            units = self._units(patterns)
            left = units[DIVIDEND]
            if self._acts(units) and isinstance(function, Divide):
                left = remainder(left, _divisor(function, units))
            elif self._acts(units):
                left -= root(left) ** 2
            size = next(register.size for register in self.registers if register.name == DIVIDEND)
            finals[DIVIDEND] = left % (1 << size)
        return finals

    def flips_sign(self, patterns: Mapping[str, int]) -> bool:
        if not self.phase:
            return False
        units = self._units(patterns)
        return self._acts(units) and self._value(self.function, units) == 1

    def _units(self, patterns: Mapping[str, int]) -> dict[str, int]:
        return {name: kind.units(patterns.get(name, 0)) for name, kind in self.operand_types.items()}

    def _acts(self, units: Mapping[str, int]) -> bool:
        return not self.controlled or units[CONTROL] == 1

    def _value(self, function: Function, units: Mapping[str, int]) -> Fraction | int:
        match function:
            case Formula(polynomial, rounding):
                return polynomial.evaluate(units) if rounding == "estimate" else polynomial.floor_at(units)
            case Comparison(difference, relation):
                return int(getattr(operator, relation)(difference.floor_at(units), 0))
            case Power(base, exponent):
                return pow(base, units[exponent], self.modulus)
            case Composite(nodes, top):
                return self._value(top, with_nodes(nodes, units))
            case Divide():
                return quotient(units[DIVIDEND], _divisor(function, units))
            case SquareRoot():
                return root(units[DIVIDEND])
        raise TypeError("The Fourier transform has no classical outcome.")


def _divisor(function: Divide, units: Mapping[str, int]) -> int:
    return units[function.divisor] if isinstance(function.divisor, str) else function.divisor
