"""Classical values, their types, and the operators on them."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from qasmgen.arithmetic.numbers import TOO_LARGE, brief_number
from qasmgen.errors import InputError
from qasmgen.limits import MAX_NUMBER_BITS

Number = int | float


class Word(int):
    """An unsigned integer that knows its width, which `~` and negative indices need."""

    width: int

    def __new__(cls, value: int, width: int) -> "Word":
        word = super().__new__(cls, value & (1 << width) - 1)
        word.width = width
        return word


@dataclass(frozen=True)
class ScalarType:
    name: Literal["bool", "bit", "int", "uint", "float", "angle"]
    width: int | None = None

    def convert(self, value: Number) -> Number:
        if self.name == "bool":
            return bool(value)
        if self.name == "float":
            return as_real(value)
        if self.name == "angle":
            angle = as_real(value) % math.tau
            if self.width is None or self.width > 64:
                return angle
            steps = 1 << self.width
            return round(angle / math.tau * steps) % steps * math.tau / steps
        if self.width is None:
            return Word(int(value), 64) if self.name == "uint" and value < 0 else int(value)
        word = Word(int(value), self.width)
        return word - (word >> self.width - 1 << self.width) if self.name == "int" else word


CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e, "ℇ": math.e}

FUNCTIONS: dict[str, Callable[..., Number]] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "arcsin": math.asin,
    "arccos": math.acos,
    "arctan": math.atan,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
    "sqrt": math.sqrt,
    "floor": lambda value: float(math.floor(value)),
    "ceiling": lambda value: float(math.ceil(value)),
    "mod": lambda left, right: operate("%", left, right),
    "popcount": int.bit_count,
}


def as_real(value: Number) -> float:
    if isinstance(value, int) and value.bit_length() > 1023:
        raise InputError(f"{brief_number(value)} is too large for a floating-point number")
    return float(value)


def as_integer(value: Number, what: str) -> int:
    if isinstance(value, float):
        raise InputError(f"{what} must be an integer, not {value}")
    return int(value)


def bounded(value: Number) -> Number:
    if isinstance(value, int):
        if value.bit_length() > MAX_NUMBER_BITS:
            raise InputError(TOO_LARGE)
    elif not math.isfinite(value):
        raise InputError("a number here is too large for floating point. Use a smaller one")
    return value


def divide_integers(left: int, right: int) -> int:
    """Rounds towards zero."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


def _remainder(left: Number, right: Number) -> Number:
    if isinstance(left, int) and isinstance(right, int):
        return left - right * divide_integers(left, right)
    return math.fmod(left, right)


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(base, int) and isinstance(exponent, int) and exponent >= 0:
        if (abs(base).bit_length() - 1) * exponent > MAX_NUMBER_BITS:
            raise InputError(TOO_LARGE)
        return int(base**exponent)
    return math.pow(base, exponent)


def _shift_left(value: int, places: int) -> int:
    if places > MAX_NUMBER_BITS:
        raise InputError(TOO_LARGE)
    return value << places


_OPERATORS: dict[str, Callable[[Any, Any], Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": _remainder,
    "**": _power,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "&&": lambda left, right: bool(left and right),
    "||": lambda left, right: bool(left or right),
}

_BITWISE: dict[str, Callable[[int, int], int]] = {
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": _shift_left,
    ">>": operator.rshift,
}


def operate(symbol: str, left: Number, right: Number) -> Number:
    """A binary operator, with `/` as real division."""
    if symbol in _OPERATORS:
        return computed(symbol, _OPERATORS[symbol], left, right)
    if isinstance(left, float) or isinstance(right, float):
        hint = ". In OpenQASM 3, a power is written **" if symbol == "^" else ""
        raise InputError(f"{symbol} needs integers{hint}")
    result = int(computed(symbol, _BITWISE[symbol], left, right))
    if isinstance(left, Word) and symbol in ("<<", ">>"):
        return Word(result, left.width)
    if isinstance(left, Word) and isinstance(right, Word):
        return Word(result, max(left.width, right.width))
    return result


def computed(name: str, function: Callable[..., Number], *arguments: Number) -> Number:
    try:
        return bounded(function(*arguments))
    except InputError:
        raise
    except (ArithmeticError, ValueError, TypeError):
        shown = " and ".join(brief_number(x) if isinstance(x, int) else str(x) for x in arguments)
        raise InputError(f"{name} has no finite value for {shown or 'no argument'}") from None
