"""Polynomials into a register that wraps at a power of two: the paper's construction."""

from dataclasses import replace

from qasmgen.arithmetic.numbers import centred
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Inverse
from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.leaves import Fourier, PhaseSum, Xors
from qasmgen.lowering.fourier.terms import bit_terms, products_times, total
from qasmgen.lowering.steps import Node


def addition(block: Addition) -> list[Node]:
    """y + f = QFT⁻¹ · exp(2πi·f·k / 2^w) · QFT y, on w wires (the paper, arXiv:1411.5949).

    At most w rotations for each term of f, and w² for the transforms. No work wires.
    """
    target, old, control = block.target, block.old, block.control
    if old and (block.negates or old.bits < len(target)):
        return _onto_operand(block, old)
    estimated = block.rounding == "estimate"
    natural = None if old or estimated else _fitting(target, *block.value.span)
    terms, denominator = bit_terms(block.value, None if natural else len(target))
    live = len(target) if old else 0
    return _narrowed(PhaseSum(target, terms, denominator, live, control, estimated=estimated), natural)


def _onto_operand(block: Addition, old: NumberType) -> list[Node]:
    target, control, (low, high) = block.target, block.control, block.value.span
    least, most = (-old.highest, -old.lowest) if block.negates else (old.lowest, old.highest)
    natural = _fitting(target, min(low + least, old.lowest), max(high + most, old.highest))
    terms, denominator = bit_terms(block.value, None if natural else len(target))
    flips: list[tuple[int | None, int]] = []
    if block.negates:  # flipping every bit of y gives lowest + highest - y
        flips += [(control, wire) for wire in target[: old.bits]]
        terms = total(terms, {(): -(old.lowest + old.highest) * denominator})
    terms = products_times(terms, control)
    if old.signed and old.bits < len(target):  # flipping the sign makes y unsigned, so zeros extend it
        flips.append((None, target[old.bits - 1]))
        terms = total(terms, {(): old.lowest * denominator})
    return [Xors(flips), *_narrowed(PhaseSum(target, terms, denominator, old.bits), natural)]


def _fitting(target: Wires, lowest: int, highest: int) -> NumberType | None:
    natural = NumberType.holding(lowest, highest)
    return natural if natural.bits <= len(target) else None


def _narrowed(whole: PhaseSum, natural: NumberType | None) -> list[Node]:
    """A sum that fits is made on only as many wires as it needs, and its sign is copied to the rest."""
    if natural is None:
        return [whole]
    used, spare = whole.target[: natural.bits], whole.target[natural.bits :]
    return [
        replace(whole, target=used, fits=True, signed=natural.signed),
        Xors([(used[-1], wire) for wire in spare if natural.signed]),
    ]


def scale_in_place(wires: Wires, live: int, factor: int, control: int | None) -> list[Node]:
    """y = factor·y, for an odd factor: the QFT of factor·y, and then a plain inverse QFT. w² rotations."""
    factor = centred(factor, 1 << len(wires))
    if factor == 1:
        return []
    scaled = Fourier(wires, live if control is None else len(wires), factor, len(wires), control)
    return [scaled, Inverse([Fourier(wires, len(wires))])]
