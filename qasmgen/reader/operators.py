"""The operators and functions on classical values. Where types differ, they are promoted as in C."""

import math
import operator
from collections.abc import Callable
from typing import Any

from qasmgen.arithmetic.numbers import TOO_LARGE, brief_number
from qasmgen.errors import InputError
from qasmgen.limits import MAX_NUMBER_BITS
from qasmgen.reader.values import (
    MACHINE_WIDTH,
    Number,
    Real,
    ScalarType,
    Word,
    as_integer,
    as_real,
    bounded,
    is_angle,
)


class NoValueError(InputError):
    """As of a division by 0."""


def _divide_integers(left: int, right: int) -> int:
    """Rounds towards zero."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


def _divide(left: Number, right: Number) -> Number:
    return _divide_integers(left, right) if isinstance(left, int) and isinstance(right, int) else left / right


def _remainder(left: Number, right: Number) -> Number:
    if isinstance(left, int) and isinstance(right, int):
        return left - right * _divide_integers(left, right)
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
    "/": _divide,
    "%": _remainder,
    "**": _power,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}

_BITWISE: dict[str, Callable[[int, int], int]] = {
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": _shift_left,
    ">>": operator.rshift,
}


def operate(symbol: str, left: Number, right: Number) -> Number:
    """A binary operator. Integers divide without a remainder."""
    if symbol in ("&&", "||"):
        return bool(left and right) if symbol == "&&" else bool(left or right)
    if symbol in _BITWISE:
        return _bitwise(symbol, left, right)
    if is_angle(left) or is_angle(right):
        return _on_angles(symbol, left, right)
    if isinstance(left, float) or isinstance(right, float):
        result = _computed(symbol, _OPERATORS[symbol], left, right)
        width = max(getattr(x, "width", MACHINE_WIDTH) for x in (left, right) if isinstance(x, float))
        return Real(result, width) if isinstance(result, float) and width < MACHINE_WIDTH else result
    if (kind := _common_type(left, right)) is None:
        return _computed(symbol, _OPERATORS[symbol], int(left), int(right))
    if symbol == "**" and right >= 0:
        return Word(pow(left, right, 1 << kind.bits), kind)
    result = _computed(symbol, _OPERATORS[symbol], Word(left, kind), Word(right, kind))
    return result if isinstance(result, bool | float) else Word(result, kind)


def negate(symbol: str, value: Number) -> Number:
    """A unary operator."""
    if symbol == "!" or (symbol == "~" and isinstance(value, bool)):
        return not value
    if isinstance(value, Word) and (symbol == "~" or value.kind.name != "bit"):
        return Word(~value if symbol == "~" else -value, value.kind)
    if symbol == "~":
        return ~as_integer(value, "the operand of ~")
    return Real(-value, value.width) if isinstance(value, Real) else -value


def _common_type(left: int, right: int) -> ScalarType | None:
    """The wider type, and the unsigned one of two as wide. None for a plain int, which counts as 64 bits."""
    sized = [x.kind for x in (left, right) if isinstance(x, Word) and x.kind.name != "bit"]
    if not sized:
        return None
    kind = max(sized, key=lambda kind: (kind.bits, kind.name == "uint"))
    widths = (x.width if isinstance(x, Word) else max(MACHINE_WIDTH, x.bit_length()) for x in (left, right))
    return kind if kind.bits >= max(widths) else None


def _bitwise(symbol: str, left: Number, right: Number) -> Number:
    if isinstance(left, float) or isinstance(right, float):
        hint = ". In OpenQASM 3, a power is written **" if symbol == "^" else ""
        raise InputError(f"{symbol} needs integers{hint}")
    result = _computed(symbol, _BITWISE[symbol], left, right)
    words = [x for x in ((left,) if symbol in ("<<", ">>") else (left, right)) if isinstance(x, Word)]
    if not words:
        return result
    widest = max(words, key=lambda word: (word.width, word.kind.name != "int"))
    fits = symbol in ("<<", ">>") or max(left.bit_length(), right.bit_length()) <= widest.width
    return Word(int(result), widest.kind) if fits else result


def _on_angles(symbol: str, left: Number, right: Number) -> Number:
    """As on the unsigned integers with the same bits, so results wrap and quotients round down."""
    function = _OPERATORS[symbol]
    kind = max((x.kind for x in (left, right) if is_angle(x)), key=lambda kind: kind.bits)
    if symbol not in ("*", "/", "%", "**") or (symbol == "/" and is_angle(left) and is_angle(right)):
        result = _computed(symbol, function, kind.convert(left), kind.convert(right))
        result_kind = ScalarType("uint", kind.width) if symbol == "/" else kind
        return result if isinstance(result, bool) else Word(int(result), result_kind)
    factor = right if is_angle(left) else left
    if is_angle(factor) or not (symbol == "*" or (symbol == "/" and is_angle(left))):
        raise InputError(f"an angle does not take {symbol} in this way. Use a float")
    if isinstance(factor, float):
        return _computed(symbol, function, as_real(left), as_real(right))
    return Word(int(_computed(symbol, function, left, right)), kind)


def _rotate_left(word: Number, places: Number) -> Word:
    if not isinstance(word, Word):
        raise InputError("only a value with a width can be rotated. Cast it, as in uint[8](x)")
    places = as_integer(places, "a rotation") % word.width
    return Word(word.pattern << places | word.pattern >> word.width - places, word.kind)


def _popcount(value: Number) -> int:
    if not isinstance(value, Word) and as_integer(value, "the operand of popcount") < 0:
        raise InputError("a negative number needs a width for popcount. Cast it, as in uint[8](x)")
    return (value.pattern if isinstance(value, Word) else int(value)).bit_count()


_REAL_FUNCTIONS: dict[str, Callable[..., Number]] = {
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
}

_WORD_FUNCTIONS: dict[str, Callable[..., Number]] = {
    "mod": lambda left, right: operate("%", left, right),
    "popcount": _popcount,
    "rotl": _rotate_left,
    "rotr": lambda word, places: _rotate_left(word, -as_integer(places, "a rotation")),
}

FUNCTIONS = (*_REAL_FUNCTIONS, *_WORD_FUNCTIONS)


def call_function(name: str, *arguments: Number) -> Number:
    if name in _WORD_FUNCTIONS:
        return _computed(name, _WORD_FUNCTIONS[name], *arguments)
    return _computed(name, _REAL_FUNCTIONS[name], *(as_real(x) if is_angle(x) else x for x in arguments))


def _computed(name: str, function: Callable[..., Number], *arguments: Number) -> Number:
    try:
        return bounded(function(*arguments))
    except InputError:
        raise
    except (ArithmeticError, ValueError, TypeError):
        shown = " and ".join(brief_number(x) if isinstance(x, int) else str(x) for x in arguments)
        raise NoValueError(f"{name} has no finite value for {shown or 'no argument'}") from None
