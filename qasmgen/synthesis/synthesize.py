"""Operation to blocks: chooses the construction."""

from qasmgen.arithmetic.numbers import is_power_of_two
from qasmgen.arithmetic.operation import Comparison, Formula, Operation, Power, Transform
from qasmgen.circuit.blocks import Block, Circuit, Flips, Fourier, Inverse
from qasmgen.synthesis.comparison import compare
from qasmgen.synthesis.division import rounded_down
from qasmgen.synthesis.modular import accumulate_remainder, modular_scale, modular_sum_in_place, swaps
from qasmgen.synthesis.power import modular_power
from qasmgen.synthesis.remainder import remainder
from qasmgen.synthesis.sums import scale_in_place, sum_in_place, sum_into_out, whole_terms
from qasmgen.synthesis.wiring import Wiring


def synthesize(operation: Operation) -> Circuit:
    wiring = Wiring(operation)
    blocks = _forward(wiring)
    return wiring.circuit([Inverse(blocks)] if operation.inverse else blocks)


def _forward(wiring: Wiring) -> list[Block]:
    operation, target = wiring.operation, wiring.target
    match operation.function:
        case Transform(with_swaps):
            pairs = [(target[i], target[~i]) for i in range(len(target) // 2) if with_swaps]
            if wiring.control is None or not with_swaps:
                return [Fourier(target, len(target), control=wiring.control), *swaps(pairs, None)]
            # Controlled swaps go first, where they entangle nothing.
            return [*swaps(pairs, wiring.control), Fourier(target[::-1], len(target), control=wiring.control)]
        case Comparison() as comparison:
            return compare(wiring, comparison)
        case Power() as power:
            assert operation.modulus
            return modular_power(wiring, power, operation.modulus)
        case Formula(polynomial, "floor"):
            return rounded_down(wiring, polynomial)
        case Formula() as formula:
            return _in_place(wiring, formula) if operation.in_place else _into_out(wiring, formula)


def _into_out(wiring: Wiring, formula: Formula) -> list[Block]:
    modulus = wiring.operation.modulus
    if modulus is None or is_power_of_two(modulus):
        return sum_into_out(wiring, formula)
    terms = whole_terms(wiring, formula.polynomial)
    if wiring.operation.accumulate:
        return accumulate_remainder(wiring, terms, modulus, len(wiring.target))
    return remainder(wiring, wiring.target, terms, modulus, wiring.control)


def _in_place(wiring: Wiring, formula: Formula) -> list[Block]:
    operation, target, polynomial = wiring.operation, wiring.target, formula.polynomial
    modulus, old = operation.modulus, operation.operand_types[operation.result]
    factor = int(polynomial.coefficient(operation.result))
    is_scaling = factor != 1 and len(polynomial.terms) == 1
    if modulus and not is_power_of_two(modulus):
        if is_scaling:
            return modular_scale(wiring, target, old.bits, factor, modulus, wiring.control)
        return modular_sum_in_place(wiring, polynomial, modulus)
    if not is_scaling:
        return sum_in_place(wiring, polynomial)
    extension = Flips([(target[old.bits - 1], wire) for wire in target[old.bits :] if old.signed])
    return [
        extension,
        *scale_in_place(target, len(target) if old.signed else old.bits, factor, wiring.control),
    ]
