"""Random requests, against Python's own arithmetic."""

import math
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import check_arithmetic

seeded = settings(max_examples=80, derandomize=True, deadline=None, database=None)


def optional(*choices):
    return st.sampled_from(["", *choices])


def joined(*parts):
    return st.tuples(*parts).map(" ".join)


def expressions(constants):
    return st.recursive(
        st.sampled_from(["a", "b", "x", "a", "b", *constants]),
        lambda inner: (
            st.builds("({}{}{})".format, inner, st.sampled_from("+-**"), inner)
            | st.builds("(-{})".format, inner)
            | st.sampled_from(["a**2", "x**3"])
        ),
        max_leaves=4,
    )


def variables(*fractions):
    return joined(
        *(
            st.builds(
                f"--var {name}:{{}}{{}}{{}}".format,
                st.sampled_from("us"),
                st.integers(1, 4),
                optional(*fractions),
            )
            for name in "abx"
        )
    )


def evaluated(text):
    exact = text.replace("1/3", "Fraction(1, 3)").replace("0.75", "Fraction(3, 4)")
    return lambda **values: eval(exact, {"Fraction": Fraction}, values)


variants = joined(
    optional("--controlled"),
    optional("--inverse"),
    optional("--qasm 3"),
    optional("--basis cp"),
    optional("--optimize depth", "--optimize none"),
)
moduli = st.integers(2, 300).map("--modulus {}".format)
out_bits = st.integers(1, 20).map("--out-bits {}".format)


@seeded
@given(
    expressions(["3", "14", "255"]),
    variables(),
    st.just("") | moduli | out_bits,
    optional("--accumulate"),
    variants,
)
def test_whole_polynomials(text, types, wrap, accumulate, variant):
    check_arithmetic(f"expr '{text}' {types} {wrap} {accumulate} {variant}", evaluated(text), most_inputs=10)


@seeded
@given(expressions(["5", "(1/3)", "0.75"]), variables("f1", "f5"), st.integers(0, 3), variants)
def test_fractional_polynomials_rounded_down(text, types, precision, variant):
    def function(**values):
        return Fraction(math.floor(evaluated(text)(**values) * 2**precision), 2**precision)

    check_arithmetic(
        f"expr '{text}' {types} -p {precision} --rounding floor {variant}", function, most_inputs=10
    )


@seeded
@given(
    joined(
        expressions(["2", "(1/3)"]),
        st.sampled_from(["<", "<=", ">", ">=", "==", "!="]),
        expressions(["0", "6"]),
    ),
    variables("f1"),
    variants,
)
def test_comparisons(text, types, variant):
    check_arithmetic(f"expr '{text}' {types} {variant}", evaluated(text), most_inputs=16)


@seeded
@given(
    st.sampled_from([("add", "a+b"), ("sub", "a-b"), ("mul", "a*b")]),
    st.integers(1, 14),
    st.integers(1, 14),
    joined(optional("--signed"), optional("-p 2", "--out-bits 15", "--modulus 16384")),
    variants,
)
def test_named_operations(operation, a_bits, b_bits, numbers, variant):
    name, text = operation
    check_arithmetic(f"{name} --bits {a_bits},{b_bits} {numbers} {variant}", evaluated(text), most_inputs=6)
