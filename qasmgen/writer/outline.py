"""The outline as text: a depth, a verb, and for a step its kind and its fields in JSON."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import fields
from fractions import Fraction

from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Flips, Statement
from qasmgen.circuit.outline import Entry
from qasmgen.circuit.words import Value, Word

Place = Callable[[int], tuple[str, int]]  # a wire's register, and its index there

_SINGLE_WIRES = ("control", "wire")


class OutlineWriter:
    def __init__(self, place: Place) -> None:
        self._place = place

    def text(self, entry: Entry) -> str:
        if entry.does is None:
            return f"{entry.depth} {entry.verb} {entry.moves}".rstrip()
        stated = self._fields(entry.does)
        if entry.method in ("fourier", "ripple"):
            stated["method"] = entry.method
        if entry.garbage:
            stated["garbage"] = self.wires(entry.garbage)
        if entry.frame:
            stated["frame"] = [self._row(*row) for row in entry.frame]
        kind = re.sub(r"(?<=.)(?=[A-Z])", "-", type(entry.does).__name__).lower()
        return f"{entry.depth} {entry.verb} {kind} {json.dumps(stated)}"

    def _row(self, controls: Sequence[int], targets: Sequence[int]) -> list[str]:
        size = len(controls) if len(controls) > 1 else len(targets)
        return [self.wires(controls[: len(targets)]), self.wires(targets[:size])]

    def _fields(self, does: Statement) -> dict[str, object]:
        if isinstance(does, Flips):  # its gates say all that there is
            return {}
        given = ((field.name, getattr(does, field.name), field.default) for field in fields(does))
        return {name: self._plain(name, value) for name, value, default in given if value != default}

    def _plain(self, name: str, value: object) -> object:
        match value:
            case int() if name in _SINGLE_WIRES:
                return self.wires((value,))
            case Sequence() if name == "table":
                return " ".join(f"{entry:x}" for entry in value)
            case tuple() | range():
                return self.wires(value)
            case NumberType():
                return str(NumberType(value.bits, value.signed))
            case Word():
                return self._word(value, 1)
            case Value():
                return [
                    [
                        _number(coefficient),
                        *(self._word(value.words[each], power) for each, power in monomial),
                    ]
                    for monomial, coefficient in value.polynomial.terms.items()
                ]
        return _number(value) if type(value) is int else value

    def _word(self, word: Word, power: int) -> str:
        below = f" <{word.below:#x}" if word.below else ""
        return f"{'signed ' * word.signed}{self.wires(word.wires)}{below}{f' ^{power}' * (power > 1)}"

    def wires(self, wires: Sequence[int]) -> str:
        """Runs such as a[0:7], both ends included, or ctl[0]*8 for one wire again and again."""
        runs, start = [], 0
        while start < len(wires):
            name, first = self._place(wires[start])
            size = self._run_length(wires, start)
            if size > 1:
                runs.append(f"{name}[{first}:{first + size - 1}]")
            else:
                while start + size < len(wires) and wires[start + size] == wires[start]:
                    size += 1
                runs.append(f"{name}[{first}]{f'*{size}' * (size > 1)}")
            start += size
        return ",".join(runs)

    def _run_length(self, wires: Sequence[int], start: int) -> int:
        first, size = wires[start], len(wires) - start
        if wires[-1] - first != size - 1 or tuple(wires[start:]) != tuple(range(first, first + size)):
            size = next(step for step in range(size) if wires[start + step] != first + step)
        while self._place(first + size - 1)[0] != self._place(first)[0]:
            size -= self._place(first + size - 1)[1] + 1
        return size


def _number(number: Fraction | int) -> int | str:
    """Hexadecimal where JSON's readers would round it."""
    if number.denominator > 1:
        return f"{number.numerator:#x}/{number.denominator:#x}"
    return number.numerator if abs(number.numerator) < 2**53 else f"{number.numerator:#x}"
