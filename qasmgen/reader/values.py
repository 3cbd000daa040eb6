"""Classical values, their types, and the conversions between them."""

import math
import struct
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeGuard

from qasmgen.arithmetic.numbers import TOO_LARGE, brief_number
from qasmgen.errors import InputError
from qasmgen.limits import MAX_NUMBER_BITS

Number = int | float  # a plain int is unbounded, and a plain float is a double

MACHINE_WIDTH = 64  # where a type needs a width and is given none
FLOAT_FORMATS = {16: "e", 32: "f", 64: "d"}
CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e, "ℇ": math.e}


@dataclass(frozen=True)
class ScalarType:
    name: Literal["bool", "bit", "int", "uint", "float", "angle"]
    width: int | None = None

    def __str__(self) -> str:
        return self.name if self.width is None else f"{self.name}[{self.width}]"

    @property
    def bits(self) -> int:
        return self.width or (1 if self.name in ("bool", "bit") else MACHINE_WIDTH)

    def of_pattern(self, pattern: int) -> Number:
        """The value that has these bits."""
        return bool(pattern) if self.name == "bool" else Word(pattern, self)

    def convert(self, value: Number) -> Number:
        if self.name == "bool":
            return bool(value)
        if self.name == "float":
            return Real(as_real(value), self.bits)
        if isinstance(value, Word):
            self._check_source(value)
        if self.name == "angle":
            if isinstance(value, Word) and value.kind.name == "bit":
                return Word(value, self)
            turns = Fraction(value) / (1 << value.width if is_angle(value) else Fraction(math.tau))
            return Word(round(turns * (1 << self.bits)), self)
        if self.name == "bit":
            return self._as_bits(as_integer(int(value) if is_angle(value) else value, f"the value of {self}"))
        return int(value) if self == ScalarType("int") else Word(int(value), self)

    def _check_source(self, word: "Word") -> None:
        names = (word.kind.name, self.name)
        if names in (("angle", "int"), ("angle", "uint")):
            raise InputError(f"an angle cannot be cast to {self}. Cast it to bit[{word.width}] first")
        if names in (("bit", "int"), ("bit", "uint")):
            fits = self.width is None or word.width <= self.width
        elif self == ScalarType("bit") and word.kind.name in ("int", "uint"):
            fits = True
        else:
            fits = "bit" not in names or word.kind.width is None or word.width == self.bits
        if not fits:
            raise InputError(f"a value of width {word.width} does not fit {self}. Make the widths match")

    def _as_bits(self, value: int) -> "Word":
        if self.width is None:
            return Word(value != 0, self)
        if not -(1 << self.width - 1) <= value < 1 << self.width:
            raise InputError(f"{brief_number(value)} does not fit {self}. Widen it")
        return Word(value, self)


class Word(int):
    """A value of a fixed width, wrapped to fit. An angle's is its count of 2^-width turns."""

    kind: ScalarType
    width: int

    def __new__(cls, value: int, kind: ScalarType) -> "Word":
        width = kind.bits
        value = int(value) & (1 << width) - 1
        word = super().__new__(cls, value - (value >> width - 1 << width) if kind.name == "int" else value)
        word.kind, word.width = kind, width
        return word

    @property
    def pattern(self) -> int:
        return self & (1 << self.width) - 1


class Real(float):
    """A float, rounded to a width."""

    width: int

    def __new__(cls, value: float, width: int) -> "Real":
        code = f"<{FLOAT_FORMATS[width]}"
        try:
            real = super().__new__(cls, struct.unpack(code, struct.pack(code, value))[0])
        except OverflowError:
            raise InputError(f"{value:g} is too large for float[{width}]. Widen it") from None
        real.width = width
        return real


def is_angle(value: Number) -> TypeGuard[Word]:
    return isinstance(value, Word) and value.kind.name == "angle"


def as_real(value: Number) -> float:
    if is_angle(value):
        return value / (1 << value.width) * math.tau
    if isinstance(value, int) and value.bit_length() > 1023:
        raise InputError(f"{brief_number(value)} is too large for a floating-point number")
    return float(value)


def as_integer(value: Number, what: str) -> int:
    if isinstance(value, float) or is_angle(value):
        raise InputError(f"{what} must be an integer, not {as_real(value)}")
    return int(value)


def bounded(value: Number) -> Number:
    if isinstance(value, int):
        if value.bit_length() > MAX_NUMBER_BITS:
            raise InputError(TOO_LARGE)
    elif not math.isfinite(value):
        raise InputError("a number here is too large for floating point. Use a smaller one")
    return value
