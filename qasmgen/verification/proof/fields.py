"""The JSON of an outline's step, as a statement. Text of any other form raises ValueError."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, fields
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, TypeVar, get_args

from qasmgen.arithmetic.operation import Rounding
from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.budget import spend
from qasmgen.verification.proof.statements import KINDS, Statement, Table, Term, Value, Wire, Wires, Word

# Rows of CX gates, as their controls and their targets. One control serves a row; none makes X gates.
Frame = tuple[tuple[Wires, Wires], ...]
Kind = TypeVar("Kind")

_RUN = re.compile(r"(\w+)\[([0-9]{1,9})(?::([0-9]{1,9}))?\](?:\*([0-9]{1,9}))?")
_WORD = re.compile(r"(signed )?(\S+)(?: <(0x[0-9a-f]+))?(?: \^([0-9]{1,5}))?")
_WIRES_PER_STEP, _BITS_PER_STEP = 4, 1000


class Stated(NamedTuple):
    does: Statement | None  # None for `flips`, whose gates are their own statement
    method: str
    frame: Frame
    garbage: Wires


class FieldReader:
    def __init__(self, registers: Mapping[str, Sequence[int]]) -> None:
        """`registers` gives the wires of each of the file's registers."""
        self._registers = registers
        self._wires = cache(self._read_wires)
        self._readers: dict[object, Callable[[Any], object]] = {
            Wires: self._some_wires,
            Wire: self._wire,
            Wire | None: self._wire,
            Word: lambda text: self._factor(text)[0],
            Value: lambda terms: tuple(map(self._term, _of_type(terms, list))),
            Table: lambda text: tuple([int(entry, 16) for entry in _of_type(text, str).split(" ")]),
            NumberType: _number_type,
            NumberType | None: _number_type,
            Rounding: lambda text: get_args(Rounding)[get_args(Rounding).index(text)],
            int: _whole,
            bool: lambda flag: _of_type(flag, bool),
            str: lambda text: _of_type(text, str),
        }

    def stated(self, kind: str, text: str) -> Stated:
        given = _of_type(json.loads(text), dict)
        method = _of_type(given.pop("method", ""), str)
        frame = tuple(map(self._frame_row, _of_type(given.pop("frame", []), list)))
        garbage = self._wires(_of_type(given.pop("garbage", ""), str))
        does = None if kind == "flips" and not given else self._statement(kind, given)
        return Stated(does, method, frame, garbage)

    def _statement(self, name: str, given: dict[str, object]) -> Statement:
        kind = KINDS.get(name.replace("-", ""))
        if kind is None:
            raise ValueError("an unknown kind")
        types = {field.name: field.type for field in fields(kind)}
        needed = {field.name for field in fields(kind) if field.default is MISSING}
        if not needed <= given.keys() <= types.keys():
            raise ValueError("other fields")
        read = {key: self._readers[types[key]](value) for key, value in given.items()}
        does = kind(**read)
        changed, old = set(does.changed), read.get("old")
        if len(changed) < len(does.changed) or not changed.isdisjoint(does.read):
            raise ValueError("a wire in two roles")
        fits = not isinstance(old, NumberType) or old.bits <= len(changed)
        if not (fits and getattr(does, "modulus", 1) > 0 and does.is_well_formed):
            raise ValueError("sizes that do not fit")
        return does

    def _frame_row(self, row: object) -> tuple[Wires, Wires]:
        controls, targets = (self._wires(_of_type(text, str)) for text in _of_type(row, list))
        if not targets or len(controls) not in (0, 1, len(targets)):
            raise ValueError("an uneven row")
        return controls, targets

    def _term(self, term: object) -> Term:
        coefficient, *factors = _of_type(term, list)
        parts = coefficient.split("/") if isinstance(coefficient, str) else [coefficient]
        numerator, denominator = map(_whole, parts if len(parts) > 1 else [*parts, 1])
        if denominator < 1:
            raise ValueError("a bad fraction")
        return Term(Fraction(numerator, denominator), tuple(map(self._factor, factors)))

    def _factor(self, text: object) -> tuple[Word, int]:
        match = _WORD.fullmatch(_of_type(text, str))
        if not match or (power := int(match[4] or 1)) < 1:
            raise ValueError("not a word")
        wires = self._some_wires(match[2])
        _pay_for_number(len(wires) * power)
        return Word(wires, bool(match[1]), _whole(match[3]) if match[3] else None), power

    def _wire(self, text: object) -> int:
        [wire] = self._some_wires(text)
        return wire

    def _some_wires(self, text: object) -> Wires:
        if not (wires := self._wires(_of_type(text, str))):
            raise ValueError("no wires")
        spend(len(wires) / _WIRES_PER_STEP)
        return wires

    def _read_wires(self, text: str) -> Wires:
        wires: list[int] = []
        for run in text.split(",") if text else ():
            if not (match := _RUN.fullmatch(run)):
                raise ValueError("not a run of wires")
            register, first = self._registers.get(match[1], ()), int(match[2])
            last, repeats = int(match[3] or first), int(match[4] or 1)
            if not first <= last < len(register):
                raise ValueError("no such wire")
            spend((last + 1 - first) * repeats)
            wires += list(register[first : last + 1]) * repeats
        return tuple(wires)


def _of_type(given: object, kind: type[Kind]) -> Kind:
    if type(given) is not kind:
        raise ValueError(f"not a {kind.__name__}")
    return given


def _whole(given: object) -> int:
    number = int(given, 16) if isinstance(given, str) else _of_type(given, int)
    _pay_for_number(number.bit_length())
    return number


def _pay_for_number(bits: int) -> None:
    spend((bits / _BITS_PER_STEP) ** 2)  # arithmetic on it takes quadratic time


def _number_type(text: object) -> NumberType:
    if not (match := re.fullmatch(r"([us])([1-9][0-9]{0,8})", _of_type(text, str))):
        raise ValueError("not a type")
    return NumberType(int(match[2]), match[1] == "s")
