"""How many gates a block takes, estimated without building it, and on the low side."""

from collections import Counter

from qasmgen.arithmetic.expansion import count_bit_sets
from qasmgen.arithmetic.numbers import is_power_of_two, signed_digits
from qasmgen.circuit.blocks import (
    Addition,
    Compare,
    Exponentiation,
    FourierTransform,
    ModularAddition,
    Scaling,
    Statement,
)
from qasmgen.circuit.words import Value
from qasmgen.lowering.fourier.constructions.power import split_factors
from qasmgen.lowering.fourier.cutoff import least_cutoff
from qasmgen.lowering.fourier.stages import Style


def estimate_gates(block: Statement, style: Style, epsilon: float) -> int:
    return style.gates_per_rotation * _rotations(block, least_cutoff(epsilon), style.goal == "none")


def _rotations(block: Statement, cutoff: int, textbook: bool) -> int:
    """`cutoff` is the most wires that a small term is sent to."""
    assert isinstance(
        block, Addition | ModularAddition | Scaling | Compare | Exponentiation | FourierTransform
    )
    width = len(block.target)
    transform = width * min(width, cutoff) - min(width, cutoff) ** 2 // 2
    match block:
        case Exponentiation():
            factors, tabled = split_factors(block)
            return len(factors[tabled:]) * (3 if is_power_of_two(block.modulus) else 12) * transform
        case Compare():
            return 2 * _terms(block.difference, None, cutoff, textbook)
        case ModularAddition():
            return 2 * _terms(block.value, None, cutoff, textbook) + 3 * transform
        case Addition(rounding="floor"):
            return 2 * _terms(block.value, None, cutoff, textbook)
        case Addition():
            uncut = textbook or block.rounding == "estimate" or block.old is not None
            doubled = block.control is not None and (textbook or block.old is not None)
            return (1 + doubled) * _terms(block.value, width, cutoff, textbook, uncut) + uncut * transform
    return transform


def _terms(value: Value, width: int | None, cutoff: int, textbook: bool, uncut: bool = False) -> int:
    """The sets of bits, times the wires that each goes to. Without a `width`, the sum never wraps."""
    polynomial, denominator = value.polynomial, value.polynomial.denominator
    most_bits = width + denominator.bit_length() if width and is_power_of_two(denominator) else None
    shapes = Counter(
        (tuple((len(value.words[name].wires), power) for name, power in monomial), coefficient.numerator)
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
