"""The fast path: statements simple enough to read without the reference parser.

It only ever accepts. Whatever it does not know for certain goes to that parser, which has the last word.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from qasmgen.reader.builder import Builder, Wires
from qasmgen.reader.gates import Argument, Call
from qasmgen.reader.library import Builtin
from qasmgen.reader.program import BARRIER, RESET, Condition, Instruction, Primitive

NAME = r"[^\W\d]\w*"

_SIZE = r"\[\s*([0-9]{1,18})\s*\]"
_CALL = re.compile(rf"({NAME})\b\s*+(?:\((.*)\))?([^()@=>]*)", re.DOTALL)
_OPERAND = re.compile(rf"\s*({NAME}|\$[0-9]+)\s*+(?:{_SIZE}\s*)?")
_MEASURE_TO = re.compile(r"measure\s(?P<qubits>[^-]*)->(?P<bits>.*)", re.DOTALL)
_MEASURE_FROM = re.compile(r"(?P<bits>[^=]*)=\s*measure\s(?P<qubits>.*)", re.DOTALL)
_OLD_REGISTER = re.compile(rf"(qreg|creg)\s+({NAME})\s*{_SIZE}")
_NEW_REGISTER = re.compile(rf"(qubit|bit)(?:\s*{_SIZE}\s*|\s+)({NAME})")
_IF = re.compile(r"if\s*\(([^()=!]*)(?:==\s*([0-9]{1,18})\s*)?\)\s*(?:\{([^;{}]*;)\s*\}|([^;{}]*;))")
_INCLUDE = re.compile(r'include\s*"([^"\n]*)"')

_FACTOR = r"\s*+-?\s*+(?:pi|π|(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)\s*+"
_PRODUCT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR})*+")
_INTEGER_DIVISION = re.compile(r"[-\s0-9*]*+/[-\s]*+[0-9]++\s*+(?:[*/]|\Z)")

_MOST_REMEMBERED = 1 << 18


class FlatReader:
    def __init__(
        self, builder: Builder, parse_arguments: Callable[[str], tuple[Argument, ...] | None]
    ) -> None:
        self._builder = builder
        self._parse_arguments = parse_arguments
        self._operands: dict[str, Sequence[int]] = {}
        self._examples: dict[tuple[str, str | None], Instruction] = {}  # by gate and angles
        self.known: dict[str, Instruction] = {}  # the statements that always give this one gate

    def forget(self) -> None:
        """Call this when names change their meaning."""
        self._operands.clear()
        self._examples.clear()
        self.known.clear()

    def read(self, statement: str) -> bool:
        """Whether the statement was simple, and is now carried out."""
        if conditional := _IF.fullmatch(statement.strip()):
            return self._conditional(statement, conditional)
        if statement[-1] != ";":
            return False
        text = statement[:-1].strip()
        call = _CALL.fullmatch(text)
        if call and call[1] in self._builder.gates:
            return self._gate(statement, *call.groups())
        if call and call[1] in (BARRIER, RESET) and call[2] is None:
            return self._barrier_or_reset(statement, call[1], call[3])
        if match := _MEASURE_TO.fullmatch(text) or _MEASURE_FROM.fullmatch(text):
            qubits, bits = self._wires(match["qubits"], True), self._wires(match["bits"], False)
            if qubits and bits:
                self._builder.measure(qubits, bits)
                if len(qubits) == 1:
                    self.known[statement] = self._builder.instructions[-1]
            return bool(qubits and bits)
        return self._declaration(text)

    def _gate(self, statement: str, name: str, argument_text: str | None, operand_text: str) -> bool:
        builder = self._builder
        operands = self._qubit_operands(operand_text)
        if operands is None:
            return False
        instruction = _moved(self._examples.get((name, argument_text)), operands)
        if instruction:
            builder.instructions.append(instruction)
        else:
            angles = _plain_angles(argument_text, builder.version) if argument_text else ()
            arguments = self._parse_arguments(argument_text or "") if angles is None else angles
            if arguments is None:
                return False
            gate, before = builder.gates[name], len(builder.instructions)
            builder.apply(Call(gate, arguments), operands)
            if angles is None or len(builder.instructions) != before + 1:
                return True
            instruction = builder.instructions[-1]
            if isinstance(gate, Builtin) and len(instruction.action) == 1:
                self._examples[name, argument_text] = instruction
        if len(self.known) == _MOST_REMEMBERED:
            self.forget()
        self.known[statement] = instruction
        return True

    def _conditional(self, statement: str, match: re.Match[str]) -> bool:
        builder, body = self._builder, match[3] or match[4]
        bits, call = self._wires(match[1], False), _CALL.fullmatch(body[:-1].strip())
        if not bits or not call or call[1] not in builder.gates or builder.definition:
            return False
        start = len(builder.instructions)
        if not self._gate(body, *call.groups()):
            return False
        value = None if match[2] is None else int(match[2])
        guards = ((_comparison(tuple(bits), value), True),)
        builder.instructions[start:] = [step._replace(guards=guards) for step in builder.instructions[start:]]
        if body in self.known:
            self.known[statement] = builder.instructions[-1]
        return True

    def _barrier_or_reset(self, statement: str, name: str, operand_text: str) -> bool:
        operands = self._qubit_operands(operand_text)
        if operands is None or (name == RESET and (len(operands) != 1 or self._builder.definition)):
            return False
        if name == RESET:
            self._builder.reset(operands[0])
            if len(operands[0]) == 1:
                self.known[statement] = self._builder.instructions[-1]
        else:
            self._builder.barrier(operands)
        return True

    def _declaration(self, text: str) -> bool:
        if self._builder.definition:
            return False
        if match := _INCLUDE.fullmatch(text):
            self._builder.include(match[1])
            return True
        if match := _OLD_REGISTER.fullmatch(text):
            keyword, name, size = match.groups()
        elif match := _NEW_REGISTER.fullmatch(text):
            keyword, size, name = match.groups()
        else:
            return False
        self._builder.declare_register(name, int(size or 1), quantum=keyword[0] == "q")
        return True

    def _qubit_operands(self, text: str) -> list[Sequence[int]] | None:
        operands = []
        for part in text.split(","):
            if (qubits := self._operands.get(part)) is None:
                if (qubits := self._wires(part, True)) is None:
                    return None
                self._operands[part] = qubits
            operands.append(qubits)
        return operands

    def _wires(self, text: str, quantum: bool) -> Sequence[int] | None:
        match = _OPERAND.fullmatch(text)
        wires = self._builder.scope.get(match[1]) if match else None
        if not match or not isinstance(wires, Wires) or wires.quantum != quantum:
            return None
        if match[2] is None:
            return wires.indices
        index = int(match[2])
        return (wires.indices[index],) if index < len(wires.indices) else None


@lru_cache(maxsize=1 << 12)
def _comparison(bits: tuple[int, ...], value: int | None) -> Condition:
    """That the bits hold the value, or with None that they are not all 0."""

    def holds(bit_values: Mapping[int, int]) -> bool:
        word = sum(bit_values.get(bit, 0) << place for place, bit in enumerate(bits))
        return word != 0 if value is None else word == value

    return Condition(bits, holds)


def _moved(example: Instruction | None, operands: list[Sequence[int]]) -> Instruction | None:
    """A gate of one matrix, on other single qubits. Most lines of a large file take this short cut."""
    if example is None:
        return None
    qubits = tuple([operand[0] for operand in operands if len(operand) == 1])
    if not len(operands) == len(example.qubits) == len(set(qubits)):
        return None
    return Instruction(example.name, qubits, (Primitive(qubits[:-1], qubits[-1], example.action[0].matrix),))


def _plain_angles(text: str, version: int) -> tuple[float, ...] | None:
    """The values of a list such as `-3*pi/8, 0.25`."""
    angles = []
    for part in text.split(","):
        if not _PRODUCT.fullmatch(part) or (version == 3 and _INTEGER_DIVISION.match(part)):
            return None
        first, *rest = re.split(r"([*/])", "".join(part.split()))
        angle = _factor(first)
        for symbol, factor in zip(rest[::2], map(_factor, rest[1::2]), strict=True):
            if math.isinf(factor) or (symbol == "/" and factor == 0):
                return None
            angle = angle * factor if symbol == "*" else angle / factor
        if not math.isfinite(angle):
            return None
        angles.append(angle)
    return tuple(angles)


def _factor(text: str) -> float:
    if text[-1] in "iπ":
        return -math.pi if text[0] == "-" else math.pi
    return float(text)
