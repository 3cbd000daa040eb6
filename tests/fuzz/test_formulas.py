"""Numbers and expressions, held against Python wherever both read the same text."""

import math
import re
from contextlib import suppress
from fractions import Fraction

import pytest

import qasmgen
from qasmgen.pipeline import prepare
from qasmgen.request.request import make_request
from qasmgen.request.values import read_number
from tests.fuzz.fuzzing import fuzz, mutated

NUMBERS = ["12", "-0x1f", "0b101", "0.25", "-1/3", "2^64-59", "1e-3", ".5E+2", "(3-5)*2**-2", "1_000"]
OPERATORS = "+ - * + - * // % & | < <= == != > >= and or".split()  # noqa: SIM905
FORMS = [
    *(f"{{}} {operator} {{}}" for operator in OPERATORS),
    *["({})", "({})", "-{}", "~{}", "not {}", "({})^2", "{} / 2", "{} << 1", "{} >> 1", "{} if {} else {}"],
    *["abs({})", "isqrt({})", "min({}, {})", "max({}, {})", "xor({}, {})", "popcount({})"],
    *["[7, 0, 2][{}]", "pow({}, -1, 5)"],
]
TOKENS = sorted({token for form in FORMS for token in re.findall(r"\w+|[<>=!/]+|[^\s{}]", form)})
FUNCTIONS = {"abs": abs, "min": min, "max": max, "isqrt": math.isqrt, "xor": lambda x, y: x ^ y, "pow": pow}
LONGEST_SIMULATED = 20_000

pytestmark = pytest.mark.filterwarnings("ignore::SyntaxWarning")  # Python's, on text such as 1if


def formula(rng, depth):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice("aabb0123")
    form = rng.choice(FORMS)
    return form.format(*(formula(rng, depth - 1) for _ in range(form.count("{}"))))


def python_value(text, values):
    """None where Python has no exact value, would take long, or indexes from a list's end."""
    text = text.replace("^", "**")
    if len(text) < 200 and not re.search(
        r"[./\[]|[0-9][eE]|[0-9]{3}|\*\*(?![0-9]\b)", text.replace("//", "")
    ):
        with suppress(ArithmeticError, NameError, SyntaxError, TypeError, ValueError):
            value = eval(text, {"__builtins__": FUNCTIONS}, values)
            return value if isinstance(value, int) else None
    return None


def test_numbers():
    def check(text):
        number = read_number(text)
        if (expected := python_value(text, {})) is not None:
            assert number == expected
        if re.fullmatch(r"[-+]?[0-9./]{1,99}([eE][-+]?[0-9]{1,3})?", text):
            with suppress(ValueError):
                assert number == Fraction(text)

    fuzz(lambda rng: mutated(rng, rng.choice(NUMBERS), [*TOKENS, *NUMBERS]), check, 3000)


def test_expressions():
    def make_case(rng):
        text = formula(rng, rng.randint(1, 3))
        values = {"a": rng.randrange(4), "b": rng.randrange(-2, 2)}
        return mutated(rng, text, TOKENS) if rng.random() < 0.7 else text, values

    def check(case):
        text, values = case
        types = {name: kind for name, kind in (("a", "u2"), ("b", "s2")) if re.search(rf"\b{name}\b", text)}
        circuit = ""
        for chunk in prepare(make_request({"operation": "expr", "text": text, "var": types})).text():
            circuit += chunk
            if len(circuit) > LONGEST_SIMULATED:
                return
        if (expected := python_value(text, values)) is not None:
            (outcome,) = qasmgen.simulate(circuit, {name: values[name] for name in types}).outcomes
            assert Fraction(outcome.values["out"]) == expected

    fuzz(make_case, check, 400)
