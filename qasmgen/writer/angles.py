"""Exact angles as text that every loader reads alike."""

import sys
from decimal import Decimal
from math import gcd

from qasmgen.arithmetic.numbers import centred, trailing_zeros

_TAU_BITS = 128
_TAU = 0x6_487ED511_0B4611A6_2633145C_06E0E689  # 2π·2^128, so that each angle is the nearest double
_DENOMINATOR_BITS = 31  # larger integers overflow in some loaders
_SMALLEST_PLAIN_DECIMAL = 1e-20


def angle_text(angle: int, turn: int, with_pi: bool) -> str:
    """The angle 2π·angle/turn, in (-π, π]. Empty if it is 0, or too small for a normal double."""
    angle = centred(angle, turn)
    if not angle:
        return ""
    if with_pi and trailing_zeros(turn) - trailing_zeros(angle) <= _DENOMINATOR_BITS + 1:
        common = gcd(2 * angle, turn)
        numerator, denominator = abs(2 * angle // common), turn // common
        if denominator <= 1 << _DENOMINATOR_BITS:
            # Multiplying first: 3/8*pi is 0 where / divides integers.
            multiple = "pi" if numerator == 1 else f"{numerator}*pi"
            return f"{'-' if angle < 0 else ''}{multiple}{f'/{denominator}' if denominator > 1 else ''}"
    radians = angle * _TAU / (turn << _TAU_BITS)
    if abs(radians) < sys.float_info.min:
        return ""
    digits, _, exponent = repr(radians).partition("e")
    if not exponent or abs(radians) >= _SMALLEST_PLAIN_DECIMAL:
        return f"{Decimal(repr(radians)):f}"
    return f"{digits if '.' in digits else f'{digits}.0'}e{exponent}"
