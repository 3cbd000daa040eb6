"""What a qudit request computes, before its result has a place."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields

from qasmgen.arithmetic.expression import parse_polynomial
from qasmgen.arithmetic.numbers import LITERAL, TOO_LARGE, brief_number
from qasmgen.arithmetic.operation import Formula
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import OUT, safe_names
from qasmgen.arithmetic.tokens import NAME, plain_text
from qasmgen.errors import InputError, quoted
from qasmgen.limits import MAX_NUMBER_BITS
from qasmgen.qudits.limits import MAX_DIMENSION
from qasmgen.qudits.types import QuditType, value_count
from qasmgen.request.commands import operation_for
from qasmgen.request.options import Request, key

_FREE = (
    "operation dimension digits text var count weights const signed modulus out_of_place no_swaps inverse "
    "angles input measure measure_all"
)
_CHOICES = {"dialect": "cirq", "optimize": "none", "method": "fourier", "rounding": "estimate exact"}
_FOURIER_GATES = "qudit circuits are made of the paper's Fourier and phase gates"
_REASONS = {
    "bits": "--dimension and --digits give the size of an operand",
    "weight_bits": "--dimension and --digits give the size of an operand",
    "out_bits": "the result takes the levels that it needs, or those of --modulus",
    "precision": "they hold whole numbers",
    "rounding": "a result between two levels is estimated, or with --rounding exact refused",
    "qasm": "OpenQASM has only qubits, so the formats are DITQASM and --dialect cirq",
    "dialect": "that reader has only qubits, so the formats are DITQASM and --dialect cirq",
    "gate": "neither qudit format has gate definitions",
    "epsilon": "every rotation is kept",
    "optimize": "the choice is between count and none",
    "method": _FOURIER_GATES,
    "basis": _FOURIER_GATES,
    "uncompute": "there are no temporary results to undo",
    "layout": "every operand must meet the result",
}


@dataclass(frozen=True)
class Statement:
    text: str  # the right side of the equation
    polynomial: Polynomial | None  # None for the Fourier transform
    operands: Mapping[str, QuditType]
    result: str = OUT
    variables: Mapping[str, str] = field(default_factory=dict)  # the user's names, where they had to change


def statement_for(request: Request) -> Statement:
    _refuse_qubit_options(request)
    kind = _type(request, request.digits or 1, request.signed)
    if request.operation == "qft":
        return Statement("QFT(a), without swaps" if request.no_swaps else "QFT(a)", None, {"a": kind}, "a")
    if request.operation == "expr":
        return _expression(request, kind)
    if request.const is not None and request.operation in ("wsum", "dot"):
        raise InputError("--const belongs to --op, which does not apply to qudits. Leave it out.")
    if request.const is not None and request.const.denominator != 1:
        raise InputError(f"--const {brief_number(request.const)} is not whole, as qudits need. Round it.")
    # A command's polynomial is the same at any width, so its smallest qubit form states it.
    shared = {name: getattr(request, name) for name in ("count", "weights", "const", "out_of_place")}
    smallest = operation_for(Request(request.operation, bits=(1,), out_bits=1, precision=0, **shared))
    assert isinstance(smallest.function, Formula)
    operands = dict.fromkeys(smallest.operand_types, kind)
    return Statement(
        smallest.equation.partition(" = ")[2], smallest.function.polynomial, operands, smallest.result
    )


def _refuse_qubit_options(request: Request) -> None:
    for option in fields(request):
        name, value = option.name, getattr(request, option.name)
        if value == option.default or name in _FREE.split() or value in _CHOICES.get(name, "").split():
            continue
        given = f"--{key(name)} {value}" if name in _CHOICES else f"--{key(name)}"
        reason = _REASONS.get(name, "the paper's qudit circuits have no such form")
        raise InputError(f"{given} does not apply to qudits: {reason}. Leave out that, or --dimension.")
    if request.dialect == "cirq" and request.angles != Request.angles:
        raise InputError(
            "--angles does not apply to --dialect cirq, whose JSON holds matrices. Leave it out."
        )


def _type(request: Request, digits: int, signed: bool) -> QuditType:
    assert request.dimension
    if request.dimension > MAX_DIMENSION:
        raise InputError(
            f"--dimension {brief_number(request.dimension)} is over the limit. "
            f"Use {MAX_DIMENSION:,} or less, and --digits for larger numbers."
        )
    kind = QuditType(digits, signed, dimension=request.dimension)
    if value_count(kind).bit_length() > MAX_NUMBER_BITS:
        raise InputError(f"{digits:,} digits of --dimension {request.dimension}: {TOO_LARGE}.")
    return kind


def _expression(request: Request, kind: QuditType) -> Statement:
    """A variable needs no --var. With one, the width of its type counts digits."""
    if not request.text:
        raise InputError("expr needs an expression as its text. See qasmgen expr --help.")
    if call := re.search(rf"\b({NAME})\s*\(", request.text):
        raise InputError(
            f"{quoted(call[1])} is followed by a bracket, but qudit circuits compute only polynomials. "
            "Write * to multiply, or leave out --dimension to call a function."
        )
    declared = dict(request.var)
    for name, given in declared.items():
        if given.fraction:
            raise InputError(
                f"--var {name}:{given} has fraction bits, but qudits hold whole numbers. Drop them."
            )
    types = {name: kind for name in re.findall(f"{LITERAL}|({NAME})", request.text) if name}
    if types.keys() <= declared.keys() and any(
        (request.digits or given.bits) != given.bits or request.signed > given.signed
        for given in declared.values()
    ):
        raise InputError(
            "--digits and --signed are for variables with no --var, and there is none. Keep one."
        )
    types |= {name: _type(request, given.bits, given.signed) for name, given in declared.items()}
    written = parse_polynomial(request.text, types)
    for monomial in written.terms:
        if sum(value_count(types[v]).bit_length() * power for v, power in monomial) > MAX_NUMBER_BITS:
            raise InputError(f"A product of {', '.join(v for v, _ in monomial[:9])}: {TOO_LARGE}.")
    names = safe_names(sorted(types))
    operands = {names[variable]: types[variable] for variable in types}
    renamed = {name: variable for variable, name in names.items() if name != variable}
    return Statement(plain_text(request.text), written.renamed(names), operands, OUT, renamed)
