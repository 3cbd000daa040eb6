"""The slow path: carries out statements that the reference parser has read."""

from collections.abc import Sequence
from functools import partial, reduce

from openqasm3 import ast

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.errors import InputError, quoted
from qasmgen.progress import report_progress
from qasmgen.reader.bounds import MAX_DECLARED, STATEMENT_WORK, check_depth
from qasmgen.reader.builder import Builder
from qasmgen.reader.expressions import Evaluator, unsupported
from qasmgen.reader.gates import Argument, Call
from qasmgen.reader.library import GLOBAL_PHASE
from qasmgen.reader.memory import Memory
from qasmgen.reader.modifiers import Controls
from qasmgen.reader.names import check_names
from qasmgen.reader.operators import FUNCTIONS
from qasmgen.reader.source import Place
from qasmgen.reader.symbols import Parameter, Single, Symbol, Variable, Wires
from qasmgen.reader.syntax import ParseError, descendants, parse_statements
from qasmgen.reader.values import as_real, is_angle

_Jump = ast.BreakStatement | ast.ContinueStatement | ast.ReturnStatement | None

_GATES = (ast.QuantumGate, ast.QuantumPhase, ast.QuantumBarrier)
_QUANTUM = (*_GATES, ast.QuantumReset, ast.QuantumMeasurementStatement)
_ALLOWED_IN_GATES = (
    *_GATES,
    ast.ForInLoop,
    ast.BranchingStatement,
    ast.BreakStatement,
    ast.ContinueStatement,
)


class Interpreter:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._memory = Memory(builder, self._evaluator)
        self._subroutines: dict[str, tuple[ast.SubroutineDefinition, Place]] = {}
        self._running: ast.SubroutineDefinition | None = None
        self._result: Symbol | None = None  # of the last `return`
        self._depth = 0

    def read(self, statement: str) -> None:
        builder = self._builder
        try:
            nodes = parse_statements(statement.strip(), builder.version)
        except ParseError as error:
            builder.place = builder.place._replace(lines_in=error.line - 1)
            raise
        for node in nodes:
            self._run(node)
            if not isinstance(node, _QUANTUM):
                check_names(node, builder, (*FUNCTIONS, *self._subroutines))

    def parse_arguments(self, text: str) -> tuple[Argument, ...] | None:
        """The text between a gate's brackets. Taken by itself, it is parsed once for many lines."""
        try:
            nodes = parse_statements(f"g({text}) q;", self._builder.version)
        except ParseError:
            return None
        if len(nodes) != 1 or not isinstance(nodes[0], ast.QuantumGate):
            return None
        return tuple(map(self._angle, nodes[0].arguments))

    def _evaluator(self) -> Evaluator:
        builder = self._builder
        return Evaluator(
            builder.scope, builder.version, builder.bit_values, builder.budget, call=self._value_of
        )

    def _run(self, node: ast.Statement | ast.Pragma) -> _Jump:
        builder, memory, evaluator = self._builder, self._memory, self._evaluator()
        if node.span:
            builder.place = Place(builder.place.window, builder.place.offset, node.span.start_line - 1)
        builder.budget.spend(STATEMENT_WORK)
        if isinstance(node, ast.Statement) and node.annotations:
            raise unsupported(node.annotations[0])
        if builder.definition and not isinstance(node, _ALLOWED_IN_GATES):
            raise InputError("a gate's body can only apply gates. Move this out of the definition")
        match node:
            case ast.QuantumGate() | ast.QuantumPhase():
                builder.apply(self._call(node), [evaluator.register(each, True) for each in node.qubits])
            case ast.QuantumBarrier():
                builder.barrier([evaluator.register(each, True) for each in node.qubits])
            case ast.DelayInstruction():
                builder.delay([evaluator.register(each, True) for each in node.qubits])
            case ast.QuantumReset():
                builder.reset(evaluator.register(node.qubits, True))
            case ast.QuantumMeasurementStatement():
                memory.measure(node.measure, memory.bits_of(node.target) if node.target else None)
            case ast.QubitDeclaration():
                size = evaluator.integer(node.size, "a size") if node.size else None
                builder.declare_register(node.qubit.name, size, quantum=True)
            case ast.ClassicalDeclaration() | ast.ConstantDeclaration():
                constant = isinstance(node, ast.ConstantDeclaration)
                memory.declare(node.identifier.name, node.type, node.init_expression, constant)
            case ast.IODeclaration() if node.io_identifier.name == "output":
                memory.declare(node.identifier.name, node.type, None, constant=False)
            case ast.AliasStatement():
                builder.declare(node.target.name, evaluator.wires(node.value))
            case ast.ClassicalAssignment():
                memory.assign(node)
            case ast.SubroutineDefinition():
                if node.name.name in (*self._subroutines, *FUNCTIONS):
                    raise InputError(f"{quoted(node.name.name)} is already defined. Choose another name")
                self._subroutines[node.name.name] = node, builder.place
            case ast.ExpressionStatement(expression=ast.FunctionCall() as call) if (
                call.name.name in self._subroutines
            ):
                self._invoke(call)
            case ast.ExpressionStatement(expression=expression):
                if isinstance(expression, ast.FunctionCall) and expression.name.name not in builder.gates:
                    evaluator.value(expression)
                raise InputError(
                    "this statement does nothing that is supported. If it is a gate, give it qubits"
                )
            case _:
                return self._steer(node)
        return None

    def _steer(self, node: ast.Statement | ast.Pragma) -> _Jump:
        match node:
            case ast.ForInLoop():
                return self._for(node)
            case ast.WhileLoop():
                return self._while(node)
            case ast.BranchingStatement():
                return self._branch(node)
            case ast.SwitchStatement():
                return self._block(_as_branches(node))
            case ast.CompoundStatement():
                return self._block(node.statements)
            case ast.Box():
                return self._block(node.body)
            case ast.BreakStatement() | ast.ContinueStatement():
                return node
            case ast.ReturnStatement() if routine := self._running:
                if bool(node.expression) != bool(routine.return_type):
                    raise InputError("this `return` does not match the subroutine's type. Make them agree")
                kind = self._evaluator().scalar_type(routine.return_type) if routine.return_type else None
                self._result = (
                    self._memory.holding(routine.name.name, kind, node.expression) if kind else None
                )
                return node
        raise unsupported(node)

    def _block(self, nodes: Sequence[ast.Statement], symbols: dict[str, Symbol] | None = None) -> _Jump:
        builder, jump = self._builder, None
        self._depth += 1
        check_depth(self._depth)
        builder.budget.spend(STATEMENT_WORK // 2 + self._depth)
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
                exponents.insert(0, self._angle(argument, keeps_integers=True) if argument else -1)
                continue
            count = self._evaluator().integer(argument, "a number of controls") if argument else 1
            if not 1 <= count <= MAX_DECLARED:
                raise InputError(f"a gate cannot have {brief_number(count)} controls")
            controls.append(Controls(count, kind == "negctrl"))
        if isinstance(node, ast.QuantumPhase):
            name, arguments = GLOBAL_PHASE, [node.argument]
        else:
            name, arguments = node.name.name, node.arguments
        gate = self._builder.gate(name)
        return Call(gate, tuple(map(self._angle, arguments)), tuple(controls), tuple(exponents))

    def _angle(self, node: ast.Expression, keeps_integers: bool = False) -> Argument:
        def evaluate(evaluator: Evaluator) -> float:
            real = as_real(value := evaluator.known(node))
            self._memory.warn_of_division(evaluator)
            return int(value) if keeps_integers and isinstance(value, int) and not is_angle(value) else real

        builder = self._builder
        if builder.definition and any(
            isinstance(part, ast.Identifier) and isinstance(builder.scope.get(part.name), Parameter)
            for part in descendants(node)
        ):
            later = self._evaluator().later(node)
            return lambda parameters: evaluate(later({}, parameters))
        return evaluate(self._evaluator())

    def _for(self, node: ast.ForInLoop) -> _Jump:
        builder, budget, evaluator = self._builder, self._builder.budget, self._evaluator()
        kind, values = evaluator.scalar_type(node.type), evaluator.loop_values(node.set_declaration)
        repeats, jump = budget.repeats, None
        budget.repeats *= max(1, len(values))
        budget.foresee(STATEMENT_WORK * (1 + len(node.block)))
        for done, value in enumerate(values):
            if repeats == 1 and done % 256 == 255:
                report_progress("Unrolling a loop", done, len(values))
            budget.repeats = repeats if done else budget.repeats  # the first round tells what all will cost
            counter = Variable(kind, kind.convert(value), guards=builder.guards)
            jump = self._block(node.block, {node.identifier.name: counter})
            if isinstance(jump, ast.BreakStatement | ast.ReturnStatement):
                break
        budget.repeats = repeats
        return jump if isinstance(jump, ast.ReturnStatement) else None

    def _while(self, node: ast.WhileLoop) -> _Jump:
        place, jump = self._builder.place, None
        while not isinstance(jump, ast.BreakStatement | ast.ReturnStatement):
            self._builder.place, evaluator = place, self._evaluator()
            holds = evaluator.value(node.while_condition)
            if evaluator.measured_reads:
                raise InputError("a while loop on measured bits is not supported. Use `for` around an `if`")
            if not holds:
                break
            jump = self._block(node.block)
        return jump if isinstance(jump, ast.ReturnStatement) else None

    def _branch(self, node: ast.BranchingStatement) -> _Jump:
        """An `if` of gates on a register stays as written, even where the register's value is known."""
        evaluator, inner = self._evaluator(), (*node.if_block, *node.else_block)
        holds = evaluator.value(node.condition)
        is_quantum = all(isinstance(each, _QUANTUM) for each in inner)
        if not evaluator.measured_reads and not (evaluator.bits_read and is_quantum):
            return self._block(node.if_block if holds else node.else_block)
        writes_bits = not all(isinstance(each, (*_GATES, ast.QuantumReset)) for each in inner)
        condition = self._memory.condition(evaluator, node.condition, bool, is_kept=writes_bits)
        for answer, block in ((True, node.if_block), (False, node.else_block)):
            with self._builder.guarded(condition, answer):
                if self._block(block):
                    raise InputError(
                        "a loop or subroutine cannot be left under an `if` on measured bits. Guard its gates"
                    )
        return None

    def _value_of(self, call: ast.FunctionCall) -> Symbol | None:
        if call.name.name not in self._subroutines or self._builder.definition:
            return None
        if (result := self._invoke(call)) is None:
            raise InputError(f"{quoted(call.name.name)} returns no value. Call it in a statement of its own")
        return result

    def _invoke(self, call: ast.FunctionCall) -> Symbol | None:
        builder, (routine, place) = self._builder, self._subroutines[call.name.name]
        symbols = self._arguments(routine, call)
        outer = self._running, builder.place
        self._running, builder.place = routine, place
        with builder.isolated():
            has_returned = self._block(routine.body, symbols)
        self._running, builder.place = outer
        return self._result if has_returned else None

    def _arguments(self, routine: ast.SubroutineDefinition, call: ast.FunctionCall) -> dict[str, Symbol]:
        """Qubits are passed by reference, and all else by value."""
        if len(call.arguments) != len(routine.arguments):
            raise InputError(
                f"{routine.name.name} takes {len(routine.arguments)} arguments, not {len(call.arguments)}"
            )
        symbols: dict[str, Symbol] = {}
        passed: list[int] = []
        for formal, given in zip(routine.arguments, call.arguments, strict=True):
            name = formal.name.name
            with self._builder.isolated():
                inside = self._evaluator()
            if isinstance(formal, ast.ClassicalArgument):
                symbols[name] = self._memory.holding(name, inside.scalar_type(formal.type), given)
                continue
            qubits = self._evaluator().register(given, True)
            if len(qubits) != (size := inside.integer(formal.size, "a size") if formal.size else 1):
                raise InputError(f"the argument {quoted(name)} has the size {size}, not {len(qubits)}")
            symbols[name] = Wires(True, tuple(qubits) if formal.size else Single(qubits))
            passed += qubits
        self._builder.budget.spend(len(passed))
        if len(set(passed)) < len(passed):
            raise InputError("one subroutine is given the same qubit twice. Use different qubits")
        return symbols


def _as_branches(node: ast.SwitchStatement) -> list[ast.Statement]:
    """A `switch` as a chain of `if` and `else`."""
    target = ast.Identifier("switch")  # a keyword, so that it hides no name
    rest = node.default.statements if node.default else []
    for values, block in reversed(node.cases):
        tests = [ast.BinaryExpression(ast.BinaryOperator["=="], target, value) for value in values]
        test = reduce(partial(ast.BinaryExpression, ast.BinaryOperator["||"]), tests)
        rest = [ast.BranchingStatement(test, block.statements, rest)]
    return [ast.ClassicalDeclaration(ast.IntType(), target, node.target), *rest]
