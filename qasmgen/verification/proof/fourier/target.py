"""The result that an operation must give, as a sum of parities of its input bits."""

from dataclasses import dataclass
from math import ceil, floor

from qasmgen.arithmetic.expansion import count_bit_sets
from qasmgen.arithmetic.numbers import is_power_of_two
from qasmgen.arithmetic.operation import Formula, Operation, Transform
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import value_range
from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.symbolic.parities import CONSTANT, ONE, Exact, Turns, add_multiple, times_bits
from qasmgen.verification.symbolic.trace import CannotFollow

_SPARE_PARITIES = 1_000_000
_PARITIES_PER_GATE = 64  # a wrapped result leaves most of its terms out


@dataclass(frozen=True)
class Target:
    whole: Exact
    fraction: Turns | None  # for an estimate: what each coefficient has beyond the nearest whole number
    natural: NumberType  # it holds the register's number before and after, with no wrapping
    factor: int = 1  # what the lowest `scaled` wires count for, which is odd
    scaled: int = 0


def is_polynomial(operation: Operation) -> bool:
    """Whether the result is a polynomial modulo a power of two, or the Fourier transform."""
    if isinstance(operation.function, Formula):
        return operation.function.rounding != "floor" and is_power_of_two(operation.modulus or 1)
    return isinstance(operation.function, Transform)


def target_of(claim: Claim, control: int, gate_count: int) -> Target:
    """For a transform, this is its input, which comes back once the transform is undone."""
    operation, kind = claim.operation, claim.operation.result_type
    types = operation.operand_types
    old = new = Polynomial.variable(operation.result) if operation.result in types else Polynomial({})
    if isinstance(operation.function, Formula):
        new = old + operation.function.polynomial if operation.accumulate else operation.function.polynomial
    ends = (*value_range(old, types), *value_range(new, types))
    natural = NumberType.holding(ceil(min(ends)), floor(max(ends)))
    polynomial = new if control else old
    denominator = polynomial.denominator
    wraps = natural.bits > kind.bits and denominator == 1
    widths = {name: min(old.bits, kind.bits) if wraps else old.bits for name, old in types.items()}
    size = sum(count_bit_sets((widths[name], n) for name, n in term) for term in polynomial.terms)
    if size > _SPARE_PARITIES + _PARITIES_PER_GATE * gate_count:
        raise CannotFollow("the operation has far more terms than the file has gates")
    total: Exact = {}
    for monomial, coefficient in polynomial.terms.items():
        terms = {CONSTANT: ONE}
        for name, power in monomial:
            wires = claim.wires[name][: widths[name]]
            weights = {wire: types[name].bit_weight(place) for place, wire in enumerate(wires)}
            for _ in range(power):
                terms = times_bits(terms, weights)
        add_multiple(total, terms, int(coefficient * denominator))
    if not (control and claim.is_estimate):
        return Target({parity: c // denominator for parity, c in total.items()}, None, natural)
    unit = denominator * ONE
    nearest = {parity: (2 * c + unit) // (2 * unit) for parity, c in total.items()}
    fraction = {parity: (c - nearest[parity] * unit) / unit for parity, c in total.items()}
    return Target({parity: whole * ONE for parity, whole in nearest.items()}, fraction, natural)
