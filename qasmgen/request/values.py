"""Readers for option values, which come as text from a shell, or typed from TOML, JSON or Python."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from numbers import Rational

from qasmgen.arithmetic.expression import parse_number
from qasmgen.arithmetic.numbers import TOO_LARGE, as_whole, brief_number, format_number, size_in_bits
from qasmgen.arithmetic.tokens import NAME
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.limits import MAX_NUMBER_BITS, MAX_OPERANDS, MAX_REGISTER_BITS


def read_number(value: object) -> Fraction:
    """A float means the decimal that it prints as, so 0.1 is one tenth."""
    if isinstance(value, Rational) and not isinstance(value, bool):
        number = Fraction(int(value.numerator), int(value.denominator))
        if size_in_bits(number) > MAX_NUMBER_BITS:
            raise InputError(f"{TOO_LARGE}.")
        return number
    return parse_number(_printed(value))


def read_whole(least: int | None = None, most: int | None = None) -> Callable[[object], int]:
    def read(value: object) -> int:
        number = as_whole(read_number(value), "this")
        if least is not None and number < least:
            raise InputError(f"{brief_number(number)} is too small. Use {least} or more.")
        if most is not None and number > most:
            raise InputError(f"{brief_number(number)} is over the limit. Use {most:,} or less.")
        return number

    return read


read_width = read_whole(1, MAX_REGISTER_BITS)


def read_widths(value: object) -> tuple[int, ...]:
    return tuple(map(read_width, _items(value)))


def read_weights(value: object) -> tuple[Fraction, ...]:
    return tuple(map(read_number, _items(value)))


def read_epsilon(value: object) -> Fraction:
    number = read_number(value)
    if not 0 <= number <= 2:
        raise InputError(f"{brief_number(number)} is not a distance between states. Use 0 to 2, as in 1e-3.")
    return number


def read_flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(
            f"{quoted(_printed(value))} is not true or false. Write one of those, without quotes."
        )
    return value


def read_string(value: object) -> str:
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if not isinstance(value, str):
        raise InputError(f"{quoted(_printed(value))} is not text. Put it in quotes.")
    return value


def read_choice(choices: tuple[str, ...]) -> Callable[[object], str]:
    def read(value: object) -> str:
        word = _printed(value).strip().lower()
        if word not in choices:
            raise InputError(f"{quoted(_printed(value))} is not a choice. {suggestion(word, choices)}")
        return word

    return read


def read_variables(value: object) -> tuple[tuple[str, NumberType], ...]:
    variables: dict[str, NumberType] = {}
    if isinstance(value, Mapping):
        value = [f"{name}:{_printed(kind)}" for name, kind in value.items()]
    for item in _items(value):
        name, colon, type_text = (part.strip() for part in read_string(item).partition(":"))
        if not colon or not re.fullmatch(NAME, name):
            raise InputError(
                f"{quoted(item)} is not NAME:TYPE. Write a name of ASCII letters and digits, as in a:u4."
            )
        if name in variables:
            raise InputError(f"{quoted(name)} is declared twice. Keep one.")
        variables[name] = NumberType.parse(type_text)
        read_width(variables[name].bits)
    return tuple(sorted(variables.items()))


def read_assignments(value: object) -> tuple[str, ...]:
    """NAME=VALUE texts, from one of them, a list of them, or a mapping of names to numbers or lists."""
    if isinstance(value, Mapping):
        return tuple(f"{name}={','.join(map(_as_text, _items(given)))}" for name, given in value.items())
    return (value,) if isinstance(value, str) else tuple(map(read_string, _items(value)))


def _printed(value: object) -> str:
    try:
        return str(value)
    except ValueError:  # Python refuses to print an int of over 4,300 digits
        raise InputError("a very long number does not belong here. Check the value.") from None


def _as_text(value: object) -> str:
    return value if isinstance(value, str) else format_number(read_number(value))


def _items(value: object) -> list[object]:
    items: list[object]
    if isinstance(value, str):
        items = [item.strip() for item in value.split(",")]
    else:
        items = list(value) if isinstance(value, Iterable) else [value]
    if len(items) > MAX_OPERANDS:
        raise InputError(f"{len(items):,} items are over the limit. Use {MAX_OPERANDS:,} or fewer.")
    return items
