"""Reads DITQASM: registers, final measurements, and the gates h, x, z, csum and ls of MQT Qudits."""

import math
import re
from functools import lru_cache, partial

import numpy as np

from qasmgen.arithmetic.expression import parse_number
from qasmgen.arithmetic.tokens import NAME
from qasmgen.errors import InputError, quoted
from qasmgen.limits import MAX_OPERANDS
from qasmgen.qudits.reading.program import Gate, Program, located
from qasmgen.qudits.reading.steps import Dense, Diagonal, Permutation, Step, fourier_matrix, shift, turned

_WIDTHS = {"h": 1, "x": 1, "z": 1, "csum": 2, "ls": 2}
_COMMENT = re.compile(r"//([^\n]*)|/\*.*?(?:\*/|\Z)", re.DOTALL)
_NUMBER = r"\s*+[0-9]{1,9}\s*+"
_INDEXED = rf"\s*+({NAME})\s*+\[({_NUMBER})\]\s*+"
_QREG = re.compile(rf"qreg\s{_INDEXED}(?:\[({_NUMBER}(?:,{_NUMBER})*+)\])?")
_CREG = re.compile(rf"creg\s{_INDEXED}")
_MEASURE = re.compile(rf"measure\s{_INDEXED}->{_INDEXED}")
_GATE = re.compile(rf"({NAME})\b\s*+(?:\(([^()]*+)\))?{_INDEXED}(?:,{_INDEXED})?")


def read_ditqasm(text: str, source: str) -> Program:
    program, comments = Program(source), []

    def blanked(comment: re.Match[str]) -> str:
        comments.append(comment[1] or "")
        return " " + "\n" * comment[0].count("\n")

    statements = _COMMENT.sub(blanked, re.sub(r"\r\n?", "\n", text)).split(";")
    known: dict[str, Gate] = {}
    for index, statement in enumerate(map(str.strip, statements)):
        try:
            if index == len(statements) - 1 and statement:
                raise InputError(f"{quoted(statement)} does not end. Add a ;")
            if index == 0:
                if statement.split() != ["DITQASM", "2.0"]:
                    raise InputError(f"{quoted(statement)} is not a version that is read. Write DITQASM 2.0;")
            elif gate := known.get(statement) or _read(statement, program):
                known[statement] = gate
                if statements[index].count("\n") > 1:
                    program.breaks.append(len(program.gates))
                program.add(gate)
        except InputError as error:
            before = ";".join(statements[: index + 1]).rstrip().removesuffix(statement)
            line = before.count("\n") + 1
            raise located(error, f"{source}, line {line}") from None
    try:
        program.finish(comments)
    except InputError as error:
        raise located(error, source) from None
    return program


def _read(statement: str, program: Program) -> Gate | None:
    if match := _QREG.fullmatch(statement):
        size = _size(match, len(program.dimensions))
        dimensions = list(map(int, match[3].split(","))) if match[3] else [2] * size
        if len(dimensions) != size:
            raise InputError(
                f"{match[1]} has {size} qudits and {len(dimensions)} dimensions. Give one for each"
            )
        program.declare(match[1], dimensions)
    elif match := _CREG.fullmatch(statement):
        program.declare_classical(match[1], _size(match, sum(map(len, program.classical.values()))))
    elif match := _MEASURE.fullmatch(statement):
        if int(match[4]) >= len(program.classical.get(match[3], ())):
            raise InputError(f"there is no {quoted(f'{match[3]}[{int(match[4])}]')}. Declare it with creg")
        program.measure(_wire(program, match[1], match[2]), match[3], int(match[4]))
    elif (match := _GATE.fullmatch(statement)) and match[1] in _WIDTHS:
        return _gate(match, program)
    elif statement and not re.fullmatch(r'barrier\s[\w\s,\[\]]*|include\s*"qelib1\.inc"', statement):
        raise InputError(
            f"{quoted(statement)} is not read. Use qreg, creg, measure and the gates {', '.join(_WIDTHS)}, "
            "on indexed qudits and with no ctl"
        )
    return None


def _size(declaration: re.Match[str], so_far: int) -> int:
    size = int(declaration[2])
    if not size or so_far + size > 4 * MAX_OPERANDS:
        raise InputError(
            f"{quoted(declaration[1])} cannot have size {size}. Use 1 to {4 * MAX_OPERANDS:,} in all"
        )
    return size


def _gate(match: re.Match[str], program: Program) -> Gate:
    name, angle = match[1], match[2]
    wires = tuple(_wire(program, match[group], match[group + 1]) for group in (3, 5) if match[group])
    if len(wires) != _WIDTHS[name] or (angle is not None) != (name == "ls"):
        example = f"{name}{' (pi/3)' * (name == 'ls')} {', '.join(['a[0]', 'b[0]'][: _WIDTHS[name]])}"
        raise InputError(f"{quoted(match[0])} has the wrong arguments. Write it like {example}")
    shape = tuple(program.dimensions[wire] for wire in wires)
    radians = 0.0 if angle is None else _radians(angle)
    return Gate(name, wires, partial(_steps, name, wires, shape, radians), name == "ls")


def _wire(program: Program, name: str, index: str) -> int:
    wires = program.quantum.get(name, range(0))
    if int(index) >= len(wires):
        raise InputError(f"there is no qudit {quoted(f'{name}[{int(index)}]')}. Declare it with qreg")
    return wires[int(index)]


@lru_cache(maxsize=4096)
def _radians(text: str) -> float:
    try:
        return float(parse_number(re.sub(r"\bpi\b", f"({math.pi})", text)))
    except (InputError, OverflowError):
        raise InputError(f"{quoted(text)} is not an angle. Write it like 0.25 or -2*pi/9") from None


def _steps(name: str, wires: tuple[int, ...], shape: tuple[int, ...], radians: float) -> list[Step]:
    return [_action(name, shape, radians)._replace(wires=wires)]


@lru_cache(maxsize=16)
def _action(name: str, shape: tuple[int, ...], radians: float) -> Step:
    dimension = shape[-1]
    if name == "h":
        return Dense((), fourier_matrix(dimension, dimension))
    if name == "x":
        return shift(0, dimension, 1)
    if name == "z":
        return Diagonal((), turned(np.arange(dimension) / dimension))
    first, second = np.indices(shape)
    if name == "csum":
        return Permutation((), (first, (first + second) % dimension))
    return Diagonal((), np.where(first == second, np.exp(-1j * radians), 1))
