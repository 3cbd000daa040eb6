"""A quick, low estimate of a circuit's gates, so that a hopeless request is refused before it is built."""

from collections import Counter

from qasmgen.arithmetic.expansion import count_bit_sets
from qasmgen.arithmetic.numbers import is_power_of_two
from qasmgen.arithmetic.operation import Comparison, Formula, Operation, Power
from qasmgen.arithmetic.polynomial import Polynomial


def estimate_gates(operation: Operation, reach: int, gates_per_rotation: int, windows: bool) -> int:
    """`reach` is the most wires that a small term is sent to."""
    width, function = operation.result_type.bits, operation.function
    transform = width * min(width, reach) - min(width, reach) ** 2 // 2
    odd_modulus = not is_power_of_two(operation.modulus or 1)
    if isinstance(function, Power):
        exponent_bits = operation.operand_types[function.exponent].bits
        rotations = (
            max(0, exponent_bits - 15) * 2 * width**2
            if odd_modulus
            else min(exponent_bits, width) * transform
        )
    elif isinstance(function, Comparison):
        rotations = 2 * _term_rotations(operation, function.difference, None, reach, windows)
    elif isinstance(function, Formula):
        fresh = operation.result_register.before is None and function.rounding != "estimate"
        wraps = not odd_modulus and is_power_of_two(function.polynomial.denominator)
        rotations = _term_rotations(
            operation, function.polynomial, width if wraps else None, reach, windows and fresh
        )
        if odd_modulus:
            rotations = 2 * rotations + 3 * transform
    else:
        rotations = transform
    return gates_per_rotation * rotations


def _term_rotations(
    operation: Operation, polynomial: Polynomial, wrap: int | None, reach: int, windows: bool
) -> int:
    most_bits = wrap + polynomial.denominator.bit_length() if wrap else None
    widths = {name: min(kind.bits, most_bits or kind.bits) for name, kind in operation.operand_types.items()}
    shapes = Counter(
        tuple((widths[name], power) for name, power in monomial) for monomial in polynomial.terms
    )
    rotations = 0
    for shape, count in shapes.items():
        sets = count * count_bit_sets(shape)
        span = max(1, sum(bits * power for bits, power in shape))
        wires = (sets // span).bit_length() + 3 if windows else min(reach, (wrap or span) // 2) + 1
        rotations += sets * min(wires, wrap or wires) // (2 if wrap and span > wrap + 1 else 1)
    return rotations
