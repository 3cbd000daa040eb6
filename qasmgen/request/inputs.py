"""`--input NAME=VALUE`: the values that registers start with."""

import re
from collections.abc import Iterable, Sequence
from typing import Final, Literal

from qasmgen.arithmetic.expression import parse_number
from qasmgen.arithmetic.numbers import brief_number
from qasmgen.arithmetic.registers import Register
from qasmgen.errors import InputError, quoted, suggestion

ALL: Final = "all"

Start = int | Literal["all"]  # a bit pattern, or every pattern of the register's type at once


def resolve_inputs(assignments: Iterable[str], registers: Sequence[Register]) -> dict[str, Start]:
    """Each assigned register's start, by its declared name."""
    by_name = {register.variable: register for register in registers if register.variable}
    by_name |= {register.name: register for register in registers}
    starts: dict[str, Start] = {}
    for assignment in assignments:
        try:
            for register, text in _assigned(assignment, by_name):
                if register.name in starts:
                    raise InputError(f"{register.name} is given twice. Keep one value.")
                starts[register.name] = _start(register, text)
        except InputError as error:
            raise InputError(f"--input {quoted(assignment)}: {error}") from None
    return starts


def prepared_places(register: Register, start: Start) -> list[int]:
    """The qubits that get a gate: a Hadamard for `all`, and otherwise a flip."""
    bits = register.before.bits if register.before else 0
    return [place for place in range(bits) if start == ALL or start >> place & 1]


def _assigned(assignment: str, by_name: dict[str, Register]) -> Iterable[tuple[Register, str]]:
    name, equals, text = (part.strip() for part in assignment.partition("="))
    if not equals or not text:
        raise InputError("write NAME=VALUE, as in a=3, a=all or a=1,2,3.")
    values = [value.strip() for value in text.split(",")]
    if name in by_name:
        if len(values) > 1:
            raise InputError(f"{name} is one register, so give it one value. Write decimals with a point.")
        return [(by_name[name], text)]
    numbered = re.compile(re.escape(name) + "([0-9]{1,9})")
    group = {int(match[1]): by_name[key] for key in by_name if (match := numbered.fullmatch(key))}
    if not group:
        raise InputError(f"there is no register {quoted(name)}. {suggestion(name, by_name)}")
    if text.lower() == ALL:
        values *= len(group)
    if len(values) != len(group):
        raise InputError(f"{name} stands for {len(group)} registers, so give {len(group)} values.")
    return zip((group[index] for index in sorted(group)), values, strict=True)


def _start(register: Register, text: str) -> Start:
    kind, below = register.before, register.below
    if kind is None:
        raise InputError(f"{register.name} must start at 0, so leave it out.")
    if text.lower() == ALL:
        if below is None or kind.highest < below:
            return ALL
    else:
        value = parse_number(text)
        if below is None or 0 <= value < below:
            try:
                return kind.pattern(value)
            except InputError as error:
                raise InputError(f"{error}.") from None
    raise InputError(
        f"under this modulus, {register.name} must be in the range 0 to {brief_number(below - 1)}."
    )
