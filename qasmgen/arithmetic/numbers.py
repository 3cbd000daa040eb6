"""Exact numbers as text, with a cap on their size."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import lcm

from qasmgen.errors import InputError, quoted
from qasmgen.limits import MAX_NUMBER_BITS

LITERAL = r"0[xX][0-9a-fA-F]+|0[bB][01]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
TOO_LARGE = f"a number here has over {MAX_NUMBER_BITS:,} bits, which is the limit; use a smaller one"


def size_in_bits(number: Fraction | int) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def parse_literal(text: str) -> Fraction:
    """The value of text that matches LITERAL."""
    if text[:2].lower() in ("0x", "0b"):
        value = Fraction(int(text, 0))
    else:
        digits, _, exponent = text.lower().partition("e")
        exponent = re.sub(r"^[-+]?0*", "", exponent)
        if len(digits) > 2 * MAX_NUMBER_BITS or len(exponent) > 5:
            raise InputError(TOO_LARGE)
        value = Fraction(Decimal(text))  # int() refuses over 4,300 digits; Decimal does not
    if size_in_bits(value) > MAX_NUMBER_BITS:
        raise InputError(TOO_LARGE)
    return value


def format_number(number: Fraction | int) -> str:
    """Exact text: a decimal where the denominator is a power of two, else a fraction."""
    numerator, denominator = number.numerator, number.denominator
    if denominator == 1:
        return str(Decimal(numerator))
    if not is_power_of_two(denominator):
        return f"{Decimal(numerator)}/{Decimal(denominator)}"
    places = denominator.bit_length() - 1
    digits = str(Decimal(abs(numerator) * 5**places)).rjust(places + 1, "0")
    return f"{'-' if numerator < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def brief_number(number: Fraction | int) -> str:
    """A number for a message or a comment, with the middle of a long one left out."""
    text = format_number(number)
    return text if len(text) <= 44 else f"{text[:20]}...{text[-20:]}"


def as_whole(number: Fraction, what: str) -> int:
    if number.denominator != 1:
        raise InputError(f"{what} must be a whole number, not {quoted(format_number(number))}.")
    return number.numerator


def common_denominator(numbers: Iterable[Fraction]) -> int:
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        if common.bit_length() > MAX_NUMBER_BITS:
            raise InputError(
                f"The common denominator of these fractions has over {MAX_NUMBER_BITS:,} bits, "
                "which is the limit. Use simpler fractions."
            )
    return common


def is_power_of_two(number: int) -> bool:
    return number > 0 and number & (number - 1) == 0


def ceil_log2(number: int) -> int:
    return (number - 1).bit_length()


def trailing_zeros(number: int) -> int:
    """How often 2 divides a number that is not zero."""
    return (number & -number).bit_length() - 1


def signed_digits(number: int) -> int:
    """The fewest powers of two that add and subtract to a number."""
    return (abs(number) ^ 3 * abs(number)).bit_count()


def centred(number: int, modulus: int) -> int:
    """The residue in (-modulus/2, modulus/2]."""
    residue = number % modulus
    return residue - modulus if 2 * residue > modulus else residue
