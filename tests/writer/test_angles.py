import math
import re
import sys
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit import qasm2

from qasmgen.writer.angles import angle_text
from tests.support import written

FRACTION_OF_PI = re.compile(r"(-?)(?:(\d+)\*)?pi(?:/(\d+))?")
ROTATION = re.compile(r"^c?u1\((.*)\).*", re.MULTILINE)


def nearest_double(half_turns):
    with mpmath.workprec(400):
        return float(mpmath.pi * half_turns.numerator / half_turns.denominator)


def denotes(text, half_turns):
    """A fraction of pi must be exact, and a decimal must read as the nearest double."""
    if match := FRACTION_OF_PI.fullmatch(text):
        return Fraction(f"{match[1]}{match[2] or 1}/{match[3] or 1}") == half_turns
    return float(text) == nearest_double(half_turns)


@pytest.mark.parametrize(
    ("angle", "turn", "text"),
    [
        (1, 2, "pi"),
        (-1, 2, "pi"),
        (3, 16, "3*pi/8"),
        (13, 16, "-3*pi/8"),
        (16 + 4, 16, "pi/2"),
        (1, 3, "2*pi/3"),
        (2**5000 + 2**4998, 2**5000, "pi/2"),
        (1, 2**32, "pi/2147483648"),
        (1, 2**33, "0.0000000007314590396335798"),
        (-1, 2**70, "-5.322064968885241e-21"),
        (0, 8, ""),
        (24, 8, ""),
        (1, 2**1025, ""),
    ],
    ids=lambda value: str(value)[:20] if isinstance(value, str) else "",
)
def test_written_forms(angle, turn, text):
    assert angle_text(angle, turn, with_pi=True) == text


def test_the_smallest_normal_doubles_are_kept():
    assert sys.float_info.min < float(angle_text(1, 2**1024, with_pi=True)) < 2 * sys.float_info.min


def test_an_exponent_follows_a_decimal_point():
    turn = 2**300
    with mpmath.workprec(400):
        angle = int(mpmath.mpf("1e-30") / (2 * mpmath.pi) * turn)
    assert angle_text(angle, turn, with_pi=False) == "1.0e-30"


@given(st.integers(), st.integers(1, 1000), st.integers(0, 1000), st.booleans())
def test_any_angle_is_exact_or_the_nearest_double(angle, factor, power, with_pi):
    turn = factor << power
    half_turns = 1 - (1 - Fraction(2 * angle, turn)) % 2
    text = angle_text(angle, turn, with_pi)
    assert denotes(text, half_turns) if half_turns else text == ""
    assert ("pi" in text) == (with_pi and half_turns != 0 and half_turns.denominator <= 2**31)


@pytest.mark.parametrize("angles", ["pi", "decimal"])
def test_a_controlled_phase_of_the_qft_is_pi_over_two_to_the_distance(angles):
    text = written(f"qft --bits 40 --no-swaps --basis cp --angles {angles}")
    rotations = re.findall(r"^cu1\((.*)\) a\[(\d+)\], a\[(\d+)\];", text, re.MULTILINE)
    assert len(rotations) == math.comb(40, 2)
    for angle, one, other in rotations:
        assert denotes(angle, Fraction(1, 2 ** abs(int(one) - int(other))))


@pytest.mark.parametrize("angles", ["pi", "decimal"])
def test_every_angle_of_the_default_qft_reads_back_whole(angles):
    text = written(f"qft --bits 40 --angles {angles}")
    read = [angle for step in qasm2.loads(text).data for angle in step.params]
    assert min(map(abs, read)) == math.pi / 2**40
    for angle, radians in zip(ROTATION.findall(text), read, strict=True):
        # Each is a multiple of pi/2^40, and a double has 13 more bits than it takes to tell which.
        assert denotes(angle, Fraction(round(radians / math.pi * 2**40), 2**40))


@pytest.mark.parametrize("options", ["--bits 33", "--bits 65", "--bits 1100 --basis cp"])
def test_a_wide_adder_loads_with_finite_angles(options):
    text = written(f"add {options}")
    if len(text) > 10**6:  # Qiskit takes a minute over it all, so it gets one statement for each angle
        statements = {match[1]: match[0] for match in ROTATION.finditer(text)}
        text = text[: ROTATION.search(text).start()] + "\n".join(statements.values())
    read = {angle for step in qasm2.loads(text).data for angle in step.params}
    assert len(read) > 33
    assert all(sys.float_info.min <= abs(angle) <= math.pi for angle in read)
