"""Changing a register in place, under a modulus that is not a power of two."""

from qasmgen.arithmetic.expansion import Terms
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.circuit.blocks import Addition, Block, Flips, Inverse, Wires
from qasmgen.circuit.terms import bounds, number_on, products_times, scaled, total
from qasmgen.synthesis.remainder import remainder, remainder_and_cleanup
from qasmgen.synthesis.sums import other_terms, whole_terms
from qasmgen.synthesis.wiring import Wiring


def modular_sum_in_place(wiring: Wiring, polynomial: Polynomial, modulus: int) -> list[Block]:
    """The polynomial is the target's old number, or minus that, plus other operands or a constant."""
    operation, target, control = wiring.operation, wiring.target, wiring.control
    live = operation.operand_types[operation.result].bits
    others = other_terms(wiring, polynomial)
    if others.is_constant or len(others.terms) > 1:
        return accumulate_remainder(wiring, whole_terms(wiring, others), modulus, live)
    addend, _ = wiring.terms(others, len(target))  # one operand, which is below the modulus
    if polynomial.coefficient(operation.result) > 0:
        return add_residue(wiring, products_times(addend, control), modulus, live)
    # a - b is (a + 1) + (M - 1 - b), and flipping the bits of b gives the second, but for a constant.
    addend = products_times(total(addend, {(): 1}), control)
    shortfall = products_times({(): modulus - (1 << live)}, control)
    complement = Flips([(control, wire) for wire in target[:live]])
    return [complement, *add_residue(wiring, addend, modulus, live, shortfall)]


def accumulate_remainder(wiring: Wiring, terms: Terms, modulus: int, live: int) -> list[Block]:
    """target += terms, whatever their size."""
    terms = {bits: c for bits, c in terms.items() if c % modulus}
    reduced = {bits: c % modulus for bits, c in terms.items()}
    if not terms:
        return []
    if bounds(reduced)[1] < modulus:
        return add_residue(wiring, products_times(reduced, wiring.control), modulus, live)
    with wiring.work(len(wiring.target)) as residue:
        compute, _ = remainder_and_cleanup(wiring, residue, terms, modulus, wiring.control)
        return [*compute, *add_residue(wiring, number_on(residue), modulus, live), Inverse(compute)]


def add_residue(
    wiring: Wiring, addend: Terms, modulus: int, live: int, shortfall: Terms | None = None
) -> list[Block]:
    """target += addend, which is at most the modulus, in three additions with one work wire.

    The work wire first says that the sum stayed below the modulus. The last addition carries in just the
    other case, which clears it. A `shortfall` is added to the target's old number beforehand.
    """
    target = wiring.target
    width = len(target)
    with wiring.work(1) as sign:
        return [
            Addition(
                target + sign,
                total(addend, shortfall or {}, {(): -modulus}),
                live=live,
                fits=True,
                signed=True,
            ),
            Addition(target, total({sign: modulus}, scaled(addend, -1)), live=width),
            Addition(target + sign, total(addend, {(): 1 << width}), live=width + 1),
        ]


def modular_scale(
    wiring: Wiring, wires: Wires, live: int, factor: int, modulus: int, control: int | None
) -> list[Block]:
    """Multiplies into work wires, swaps, and clears them by the inverse factor."""
    if factor % modulus == 1:
        return []
    with wiring.work(len(wires)) as spare:
        product = remainder(wiring, spare, scaled(number_on(wires[:live]), factor), modulus, control)
        original = remainder(
            wiring, spare, scaled(number_on(wires), pow(factor, -1, modulus)), modulus, control
        )
        return [*product, *swaps(list(zip(wires, spare, strict=True)), control), Inverse(original)]


def swaps(pairs: list[tuple[int, int]], control: int | None) -> list[Block]:
    outer = Flips([(second, first) for first, second in pairs])
    if control is None:
        return [outer, Flips(pairs), outer]
    return [
        outer,
        *(Addition((second,), {(first,): 1}, live=1, control=control) for first, second in pairs),
        outer,
    ]
