"""Gives a qudit request its result register, as small as the paper allows."""

from dataclasses import replace
from math import ceil, floor

from qasmgen.arithmetic.grid import denominator_of_values
from qasmgen.arithmetic.numbers import brief_number
from qasmgen.arithmetic.operation import Formula, Operation, Transform
from qasmgen.arithmetic.ranges import value_range
from qasmgen.arithmetic.registers import Register
from qasmgen.errors import InputError
from qasmgen.limits import MAX_REGISTER_BITS
from qasmgen.qudits.limits import MAX_DIMENSION
from qasmgen.qudits.statement import Statement, statement_for
from qasmgen.qudits.types import QuditType, value_count
from qasmgen.request.options import Request


def qudit_operation(request: Request) -> Operation:
    """Its types are QuditTypes. Raises InputError where the options have no meaning together."""
    statement = statement_for(request)
    result, text = statement.result, statement.text
    registers = {
        name: Register(name, kind, kind, variable=statement.variables.get(name))
        for name, kind in statement.operands.items()
    }
    function: Formula | Transform = Transform(not request.no_swaps)
    notes: tuple[str, ...] = ()
    if statement.polynomial is not None:
        step = denominator_of_values(statement.polynomial, statement.operands)
        notes = _notes(request, step)
        function = Formula(statement.polynomial, "estimate" if step > 1 else "exact")
        registers[result] = _result_register(request, statement, _result_type(request, statement, function))
    if request.modulus:
        text += f" (mod {brief_number(request.modulus)})"
    return Operation(
        equation=f"{'inverse of: ' if request.inverse else ''}{result} = {text}",
        registers=tuple(registers[name] for name in sorted(registers)),
        result=result,
        function=function,
        modulus=request.modulus,
        inverse=request.inverse,
        notes=notes,
    )


def _notes(request: Request, denominator: int) -> tuple[str, ...]:
    if request.modulus and request.rounding:
        raise InputError("--modulus is for whole numbers, so --rounding has no meaning. Keep one of them.")
    if denominator == 1:
        return ()
    fault = f"Results come in steps of 1/{brief_number(denominator)}, and qudits hold whole numbers."
    advice = "use whole coefficients, as sum does, and divide afterwards"
    if request.modulus or request.rounding == "exact":
        raise InputError(f"{fault} To keep --{'modulus' if request.modulus else 'rounding exact'}, {advice}.")
    return (
        f"{fault} The circuit estimates them: the nearest value has a probability of at least 0.405. "
        f"For one certain answer, {advice}.",
    )


def _result_type(request: Request, statement: Statement, formula: Formula) -> QuditType:
    assert request.dimension
    if request.modulus:
        low, high = 0, request.modulus - 1
    else:
        lowest, highest = value_range(formula.polynomial, statement.operands)
        # A safe bound on whole values may itself not be whole.
        is_whole = formula.rounding == "exact"
        low, high = (ceil(lowest), floor(highest)) if is_whole else (floor(lowest), ceil(highest))
        if old := statement.operands.get(statement.result):
            low, high = min(low, old.lowest), max(high, old.highest)
    count = max(2, high + 1) if low >= 0 else max(-2 * low, 2 * high + 1)
    if request.digits or any(kind.bits > 1 for kind in statement.operands.values()):
        digits, held = 1, request.dimension
        while held < count:
            digits, held = digits + 1, held * request.dimension
        if digits > MAX_REGISTER_BITS:
            raise InputError(
                f"The result needs {digits:,} qudits, and the limit is {MAX_REGISTER_BITS:,}. "
                "Use smaller numbers."
            )
        if request.modulus and MAX_DIMENSION < request.modulus < held:
            raise InputError(
                f"--modulus {brief_number(request.modulus)} takes a Fourier gate over that many levels, "
                f"and the limit is {MAX_DIMENSION:,}. Use a smaller one, or a power of {request.dimension}."
            )
        return QuditType(digits, low < 0, dimension=request.dimension)
    if count > MAX_DIMENSION:
        raise InputError(
            f"The result needs a qudit of {brief_number(count)} levels, and the limit is {MAX_DIMENSION:,}. "
            "Use smaller numbers, or add --digits 1 to spread it over several qudits."
        )
    return QuditType(1, low < 0, dimension=count)


def _result_register(request: Request, statement: Statement, kind: QuditType) -> Register:
    name = statement.result
    register = Register(name, statement.operands.get(name), kind)
    if register.before is None or not request.modulus or value_count(register.before) <= request.modulus:
        return register
    if value_count(kind) < value_count(register.before):
        raise InputError(
            f"The result has {brief_number(value_count(kind))} values, so it cannot replace {name}, "
            f"which has {brief_number(value_count(register.before))}. Add --out-of-place."
        )
    if register.before.signed:
        raise InputError(
            f"In place, {name} must be in the range 0 to {brief_number(request.modulus - 1)}, "
            "so --signed has no meaning. Add --out-of-place."
        )
    return replace(register, below=request.modulus)
