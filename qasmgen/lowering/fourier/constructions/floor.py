"""Rounding down: take away the remainder, after which the division is exact."""

from qasmgen.arithmetic.numbers import ceil_log2, trailing_zeros
from qasmgen.circuit.blocks import Addition, Inverse
from qasmgen.lowering.fourier.constructions.remainder import remainder_and_cleanup
from qasmgen.lowering.fourier.constructions.workspace import Workspace
from qasmgen.lowering.fourier.leaves import PhaseSum
from qasmgen.lowering.fourier.terms import bit_terms, number_on, scaled, total
from qasmgen.lowering.steps import Node


def rounded_down(block: Addition, work: Workspace) -> list[Node]:
    """⌊N/d⌋ = (N - N mod d) / d, for the cost of two remainders and a sum (remainder.py).

    The denominator's odd part divides out as a modular inverse. Its power of two is extra low wires.
    """
    numerator, denominator = bit_terms(block.value)
    twos = trailing_zeros(denominator)
    odd = denominator >> twos
    compute: list[Node] = []
    if odd > 1:
        residue = work.keep(ceil_log2(odd))
        compute, _ = remainder_and_cleanup(work, residue, numerator, odd, None)
        multiple = total(numerator, scaled(number_on(residue), -1))
        numerator = scaled(multiple, pow(odd, -1, 1 << twos + len(block.target)))
    fraction = work.keep(twos)
    wires = fraction + block.target
    add = PhaseSum(wires, numerator, live=len(wires) if block.old else 0, control=block.control)
    clear = [PhaseSum(fraction, numerator, control=block.control)] if fraction else []
    return [*compute, add, Inverse([*compute, *clear])]
