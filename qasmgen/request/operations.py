"""The named operations. Each is a few lines that state a polynomial, or its like."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd

from qasmgen.arithmetic.expression import parse_expression
from qasmgen.arithmetic.grid import denominator_of_values
from qasmgen.arithmetic.nodes import RELATION_SYMBOLS, division_types, root
from qasmgen.arithmetic.numbers import as_whole, brief_number, ceil_log2
from qasmgen.arithmetic.operation import DIVIDEND, Divide, Operation, Power, SquareRoot, Transform
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import value_range
from qasmgen.arithmetic.registers import numbered_names, safe_names
from qasmgen.arithmetic.tokens import plain_text
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError
from qasmgen.limits import MAX_OPERANDS, MAX_REGISTER_BITS
from qasmgen.request.options import Request, key
from qasmgen.request.placement import (
    Statement,
    in_units,
    place,
    place_comparison,
    place_polynomial,
    place_residue,
    place_with_remainder,
)

_A, _B = Polynomial.variable("a"), Polynomial.variable("b")
_ONE = Fraction(1)


def add(request: Request) -> Operation:
    return _add_or_subtract(request, "+", 1)


def subtract(request: Request) -> Operation:
    return _add_or_subtract(request, "-", -1)


def _add_or_subtract(request: Request, symbol: str, sign: int) -> Operation:
    statement, other = _two_sides(request, symbol)
    _constant_units(request)  # refuses one off the grid
    if not request.out_of_place:
        statement = replace(statement, replaces=max(statement.operands))
    return _placed(request, statement, _A + other.scaled(sign), request.precision or 0)


def multiply(request: Request) -> Operation:
    statement, other = _two_sides(request, "*")
    factor = None if request.const is None else as_whole(request.const, "The --const of mul")
    if request.in_place:
        if factor is None or request.modulus is None:
            raise InputError("--in-place needs --const and --modulus. Add them, or leave it out.")
        _require_coprime("--const", factor, request.modulus)
        statement = replace(statement, replaces="a")
    return _placed(request, statement, _A * other, (request.precision or 0) * len(statement.operands))


def compare(request: Request) -> Operation:
    _require(request, "op")
    assert request.op
    statement, other = _two_sides(request, RELATION_SYMBOLS[request.op])
    return place_comparison(request, statement, in_units(_A - other, statement.operands), request.op)


def total(request: Request) -> Operation:
    _require(request, "count")
    names, fraction = numbered_names("a", request.count), request.precision or 0
    operands = dict.fromkeys(names, _operand(request, fraction))
    statement = Statement(_listed(names), operands, None if request.out_of_place else names[-1])
    return _placed(request, statement, _linear(names, [_ONE] * len(names)), fraction)


def mean(request: Request) -> Operation:
    _require(request, "count")
    names = numbered_names("a", request.count)
    statement = Statement(f"({_listed(names)}) / {len(names)}", dict.fromkeys(names, _operand(request)))
    return _placed(request, statement, _linear(names, [_ONE / len(names)] * len(names)))


def weighted_sum(request: Request) -> Operation:
    if not request.weights:
        raise InputError("wsum needs its weights. Add --weights 3,5,7 or --weights-file FILE.")
    names = numbered_names("a", len(request.weights))
    shown = list(zip(request.weights, names, strict=True))
    text = _listed([f"{brief_number(weight)} * {name}" for weight, name in shown[:8] + shown[8:][-1:]])
    statement = Statement(text.replace("+ -", "- "), dict.fromkeys(names, _operand(request)))
    if request.op:
        _refuse_precision(request)
    return _sum_or_test(request, statement, _linear(names, request.weights))


def dot(request: Request) -> Operation:
    _require(request, "count")
    if 2 * request.count > MAX_OPERANDS:
        raise InputError(
            f"--count {request.count} makes {2 * request.count:,} operands, and the limit is "
            f"{MAX_OPERANDS:,}. Use fewer."
        )
    weights, values = numbered_names("a", request.count), numbered_names("b", request.count)
    value_type = _operand(request)
    weight_type = NumberType(request.weight_bits or value_type.bits, request.signed, request.precision or 0)
    pairs = list(zip(weights, values, strict=True))
    operands = dict.fromkeys(weights, weight_type) | dict.fromkeys(values, value_type)
    polynomial = Polynomial({((a, 1), (b, 1)): _ONE for a, b in pairs})
    statement = Statement(_listed([f"{a} * {b}" for a, b in pairs]), operands)
    return _sum_or_test(request, statement, polynomial, weight_type.fraction)


def power(request: Request) -> Operation:
    _require(request, "base", "modulus")
    assert request.base is not None and request.modulus
    _require_coprime("--base", request.base, request.modulus)
    base = brief_number(request.base)
    statement = Statement(f"({base})^a" if request.base < 0 else f"{base}^a", {"a": _operand(request)})
    return place_residue(request, statement, Power(request.base % request.modulus, "a"))


def divide(request: Request) -> Operation:
    statement, _ = _two_sides(request, "//")
    dividend = statement.operands[DIVIDEND]
    statement = replace(statement, text=f"{statement.text}, a = {statement.text.replace('//', '%')}")
    if request.const is None:
        kind = statement.operands["b"]
        function, span = Divide("b"), (kind.lowest, kind.highest)
    elif units := _constant_units(request):
        function, span = Divide(units), (units, units)
    else:
        raise InputError("--const 0 divides by zero. Use another constant.")
    return place_with_remainder(request, statement, function, *division_types(dividend, span))


def square_root(request: Request) -> Operation:
    kind = _operand(request)
    statement = Statement("isqrt(a), a = a - out^2", {DIVIDEND: kind})
    return place_with_remainder(
        request, statement, SquareRoot(), NumberType.holding(0, root(kind.highest)), kind
    )


def expression(request: Request) -> Operation:
    _require(request, "text")
    if request.signed:
        raise InputError(
            "--signed has no meaning for expr on qubits. Give each variable its type, as in --var a:s4."
        )
    variables = dict(request.var)
    polynomial, relation, nodes = parse_expression(request.text, variables)
    names = safe_names(variables)
    operands = {names[variable]: kind for variable, kind in variables.items()}
    statement = Statement(plain_text(request.text), operands, nodes=nodes)
    if request.phase and relation is None:
        _require_yes_or_no(statement, polynomial)
        relation = "ne"
    if relation is None:
        operation = place_polynomial(request, statement, polynomial)
    else:
        _refuse_precision(request)
        operation = place_comparison(request, statement, polynomial, relation)
    renamed = {name: variable for variable, name in names.items() if name != variable}
    return replace(
        operation, registers=tuple(replace(r, variable=renamed.get(r.name)) for r in operation.registers)
    )


def fourier_transform(request: Request) -> Operation:
    kind = _operand(request)
    statement = Statement("QFT(a), without swaps" if request.no_swaps else "QFT(a)", {"a": kind}, "a")
    return place(request, statement, Transform(not request.no_swaps), kind)


def _placed(
    request: Request, statement: Statement, polynomial: Polynomial, fraction: int | None = None
) -> Operation:
    return place_polynomial(request, statement, in_units(polynomial, statement.operands), fraction)


def _sum_or_test(
    request: Request, statement: Statement, polynomial: Polynomial, fraction: int | None = None
) -> Operation:
    """The sum itself, or with --op, whether it stands in that relation to --const."""
    if not request.op and request.const is None and not request.phase:
        return _placed(request, statement, polynomial, fraction)
    if not request.op or request.const is None:
        raise InputError(
            "To compare the sum with a constant, give both --op and --const, as in --op le --const 9."
        )
    text = f"{statement.text} {RELATION_SYMBOLS[request.op]} {brief_number(request.const)}"
    difference = in_units(polynomial - Polynomial.constant(request.const), statement.operands)
    return place_comparison(request, replace(statement, text=text), difference, request.op)


def _constant_units(request: Request) -> int:
    """--const on the operands' grid, or 0 without one."""
    step = Fraction(1, 1 << (request.precision or 0))
    constant = request.const or Fraction(0)
    if constant % step:
        raise InputError(
            f"--const {brief_number(constant)} is not a multiple of {brief_number(step)}. "
            "Round it, or give more fraction bits with -p."
        )
    return constant // step


def _require_yes_or_no(statement: Statement, polynomial: Polynomial) -> None:
    lowest, highest = value_range(polynomial, statement.bounds)
    if lowest <= -1 or highest >= 2 or denominator_of_values(polynomial, statement.types) > 1:
        raise InputError(
            f"--phase needs a result that is 0 or 1, but this one may lie anywhere from "
            f"{brief_number(lowest)} to {brief_number(highest)}. Compare it, as in (...) != 0."
        )


def _refuse_precision(request: Request) -> None:
    if request.precision is not None:
        raise InputError("A comparison gives 0 or 1, so --precision has no meaning. Leave it out.")


def _two_sides(request: Request, symbol: str) -> tuple[Statement, Polynomial]:
    """`a symbol b` or `a symbol constant`, and that second side."""
    fraction = request.precision or 0
    if request.const is not None:
        text = f"a {symbol} {brief_number(request.const)}"
        return Statement(text, {"a": _operand(request, fraction)}), Polynomial.constant(request.const)
    widths = _widths(request, 2)
    a, b = (NumberType(bits, request.signed, fraction) for bits in (widths[0], widths[-1]))
    return Statement(f"a {symbol} b", {"a": a, "b": b}), _B


def _operand(request: Request, fraction: int = 0) -> NumberType:
    return NumberType(_widths(request, 1)[0], request.signed, fraction)


def _widths(request: Request, most: int) -> tuple[int, ...]:
    if request.modulus and ceil_log2(request.modulus) > MAX_REGISTER_BITS:
        raise InputError(
            f"--modulus {brief_number(request.modulus)} needs over {MAX_REGISTER_BITS:,} qubits, "
            "which is the limit. Use a smaller one."
        )
    if request.modulus and not request.bits:
        return (ceil_log2(request.modulus),)
    _require(request, "bits")
    if len(request.bits) > most:
        given = ",".join(map(str, request.bits[:9]))
        raise InputError(f"--bits {given} has too many widths. Give {'one' if most == 1 else 'one or two'}.")
    return request.bits


def _require(request: Request, *options: str) -> None:
    for option in options:
        if getattr(request, option) == getattr(Request, option):
            name = "an expression as its text" if option == "text" else f"--{key(option)}"
            raise InputError(f"{request.operation} needs {name}. See qasmgen {request.operation} --help.")


def _require_coprime(option: str, factor: int, modulus: int) -> None:
    if (common := gcd(factor, modulus)) > 1:
        raise InputError(
            f"{option} {brief_number(factor)} and --modulus {brief_number(modulus)} have the common factor "
            f"{brief_number(common)}, so multiplying by it cannot be undone. Use one coprime to the modulus."
        )


def _linear(names: Sequence[str], weights: Sequence[Fraction]) -> Polynomial:
    return Polynomial({((name, 1),): weight for name, weight in zip(names, weights, strict=True) if weight})


def _listed(terms: Sequence[str]) -> str:
    return " + ".join(terms if len(terms) <= 8 else [*terms[:2], "...", terms[-1]])
