"""The slow path: carries out statements that the reference parser has read."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from openqasm3 import ast

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.errors import InputError, QasmgenWarning, quoted
from qasmgen.progress import report_progress
from qasmgen.reader.bounds import MAX_DECLARED, check_depth, check_gate_count
from qasmgen.reader.builder import Builder, Parameter, Symbol, Variable, Wires
from qasmgen.reader.expressions import Evaluator, split_indices, unsupported
from qasmgen.reader.gates import Angles, Argument, Call
from qasmgen.reader.library import GLOBAL_PHASE
from qasmgen.reader.modifiers import Controls
from qasmgen.reader.program import Condition
from qasmgen.reader.source import Source
from qasmgen.reader.syntax import ParseError, descendants, parse_statements
from qasmgen.reader.values import Number, ScalarType, Word, as_integer, as_real

_Jump = ast.BreakStatement | ast.ContinueStatement | None

_ALLOWED_IN_GATES = (
    ast.QuantumGate,
    ast.QuantumPhase,
    ast.QuantumBarrier,
    ast.ForInLoop,
    ast.BranchingStatement,
    ast.BreakStatement,
    ast.ContinueStatement,
)


class Interpreter:
    def __init__(self, builder: Builder, source: Source) -> None:
        self._builder = builder
        self._source = source
        self._depth = 0
        self._warned = False

    def read(self, statement: str) -> None:
        try:
            nodes = parse_statements(statement.strip(), self._builder.version)
        except ParseError as error:
            self._source.lines_in = error.line - 1
            raise
        for node in nodes:
            self._run(node)
        self._source.lines_in = 0

    def parse_arguments(self, text: str) -> tuple[Argument, ...] | None:
        """The text between a gate's brackets. Taken by itself, it is parsed once for many lines."""
        try:
            nodes = parse_statements(f"g({text}) q;", self._builder.version)
        except ParseError:
            return None
        if len(nodes) != 1 or not isinstance(nodes[0], ast.QuantumGate):
            return None
        return tuple(map(self._argument, nodes[0].arguments))

    def _evaluator(self) -> Evaluator:
        return Evaluator(self._builder.scope, self._builder.version, self._builder.bit_values)

    def _run(self, node: ast.Statement | ast.Pragma) -> _Jump:
        builder, evaluator = self._builder, self._evaluator()
        if node.span:
            self._source.lines_in = node.span.start_line - 1
        if isinstance(node, ast.Statement) and node.annotations:
            raise unsupported(node.annotations[0])
        if builder.definition and not isinstance(node, _ALLOWED_IN_GATES):
            raise InputError("a gate's body can only apply gates. Move this out of the definition")
        match node:
            case ast.QuantumGate() | ast.QuantumPhase():
                builder.apply(
                    self._call(node), [evaluator.register(operand, True) for operand in node.qubits]
                )
            case ast.QuantumBarrier():
                builder.barrier([evaluator.register(operand, True) for operand in node.qubits])
            case ast.QuantumReset():
                builder.reset(evaluator.register(node.qubits, True))
            case ast.QuantumMeasurementStatement():
                self._measure(node.measure, evaluator.register(node.target, False) if node.target else None)
            case ast.Include():
                builder.include(node.filename)
            case ast.QubitDeclaration():
                builder.declare_register(node.qubit.name, self._size(node.size), quantum=True)
            case ast.ClassicalDeclaration() | ast.ConstantDeclaration():
                constant = isinstance(node, ast.ConstantDeclaration)
                self._declare(node.identifier.name, node.type, node.init_expression, constant)
            case ast.IODeclaration() if node.io_identifier.name == "output":
                self._declare(node.identifier.name, node.type, None, constant=False)
            case ast.AliasStatement():
                builder.declare(node.target.name, evaluator.wires(node.value))
            case ast.ClassicalAssignment():
                self._assign(node)
            case ast.ForInLoop():
                self._loop(node)
            case ast.BranchingStatement():
                return self._branch(node)
            case ast.CompoundStatement():
                return self._block(node.statements)
            case ast.Box() if node.duration is None:
                return self._block(node.body)
            case ast.BreakStatement() | ast.ContinueStatement():
                return node
            case ast.ExpressionStatement():
                raise InputError(
                    "this statement does nothing that is supported. If it is a gate, give it qubits"
                )
            case _:
                raise unsupported(node)
        return None

    def _block(self, nodes: Sequence[ast.Statement], symbols: dict[str, Symbol] | None = None) -> _Jump:
        builder, jump = self._builder, None
        self._depth += 1
        check_depth(self._depth)
        builder.scope = builder.scope.new_child(symbols)
        for node in nodes:
            if jump := self._run(node):
                break
        builder.scope = builder.scope.parents
        self._depth -= 1
        return jump

    def _call(self, node: ast.QuantumGate | ast.QuantumPhase) -> Call:
        controls: list[Controls] = []
        exponents: list[Argument] = []
        for modifier in node.modifiers:
            kind, argument = modifier.modifier.name, modifier.argument
            if kind in ("inv", "pow"):
                exponents.insert(0, self._argument(argument) if argument else -1.0)
                continue
            count = self._evaluator().integer(argument, "a number of controls") if argument else 1
            if not 1 <= count <= MAX_DECLARED:
                raise InputError(f"a gate cannot have {brief_number(count)} controls")
            controls.append(Controls(count, kind == "negctrl"))
        if isinstance(node, ast.QuantumPhase):
            name, arguments = GLOBAL_PHASE, [node.argument]
        elif node.duration:
            raise InputError("a gate's duration is not supported. Remove it")
        else:
            name, arguments = node.name.name, node.arguments
        gate = self._builder.gate(name)
        return Call(gate, tuple(map(self._argument, arguments)), tuple(controls), tuple(exponents))

    def _argument(self, node: ast.Expression) -> Argument:
        if self._builder.definition:
            symbols = self._symbols_in(node)
            if any(isinstance(symbol, Parameter) for symbol in symbols.values()):

                def evaluate(parameters: Angles) -> float:
                    return self._real(Evaluator(symbols, self._builder.version, {}, parameters), node)

                return evaluate
        return self._real(self._evaluator(), node)

    def _symbols_in(self, node: ast.QASMNode) -> dict[str, Symbol]:
        """What the expression's names mean now, to evaluate it later."""
        scope = self._builder.scope
        names = {part.name for part in descendants(node) if isinstance(part, ast.Identifier)}
        return {name: scope[name] for name in names if name in scope}

    def _real(self, evaluator: Evaluator, node: ast.QASMNode) -> float:
        value = as_real(evaluator.known(node))
        if evaluator.truncated and not self._warned:
            self._warned = True
            advice = "OpenQASM 3 divides integers without a remainder, so 1/2 is 0. For a half, write 1.0/2"
            warnings.warn(self._source.message(advice), QasmgenWarning, stacklevel=1)
        return value

    def _converted(self, kind: ScalarType, node: ast.QASMNode) -> Number:
        evaluator = self._evaluator()
        return kind.convert(
            self._real(evaluator, node) if kind.name in ("float", "angle") else evaluator.known(node)
        )

    def _size(self, node: ast.Expression | None) -> int:
        return self._evaluator().integer(node, "a size") if node else 1

    def _measure(self, node: ast.QASMNode, bits: Sequence[int] | None) -> None:
        if not isinstance(node, ast.QuantumMeasurement):
            raise unsupported(node)
        self._builder.measure(self._evaluator().register(node.qubit, True), bits)

    def _declare(
        self, name: str, type_node: ast.QASMNode, start: ast.QASMNode | None, constant: bool
    ) -> None:
        builder = self._builder
        if isinstance(type_node, ast.BitType) and not constant:
            bits = builder.declare_register(name, self._size(type_node.size), quantum=False)
            if isinstance(start, ast.QuantumMeasurement):
                self._measure(start, bits)
            elif start:
                self._store(bits, self._evaluator().known(start))
        else:
            kind = self._evaluator().scalar_type(type_node)
            value = self._converted(kind, start) if start else kind.convert(0)
            builder.declare(name, Variable(kind, value, constant))

    def _store(self, bits: Sequence[int], value: Number) -> None:
        if isinstance(value, Word) and value.width != len(bits):
            raise InputError(
                f"a value of width {value.width} does not fit a width of {len(bits)}. Make them match"
            )
        self._builder.store(bits, as_integer(value, "the value of a bit register"))

    def _assign(self, node: ast.ClassicalAssignment) -> None:
        builder, evaluator = self._builder, self._evaluator()
        name, indices = split_indices(node.lvalue)
        symbol = evaluator.symbol(name)
        expression = node.rvalue
        if operator := node.op.name[:-1]:
            if operator not in ast.BinaryOperator.__members__:
                raise InputError(
                    f"the operator {node.op.name} is not supported. Write the assignment in full"
                )
            target: ast.Expression = ast.Identifier(name)
            for index in indices:
                target = ast.IndexExpression(target, index)
            expression = ast.BinaryExpression(ast.BinaryOperator[operator], target, expression)
        if isinstance(symbol, Wires):
            self._store(evaluator.register(node.lvalue, False), evaluator.known(expression))
            return
        if not isinstance(symbol, Variable) or symbol.constant:
            raise InputError(f"{quoted(name)} is a constant, so it cannot be assigned")
        if builder.guards:
            raise InputError("a variable cannot change under an `if` on measured bits. Move this out of it")
        if indices:
            whole = as_integer(symbol.value, "a number that is indexed")
            digits = evaluator.integer(expression, "the value of a bit")
            for place, position in enumerate(evaluator.bit_positions(symbol, indices, name)):
                whole = whole & ~(1 << position) | (digits >> place & 1) << position
            value = symbol.kind.convert(whole)
        else:
            value = self._converted(symbol.kind, expression)
        next(names for names in builder.scope.maps if name in names)[name] = replace(symbol, value=value)

    def _loop(self, node: ast.ForInLoop) -> None:
        builder, evaluator = self._builder, self._evaluator()
        kind, values = evaluator.scalar_type(node.type), evaluator.loop_values(node.set_declaration)
        repeats = builder.repeats
        builder.repeats *= max(1, len(values))
        check_gate_count(builder.repeats * max(1, len(node.block)))
        for done, value in enumerate(values):
            if repeats == 1 and done % 256 == 255:
                report_progress("Unrolling a loop", done, len(values))
            jump = self._block(node.block, {node.identifier.name: Variable(kind, kind.convert(value))})
            if isinstance(jump, ast.BreakStatement):
                break
        builder.repeats = repeats

    def _branch(self, node: ast.BranchingStatement) -> _Jump:
        evaluator = self._evaluator()
        holds = evaluator.value(node.condition)
        if not evaluator.measured_reads:
            return self._block(node.if_block if holds else node.else_block)
        condition = self._condition(node.condition, tuple(sorted(evaluator.bits_read)))
        for answer, block in ((True, node.if_block), (False, node.else_block)):
            with self._guarded(condition, answer):
                if self._block(block):
                    raise InputError("a loop cannot be left under an `if` on measured bits. Guard its gates")
        return None

    def _condition(self, node: ast.Expression, bits: tuple[int, ...]) -> Condition:
        symbols, version, source = self._symbols_in(node), self._builder.version, self._source
        at = (source.offset, source.lines_in)

        def holds(bit_values: Mapping[int, int]) -> bool:
            try:
                return bool(Evaluator(symbols, version, bit_values).value(node))
            except InputError as error:
                raise InputError(source.message(error, at)) from None

        return Condition(bits, holds, is_kept=True)

    @contextmanager
    def _guarded(self, condition: Condition, answer: bool) -> Iterator[None]:
        outer = self._builder.guards
        self._builder.guards = (*outer, (condition, answer))
        yield
        self._builder.guards = outer
