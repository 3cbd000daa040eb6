"""Modular exponentiation: a table for the low bits of the exponent, and a multiplication for each other."""

from qasmgen.arithmetic.expansion import Terms
from qasmgen.arithmetic.numbers import ceil_log2, is_power_of_two
from qasmgen.arithmetic.operation import Power
from qasmgen.circuit.blocks import Addition, Block, Inverse, Wires
from qasmgen.circuit.terms import number_on
from qasmgen.synthesis.modular import add_residue, modular_scale
from qasmgen.synthesis.sums import scale_in_place
from qasmgen.synthesis.wiring import Wiring


def modular_power(wiring: Wiring, power: Power, modulus: int) -> list[Block]:
    target = wiring.target
    if not wiring.operation.accumulate:
        return _power_into(wiring, target, power, modulus)
    with wiring.work(len(target)) as residue:
        compute = _power_into(wiring, residue, power, modulus)
        if is_power_of_two(modulus):
            return [*compute, Addition(target, number_on(residue), live=len(target)), Inverse(compute)]
        return [*compute, *add_residue(wiring, number_on(residue), modulus, len(target)), Inverse(compute)]


def split_factors(power: Power, exponent_bits: int, modulus: int) -> tuple[list[int], int]:
    """What each bit of the exponent multiplies by, until that is 1; and how many go in the table."""
    factors = [power.base]
    while len(factors) <= exponent_bits and factors[-1] != 1:
        factors.append(factors[-1] ** 2 % modulus)
    # A table's gates double with each bit, while a multiplication's grow with the width.
    width = ceil_log2(modulus)
    return factors[:-1], (width + 2 if is_power_of_two(modulus) else 6 * width + 40).bit_length()


def _power_into(wiring: Wiring, out: Wires, power: Power, modulus: int) -> list[Block]:
    """Only the table needs the control: without it, the multiplications leave 0 alone."""
    exponent = wiring.wires(power.exponent)
    multipliers, tabled = split_factors(power, len(exponent), modulus)
    factors = list(zip(exponent, multipliers, strict=False))
    blocks: list[Block] = [
        Addition(out, _table(factors[:tabled], modulus), control=wiring.control, fits=True)
    ]
    for wire, factor in factors[tabled:]:
        if is_power_of_two(modulus):
            blocks += scale_in_place(out, len(out), factor, wire)
        else:
            blocks += modular_scale(wiring, out, len(out), factor, modulus, wire)
    return blocks


def _table(factors: list[tuple[int, int]], modulus: int) -> Terms:
    """The product of the factors whose bits are set, as a polynomial in those bits."""
    values = [1]
    subsets: list[Wires] = [()]
    for wire, factor in factors:
        values += [value * factor % modulus for value in values]
        subsets += [(*subset, wire) for subset in subsets]
    for position in range(len(factors)):
        for index in range(len(values)):
            if index >> position & 1:
                values[index] -= values[index ^ 1 << position]
    return {subset: value for subset, value in zip(subsets, values, strict=True) if value}
