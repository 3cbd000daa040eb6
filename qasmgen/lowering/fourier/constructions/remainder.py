"""A sum modulo any M, into wires that are 0: accumulate, then reduce once.

The reduction is Montgomery's, after Rines and Chuang (arXiv:1801.01081).
"""

from collections.abc import Callable

from qasmgen.arithmetic.numbers import ceil_log2, centred, trailing_zeros
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Inverse
from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.constructions.workspace import Workspace
from qasmgen.lowering.fourier.leaves import PhaseSum, Xors
from qasmgen.lowering.fourier.terms import (
    Terms,
    bounds,
    each_changed,
    is_within,
    number_on,
    parity_form,
    residues,
    scaled,
    tally,
    term_and_digit_counts,
    total,
)
from qasmgen.lowering.steps import Node


def remainder(work: Workspace, out: Wires, terms: Terms, modulus: int, control: int | None) -> list[Node]:
    """out = terms mod modulus. Every work wire comes back at 0.

    For t terms and w wires, about t·(w + 2·log₂t) rotations, and log₂t work wires.
    """
    with work.lend(0):
        compute, clean = remainder_and_cleanup(work, out, terms, modulus, control)
    return compute + clean


def remainder_and_cleanup(
    work: Workspace, out: Wires, terms: Terms, modulus: int, control: int | None
) -> tuple[list[Node], list[Node]]:
    """The first parts leave garbage in work wires, which they keep. Undoing them needs no cleanup."""
    for candidate in (residues(terms, modulus), terms):
        if is_within(candidate, modulus):
            width = max(1, bounds(tally(candidate))[1].bit_length())
            return [PhaseSum(out[:width], candidate, control=control, fits=True)], []
    twos = trailing_zeros(modulus)
    odd = modulus >> twos
    kinds = tally(terms)
    lowest, highest = bounds(kinds)
    bits = (highest - lowest).bit_length()
    if odd > 1 and is_cheaper_unreduced(*term_and_digit_counts(kinds), bits, ceil_log2(modulus)):
        kind = NumberType.holding(lowest, highest)
        wide = work.keep(kind.bits)
        whole = PhaseSum(wide, terms, control=control, fits=True, signed=kind.signed)
        compute, clean = remainder_and_cleanup(work, out, number_on(wide, kind.signed), modulus, None)
        return [whole, *compute], [*clean, Inverse([whole])]
    low, high = out[:twos], out[twos:]
    first: list[Node] = [PhaseSum(low, terms, control=control)] if low else []
    if odd == 1:
        return first, []
    # What is left after the low bits is a multiple of 2^twos, and only its odd remainder is unknown.
    rest = scaled(total(terms, scaled(number_on(low), -1)), pow(2, -twos, odd))
    compute, clean = _montgomery(work, high, rest, odd, control)
    return first + compute, clean


def is_cheaper_unreduced(count: int, digits: int, bits: int, width: int) -> bool:
    """Reduced coefficients are dense, so a wide product is best formed in windows, and reduced afterwards.

    That needs twice the work wires, so it must at least halve the gates. The sum has `count` terms, with
    `digits` signed digits between them, and takes `bits` wires; the modulus takes `width`.
    """
    headroom = count.bit_length()
    unreduced = digits * (headroom + 8) + bits * (width + headroom)
    return 2 * unreduced + 2 * width**2 < count * (width + 2 * headroom)


def _montgomery(
    work: Workspace, out: Wires, products: Terms, modulus: int, control: int | None
) -> tuple[list[Node], list[Node]]:
    """Forms a sum T below 2^m·M that equals 2^m·terms modulo M, and reads it as u·M + 2^m·r, with |r| < M."""
    parities, unit = parity_form(products)
    per_unit = pow(unit, -1, modulus)
    kinds = tally(parities)

    def times(factor: int) -> Callable[[int], int]:
        return lambda coefficient: centred(coefficient * factor, modulus)

    shift = 0
    while True:
        lowest, highest = bounds(kinds, times(per_unit << shift))
        offset = -(lowest // modulus) * modulus
        if highest + offset < modulus << shift:
            break
        shift += 1
    terms = total(each_changed(parities, times(per_unit << shift)), {(): offset})
    held = work.keep(shift + 1)
    low, sign = held[:shift], held[shift]
    accumulate = PhaseSum(
        (*low, *out, sign),
        terms,
        control=control,
        parities=True,
        fits=True,
        signed=True,
        factor=modulus,
        scaled=shift,
    )
    lift = PhaseSum(out, {(sign,): modulus}, live=len(out))
    # With the parity of r in place of its sign, the work wires spell T / M modulo 2^(m+1).
    quotient = PhaseSum(held, scaled(terms, pow(modulus, -1, 2 << shift)), control=control, parities=True)
    return [accumulate, lift], [Xors([(out[0], sign)]), Inverse([quotient])]
