"""Gives a polynomial its result register: the type, the place and the rounding that a request asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor

from qasmgen.arithmetic.grid import denominator_of_values
from qasmgen.arithmetic.numbers import brief_number, ceil_log2, is_power_of_two
from qasmgen.arithmetic.operation import Comparison, Formula, Function, Operation
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import value_range
from qasmgen.arithmetic.registers import CONTROL, OUT, Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError
from qasmgen.limits import MAX_REGISTER_BITS
from qasmgen.request.options import Request


@dataclass(frozen=True)
class Statement:
    """What a command computes, before it has a place."""

    text: str  # the right side of the equation
    operands: Mapping[str, NumberType]
    replaces: str | None = None  # the operand that receives the result, in place


def place_polynomial(
    request: Request, statement: Statement, polynomial: Polynomial, fraction: int | None = None
) -> Operation:
    """The polynomial reads its operands' values. With no `fraction`, -p sets the grid."""
    operands = statement.operands
    polynomial = _in_units(polynomial, operands)
    denominator = denominator_of_values(polynomial, operands)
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
        formula, notes = _rounded(request, formula.polynomial, operands, fraction, denominator)
    lowest, highest = value_range(formula.polynomial, operands)
    low, high = floor(lowest), ceil(highest) if formula.rounding == "estimate" else floor(highest)
    if formula.rounding == "exact":
        low = ceil(lowest)  # a safe bound may be off the grid
    formula = replace(formula, span=(low, high))
    if statement.replaces:
        old = operands[statement.replaces]
        low, high = min(low, old.lowest), max(high, old.highest)
    if formula.rounding == "floor":
        statement = replace(statement, text=f"floor({statement.text})")
    return replace(place(request, statement, formula, NumberType.holding(low, high, fraction)), notes=notes)


def place_comparison(request: Request, statement: Statement, difference: Polynomial, op: str) -> Operation:
    difference = _in_units(difference, statement.operands)
    return place(request, statement, Comparison(difference.scaled(difference.denominator), op), NumberType(1))


def place_residue(request: Request, statement: Statement, function: Function) -> Operation:
    assert request.modulus
    statement = replace(statement, text=f"{statement.text} (mod {brief_number(request.modulus)})")
    return place(request, statement, function, NumberType(ceil_log2(request.modulus)))


def place(request: Request, statement: Statement, function: Function, kind: NumberType) -> Operation:
    """Lays out the registers around a result of this type."""
    kind = replace(kind, bits=request.out_bits or kind.bits)
    if kind.bits > MAX_REGISTER_BITS:
        advice = "Use a smaller modulus" if request.modulus else "Use fewer bits, or wrap it with --out-bits"
        raise InputError(
            f"The result needs {kind.bits:,} qubits, and the limit is {MAX_REGISTER_BITS:,}. {advice}."
        )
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


def _in_units(polynomial: Polynomial, operands: Mapping[str, NumberType]) -> Polynomial:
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
    operands: Mapping[str, NumberType],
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
        worst_result = max(map(abs, value_range(errors, operands))) * step
        return Formula(rounded), (
            f"The coefficients are rounded. The largest error is {brief_number(worst_weight)} in a "
            f"coefficient, and {brief_number(worst_result)} in the result.",
        )
    return Formula(polynomial, "estimate"), (
        f"{fault} The circuit estimates them: the nearest value has a probability of at least 0.405. "
        "For one certain answer, use --rounding floor.",
    )
