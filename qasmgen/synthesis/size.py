"""A quick estimate of a circuit's gates, on the low side, to refuse a hopeless request before building it."""

from collections import Counter

from qasmgen.arithmetic.expansion import count_bit_sets
from qasmgen.arithmetic.numbers import is_power_of_two, signed_digits
from qasmgen.arithmetic.operation import Comparison, Formula, Operation, Power, Transform
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.synthesis.power import split_factors


def estimate_rotations(operation: Operation, cutoff: int, textbook: bool) -> int:
    """`cutoff` is the most wires that a small term is sent to."""
    width = operation.result_type.bits
    transform = width * min(width, cutoff) - min(width, cutoff) ** 2 // 2
    reduces = not is_power_of_two(operation.modulus or 1)
    match operation.function:
        case Transform():
            return transform
        case Power(_, exponent) as power:
            assert operation.modulus
            factors, tabled = split_factors(power, operation.operand_types[exponent].bits, operation.modulus)
            return len(factors[tabled:]) * (12 if reduces else 3) * transform
        case Comparison(difference):
            return 2 * _terms(operation, difference, None, cutoff, textbook)
        case Formula(polynomial, rounding):
            if reduces:
                return 2 * _terms(operation, polynomial, None, cutoff, textbook) + 3 * transform
            if rounding == "floor":
                return 2 * _terms(operation, polynomial, None, cutoff, textbook)
            uncut = textbook or rounding == "estimate" or operation.result_register.before is not None
            doubled = operation.controlled and (textbook or operation.result_register.before is not None)
            return (1 + doubled) * _terms(operation, polynomial, width, cutoff, textbook, uncut)


def _terms(
    operation: Operation,
    polynomial: Polynomial,
    width: int | None,
    cutoff: int,
    textbook: bool,
    uncut: bool = False,
) -> int:
    """The sets of bits, times the wires that each goes to. Without a `width`, the sum never wraps."""
    types, denominator = operation.operand_types, polynomial.denominator
    most_bits = width + denominator.bit_length() if width and is_power_of_two(denominator) else None
    shapes = Counter(
        (tuple((types[name].bits, power) for name, power in monomial), coefficient.numerator)
        for monomial, coefficient in polynomial.terms.items()
    )
    rotations = 0
    for (factors, coefficient), count in shapes.items():
        shape = [(min(bits, most_bits or bits), power) for bits, power in factors]
        sets, degree = count * count_bit_sets(shape), sum(min(factor) for factor in shape)
        span = max(1, sum(bits * power for bits, power in shape))
        window = (sets // span).bit_length() + 3
        if uncut and width:
            wires = min(cutoff, max(width - span // 2, width // 2, 1)) * (
                max(1, 2**degree - 1) if textbook else 1
            )
        else:
            wires = min(window * signed_digits(coefficient), window + coefficient.bit_length())
            wires = min(wires * max(2, degree) // 2, width or span + wires)
        rotations += sets * wires // (2 if width and span > width + 1 else 1)
    return rotations
