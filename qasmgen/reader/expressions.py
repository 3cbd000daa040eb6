"""The values of parsed expressions, and the wires that parsed operands name."""

import re
from collections.abc import Mapping, Sequence

from openqasm3 import ast

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.limits import MAX_NUMBER_BITS
from qasmgen.reader.bounds import check_gate_count
from qasmgen.reader.builder import Parameter, Symbol, Variable, Wires
from qasmgen.reader.gates import Angles
from qasmgen.reader.values import (
    FUNCTIONS,
    Number,
    ScalarType,
    Word,
    as_integer,
    bounded,
    computed,
    divide_integers,
    operate,
)

_SCALAR_TYPES = {
    ast.BoolType: ScalarType("bool"),
    ast.BitType: ScalarType("bit", 1),
    ast.IntType: ScalarType("int"),
    ast.UintType: ScalarType("uint"),
    ast.FloatType: ScalarType("float"),
    ast.AngleType: ScalarType("angle"),
}

_CONSTRUCT_NAMES = {
    "SubroutineDefinition": "a subroutine (def)",
    "IODeclaration": "an input variable",
    "QuantumCallExpression": "a calibrated measurement",
    "SizeOf": "sizeof",
    "DurationOf": "durationof",
}


def unsupported(node: ast.QASMNode) -> InputError:
    kind = type(node).__name__
    words = re.sub(r"(?<=.)(?=[A-Z])", " ", kind).lower()
    construct = _CONSTRUCT_NAMES.get(kind, f"{'an' if words[0] in 'aeiou' else 'a'} {words}")
    return InputError(f"{construct} is not supported here. Remove it, or write it out as gates")


class Evaluator:
    """Evaluates in one scope, and notes what it met on the way."""

    def __init__(
        self,
        scope: Mapping[str, Symbol],
        version: int,
        bit_values: Mapping[int, int | None],
        parameters: Angles = (),
    ) -> None:
        self._scope = scope
        self._version = version
        self._bit_values = bit_values
        self._parameters = parameters
        self.bits_read: set[int] = set()
        self.measured_reads = 0  # each of which was taken to be 0
        self.truncated = False  # a division of integers lost its remainder

    def known(self, node: ast.QASMNode) -> Number:
        """The value, which must not depend on a measurement."""
        before = self.measured_reads
        value = self.value(node)
        if self.measured_reads > before:
            raise InputError("a measured bit can only be tested by `if`. Rewrite this as an `if`")
        return value

    def integer(self, node: ast.QASMNode, what: str) -> int:
        return as_integer(self.known(node), what)

    def value(self, node: ast.QASMNode) -> Number:
        match node:
            case ast.BitstringLiteral():
                return Word(node.value, node.width)
            case ast.IntegerLiteral() | ast.FloatLiteral() | ast.BooleanLiteral():
                return bounded(node.value)
            case ast.Identifier() | ast.IndexExpression() | ast.IndexedIdentifier():
                return self._read(node)
            case ast.UnaryExpression():
                return _unary(node.op.name, self.value(node.expression))
            case ast.BinaryExpression():
                left = self.value(node.lhs)
                if not self.measured_reads and node.op.name == ("||" if left else "&&"):
                    return bool(left)
                return self.combine(node.op.name, left, self.value(node.rhs))
            case ast.Cast():
                return self.scalar_type(node.type).convert(self.value(node.argument))
            case ast.FunctionCall():
                if (name := node.name.name) not in FUNCTIONS:
                    raise InputError(f"there is no function {quoted(name)}. {suggestion(name, FUNCTIONS)}")
                return computed(name, FUNCTIONS[name], *map(self.value, node.arguments))
        raise unsupported(node)

    def combine(self, symbol: str, left: Number, right: Number) -> Number:
        if symbol == "/" and self._version == 3 and isinstance(left, int) and isinstance(right, int):
            quotient = computed(symbol, divide_integers, left, right)
            self.truncated |= quotient * right != left
            return quotient
        return operate(symbol, left, right)

    def scalar_type(self, node: ast.QASMNode) -> ScalarType:
        if type(node) not in _SCALAR_TYPES:
            raise unsupported(node)
        kind = _SCALAR_TYPES[type(node)]
        if (size := getattr(node, "size", None)) is None:
            return kind
        width = self.integer(size, "a width")
        if not 1 <= width <= MAX_NUMBER_BITS:
            raise InputError(f"a width must be 1 to {MAX_NUMBER_BITS:,}, not {brief_number(width)}")
        return ScalarType(kind.name, width)

    def symbol(self, name: str) -> Symbol:
        if name not in self._scope:
            raise InputError(f"{quoted(name)} is not declared here. {suggestion(name, self._scope)}")
        return self._scope[name]

    def wires(self, node: ast.QASMNode) -> Wires:
        if isinstance(node, ast.Concatenation):
            left, right = self.wires(node.lhs), self.wires(node.rhs)
            joined = (*left.indices, *right.indices)
            if left.quantum != right.quantum or len(set(joined)) < len(joined):
                raise InputError("++ joins registers of one kind that do not overlap")
            return Wires(left.quantum, joined)
        name, indices = split_indices(node)
        symbol = self.symbol(name)
        if not isinstance(symbol, Wires):
            raise InputError(f"{quoted(name)} is a number, where a register is needed")
        return Wires(symbol.quantum, self.select(symbol.indices, indices, name))

    def register(self, node: ast.QASMNode, quantum: bool) -> Sequence[int]:
        wires = self.wires(node)
        if wires.quantum != quantum:
            found, needed = ("bits", "qubits") if quantum else ("qubits", "bits")
            raise InputError(f"{quoted(split_indices(node)[0])} holds {found}, where {needed} are needed")
        return wires.indices

    def select(self, items: Sequence[int], indices: Sequence[ast.IndexElement], name: str) -> Sequence[int]:
        for index in indices:
            if isinstance(index, ast.DiscreteSet):
                items = [items[self._position(value, len(items), name)] for value in index.values]
            elif len(index) != 1:
                raise InputError(f"{quoted(name)} takes one index. Write a set as [{{0, 2}}]")
            elif isinstance(span := index[0], ast.RangeDefinition):
                step = self._step(span)
                first, last = (0, len(items) - 1) if step > 0 else (len(items) - 1, 0)
                first = self._position(span.start, len(items), name) if span.start else first
                last = self._position(span.end, len(items), name) if span.end else last
                items = [items[position] for position in _inclusive(first, last, step)]
                if not items:
                    raise InputError(f"this slice of {quoted(name)} is empty. Check its ends and its step")
            else:
                items = (items[self._position(span, len(items), name)],)
        return items

    def loop_values(self, node: ast.QASMNode) -> Sequence[Number]:
        if isinstance(node, ast.DiscreteSet):
            return [self.known(value) for value in node.values]
        if not isinstance(node, ast.RangeDefinition):
            word = self.known(node)
            if not isinstance(word, Word):
                raise InputError("a loop runs over a range, a set or a bit register")
            return [word >> position & 1 for position in range(word.width)]
        if node.start is None or node.end is None:
            raise InputError("a loop's range needs both ends, as in [0:3]")
        first, last = (self.integer(end, "the end of a range") for end in (node.start, node.end))
        step = self._step(node)
        check_gate_count((last - first) // step)
        return _inclusive(first, last, step)

    def _step(self, span: ast.RangeDefinition) -> int:
        step = self.integer(span.step, "a step") if span.step else 1
        if step == 0:
            raise InputError("a range cannot have the step 0")
        return step

    def _position(self, node: ast.QASMNode, size: int, name: str) -> int:
        index = self.integer(node, "an index")
        if not -size <= index < size:
            raise InputError(f"{quoted(name)} has no index {brief_number(index)}. Use 0 to {size - 1}")
        return index % size

    def _read(self, node: ast.QASMNode) -> Number:
        name, indices = split_indices(node)
        symbol = self.symbol(name)
        if isinstance(symbol, Wires):
            bits = self.register(node, quantum=False)
            digits = [self._bit_values.get(bit, 0) for bit in bits]
            self.bits_read.update(bits)
            self.measured_reads += None in digits
            return _word(digits)
        if isinstance(symbol, Parameter):
            if indices or not self._parameters:
                raise InputError(f"the parameter {quoted(name)} can only be used in an angle or an exponent")
            return self._parameters[symbol.position]
        if not indices:
            return symbol.value
        whole = as_integer(symbol.value, "a number that is indexed")
        return _word([whole >> position & 1 for position in self.bit_positions(symbol, indices, name)])

    def bit_positions(
        self, variable: Variable, indices: Sequence[ast.IndexElement], name: str
    ) -> Sequence[int]:
        return self.select(range(variable.kind.width or 64), indices, name)


def split_indices(node: ast.QASMNode) -> tuple[str, list[ast.IndexElement]]:
    match node:
        case ast.Identifier():
            return node.name, []
        case ast.IndexedIdentifier():
            return node.name.name, node.indices
        case ast.IndexExpression():
            name, indices = split_indices(node.collection)
            return name, [*indices, node.index]
    raise InputError("a name is needed here, not an expression")


def _unary(symbol: str, value: Number) -> Number:
    if symbol == "-":
        return -value
    if symbol == "!" or isinstance(value, bool):
        return not value
    flipped = ~as_integer(value, "the operand of ~")
    return Word(flipped, value.width) if isinstance(value, Word) else flipped


def _word(digits: Sequence[int | None]) -> Word:
    """Lowest first."""
    return Word(int("".join("1" if digit else "0" for digit in reversed(digits)), 2), len(digits))


def _inclusive(first: int, last: int, step: int) -> range:
    return range(first, last + (1 if step > 0 else -1), step)
