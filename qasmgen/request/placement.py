"""Gives a polynomial its result register: the type, the place and the rounding that a request asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil, floor

from qasmgen.arithmetic.grid import denominator_of_values
from qasmgen.arithmetic.nodes import Nodes
from qasmgen.arithmetic.numbers import brief_number, ceil_log2, is_power_of_two
from qasmgen.arithmetic.operation import DIVIDEND, Comparison, Composite, Formula, Function, Operation
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import Bounded, value_range
from qasmgen.arithmetic.registers import CONTROL, OUT, Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError
from qasmgen.limits import MAX_REGISTER_BITS
from qasmgen.request.options import Request, key


@dataclass(frozen=True)
class Statement:
    """What a command computes, before it has a place."""

    text: str  # the right side of the equation
    operands: Mapping[str, NumberType]
    replaces: str | None = None  # the operand that receives the result, in place
    nodes: Nodes = field(default_factory=dict)  # what its polynomial reads besides the operands

    @property
    def types(self) -> Mapping[str, NumberType]:
        return {**self.operands, **{name: node.kind for name, node in self.nodes.items()}}

    @property
    def bounds(self) -> Mapping[str, Bounded]:
        return {**self.operands, **self.nodes}


def place_polynomial(
    request: Request, statement: Statement, polynomial: Polynomial, fraction: int | None = None
) -> Operation:
    """The polynomial reads its operands' units. With no `fraction`, -p sets the grid."""
    bounds = statement.bounds
    denominator = denominator_of_values(polynomial, statement.types)
    if request.modulus:
        _refuse_fractions(request, denominator)
        return place_residue(request, statement, Formula(polynomial))
    if fraction is None:
        fraction = ceil_log2(denominator) if request.precision is None else request.precision
    if request.rounding == "weights" and request.precision is None:
        raise InputError("--rounding weights needs a grid to round to. Add -p with the fraction bits.")
    formula = Formula(polynomial.scaled(1 << fraction))
    notes: tuple[str, ...] = ()
    if (1 << fraction) % denominator:
        formula, notes = _rounded(request, formula.polynomial, bounds, fraction, denominator)
    lowest, highest = value_range(formula.polynomial, bounds)
    low, high = floor(lowest), ceil(highest) if formula.rounding == "estimate" else floor(highest)
    if formula.rounding == "exact":
        low = ceil(lowest)  # a safe bound may be off the grid
    formula = replace(formula, span=(low, high))
    if statement.replaces:
        old = statement.operands[statement.replaces]
        low, high = min(low, old.lowest), max(high, old.highest)
    if formula.rounding == "floor":
        statement = replace(statement, text=f"floor({statement.text})")
    return replace(place(request, statement, formula, NumberType.holding(low, high, fraction)), notes=notes)


def place_comparison(request: Request, statement: Statement, difference: Polynomial, op: str) -> Operation:
    """The difference reads its operands' units."""
    for option in ("modulus", "rounding"):
        if getattr(request, option) is not None:
            raise InputError(f"A comparison gives 0 or 1, so --{option} has no meaning. Leave it out.")
    statement = replace(statement, text=f"({statement.text})")
    comparison = Comparison(difference.scaled(difference.denominator), op)
    if not request.phase:
        return place(request, statement, comparison, NumberType(1))
    for option in ("accumulate", "out_bits", "measure"):
        if getattr(request, option):
            advice = "Use --measure-all" if option == "measure" else "Leave it out"
            raise InputError(f"--phase has no out, so --{key(option)} has no meaning. {advice}.")
    if not statement.operands:
        raise InputError("--phase has no out, so without a variable there are no qubits. Add one with --var.")
    registers = {name: Register(name, kind, kind) for name, kind in statement.operands.items()}
    return _operation(request, f"phase = (-1)^{statement.text}", registers, "", comparison, statement.nodes)


def place_with_remainder(
    request: Request, statement: Statement, function: Function, kind: NumberType, left: NumberType
) -> Operation:
    """The result goes to out, and the dividend becomes a remainder of the type `left`."""
    if 0 < request.out_bits < kind.bits:
        raise InputError(
            f"The remainder replaces a, so out must keep all its {kind.bits} qubits, or a would be lost. "
            f"Use --out-bits {kind.bits} or more, or expr."
        )
    _check_width(request, left)
    operation = place(request, statement, function, kind)
    registers = (replace(r, after=left) if r.name == DIVIDEND else r for r in operation.registers)
    return replace(operation, registers=tuple(registers))


def place_residue(request: Request, statement: Statement, function: Function) -> Operation:
    assert request.modulus
    statement = replace(statement, text=f"{statement.text} (mod {brief_number(request.modulus)})")
    return place(request, statement, function, NumberType(ceil_log2(request.modulus)))


def place(request: Request, statement: Statement, function: Function, kind: NumberType) -> Operation:
    """Lays out the registers around a result of this type."""
    kind = replace(kind, bits=request.out_bits or kind.bits)
    _check_width(request, kind)
    below = request.modulus if request.modulus and not is_power_of_two(request.modulus) else None
    result = statement.replaces or OUT
    operand_bound = below if statement.replaces else None
    registers = {name: Register(name, old, old, operand_bound) for name, old in statement.operands.items()}
    if statement.replaces:
        _check_in_place(request, result, statement.operands[result], kind, below)
        registers[result] = replace(registers[result], after=kind)
    else:
        registers[OUT] = Register(OUT, kind, kind, below) if request.accumulate else Register(OUT, None, kind)
    equation = f"{result} {'+=' if request.accumulate else '='} {statement.text}"
    return _operation(request, equation, registers, result, function, statement.nodes)


def _operation(
    request: Request,
    equation: str,
    registers: dict[str, Register],
    result: str,
    function: Function,
    nodes: Nodes,
) -> Operation:
    if nodes:
        assert isinstance(function, Formula | Comparison)
        function = Composite(nodes, function)
    if request.controlled:
        registers[CONTROL] = Register(CONTROL, NumberType(1), NumberType(1))
        equation += f", if {CONTROL} is 1"
    return Operation(
        f"inverse of: {equation}" if request.inverse else equation,
        tuple(registers[name] for name in sorted(registers)),
        result,
        function,
        request.modulus,
        request.accumulate,
        request.inverse,
    )


def _check_width(request: Request, kind: NumberType) -> None:
    if kind.bits > MAX_REGISTER_BITS:
        advice = "Use a smaller modulus" if request.modulus else "Use fewer bits"
        if not request.modulus and request.operation != "div":
            advice += ", or wrap it with --out-bits"
        raise InputError(
            f"The result needs {kind.bits:,} qubits, and the limit is {MAX_REGISTER_BITS:,}. {advice}."
        )


def _check_in_place(request: Request, name: str, old: NumberType, new: NumberType, below: int | None) -> None:
    advice = "Leave out --in-place" if request.in_place else "Add --out-of-place"
    if request.accumulate:
        raise InputError(f"--accumulate adds to out, but the result here replaces {name}. {advice}.")
    if new.bits < old.bits:
        raise InputError(
            f"The result has {new.bits} qubits, so it cannot replace {name}, which has {old.bits}. {advice}."
        )
    if below and old.signed:
        raise InputError(
            f"In place, operands must be in the range 0 to {brief_number(below - 1)}, "
            f"so --signed has no meaning. {advice}."
        )


def _refuse_fractions(request: Request, denominator: int) -> None:
    if request.out_bits:
        raise InputError("--modulus sets the result's width, so --out-bits has no meaning. Keep one of them.")
    if request.precision or request.rounding:
        option = f"-p {request.precision}" if request.precision else f"--rounding {request.rounding}"
        raise InputError(f"--modulus is for whole numbers, so {option} has no meaning. Keep one of them.")
    if denominator > 1:
        raise InputError(
            "--modulus is for whole numbers, but results here come in steps of "
            f"1/{brief_number(denominator)}. Use whole coefficients and operands."
        )


def in_units(polynomial: Polynomial, operands: Mapping[str, NumberType]) -> Polynomial:
    """A polynomial in the operands' values, as one in their units."""
    if not any(kind.fraction for kind in operands.values()):
        return polynomial
    return Polynomial(
        {
            monomial: coefficient / (1 << sum(operands[name].fraction * power for name, power in monomial))
            for monomial, coefficient in polynomial.terms.items()
        }
    )


def _rounded(
    request: Request,
    polynomial: Polynomial,
    bounds: Mapping[str, Bounded],
    fraction: int,
    denominator: int,
) -> tuple[Formula, tuple[str, ...]]:
    """The formula for a result that is off the grid, and what to tell the user."""
    step = Fraction(1, 1 << fraction)
    fault = f"Results come in steps of 1/{brief_number(denominator)}, off the grid of {brief_number(step)}."
    if request.rounding == "floor":
        return Formula(polynomial, "floor"), ()
    if request.rounding == "exact":
        advice = f"-p {ceil_log2(denominator)}" if is_power_of_two(denominator) else "--rounding floor"
        raise InputError(f"{fault} Use {advice}.")
    if request.rounding == "weights":
        rounded = Polynomial.of((key, Fraction(round(value))) for key, value in polynomial.terms.items())
        errors = rounded - polynomial
        worst_weight = max(map(abs, errors.terms.values())) * step
        worst_result = max(map(abs, value_range(errors, bounds))) * step
        return Formula(rounded), (
            f"The coefficients are rounded. The largest error is {brief_number(worst_weight)} in a "
            f"coefficient, and {brief_number(worst_result)} in the result.",
        )
    return Formula(polynomial, "estimate"), (
        f"{fault} The circuit estimates them: the nearest value has a probability of at least 0.405. "
        "For one certain answer, use --rounding floor.",
    )
