from fractions import Fraction
from itertools import product

import pytest

from qasmgen.arithmetic.expression import parse_expression, parse_number, parse_polynomial
from qasmgen.arithmetic.numbers import format_number
from qasmgen.arithmetic.ranges import value_range
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12", 12),
        ("-3", -3),
        ("−3", -3),
        ("0x1f", 31),
        ("0b101", 5),
        ("2^64", 2**64),
        ("2**64-59", 2**64 - 59),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-3", Fraction(1, 8)),
        ("0.1", Fraction(1, 10)),
        ("1e-3", Fraction(1, 1000)),
        ("1/3", Fraction(1, 3)),
        ("(" * 100 + "7" + ")" * 100, 7),
    ],
)
def test_numbers_are_exact(text, value):
    assert parse_number(text) == value


def test_the_largest_numbers_read_back():
    for value in (Fraction(2**16384 - 1), Fraction(-3, 2**4000), Fraction(5**3000, 7**3000)):
        assert parse_number(format_number(value)) == value


@pytest.mark.parametrize(
    "text", ["9^9^9^9", "1e999999999", "2^16384", "1/0", "0^-1", "2^0.5", "nan", "", "1 2", "7//2", "1<2"]
)
def test_bad_numbers_are_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "column", "problem"),
    [
        ("a + * b", 5, "expected a number"),
        ("2a", 2, "Write \\* to multiply"),
        ("a / b", 3, "only a constant can divide"),
        ("a ^ b", 3, "whole constant"),
        ("(a + b", 7, "expected \\)"),
        ("a ^ b", 3, "xor\\(x, y\\)"),
        ("a ^ -1", 3, "pow\\(x, -1, M\\)"),
        ("a && b", 3, "Write and"),
        ("a if b", 7, "expected else"),
        ("a and or b", 7, "expected a number"),
        ("a + not b", 5, "needs brackets"),
        ("a << b", 3, "whole constant"),
        ("a >> -1", 3, "0 or more"),
        ("1 + (a/2 & b)", 10, "steps of 1/2"),
        ("1 + isqrt(a/3)", 5, "steps of 1/3"),
        ("1 + sqrt(a)", 5, "Did you mean isqrt"),
        ("min(a)", 1, "min\\(x, y"),
        ("abs(a, b)", 1, "abs\\(x\\)"),
        ("max(a b)", 7, "expected \\)"),
        ("pow(a, -1, b)", 1, "must be a constant"),
        ("pow(a, -1, 0)", 1, "1 or more"),
        ("pow(2, a, 7)", 1, "modexp"),
        ("[1, 2]", 1, "needs entries and an index"),
        ("[][a]", 1, "needs entries"),
        ("[1, 2][a/2]", 7, "whole numbers"),
        ("a[0]", 2, "Only a table"),
        ("abs(" * 101 + "a" + ")" * 101, 404, "over 100 deep"),
        ("~" * 101 + "a", 101, "over 100 deep"),
        ("a = b", 3, "Write =="),
        ("a + c", 5, "--var c:u4"),
        ("__import__('os')", 1, "is not a function"),
        ("os.sep", 1, "has no type"),
        ("(" * 101 + "a" + ")" * 101, 101, "over 100 deep"),
        ("(a + b + 1)^9999", 12, "too many terms"),
    ],
)
def test_an_error_points_at_its_column(text, column, problem):
    with pytest.raises(InputError, match=f"^Column {column}: .*{problem}"):
        parse_expression(text, dict.fromkeys("ab", NumberType(4)))


def test_long_text_is_refused():
    with pytest.raises(InputError, match="64 kB"):
        parse_expression("a+" * 33_000 + "a", {"a": NumberType(4)})


@pytest.mark.parametrize("text", ["a % 3", "a < 3", "a & 3"])
def test_a_polynomial_has_no_other_operators(text):
    with pytest.raises(InputError, match=r"^Column 3: .*Only a polynomial"):
        parse_polynomial(text, ["a"])


def test_the_deepest_nesting_is_read():
    kinds = {"a": NumberType(1)}
    assert parse_expression("1+-1*(" * 100 + "a" + ")" * 100, kinds).polynomial.name == "a"
    with pytest.raises(InputError, match="deep"):
        parse_expression("a or a and a < a | a & a + a * abs(" * 99 + "a" + ")" * 99, kinds)


@pytest.mark.parametrize("text", ["a*b", "(a-b)**2", "a**2 - 3*a", "a*b - 2*a + b", "-a**3 + 7", "a*b*b - a"])
def test_the_range_is_exact_where_a_search_is_quick(text):
    values = [eval(text, {"a": a, "b": b}) for a, b in product(range(16), range(-4, 4))]
    types = {"a": NumberType(4), "b": NumberType(3, signed=True)}
    assert value_range(parse_expression(text, types).polynomial, types) == (min(values), max(values))


def test_the_range_is_safe_where_it_is_not():
    types = dict.fromkeys("ab", NumberType(40))
    lowest, highest = value_range(parse_expression("(a-b)^2", types).polynomial, types)
    assert lowest <= 0
    assert highest >= (2**40 - 1) ** 2
