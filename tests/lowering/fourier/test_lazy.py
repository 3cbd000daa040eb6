"""Sums too large for memory, with the sizes turned down so that small ones count as such."""

import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.circuit.words import Value, Word
from qasmgen.lowering.fourier import lazy, merge, multiply_out, terms
from tests.support import check_arithmetic

WORDS = {"a": Word((4, 0, 5), signed=True), "b": Word(range(1, 3)), "c": Word((3,))}
monomials = st.dictionaries(st.sampled_from("abc"), st.integers(1, 4)).map(lambda m: tuple(sorted(m.items())))
coefficients = st.fractions(-9, 9, max_denominator=4).filter(bool)


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(st.dictionaries(monomials, coefficients, max_size=5).filter(any))
def test_both_streams_sum_to_the_polynomial(polynomial):
    value = Value(Polynomial(polynomial), WORDS)
    expansion = multiply_out.Expansion(value, None, 1)
    products, parities = list(expansion.products()), list(expansion.parities())
    assert len(dict(products)) == len(products)
    assert len(dict(parities)) == len(parities)
    for x in product((0, 1), repeat=6):
        numbers = {"a": x[4] + 2 * x[0] - 4 * x[5], "b": x[1] + 2 * x[2], "c": x[3]}
        expected = sum(c * math.prod(numbers[n] ** p for n, p in m) for m, c in polynomial.items())
        expected *= value.polynomial.denominator
        assert sum(c * math.prod(x[bit] for bit in bits) for bits, c in products) == expected
        found = sum(c * (sum(x[bit] for bit in bits) % 2 if bits else 1) for bits, c in parities)
        assert found == expected * expansion.unit


@pytest.mark.parametrize("style", ["", "--controlled --inverse", "--basis cp", "--optimize none"])
@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("mul --bits 7 --signed", lambda a, b: a * b),
        ("mul --bits 4 --accumulate --out-bits 5", lambda a, b: a * b),
        ("mul --bits 4 --modulus 22 --accumulate", lambda a, b: a * b),
        ("sum --count 3 --bits 4 --signed", lambda a0, a1, a2: a0 + a1 + a2),
        ("expr '(a-b)^3/4 + 1' --var a:u3 --var b:s2", lambda a, b: Fraction((a - b) ** 3, 4) + 1),
        ("expr 'a*b/3' --var a:u3 --var b:u2 --rounding floor -p 0", lambda a, b: a * b // 3),
        ("expr '2*a*b < 6*a - 3' --var a:u3 --var b:u2", lambda a, b: int(2 * a * b < 6 * a - 3)),
    ],
)
def test_a_circuit_whose_terms_are_streamed_and_spooled(command, function, style, monkeypatch):
    monkeypatch.setattr(merge, "_MOST_WAITING", 3)
    monkeypatch.setattr(lazy, "_KEPT_IN_MEMORY", 7)
    for module in (lazy, terms, multiply_out):
        monkeypatch.setattr(module, "BATCH", 5)
    check_arithmetic(f"{command} {style}", function, most_inputs=6)
