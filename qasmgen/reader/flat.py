"""The fast path: statements simple enough to read without the reference parser.

It only ever accepts. Whatever it does not know for certain goes to that parser, which has the last word.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from qasmgen.reader.builder import Builder
from qasmgen.reader.gates import Argument, Call
from qasmgen.reader.keywords import KEYWORDS_2, NEW_KEYWORDS
from qasmgen.reader.library import Builtin
from qasmgen.reader.program import BARRIER, MEASURE, RESET, Condition, Guards, Instruction, Matrix, Primitive
from qasmgen.reader.symbols import Single, Wires

NAME = r"[^\W\d]\w*"

_SIZE = r"\[\s*([0-9]{1,18})\s*\]"
_HEAD = re.compile(rf"({NAME})(?:\((.*)\))?")
_CALL = re.compile(rf"({NAME})\b\s*+(?:\((.*)\))?([^()@=>]*)", re.DOTALL)
_OPERAND = re.compile(rf"\s*({NAME}|\$[0-9]+)\s*+(?:{_SIZE}\s*)?")
_MEASURE_TO = re.compile(r"measure\s(?P<qubits>[^-]*)->(?P<bits>.*)", re.DOTALL)
_MEASURE_FROM = re.compile(r"(?P<bits>[^=]*)=\s*measure\s(?P<qubits>.*)", re.DOTALL)
_RESET = re.compile(r"reset\s(.*)", re.DOTALL)
_OLD_REGISTER = re.compile(rf"(qreg|creg)\s+({NAME})\s*{_SIZE}")
_NEW_REGISTER = re.compile(rf"(qubit|bit)(?:\s*{_SIZE}\s*|\s+)({NAME})")
_KEYWORD = {2: re.compile(KEYWORDS_2), 3: re.compile(f"{KEYWORDS_2}|{NEW_KEYWORDS}")}
_IF = re.compile(r"if\s*\(([^()=!]*)(?:==\s*([0-9]{1,18})\s*)?\)\s*+(?:\{([^;{}]*);\s*\}|([^;{}]*))")

_FACTOR = r"\s*+-?\s*+(?:pi|π|(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)\s*+"
_DECIMAL = re.compile(r"-?[0-9]\.[0-9]++(?:e-[0-9]++)?")
_PRODUCT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR})*+")
_INTEGER_DIVISION = re.compile(r"[-\s0-9*]*+/[-\s]*+[0-9]++\s*+(?:[*/]|\Z)")

_WIDEST_TEST = 64  # bits

_new = tuple.__new__  # makes a named tuple in half the time


class FlatReader:
    """Statements come without their final semicolon."""

    def __init__(
        self, builder: Builder, parse_arguments: Callable[[str], tuple[Argument, ...] | None]
    ) -> None:
        self._builder = builder
        self._parse_arguments = parse_arguments
        self._qubits: dict[str, tuple[int, ...]] = {}  # one for each operand's text
        self._guards: dict[str, Guards] = {}  # by the text of the test
        self._heads: dict[str, tuple[str, int, Matrix]] = {}  # the gate's name, its width and its matrix
        self.known: dict[str, Instruction] = {}  # the statements that always give this one instruction

    def forget(self) -> None:
        """Call this when names change their meaning."""
        self._qubits.clear()
        self._heads.clear()
        self._guards.clear()
        self.known.clear()

    def plain_gate(self, statement: str) -> Instruction | None:
        """A built-in gate of one matrix on single qubits, perhaps under an `if`, as most lines are."""
        guards: Guards = ()
        head, _, operands = statement.lstrip().partition(" ")
        if head == "if":
            test, _, gate_text = operands.partition(") ")
            if not (guards := self._guards.get(test) or self._learn_guards(test)):
                return None
            head, _, operands = gate_text.partition(" ")
        if not (gate := self._heads.get(head) or self._learn_head(head)):
            return None
        name, width, matrix = gate
        parts, single = operands.split(","), self._qubits
        if len(parts) != width:
            return None
        try:
            target = single[parts.pop()]
            controls = single[parts[0]] if width == 2 else sum([single[part] for part in parts], ())
        except KeyError:
            return self.plain_gate(statement) if all(map(self._learn_qubit, operands.split(","))) else None
        qubits = controls + target
        if controls == target or (width > 2 and len(set(qubits)) < width):
            return None
        action = (_new(Primitive, (controls, target[0], matrix)),)
        instruction = self.known[statement] = _new(Instruction, (name, qubits, action, None, guards))
        return instruction

    def _learn_guards(self, test: str) -> Guards:
        match = _IF.fullmatch(f"if {test})")
        if match and not match[4] and not self._builder.definition and (condition := self._condition(match)):
            self._guards[test] = ((condition, True),)
        return self._guards.get(test, ())

    def _learn_head(self, head: str) -> tuple[str, int, Matrix] | None:
        match = _HEAD.fullmatch(head)
        if not match or not isinstance(gate := self._builder.gates.get(match[1]), Builtin):
            return None
        angles = _plain_angles(match[2], self._builder.version) if match[2] else ()
        if angles is None or len(angles) != gate.parameter_count:
            return None
        step, *others = gate.action(*angles)
        if others or (*step.controls, step.target) != tuple(range(gate.width)):
            return None
        self._heads[head] = gate.name, gate.width, step.matrix
        return self._heads[head]

    def _learn_qubit(self, text: str) -> bool:
        if isinstance(qubits := self._wires(text, True), Single):
            self._qubits[text] = (qubits[0],)
        return text in self._qubits

    def plain_other(self, statement: str) -> Instruction | None:
        """A reset or measurement of one qubit, or a plain gate under an `if` in any layout."""
        text, instruction = statement.strip(), None
        if self._builder.definition:
            return None
        if match := _IF.fullmatch(text):
            condition, gate = self._condition(match), self.plain_gate(match[3] or match[4] or "")
            if condition and gate and not gate.guards:
                instruction = gate._replace(guards=((condition, True),))
        elif match := _MEASURE_TO.fullmatch(text) or _MEASURE_FROM.fullmatch(text):
            qubits, bits = self._wires(match["qubits"], True), self._wires(match["bits"], False)
            if qubits and bits and len(qubits) == len(bits) == 1:
                self._builder.bit_values[bits[0]] = None
                instruction = Instruction(MEASURE, (qubits[0],), (), bits[0])
        elif (match := _RESET.fullmatch(text)) and isinstance(qubits := self._wires(match[1], True), Single):
            instruction = Instruction(RESET, (qubits[0],), ())
        if instruction:
            self.known[statement] = instruction
        return instruction

    def read(self, statement: str) -> bool:
        """Whether the statement was simple, and is now carried out."""
        builder, text = self._builder, statement.strip()
        call = _CALL.fullmatch(text)
        if call and call[1] in builder.gates:
            return self._gate(*call.groups())
        if call and call[1] == BARRIER and call[2] is None and (operands := self._operands(call[3])):
            builder.barrier(operands)
            return True
        if builder.definition:
            return False
        if (match := _RESET.fullmatch(text)) and (qubits := self._wires(match[1], True)):
            builder.reset(qubits)
            return True
        if match := _MEASURE_TO.fullmatch(text) or _MEASURE_FROM.fullmatch(text):
            qubits, bits = self._wires(match["qubits"], True), self._wires(match["bits"], False)
            if qubits and bits:
                builder.measure(qubits, bits)
            return bool(qubits and bits)
        if match := _IF.fullmatch(text):
            condition, call = self._condition(match), _CALL.fullmatch((match[3] or match[4] or "").strip())
            if not condition or not call or call[1] not in builder.gates:
                return False
            with builder.guarded(condition):
                return self._gate(*call.groups())
        return self._declaration(text)

    def _gate(self, name: str, argument_text: str | None, operand_text: str) -> bool:
        builder = self._builder
        if (operands := self._operands(operand_text)) is None:
            return False
        angles = _plain_angles(argument_text, builder.version) if argument_text else ()
        arguments = self._parse_arguments(argument_text or "") if angles is None else angles
        if arguments is not None:
            builder.apply(Call(builder.gates[name], arguments), operands)
        return arguments is not None

    def _condition(self, match: re.Match[str]) -> Condition | None:
        bits = self._wires(match[1], False)
        if not bits or len(bits) > _WIDEST_TEST:
            return None
        return _comparison(tuple(bits), None if match[2] is None else int(match[2]))

    def _declaration(self, text: str) -> bool:
        if match := _OLD_REGISTER.fullmatch(text):
            keyword, name, size = match.groups()
        elif match := _NEW_REGISTER.fullmatch(text):
            keyword, size, name = match.groups()
        else:
            return False
        if not name.isascii() or _KEYWORD[self._builder.version].fullmatch(name):
            return False
        self._builder.declare_register(name, int(size) if size else None, quantum=keyword[0] == "q")
        return True

    def _operands(self, text: str) -> list[Sequence[int]] | None:
        found = [self._wires(part, True) for part in text.split(",")]
        return None if None in found else [qubits for qubits in found if qubits is not None]

    def _wires(self, text: str, quantum: bool) -> Sequence[int] | None:
        match = _OPERAND.fullmatch(text)
        wires = self._builder.scope.get(match[1]) if match else None
        if not match or not isinstance(wires, Wires) or wires.quantum != quantum or wires.kind:
            return None
        if match[2] is None:
            return wires.indices
        index = int(match[2])
        return Single((wires.indices[index],)) if index < len(wires.indices) else None


@lru_cache(maxsize=1 << 12)
def _comparison(bits: tuple[int, ...], value: int | None) -> Condition:
    """That the bits hold the value, or with None that they are not all 0."""

    def holds(bit_values: Mapping[int, int]) -> bool:
        word = sum(bit_values.get(bit, 0) << place for place, bit in enumerate(bits))
        return word != 0 if value is None else word == value

    return Condition(bits, holds)


def _plain_angles(text: str, version: int) -> tuple[float, ...] | None:
    """The values of a list such as `-3*pi/8, 0.25`."""
    if _DECIMAL.fullmatch(text):
        return (float(text),)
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
