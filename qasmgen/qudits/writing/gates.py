"""The paper's gates, on qudits of any dimension."""

from fractions import Fraction
from typing import NamedTuple

from qasmgen.arithmetic.registers import Register
from qasmgen.qudits.types import dimension_of


class Wire(NamedTuple):
    register: str
    digit: int
    dimension: int


class Fourier(NamedTuple):
    """|x> becomes the sum over k of exp(sign 2πi x k / levels) |k> / sqrt(levels). Higher levels stay."""

    wires: tuple[Wire, ...]  # the digits of x, lowest first
    levels: int
    sign: int = 1


class Phase(NamedTuple):
    """exp(2πi turns x^p y^q ...) on the levels x, y, ... The paper's CZ^F has turns = 1 / (F d)."""

    wires: tuple[Wire, ...]  # the last is the one in the Fourier basis
    powers: tuple[int, ...]
    turns: Fraction


class Shift(NamedTuple):
    """Adds a constant to the level, modulo the dimension."""

    wires: tuple[Wire]
    amount: int


Gate = Fourier | Phase | Shift


def wires_of(register: Register) -> list[Wire]:
    return [Wire(register.name, digit, dimension_of(register)) for digit in range(register.size)]


def inverted(gates: list[Gate]) -> list[Gate]:
    return [_inverse(gate) for gate in reversed(gates)]


def _inverse(gate: Gate) -> Gate:
    if isinstance(gate, Fourier):
        return gate._replace(sign=-gate.sign)
    if isinstance(gate, Phase):
        return gate._replace(turns=-gate.turns % 1)
    return gate._replace(amount=-gate.amount % gate.wires[0].dimension)
