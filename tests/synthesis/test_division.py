import math
from fractions import Fraction

import pytest

from tests.support import check_arithmetic, run


def floored(value, fraction_bits):
    return Fraction(math.floor(value * 2**fraction_bits), 2**fraction_bits)


@pytest.mark.parametrize(
    "options", ["", "--signed", "--controlled", "--inverse", "--out-bits 2", "--basis cp"]
)
@pytest.mark.parametrize(("count", "precision"), [(2, 0), (3, 0), (3, 2), (4, 1), (6, 0)])
def test_a_mean_rounds_down(count, precision, options):
    command = f"mean --count {count} --bits 2 -p {precision} --rounding floor {options}"
    check_arithmetic(command, lambda **a: floored(sum(a.values()) / count, precision), most_inputs=128)


@pytest.mark.parametrize(
    "options", ["--bits 2 --accumulate", "--bits 3 --signed --optimize none", "--bits 30"]
)
def test_a_fractional_sum_rounds_down(options):
    command = f"wsum --weights 0.1,-5/7 -p 1 --rounding floor {options}"
    check_arithmetic(command, lambda a0, a1: floored(a0 / 10 - 5 * a1 / 7, 1), most_inputs=64)


def test_it_needs_no_warning():
    assert run("mean --count 3 --bits 2 --rounding floor").stderr == ""
