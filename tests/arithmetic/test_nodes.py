"""A formula's nodes, against Python and without circuits."""

import random
from itertools import product

import pytest

from qasmgen.arithmetic.expression import parse_expression
from qasmgen.arithmetic.nodes import with_nodes
from qasmgen.arithmetic.types import NumberType
from tests.synthesis.random_formulas import in_python, random_formula


def typed(**types):
    return {name: NumberType.parse(text) for name, text in types.items()}


def check_values_and_ranges(text, types):
    polynomial, _, nodes = parse_expression(f"0 + ({text})", types)
    function = in_python(text)
    for patterns in product(*(range(2**kind.bits) for kind in types.values())):
        inputs = list(zip(types.items(), patterns, strict=True))
        values = with_nodes(nodes, {name: kind.units(pattern) for (name, kind), pattern in inputs})
        expected = function(**{name: kind.value(pattern) for (name, kind), pattern in inputs})
        assert polynomial.evaluate(values) == expected, (text, types, patterns)
        assert all(node.lowest <= values[name] <= node.highest for name, node in nodes.items()), (text, types)


def test_random_formulas_have_pythons_values_and_stay_in_their_ranges():
    rng = random.Random(13)
    for _ in range(600):
        types = {name: NumberType(rng.randint(1, 3), rng.random() < 0.5) for name in "ab"}
        check_values_and_ranges(random_formula(rng, "ab", 3), types)


@pytest.mark.parametrize(
    "text",
    [
        "a // b + a % b",
        "a % 0.75 - b // -1.5 + a % -0.5",
        "min(a, b, 1/3) + abs(a - b)",
        "(a and b) + (a or 0.25) + (not a)",
        "a if 0 < b <= 0.5 else b / 3",
        "[0.5, a, -1/4][b // 1]",
        "isqrt(4 * a // 1) + (2 * b // 1 & 5)",
    ],
)
def test_fractions_pass_through(text):
    check_values_and_ranges(text, typed(a="s4f2", b="s3f1"))


@pytest.mark.parametrize(
    "text",
    [
        "a | b & 5 << 1 + 1",
        "-a // 2 * 3 % 4",
        "~a**2 + -~b",
        "not a < b or not b and a",
        "1 if a < 0 else 2 if b else 3",
        "a == b < 2 != a",
        "a * (a + 1) / 2 // 1 & 3",
        "True + (a > 1) - False",
        "min(a, b,) + [1, 2,][a] + pow(a, -2, 7)",
    ],
)
def test_precedence_is_pythons(text):
    check_values_and_ranges(text, typed(a="s3", b="u3"))


@pytest.mark.parametrize(
    ("text", "functions"),
    [
        ("min(a, b) * min(a, b) + min(a, b)", ["lt", "if"]),
        ("max(a, b) - min(a, b) + (b > a)", ["lt", "if", "if"]),
        ("(a & b) + (b & a)", ["&"]),
        ("(a == b) + (b == a)", ["eq"]),
        ("abs(a) + min(a, 16) + a % 16 + (a < 0) + isqrt(17) + a // 0", []),
        ("a + 0 * isqrt(b)", []),
    ],
)
def test_a_part_is_computed_once_and_only_if_needed(text, functions):
    nodes = parse_expression(text, typed(a="u4", b="u4")).nodes
    assert [node.function for node in nodes.values()] == functions
