"""Multiplies out the polynomials of one text, and refuses them once that takes too long."""

from collections.abc import Sequence

from qasmgen.arithmetic.numbers import TOO_LARGE, common_denominator, size_in_bits
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.errors import InputError
from qasmgen.limits import MAX_NUMBER_BITS

_MAX_STEPS = 200_000  # about a second


class Algebra:
    def __init__(self) -> None:
        self._steps = 0

    def total(self, parts: Sequence[Polynomial]) -> Polynomial:
        self.charge(*parts)
        common_denominator(value for part in parts for value in part.terms.values())  # refuses a huge one
        return _checked(Polynomial.sum(parts))

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self.spend(_weight(left) * len(right.terms) + _weight(right) * len(left.terms) >> 1)
        return _checked(left * right)

    def divide(self, dividend: Polynomial, divisor: Polynomial) -> Polynomial:
        if not divisor.is_constant:
            raise InputError("only a constant can divide exactly. Write // for the quotient rounded down")
        if not divisor.terms:
            raise InputError("this divides by zero")
        return self.multiply(dividend, Polynomial.constant(1 / divisor.constant_term))

    def power(self, base: Polynomial, exponent: Polynomial) -> Polynomial:
        if not exponent.is_constant or exponent.denominator != 1:
            raise InputError("a power must be a whole constant. For an exclusive or, write xor(x, y)")
        result, remaining = Polynomial.constant(1), int(exponent.constant_term)
        if remaining < 0:
            if not base.is_constant:
                raise InputError("only a constant has negative powers. For an inverse, write pow(x, -1, M)")
            base, remaining = self.divide(result, base), -remaining
        if remaining > MAX_NUMBER_BITS:
            if not base.is_constant or size_in_bits(base.constant_term) > 1:
                raise InputError(TOO_LARGE)
            remaining = 2 + remaining % 2  # the base is 0, 1 or -1
        for digit in f"{remaining:b}":
            result = self.multiply(result, result)
            if digit == "1":
                result = self.multiply(result, base)
        return result

    def charge(self, *handled: Polynomial) -> None:
        self.spend(sum(map(_weight, handled)))

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MAX_STEPS:
            raise InputError("this multiplies out to too many terms; use lower powers or fewer factors")


def _checked(polynomial: Polynomial) -> Polynomial:
    for monomial, coefficient in polynomial.terms.items():
        if max([size_in_bits(coefficient), *(power for _, power in monomial)]) > MAX_NUMBER_BITS:
            raise InputError(TOO_LARGE)
    return polynomial


def _weight(polynomial: Polynomial) -> int:
    """The work of handling each term once: long monomials and huge numbers count for more."""
    return sum(
        1 + len(monomial) // 4 + size_in_bits(coefficient) // 256
        for monomial, coefficient in polynomial.terms.items()
    )
