"""Declares and assigns classical values. One that depends on a measurement comes to live in scratch bits."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from openqasm3 import ast

from qasmgen.errors import InputError, QasmgenWarning, quoted
from qasmgen.reader.bounds import CALL_WORK, STATEMENT_WORK
from qasmgen.reader.builder import Builder
from qasmgen.reader.expressions import Evaluator, bits_type, split_indices, unsupported
from qasmgen.reader.program import Condition
from qasmgen.reader.symbols import Duration, Symbol, Variable, Wires
from qasmgen.reader.values import Number, ScalarType, as_integer


class Memory:
    def __init__(self, builder: Builder, new_evaluator: Callable[[], Evaluator]) -> None:
        self._builder = builder
        self._new_evaluator = new_evaluator
        self._warned = False

    def declare(self, name: str, kind: ast.QASMNode, start: ast.QASMNode | None, constant: bool) -> None:
        builder, evaluator = self._builder, self._new_evaluator()
        if isinstance(kind, ast.DurationType | ast.StretchType):
            builder.declare(name, Duration())
        elif isinstance(kind, ast.BitType) and not constant and builder.at_top_level:
            size = evaluator.integer(kind.size, "a size") if kind.size else None
            bits = builder.declare_register(name, size, quantum=False)
            if start:
                self._fill(bits, bits_type(bits), start)
        elif constant and start:
            scalar = evaluator.scalar_type(kind)
            builder.declare(name, Variable(scalar, scalar.convert(evaluator.known(start)), constant=True))
            self._check_division(evaluator, scalar)
        else:
            builder.declare(name, self.holding(name, evaluator.scalar_type(kind), start))

    def holding(self, name: str, kind: ScalarType, node: ast.QASMNode | None) -> Variable | Wires:
        """A new variable with the value of the expression, or of the measurement."""
        evaluator = self._new_evaluator()
        if isinstance(node, ast.QuantumMeasurement):
            wires = self._scratch(name, kind)
            self.measure(node, wires.indices)
            return wires
        value = kind.convert(evaluator.value(node) if node else 0)
        self._check_division(evaluator, kind)
        if node and evaluator.measured_reads:
            wires = self._scratch(name, kind)
            self._copy(wires.indices, kind.convert, evaluator, node)
            return wires
        return Variable(kind, value, guards=self._builder.guards)

    def assign(self, node: ast.ClassicalAssignment) -> None:
        builder, evaluator = self._builder, self._new_evaluator()
        name, indices = split_indices(node.lvalue)
        symbol, expression = evaluator.symbol(name), _in_full(node)
        if isinstance(symbol, Duration):
            return
        if isinstance(symbol, Variable) and not symbol.constant and symbol.guards == builder.guards:
            positions = evaluator.bit_positions(symbol, indices, name) if indices else ()
            part = self.holding(name, bits_type(positions) if indices else symbol.kind, expression)
            if isinstance(part, Variable):
                value = _with_bits(symbol, positions, int(part.value)) if indices else part.value
                self._rebind(name, replace(symbol, value=value))
                return
            self._copy_bits(part.indices, self.bits_of(node.lvalue))
        else:
            bits = self.bits_of(node.lvalue)
            kind = getattr(evaluator.symbol(name), "kind", None)
            self._fill(bits, kind if kind and not indices else bits_type(bits), expression)

    def measure(self, node: ast.QASMNode, bits: Sequence[int] | None) -> None:
        if not isinstance(node, ast.QuantumMeasurement):
            raise unsupported(node)
        self._builder.measure(self._new_evaluator().register(node.qubit, True), bits)

    def bits_of(self, target: ast.QASMNode) -> Sequence[int]:
        """The bits that an assignment writes. A variable is moved into bits first."""
        builder, evaluator, name = self._builder, self._new_evaluator(), split_indices(target)[0]
        if isinstance(symbol := evaluator.symbol(name), Variable):
            if symbol.constant:
                raise InputError(f"{quoted(name)} is a constant, so it cannot be assigned")
            wires = self._scratch(name, symbol.kind)
            inner, builder.guards = builder.guards, symbol.guards
            builder.store(wires.indices, int(symbol.value))
            builder.guards = inner
            self._rebind(name, wires)
        return evaluator.register(target, False)

    def condition(
        self, evaluator: Evaluator, node: ast.QASMNode, test: Callable[[Number], object], is_kept: bool
    ) -> Condition:
        """The test of an expression that the evaluator has just been through."""
        self._builder.budget.spend(4 * STATEMENT_WORK)
        later, place = evaluator.later(node), self._builder.place

        def holds(bit_values: Mapping[int, int]) -> bool:
            try:
                return bool(test(later(bit_values, ()).value(node)))
            except InputError as error:
                raise InputError(place.message(error)) from None

        return Condition(tuple(sorted(evaluator.bits_read)), holds, is_kept)

    def warn_of_division(self, evaluator: Evaluator) -> None:
        if evaluator.truncated and not self._warned:
            self._warned = True
            advice = "OpenQASM 3 divides integers without a remainder, so 1/2 is 0. For a half, write 1.0/2"
            warnings.warn(self._builder.place.message(advice), QasmgenWarning, stacklevel=1)

    def _check_division(self, evaluator: Evaluator, kind: ScalarType) -> None:
        if kind.name in ("float", "angle"):
            self.warn_of_division(evaluator)

    def _scratch(self, name: str, kind: ScalarType) -> Wires:
        if kind.name == "float":
            raise InputError(
                f"the float {quoted(name)} cannot depend on a measurement. Guard gates with `if`"
            )
        return Wires(False, self._builder.scratch_bits(name, kind.bits), kind)

    def _rebind(self, name: str, symbol: Symbol) -> None:
        next(names for names in self._builder.scope.maps if name in names)[name] = symbol

    def _fill(self, bits: Sequence[int], kind: ScalarType, node: ast.QASMNode) -> None:
        if isinstance(node, ast.QuantumMeasurement):
            self.measure(node, bits)
            return
        builder, evaluator = self._builder, self._new_evaluator()
        # OpenQASM 2 has assignments only from pytket, whose registers wrap.
        convert = kind.convert if builder.version == 3 else lambda value: as_integer(value, "the value")
        value = evaluator.value(node)
        if not evaluator.measured_reads:
            builder.store(bits, int(convert(value)))
        elif evaluator.bits_read.isdisjoint(bits):
            self._copy(bits, convert, evaluator, node)
        else:
            spare = builder.scratch_bits("value", len(bits))
            self._copy(spare, convert, evaluator, node)
            self._copy_bits(spare, bits)

    def _copy(
        self,
        bits: Sequence[int],
        convert: Callable[[Number], Number],
        evaluator: Evaluator,
        node: ast.QASMNode,
    ) -> None:
        """Sets each bit under an `if` on the measured bits that the expression reads."""
        self._builder.budget.foresee(len(bits) * (CALL_WORK + len(evaluator.bits_read)))
        for position, bit in enumerate(bits):

            def digit(value: Number, position: int = position) -> int:
                return int(convert(value)) >> position & 1

            self._set_if(bit, self.condition(evaluator, node, digit, is_kept=False))

    def _copy_bits(self, sources: Sequence[int], bits: Sequence[int]) -> None:
        for source, bit in zip(sources, bits, strict=True):
            self._set_if(bit, _is_set(source))

    def _set_if(self, bit: int, condition: Condition) -> None:
        self._builder.store([bit], 0)
        with self._builder.guarded(condition):
            self._builder.store([bit], 1)


def _is_set(bit: int) -> Condition:
    return Condition((bit,), lambda bit_values: bool(bit_values.get(bit)))


def _in_full(node: ast.ClassicalAssignment) -> ast.QASMNode:
    """The value that is assigned: `a + b` for `a += b`."""
    if not (operator := node.op.name[:-1]):
        return node.rvalue
    if operator not in ast.BinaryOperator.__members__:
        raise InputError(f"the operator {node.op.name} is not supported. Write the assignment in full")
    name, indices = split_indices(node.lvalue)
    target: ast.Expression = ast.Identifier(name)
    for index in indices:
        target = ast.IndexExpression(target, index)
    return ast.BinaryExpression(ast.BinaryOperator[operator], target, node.rvalue)


def _with_bits(variable: Variable, positions: Sequence[int], digits: int) -> Number:
    whole = int(variable.value)
    for place, position in enumerate(positions):
        whole = whole & ~(1 << position) | (digits >> place & 1) << position
    return variable.kind.of_pattern(whole)
