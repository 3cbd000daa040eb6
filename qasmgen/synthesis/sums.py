"""Polynomials into a register that wraps at a power of two: the paper's construction."""

from dataclasses import replace
from math import ceil, floor

from qasmgen.arithmetic.expansion import Terms
from qasmgen.arithmetic.numbers import centred
from qasmgen.arithmetic.operation import Formula
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import value_range
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Block, Flips, Fourier, Inverse, Wires
from qasmgen.circuit.terms import products_times, total
from qasmgen.synthesis.wiring import Wiring


def whole_range(wiring: Wiring, polynomial: Polynomial) -> tuple[int, int]:
    """The range of a polynomial whose values are whole."""
    lowest, highest = value_range(polynomial, wiring.operation.operand_types)
    return ceil(lowest), floor(highest)


def sum_into_out(wiring: Wiring, formula: Formula) -> list[Block]:
    operation, target = wiring.operation, wiring.target
    estimated = formula.rounding == "estimate"
    natural = NumberType.holding(*whole_range(wiring, formula.polynomial))
    fits = natural.bits <= len(target) and not (operation.accumulate or estimated)
    terms, denominator = wiring.terms(formula.polynomial, None if fits else len(target))
    live = len(target) if operation.accumulate else 0
    addition = Addition(target, terms, denominator, live, wiring.control, estimated=estimated)
    return _narrowed(addition, natural) if fits else [addition]


def sum_in_place(wiring: Wiring, polynomial: Polynomial) -> list[Block]:
    """The polynomial is the target's old number, or minus that, plus other terms."""
    operation, target, control = wiring.operation, wiring.target, wiring.control
    old = operation.operand_types[operation.result]
    low, high = whole_range(wiring, polynomial)
    natural = NumberType.holding(min(low, old.lowest), max(high, old.highest))
    terms, _ = wiring.terms(
        other_terms(wiring, polynomial), None if natural.bits <= len(target) else len(target)
    )
    flips: list[tuple[int | None, int]] = []
    if polynomial.coefficient(operation.result) < 0:  # flipping every bit of y gives lowest + highest - y
        flips += [(control, wire) for wire in target[: old.bits]]
        terms = total(terms, {(): -old.lowest - old.highest})
    terms = products_times(terms, control)
    if old.signed and old.bits < len(target):  # flipping the sign makes y unsigned, so zeros extend it
        flips.append((None, target[old.bits - 1]))
        terms = total(terms, {(): old.lowest})
    addition = Addition(target, terms, live=old.bits)
    return [Flips(flips), *(_narrowed(addition, natural) if natural.bits <= len(target) else [addition])]


def other_terms(wiring: Wiring, polynomial: Polynomial) -> Polynomial:
    own = ((wiring.operation.result, 1),)
    return Polynomial({monomial: c for monomial, c in polynomial.terms.items() if monomial != own})


def _narrowed(addition: Addition, natural: NumberType) -> list[Block]:
    """Adds on only as many wires as the result needs, and copies its sign to the rest."""
    used, spare = addition.target[: natural.bits], addition.target[natural.bits :]
    return [
        replace(addition, target=used, fits=True, signed=natural.signed),
        Flips([(used[-1], wire) for wire in spare if natural.signed]),
    ]


def scale_in_place(wires: Wires, live: int, factor: int, control: int | None) -> list[Block]:
    """Multiplies by an odd factor: the QFT of factor·y, and then a plain inverse QFT."""
    factor = centred(factor, 1 << len(wires))
    if factor == 1:
        return []
    scaled = Fourier(wires, live if control is None else len(wires), factor, len(wires), control)
    return [scaled, Inverse([Fourier(wires, len(wires))])]


def whole_terms(wiring: Wiring, polynomial: Polynomial) -> Terms:
    """Where all of a polynomial's values are whole, so are its coefficients on products of bits."""
    terms, denominator = wiring.terms(polynomial)
    return {bits: coefficient // denominator for bits, coefficient in terms.items()}
