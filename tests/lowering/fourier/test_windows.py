import re
from itertools import product

import pytest

from tests.support import check_arithmetic, written


def corners(bits, signed):
    """A window's sum is greatest or least where the operands' bits all agree, all differ, or alternate."""
    ones = 2**bits - 1
    patterns = [0, 1, ones, ones >> 1, ones - (ones >> 1), ones // 3, ones - ones // 3, ones >> bits // 2]
    return [pattern - 2**bits if signed and pattern >> bits - 1 else pattern for pattern in patterns]


@pytest.mark.parametrize(
    ("bits", "options"),
    [(9, ""), (16, ""), (16, "--signed"), (13, "--out-bits 20"), (12, "--basis cp"), (24, "--inverse")],
)
def test_extreme_inputs_overflow_no_window(bits, options):
    command = f"mul --bits {bits} {options}"
    assert written(command).count("// phases") > 1
    extremes = [{"a": a, "b": b} for a, b in product(corners(bits, "--signed" in options), repeat=2)]
    check_arithmetic(command, lambda a, b: a * b, most_inputs=12, extra_inputs=extremes)


@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("mul --bits 32", lambda a, b: a * b),
        ("mul --bits 14 --controlled --signed", lambda a, b: a * b),
        ("sub --bits 64 --out-of-place", lambda a, b: a - b),
        ("dot --count 2 --bits 12 --signed", lambda a0, a1, b0, b1: a0 * b0 + a1 * b1),
        ("wsum --weights 7,-2^70,1/4 --bits 20", lambda a0, a1, a2: 7 * a0 - 2**70 * a1 + a2 / 4),
        ("expr 'a^2 - 3*a*b - 1001' --var a:u12 --var b:s10", lambda a, b: a**2 - 3 * a * b - 1001),
        ("expr a*b*c --var a:u7 --var b:u7 --var c:s7", lambda a, b, c: a * b * c),
    ],
)
def test_any_polynomial_is_windowed(command, function):
    assert written(command).count("// phases") > 1
    check_arithmetic(command, function, most_inputs=24)


@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("mul --bits 25,9 --signed", lambda a, b: a * b),
        ("mul --bits 20 --out-bits 31 --epsilon 0.3", lambda a, b: a * b),
        ("expr '4*a*b - d + 5' --var a:u14 --var b:s17 --var d:u9", lambda a, b, d: 4 * a * b - d + 5),
        ("expr 'a*b + 2^50*d' --var a:u14 --var b:u17 --var d:u3", lambda a, b, d: a * b + 2**50 * d),
    ],
)
def test_a_product_leaves_its_factors_and_spare_wires_as_they_were(command, function):
    check_arithmetic(command, function, most_inputs=24)


def test_a_wide_product_has_no_tiny_angle():
    angles = set(re.findall(r"^u1\((.*)\)", written("mul --bits 64"), re.MULTILINE))
    assert all("pi" in angle for angle in angles)
    assert max(int(angle.partition("/")[2] or 1) for angle in angles) <= 2048
