"""The named operations. Each is a few lines that state a polynomial, or its like."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd

from qasmgen.arithmetic.expression import RELATION_SYMBOLS, parse_expression, plain_text
from qasmgen.arithmetic.numbers import TOO_LARGE, as_whole, brief_number, ceil_log2
from qasmgen.arithmetic.operation import Operation, Power, Transform
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import numbered_names, safe_name
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError
from qasmgen.limits import MAX_NUMBER_BITS, MAX_OPERANDS, MAX_REGISTER_BITS
from qasmgen.request.options import Request, key
from qasmgen.request.placement import Statement, place, place_comparison, place_polynomial, place_residue

_A, _B = Polynomial.variable("a"), Polynomial.variable("b")
_ONE = Fraction(1)


def add(request: Request) -> Operation:
    return _add_or_subtract(request, "+", 1)


def subtract(request: Request) -> Operation:
    return _add_or_subtract(request, "-", -1)


def _add_or_subtract(request: Request, symbol: str, sign: int) -> Operation:
    statement, other = _two_sides(request, symbol)
    fraction = request.precision or 0
    if request.const is not None and (request.const * (1 << fraction)).denominator != 1:
        raise InputError(
            f"--const {brief_number(request.const)} is not a multiple of "
            f"{brief_number(Fraction(1, 1 << fraction))}. Round it, or give more fraction bits with -p."
        )
    if not request.out_of_place:
        statement = replace(statement, replaces=max(statement.operands))
    return place_polynomial(request, statement, _A + other.scaled(sign), fraction)


def multiply(request: Request) -> Operation:
    statement, other = _two_sides(request, "*")
    factor = None if request.const is None else as_whole(request.const, "The --const of mul")
    if request.in_place:
        if factor is None or request.modulus is None:
            raise InputError("--in-place needs --const and --modulus. Add them, or leave it out.")
        _require_coprime("--const", factor, request.modulus)
        statement = replace(statement, replaces="a")
    return place_polynomial(
        request, statement, _A * other, (request.precision or 0) * len(statement.operands)
    )


def compare(request: Request) -> Operation:
    _require(request, "op")
    assert request.op
    statement, other = _two_sides(request, RELATION_SYMBOLS[request.op])
    return place_comparison(request, replace(statement, text=f"({statement.text})"), _A - other, request.op)


def total(request: Request) -> Operation:
    _require(request, "count")
    names, fraction = numbered_names("a", request.count), request.precision or 0
    operands = dict.fromkeys(names, _operand(request, fraction))
    statement = Statement(_listed(names), operands, None if request.out_of_place else names[-1])
    return place_polynomial(request, statement, _linear(names, [_ONE] * len(names)), fraction)


def mean(request: Request) -> Operation:
    _require(request, "count")
    names = numbered_names("a", request.count)
    statement = Statement(f"({_listed(names)}) / {len(names)}", dict.fromkeys(names, _operand(request)))
    return place_polynomial(request, statement, _linear(names, [_ONE / len(names)] * len(names)))


def weighted_sum(request: Request) -> Operation:
    if not request.weights:
        raise InputError("wsum needs its weights. Add --weights 3,5,7 or --weights-file FILE.")
    names = numbered_names("a", len(request.weights))
    shown = list(zip(request.weights, names, strict=True))
    text = _listed([f"{brief_number(weight)} * {name}" for weight, name in shown[:8] + shown[8:][-1:]])
    statement = Statement(text.replace("+ -", "- "), dict.fromkeys(names, _operand(request)))
    return place_polynomial(request, statement, _linear(names, request.weights))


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
    return place_polynomial(request, statement, polynomial, weight_type.fraction)


def power(request: Request) -> Operation:
    _require(request, "base", "modulus")
    assert request.base is not None and request.modulus
    _require_coprime("--base", request.base, request.modulus)
    base = brief_number(request.base)
    statement = Statement(f"({base})^a" if request.base < 0 else f"{base}^a", {"a": _operand(request)})
    return place_residue(request, statement, Power(request.base % request.modulus, "a"))


def expression(request: Request) -> Operation:
    _require(request, "text")
    variables = dict(request.var)
    written, relation = parse_expression(request.text, variables)
    for monomial in written.terms:
        if sum(max(variables[v].bits, variables[v].fraction) * n for v, n in monomial) > MAX_NUMBER_BITS:
            raise InputError(f"A product of {', '.join(v for v, _ in monomial[:9])}: {TOO_LARGE}.")
    names: dict[str, str] = {}
    taken = set(variables)
    for variable in variables:
        names[variable] = safe_name(variable, taken)
        taken.add(names[variable])
    polynomial = Polynomial(
        {tuple(sorted((names[v], n) for v, n in monomial)): c for monomial, c in written.terms.items()}
    )
    statement = Statement(plain_text(request.text), {names[v]: kind for v, kind in variables.items()})
    if relation is None:
        operation = place_polynomial(request, statement, polynomial)
    else:
        for option in ("precision", "modulus", "rounding"):
            if getattr(request, option) is not None:
                raise InputError(f"A comparison gives 0 or 1, so --{option} has no meaning. Leave it out.")
        operation = place_comparison(
            request, replace(statement, text=f"({statement.text})"), polynomial, relation
        )
    renamed = {name: variable for variable, name in names.items() if name != variable}
    return replace(
        operation, registers=tuple(replace(r, variable=renamed.get(r.name)) for r in operation.registers)
    )


def fourier_transform(request: Request) -> Operation:
    kind = _operand(request)
    statement = Statement("QFT(a), without swaps" if request.no_swaps else "QFT(a)", {"a": kind}, "a")
    return place(request, statement, Transform(not request.no_swaps), kind)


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
