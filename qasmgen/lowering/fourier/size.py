"""How many gates a block takes, estimated from its words alone, so that a refusal is quick.

It prices the planner's choices roughly. For circuits of over 10,000 gates it is within a factor of two, and
for the plain sums, products and transforms it is within a quarter.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import comb, factorial, log, log2, prod, sqrt
from typing import NamedTuple

from qasmgen.arithmetic.expansion import count_bit_sets
from qasmgen.arithmetic.numbers import ceil_log2, is_power_of_two, signed_digits, trailing_zeros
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
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.fourier.constructions.power import split_factors
from qasmgen.lowering.fourier.constructions.remainder import is_cheaper_unreduced
from qasmgen.lowering.fourier.cutoff import likely_cutoff
from qasmgen.lowering.fourier.stages import Style, transform_cost

_QUANTILES = [(index + 0.5) / 16 for index in range(16)]
_MOST_TERMS = 2**200  # floats must hold the count, and far fewer are past any limit
_MOST_SHAPES = 500  # more are sampled


class _Shape(NamedTuple):
    """The terms of some monomials that are alike."""

    terms: float
    degree: int
    digits: float  # signed binary digits in a coefficient
    lowest: int  # the lowest level that a term has
    spread: int  # how far the highest is above that
    top: int  # bits in the largest value

    def levels(self) -> Iterator[float]:
        """Evenly spaced among its terms. They are uniform for one bit, and bell-shaped for several."""
        for share in _QUANTILES:
            if self.degree > 1:
                share = min(1, max(0, 0.5 + 0.58 * log(share / (1 - share)) / sqrt(12 * self.degree)))
            yield self.lowest + self.spread * share


def estimate_gates(block: Statement, style: Style, epsilon: float) -> int:
    assert isinstance(
        block, Addition | ModularAddition | Scaling | Compare | Exponentiation | FourierTransform
    )
    cutoff = likely_cutoff(epsilon, len(block.target))
    return round(_Pricing(style, cutoff, block.control is not None).block(block))


def _shapes(value: Value, width: int | None = None) -> list[_Shape]:
    """With a `width`, the sum wraps there."""
    denominator = value.polynomial.denominator
    most = width + trailing_zeros(denominator) if width and is_power_of_two(denominator) else None
    alike = Counter(
        (tuple((len(value.words[name].wires), power) for name, power in monomial), c.numerator, c.denominator)
        for monomial, c in value.polynomial.terms.items()
        if monomial
    )
    step = -(-len(alike) // _MOST_SHAPES) or 1
    shapes = []
    for (whole, numerator, divisor), count in sorted(alike.items())[::step]:
        factors = [(min(bits, most or bits), power) for bits, power in whole]
        sets = count_bit_sets(factors)
        if len(alike) > 1 and (len(factors) > 1 or factors[0][1] > 1):  # its smaller sets may be shared
            largest = prod(comb(bits, power) if 2 * power <= bits else 2**bits for bits, power in factors)
            sets = (sets + 2 * largest) // 3
        orders = prod(factorial(min(factor)) for factor in factors)
        spread = sum((bits - 1) * power for bits, power in factors)
        degree = sum(min(factor) for factor in factors)
        repeats = sum(power * (power - 1) / bits for bits, power in factors)  # these make coefficients dense
        digits = signed_digits(numerator * orders) + repeats * spread / 8 * (degree > 2)
        scale = abs(numerator).bit_length() - divisor.bit_length()
        top = sum(bits * power for bits, power in factors) + scale + (count * step).bit_length()
        lowest = trailing_zeros(numerator) - trailing_zeros(divisor) if is_power_of_two(divisor) else -spread
        shapes.append(_Shape(min(sets, _MOST_TERMS) * count * step, degree, digits, lowest, spread, top))
    return shapes


def _number(bits: int) -> list[_Shape]:
    return [_Shape(bits, 1, 1, 0, bits - 1, bits)]


def _bits(shapes: list[_Shape]) -> int:
    return max([1, *(shape.top for shape in shapes)]) + ceil_log2(len(shapes) or 1)


@dataclass(frozen=True)
class _Pricing:
    style: Style
    cutoff: int  # the most wires that a term is sent to
    is_controlled: bool

    def block(self, block: Statement) -> float:
        match block:
            case FourierTransform(target):
                return self._transform(len(target), len(target)) * (1 + self.is_controlled)
            case Scaling(target, _, modulus):
                return self._scaling(len(target), modulus, self.is_controlled)
            case Exponentiation(target, modulus=modulus):
                factors, tabled = split_factors(block)
                bits = min(tabled, len(factors))
                table = self._rotations(2**bits * len(target), bits // 2 + 1)
                return table + len(factors[tabled:]) * self._scaling(len(target), modulus, True)
            case Compare(difference=difference):
                shapes = _shapes(difference)
                return 2 * self._from_zero(shapes, _bits(shapes))
            case ModularAddition():
                return self._modular(block)
        assert isinstance(block, Addition)
        return self._addition(block)

    def _addition(self, block: Addition) -> float:
        width, denominator = len(block.target), block.value.polynomial.denominator
        shapes = _shapes(block.value, width)
        if block.rounding == "floor":
            twos = trailing_zeros(denominator)
            gates = self._from_zero(shapes, twos) + 2 * self._remainder(shapes, denominator >> twos)
            lowest = 0 if is_power_of_two(denominator) else -(width + twos)
            shapes = [
                shape._replace(lowest=max(lowest, shape.lowest + twos), digits=width) for shape in shapes
            ]
            return gates + self._one_window(shapes, width + twos, width if block.old else 0)
        if block.old and block.old.bits < width:
            width = min(width, max(block.old.bits, _bits(shapes)) + 1)
        if self.is_controlled and (block.old or self.style.goal == "none"):
            times = 1 if self.style.goal == "none" else 2
            shapes = [
                shape._replace(terms=times * shape.terms, degree=shape.degree + 2 - times) for shape in shapes
            ]
        if block.rounding == "estimate":
            return self._one_window(shapes, width, block.old.bits if block.old else 0)
        if block.old:
            return self._onto_number(shapes, width, block.old.bits)
        return self._from_zero(shapes, min(width, _bits(shapes)))

    def _modular(self, block: ModularAddition) -> float:
        width = len(block.target)
        remainder = self._remainder(_shapes(block.value), block.modulus)
        if not block.old:
            return remainder
        addend = _number(width) * (1 + self.is_controlled)
        if block.value.polynomial.is_constant:
            addend, remainder = [], 0
        extra = 0 if block.value.is_residue(block.modulus) else 2 * remainder
        return extra + 3 * self._one_window(addend, width + 1, width)

    def _scaling(self, width: int, modulus: int, is_controlled: bool) -> float:
        if is_power_of_two(modulus):
            return (2 + is_controlled) * self._transform(width, width)
        return 2 * self._montgomery(width, 1, width)

    def _remainder(self, shapes: list[_Shape], modulus: int) -> float:
        bits, twos = _bits(shapes), trailing_zeros(modulus)
        width, odd_width = ceil_log2(modulus), ceil_log2(modulus >> twos)
        if bits < width or not odd_width:
            return self._from_zero(shapes, min(bits, width))
        terms, digits = sum(shape.terms for shape in shapes), sum(s.terms * s.digits for s in shapes)
        if is_cheaper_unreduced(int(terms), int(digits), bits, width):
            return 2 * self._from_zero(shapes, bits) + self._remainder(_number(bits), modulus)
        degree = max([1, *(shape.degree for shape in shapes)])
        return self._from_zero(shapes, twos) + self._montgomery(terms, degree, odd_width)

    def _montgomery(self, terms: float, degree: int, width: int) -> float:
        shift = max(1, int(terms).bit_length() - 1)
        transforms = self._transform(width + shift, width + shift) + 2 * self._transform(width, width)
        return self._rotations(terms * (width + 2 * shift), min(degree, 1 + self.style.walks)) + transforms

    def _from_zero(self, shapes: list[_Shape], width: int) -> float:
        uncut = replace(self, cutoff=width)._one_window(
            shapes, width, 0
        )  # plans are chosen before the cutoff
        is_shallow = self.style.goal == "depth" and uncut <= MAX_GATES // 4
        if self.style.goal == "none" or is_shallow or uncut <= (row := self._in_windows(shapes, width, 1)):
            return self._one_window(shapes, width, 0)
        return row

    def _onto_number(self, shapes: list[_Shape], width: int, live: int) -> float:
        whole = self._one_window(shapes, width, live)
        if self.style != Style("cx", "count") or sum(shape.terms for shape in shapes) < 8 * width:
            return whole
        return min(whole, self._in_windows(shapes, width, 3) + 4 * self._transform(width, width))

    def _one_window(self, shapes: list[_Shape], width: int, live: int) -> float:
        gates = self._transform(width, width) + self._transform(
            width, width if self.style.goal == "none" else live
        )
        for shape in shapes:
            reach = sum(min(self.cutoff, width - max(0, level)) for level in shape.levels() if level < width)
            gates += self._rotations(shape.terms * reach / len(_QUANTILES), shape.degree)
        return gates

    def _in_windows(self, shapes: list[_Shape], width: int, passes: int) -> float:
        """A window has about log₂ of a level's digits more wires than levels."""
        kept = [
            shape.terms * shape.digits * sum(level < width for level in shape.levels()) / len(_QUANTILES)
            for shape in shapes
        ]
        levels = max(1, min(width, sum(shape.spread + shape.digits for shape in shapes)))
        headroom = log2(1 + sum(kept) / levels)
        is_product = passes == 1 and [(s.degree, s.digits) for s in shapes] == [(2, 1)]
        wires = headroom + (
            6 if self.is_controlled and passes == 1 else 2.6 if is_product and self.style.walks else 3.8
        )
        rotations = sum(
            self._rotations(digits * wires, s.degree) for digits, s in zip(kept, shapes, strict=True)
        )
        return passes * (rotations + self._rotations(levels * (headroom + 1) ** 2 * 0.8, 1))

    def _transform(self, width: int, live: int) -> float:
        beyond = max(0, width - self.cutoff)
        return self._rotations(transform_cost(width, live) - transform_cost(beyond, min(live, beyond)), 1)

    def _rotations(self, count: float, degree: int) -> float:
        """The gates for rotations of a wire by terms of this many bits."""
        if self.style.goal != "none":
            return count * ((2 if degree < 3 else 2.5) if self.style.walks else 1 if degree < 2 else 1.2)
        subsets = 2 ** min(degree, 200)
        return float(
            count * ((subsets - 1) * (1 if self.style.basis == "cp" else 5) + subsets * (degree - 2) + 2)
        )
