"""Sums and multiples under a modulus."""

from qasmgen.arithmetic.numbers import is_power_of_two
from qasmgen.circuit.blocks import Inverse, ModularAddition, Scaling
from qasmgen.circuit.words import Wires
from qasmgen.lowering.fourier.constructions.outline import Update, as_updates, step
from qasmgen.lowering.fourier.constructions.remainder import remainder, remainder_and_cleanup
from qasmgen.lowering.fourier.constructions.sums import scale_in_place
from qasmgen.lowering.fourier.constructions.workspace import Workspace
from qasmgen.lowering.fourier.leaves import PhaseSum, Toffolis, Xors
from qasmgen.lowering.fourier.terms import (
    Terms,
    bit_terms,
    is_within,
    number_on,
    products_times,
    residues,
    scaled,
    total,
    whole_terms,
    without_multiples,
)
from qasmgen.lowering.steps import Node


def modular_addition(block: ModularAddition, work: Workspace) -> list[Node]:
    """target = (old ± f) mod M: one remainder from 0, or else two, and three additions onto the old one."""
    target, modulus, control = block.target, block.modulus, block.control
    if not block.old:
        return remainder(work, target, whole_terms(block.value), modulus, control)
    live = block.old.bits
    if not block.value.is_residue(modulus):
        return _accumulate_remainder(block, work, live)
    addend, _ = bit_terms(block.value, len(target))
    if not block.negates:
        return _add_residue(block, work, products_times(addend, control), live)
    # a - b is (a + 1) + (M - 1 - b), and flipping the bits of b gives the second, but for a constant.
    addend = products_times(total(addend, {(): 1}), control)
    shortfall = products_times({(): modulus - (1 << live)}, control)
    complement = Xors([(control, wire) for wire in target[:live]])
    return [complement, *_add_residue(block, work, addend, live, shortfall)]


def _accumulate_remainder(block: ModularAddition, work: Workspace, live: int) -> list[Node]:
    modulus = block.modulus
    terms = without_multiples(whole_terms(block.value), modulus)
    reduced = residues(terms, modulus)
    if not any(reduced.items()):
        return []
    if is_within(reduced, modulus):
        return _add_residue(block, work, products_times(reduced, block.control), live)
    with work.lend(len(block.target)) as residue:
        compute, _ = remainder_and_cleanup(work, residue, terms, modulus, block.control)
        return [*compute, *_add_residue(block, work, number_on(residue), live), Inverse(compute)]


def _add_residue(
    block: ModularAddition, work: Workspace, addend: Terms, live: int, shortfall: Terms | None = None
) -> list[Node]:
    """target += addend, which is at most the modulus, in three additions with one work wire.

    It is Beauregard's adder (arXiv:quant-ph/0205095), less two of its five additions.
    The work wire first says that the sum stayed below the modulus. The last addition carries in just the
    other case, which clears it. A `shortfall` is added to the target's old number beforehand.
    """
    target, modulus = block.target, block.modulus
    width = len(target)
    with work.lend(1) as sign:
        return [
            PhaseSum(
                target + sign,
                total(addend, shortfall or {}, {(): -modulus}),
                live=live,
                fits=True,
                signed=True,
            ),
            PhaseSum(target, total(scaled(addend, -1), {sign: modulus}), live=width),
            PhaseSum(target + sign, total(addend, {(): 1 << width}), live=width + 1),
        ]


def scaling(block: Scaling, work: Workspace) -> list[Node]:
    """target = factor·old mod M: two transforms where M is a power of two, and otherwise two remainders."""
    target, old = block.target, block.old
    if not is_power_of_two(block.modulus):
        return modular_scale(work, target, old.bits, block.factor, block.modulus, block.control)
    extension = Xors([(target[old.bits - 1], wire) for wire in target[old.bits :] if old.signed])
    live = len(target) if old.signed else old.bits
    return [extension, *scale_in_place(target, live, block.factor, block.control)]


def modular_scale(
    work: Workspace, wires: Wires, live: int, factor: int, modulus: int, control: int | None
) -> list[Node]:
    """y = factor·y mod M, for the cost of two remainders (Beauregard, arXiv:quant-ph/0205095).

    It multiplies into work wires, swaps, and clears them by the inverse factor.
    """
    if factor % modulus == 1:
        return []
    with work.lend(len(wires)) as spare:
        product = remainder(work, spare, scaled(number_on(wires[:live]), factor), modulus, control)
        original = remainder(
            work, spare, scaled(number_on(wires), pow(factor, -1, modulus)), modulus, control
        )
        exchange = step(Update(wires + spare), swaps(list(zip(wires, spare, strict=True)), control))
        return as_updates([*product, exchange, Inverse(original)])


def swaps(pairs: list[tuple[int, int]], control: int | None) -> list[Node]:
    """Three CX for each pair. Under a control, the middle one is a Toffoli, as a sum on one wire."""
    outer = Xors([(second, first) for first, second in pairs])
    return [outer, Xors(pairs) if control is None else Toffolis(control, pairs), outer]
