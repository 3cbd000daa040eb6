"""Modular exponentiation: a table for the low bits of the exponent, and a multiplication for each other."""

from qasmgen.arithmetic.numbers import ceil_log2, is_power_of_two
from qasmgen.circuit.blocks import Exponentiation, Lookup
from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.constructions.modular import modular_scale
from qasmgen.lowering.fourier.constructions.outline import step
from qasmgen.lowering.fourier.constructions.sums import scale_in_place
from qasmgen.lowering.fourier.constructions.workspace import Workspace
from qasmgen.lowering.fourier.leaves import PhaseSum
from qasmgen.lowering.fourier.terms import Terms
from qasmgen.lowering.ripple.power import PowerScaling
from qasmgen.lowering.steps import Node
from qasmgen.progress import report_progress


def split_factors(block: Exponentiation) -> tuple[list[int], int]:
    """What each bit of the exponent multiplies by, until that is 1; and how many go in the table."""
    modulus = block.modulus
    # A table's gates double with each bit, while a multiplication's grow with the width.
    width = ceil_log2(modulus)
    return block.squares(), (width + 2 if is_power_of_two(modulus) else 6 * width + 40).bit_length()


def modular_power(block: Exponentiation, work: Workspace) -> list[Node]:
    """K^e is the product of K^(2^i) over the set bits i of e: two remainders for each bit past the table.

    This is Shor's ladder (arXiv:quant-ph/9508027).
    Only the table needs the control: without it, the multiplications leave 0 alone.
    """
    out, modulus = block.target, block.modulus
    multipliers, tabled = split_factors(block)
    factors = list(zip(block.exponent, multipliers, strict=False))
    table = PhaseSum(out, _table(factors[:tabled], modulus), control=block.control, fits=True)
    parts: list[Node] = [step(_first_powers(block, max(1, len(factors[:tabled]))), [table])]
    for done, (wire, factor) in enumerate(factors[tabled:]):
        report_progress("Planning", done, len(factors) - tabled)
        if is_power_of_two(modulus):
            scaling = scale_in_place(out, len(out), factor, wire)
        else:
            scaling = modular_scale(work, out, len(out), factor, modulus, wire)
        parts.append(step(PowerScaling(out, factor, (wire,), modulus), scaling))
    return parts


def _first_powers(block: Exponentiation, bits: int) -> Lookup:
    """A control is the top bit of the address."""
    powers = [pow(block.base, low, block.modulus) for low in range(1 << bits)]
    if block.control is None:
        return Lookup(block.target, block.exponent[:bits], powers)
    return Lookup(block.target, (*block.exponent[:bits], block.control), [0] * len(powers) + powers)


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
