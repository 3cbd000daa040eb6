"""Rounding down: take away the remainder, after which the division is exact."""

from qasmgen.arithmetic.numbers import ceil_log2, trailing_zeros
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.circuit.blocks import Addition, Block, Inverse
from qasmgen.circuit.terms import number_on, scaled, total
from qasmgen.synthesis.remainder import remainder_and_cleanup
from qasmgen.synthesis.wiring import Wiring


def rounded_down(wiring: Wiring, polynomial: Polynomial) -> list[Block]:
    """The denominator's odd part divides out as a modular inverse. Its power of two is extra low wires."""
    numerator, denominator = wiring.terms(polynomial)
    twos = trailing_zeros(denominator)
    odd = denominator >> twos
    compute: list[Block] = []
    if odd > 1:
        residue = wiring.keep(ceil_log2(odd))
        compute, _ = remainder_and_cleanup(wiring, residue, numerator, odd, None)
        multiple = total(numerator, scaled(number_on(residue), -1))
        numerator = scaled(multiple, pow(odd, -1, 1 << twos + len(wiring.target)))
    fraction = wiring.keep(twos)
    wires = fraction + wiring.target
    add = Addition(
        wires, numerator, live=len(wires) if wiring.operation.accumulate else 0, control=wiring.control
    )
    clear = [Addition(fraction, numerator, control=wiring.control)] if fraction else []
    return [*compute, add, Inverse([*compute, *clear])]
