"""The line of JSON that says what a file computes and how its registers read."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from qasmgen.arithmetic.expression import parse_number
from qasmgen.arithmetic.numbers import as_whole, format_number
from qasmgen.arithmetic.registers import Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError, quoted
from qasmgen.request.inputs import ALL, Start

FORMAT = 1
MARKER = "qasmgen:"  # opens the comment
STEP_MARKER = "step:"  # opens each comment of the outline


@dataclass(frozen=True)
class Header:
    result: str  # empty for a phase oracle
    error_bound: float
    registers: tuple[Register, ...]  # as declared, with `work`; already swapped for an inverse
    request: Mapping[str, object]  # "operation", and the options as a spec file would give them
    prepared: Mapping[str, Start] = field(default_factory=dict)  # set by the file's opening gates
    measured: Mapping[str, str] = field(default_factory=dict)  # register: the classical one with all of it
    method: str = ""  # what was chosen, unless the request leaves only the Fourier method
    line: tuple[str, ...] = ()  # the qubits in order, where gates join only neighbours

    def to_json(self) -> str:
        return json.dumps(
            {
                "format": FORMAT,
                "result": self.result or None,
                "error_bound": self.error_bound or 0,
                "registers": [self._entry(register) for register in self.registers],
                "request": self.request,
                **({"method": self.method} if self.method else {}),
                **({"line": self.line} if self.line else {}),
            }
        )

    def _entry(self, register: Register) -> dict[str, str | None]:
        entry: dict[str, str | None] = {
            "name": register.name,
            "in": str(register.before) if register.before else None,
            "out": str(register.after) if register.after else None,
        }
        if register.variable:
            entry["variable"] = register.variable
        if register.below:
            entry["below"] = format_number(register.below)
        if register.before and (start := self.prepared.get(register.name)) is not None:
            entry["prepared"] = ALL if start == ALL else format_number(register.before.value(start))
        if register.name in self.measured:
            entry["measured"] = self.measured[register.name]
        return entry

    @classmethod
    def from_json(cls, text: str, parse_type: Callable[[str], NumberType] = NumberType.parse) -> "Header":
        """Raises InputError, with no file name or line, where the text is not a header."""
        try:
            fields = json.loads(text)
            if fields["format"] == FORMAT:
                return cls._from_fields(fields, parse_type)
        except KeyError as error:
            raise InputError(_damaged(f"it lacks {error}")) from None
        except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
            raise InputError(_damaged(str(error).rstrip("."))) from None
        raise InputError(
            f"the header has format {quoted(fields['format'])}, and this version reads {FORMAT}. "
            "Upgrade qasmgen."
        )

    @classmethod
    def _from_fields(cls, fields: dict[str, Any], parse_type: Callable[[str], NumberType]) -> "Header":
        registers, measured = [], {}
        prepared: dict[str, Start] = {}
        for entry in fields["registers"]:
            before, after = (parse_type(entry[key]) if entry[key] else None for key in ("in", "out"))
            below = as_whole(parse_number(entry["below"]), "below") if "below" in entry else None
            name, variable = _text(entry["name"]), _text(entry.get("variable", "")) or None
            if before is None and after is None:
                raise ValueError(f"{quoted(name)} has no type")
            registers.append(Register(name, before, after, below, variable))
            if before and (start := entry.get("prepared")) is not None:
                prepared[name] = ALL if start == ALL else before.pattern(parse_number(start))
            if "measured" in entry:
                measured[name] = _text(entry["measured"])
        error_bound = float(fields["error_bound"])
        if not 0 <= error_bound < math.inf:
            raise ValueError(f"the error bound is {error_bound}")
        request = dict(fields.get("request", {}))
        result, method = (
            "" if fields["result"] is None else _text(fields["result"]),
            _text(fields.get("method", "")),
        )
        line = tuple(map(_text, fields.get("line", ())))
        return cls(result, error_bound, tuple(registers), request, prepared, measured, method, line)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{quoted(value)} is not a name")
    return value


def _damaged(problem: str) -> str:
    return f"the qasmgen header is damaged ({problem}). Generate the file again, or delete that comment."
