"""The values of parsed expressions, and the wires that parsed operands name."""

import re
from collections.abc import Callable, Mapping, Sequence

from openqasm3 import ast

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.limits import MAX_NUMBER_BITS
from qasmgen.reader.bounds import TERM_WORK, Budget
from qasmgen.reader.gates import Angles
from qasmgen.reader.operators import FUNCTIONS, NoValueError, call_function, negate, operate
from qasmgen.reader.symbols import Duration, Parameter, Single, Symbol, Variable, Wires
from qasmgen.reader.syntax import descendants
from qasmgen.reader.values import (
    FLOAT_FORMATS,
    Number,
    ScalarType,
    Word,
    as_integer,
    as_real,
    bounded,
    is_angle,
)

_SCALAR_TYPES = {
    ast.BoolType: ScalarType("bool"),
    ast.BitType: ScalarType("bit"),
    ast.IntType: ScalarType("int"),
    ast.UintType: ScalarType("uint"),
    ast.FloatType: ScalarType("float"),
    ast.AngleType: ScalarType("angle"),
}

_CONSTRUCT_NAMES = {
    "ExternDeclaration": "an extern function",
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
        budget: Budget,
        parameters: Angles = (),
        call: Callable[[ast.FunctionCall], Symbol | None] = lambda _: None,
    ) -> None:
        """`call` runs a subroutine and gives its result, or gives None if there is none of that name."""
        self._scope = scope
        self._version = version
        self._bit_values = bit_values
        self._budget = budget
        self._parameters = parameters
        self._call = call
        self._results: dict[int, Symbol] = {}  # of the subroutines, by the identity of the call
        self._may_be_skipped = False  # by && or ||, depending on a measurement
        self.bits_read: set[int] = set()
        self.measured_reads = 0  # each of which was taken to be 0
        self.truncated = False  # a division of integers lost its remainder

    def later(self, node: ast.QASMNode) -> Callable[[Mapping[int, int], Angles], "Evaluator"]:
        """Keeps what the expression's names mean now, to evaluate it with other bits or parameters."""
        names = {part.name for part in descendants(node) if isinstance(part, ast.Identifier)}
        symbols = {name: self._scope[name] for name in names if name in self._scope}

        def evaluator(bit_values: Mapping[int, int], parameters: Angles) -> Evaluator:
            budget = self._budget if parameters else Budget()
            return Evaluator(
                symbols,
                self._version,
                bit_values,
                budget,
                parameters,
                lambda call: self._results.get(id(call)),
            )

        return evaluator

    def known(self, node: ast.QASMNode) -> Number:
        """The value, which must not depend on a measurement."""
        before = self.measured_reads
        value = self.value(node)
        if self.measured_reads > before:
            raise InputError(
                "a measured bit can only be assigned, or tested by `if`. Rewrite this as an `if`"
            )
        return value

    def integer(self, node: ast.QASMNode, what: str) -> int:
        return as_integer(self.known(node), what)

    def value(self, node: ast.QASMNode) -> Number:
        self._budget.spend(TERM_WORK)
        try:
            return self._value(node)
        except NoValueError:
            if self.measured_reads:  # they may never hold the 0 that stands in for them
                return 0
            raise

    def _value(self, node: ast.QASMNode) -> Number:
        match node:
            case ast.BitstringLiteral():
                return Word(node.value, ScalarType("bit", node.width))
            case ast.IntegerLiteral() | ast.FloatLiteral() | ast.BooleanLiteral():
                return bounded(node.value)
            case ast.Identifier() | ast.IndexExpression() | ast.IndexedIdentifier():
                name, indices = split_indices(node)
                return self._read(self.symbol(name), indices, name)
            case ast.UnaryExpression():
                return negate(node.op.name, self.value(node.expression))
            case ast.BinaryExpression():
                return self._binary(node)
            case ast.Cast():
                return self.scalar_type(node.type).convert(self.value(node.argument))
            case ast.FunctionCall():
                return self._function(node)
        raise unsupported(node)

    def _binary(self, node: ast.BinaryExpression) -> Number:
        symbol, before, may_be_skipped = node.op.name, self.measured_reads, self._may_be_skipped
        left = self.value(node.lhs)
        if self.measured_reads > before:
            self._may_be_skipped |= symbol in ("&&", "||")
        elif symbol == ("||" if left else "&&"):
            return bool(left)
        right = self.value(node.rhs)
        self._may_be_skipped = may_be_skipped
        if isinstance(left, int) and isinstance(right, int):
            size = max(left.bit_length(), right.bit_length(), getattr(left, "width", 0)) >> 7
            self._budget.spend(size**3 * 20 if symbol == "**" else size**2 >> 3)
            if symbol == "/" and self._version == 2 and not isinstance(left, Word):
                return operate(symbol, as_real(left), right)
            self.truncated |= symbol == "/" and not is_angle(left) and bool(right and left % right)
        return operate(symbol, left, right)

    def _function(self, node: ast.FunctionCall) -> Number:
        name = node.name.name
        if name in FUNCTIONS:
            return call_function(name, *map(self.value, node.arguments))
        if self._may_be_skipped:
            raise InputError("a call after && or || on measured bits is not supported. Nest two `if`s")
        if (result := self._call(node)) is None:
            raise InputError(f"there is no function {quoted(name)} here. {suggestion(name, FUNCTIONS)}")
        self._results[id(node)] = result
        return self._read(result, [], name)

    def scalar_type(self, node: ast.QASMNode) -> ScalarType:
        if type(node) not in _SCALAR_TYPES:
            raise unsupported(node)
        kind = _SCALAR_TYPES[type(node)]
        if (size := getattr(node, "size", None)) is None:
            return kind
        width = self.integer(size, "a width")
        if not 1 <= width <= MAX_NUMBER_BITS:
            raise InputError(f"a width must be 1 to {MAX_NUMBER_BITS:,}, not {brief_number(width)}")
        if kind.name == "float" and width not in FLOAT_FORMATS:
            raise InputError(f"float[{width}] is not supported. Use a width of 16, 32 or 64")
        return ScalarType(kind.name, width)

    def symbol(self, name: str) -> Symbol:
        if name not in self._scope:
            raise InputError(f"{quoted(name)} is not declared here. {suggestion(name, self._scope)}")
        return self._scope[name]

    def wires(self, node: ast.QASMNode) -> Wires:
        if isinstance(node, ast.Concatenation):
            left, right = self.wires(node.lhs), self.wires(node.rhs)
            self._budget.spend(len(left.indices) + len(right.indices))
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
                items = [items[position] for position in self._slice(span, len(items), name)]
            else:
                items = Single((items[self._position(span, len(items), name)],))
            self._budget.spend(len(items))
        return items

    def _slice(self, span: ast.RangeDefinition, size: int, name: str) -> range:
        """Its end may lie past the register, as long as no step lands there."""
        step = self._step(span)
        first, last = (0, size - 1) if step > 0 else (size - 1, 0)
        first = self._position(span.start, size, name) if span.start else first
        if span.end:
            last = self.integer(span.end, "an index")
            last += size if last < 0 else 0
        if not (positions := _inclusive(first, last, step)):
            raise InputError(f"this slice of {quoted(name)} is empty. Check its ends and its step")
        if not 0 <= positions[-1] < size:
            raise _no_index(name, positions[-1], size)
        return positions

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
        self._budget.foresee((last - first) // step)
        return _inclusive(first, last, step)

    def _step(self, span: ast.RangeDefinition) -> int:
        step = self.integer(span.step, "a step") if span.step else 1
        if step == 0:
            raise InputError("a range cannot have the step 0")
        return step

    def _position(self, node: ast.QASMNode, size: int, name: str) -> int:
        index = self.integer(node, "an index")
        if not -size <= index < size:
            raise _no_index(name, index, size)
        return index % size

    def _read(self, symbol: Symbol, indices: Sequence[ast.IndexElement], name: str) -> Number:
        if isinstance(symbol, Wires):
            if symbol.quantum:
                raise InputError(f"{quoted(name)} holds qubits, where bits are needed")
            bits = self.select(symbol.indices, indices, name)
            self._budget.spend(len(bits))
            digits = [self._bit_values.get(bit, 0) for bit in bits]
            self.bits_read.update(bits)
            self.measured_reads += None in digits
            word = _word(digits, bits)
            return symbol.kind.of_pattern(word) if symbol.kind and not indices else word
        if isinstance(symbol, Parameter):
            if indices or not self._parameters:
                raise InputError(f"the parameter {quoted(name)} can only be used in an angle or an exponent")
            return self._parameters[symbol.position]
        if isinstance(symbol, Duration):
            raise InputError(f"{quoted(name)} is a duration, which only `delay` and `box` can use")
        if not indices:
            return symbol.value
        positions = self.bit_positions(symbol, indices, name)
        return _word([int(symbol.value) >> position & 1 for position in positions], positions)

    def bit_positions(
        self, variable: Variable, indices: Sequence[ast.IndexElement], name: str
    ) -> Sequence[int]:
        if variable.kind.name == "float":
            raise InputError(f"{quoted(name)} is a float, which cannot be indexed")
        return self.select(range(variable.kind.bits), indices, name)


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


def bits_type(bits: Sequence[int]) -> ScalarType:
    return ScalarType("bit", None if isinstance(bits, Single) else len(bits))


def _word(digits: Sequence[int | None], bits: Sequence[int]) -> Word:
    """Lowest first."""
    return Word(int("".join("1" if digit else "0" for digit in reversed(digits)) or "0", 2), bits_type(bits))


def _inclusive(first: int, last: int, step: int) -> range:
    return range(first, last + (1 if step > 0 else -1), step)


def _no_index(name: str, index: int, size: int) -> InputError:
    advice = f"Use 0 to {size - 1}" if size else "It is empty"
    return InputError(f"{quoted(name)} has no index {brief_number(index)}. {advice}")
