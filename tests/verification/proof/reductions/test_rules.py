"""The Fourier method's constructions are proved at any width, and not where a range is too tight."""

import re

import pytest

from qasmgen.arithmetic.types import NumberType
from qasmgen.lowering.fourier.constructions import comparison, remainder
from tests.support import header_of, written
from tests.verification.judging import edited, verified


@pytest.mark.parametrize(
    "command",
    [
        "add --modulus 2^40-87 --controlled",
        "sub --modulus 10^9 --controlled --inverse --basis cp",
        "add --modulus 2^20-3 --const 1000 --optimize none",
        "mul --bits 9 --modulus 1000 --signed --accumulate --controlled",
        "mul --bits 32 --modulus 2^32-5",
        "mul --bits 3 --modulus 1001 --optimize depth",
        "mul --const 12345 --in-place --modulus 2^16-15 --inverse --epsilon 0.01",
        "mul --const 1 --in-place --modulus 2^16-15",
        "expr a^3-a --var a:u8 --modulus 3 --accumulate",
        "modexp --base 7 --modulus 3000 --bits 10 --controlled --accumulate",
        "modexp --base 7 --modulus 2^12 --bits 9 --inverse",
        "modexp --base 1 --modulus 13 --bits 20",
        "compare --bits 40,33 --op ge --signed --accumulate",
        "compare --bits 64 --op eq --controlled",
        "compare --bits 32 --op ne --const 123456789",
        "compare --bits 32 --op lt --const -1",
        "expr 6*a>4*b+1 --var a:s20 --var b:u20",
        "expr 6*a==4*b+1 --var a:s20 --var b:u20",
        "expr a*(a+1)/2==b --var a:s8 --var b:u12",
        "mean --bits 16 --count 6 --rounding floor --signed --accumulate --controlled",
        "expr a*b/8 --var a:u8 --var b:s8 --rounding floor",
        "expr min(a*(a+1)/2,b)%7 --var a:u6 --var b:u9",
    ],
)
def test_a_generated_file_is_proved(command):
    text = written(command)
    found = verified(text)
    assert (found.verdict, found.inputs_tried) == ("proved", 0), found.reason
    assert found.error_bound <= header_of(text).get("error_bound", 0) + 1e-9


class Narrower:
    @staticmethod
    def holding(lowest, highest):
        return NumberType(NumberType.holding(lowest, highest).bits - 1)


def shrunk(bounds):
    return lambda *given: tuple(bound // 8 for bound in bounds(*given))


@pytest.mark.parametrize(
    ("command", "module", "name", "fault"),
    [
        ("compare --bits 3 --op lt", comparison, "NumberType", lambda _: Narrower),
        ("compare --bits 5 --op eq", comparison, "ceil_log2", lambda _: lambda count: 1),
        ("expr a*b==1 --var a:u2 --var b:u2", comparison, "_is_zero", lambda f: lambda w, t, n: f(w, t, 3)),
        ("mul --bits 4 --modulus 13 --basis cp", remainder, "bounds", shrunk),
        ("mul --bits 4 --modulus 13 --accumulate --basis cp", remainder, "bounds", shrunk),
        ("mul --bits 2 --modulus 5 --basis cp", remainder, "is_within", lambda _: lambda *given: True),
    ],
)
def test_right_sums_on_too_few_qubits_are_wrong(command, module, name, fault, monkeypatch):
    monkeypatch.setattr(module, name, fault(getattr(module, name)))
    assert verified(written(command)).verdict == "wrong"


@pytest.mark.parametrize(
    ("command", "claim", "old", "new"),
    [
        ("compare --bits 9 --op lt", "compare --bits 9 --op le", '"lt"', '"le"'),
        ("compare --bits 9 --op eq", "compare --bits 9 --op ne", '"eq"', '"ne"'),
        ("add --modulus 251", "add --modulus 253", "251", "253"),
        ("mul --bits 5 --modulus 29", "mul --bits 5 --modulus 31", "29", "31"),
        ("mul --const 3 --in-place --modulus 29", "mul --const 4 --in-place --modulus 29", ": 3,", ": 4,"),
    ],
)
def test_an_outline_that_agrees_with_a_false_claim_proves_nothing(command, claim, old, new):
    text = written(command)
    step = re.search(r"// step: 0 .*", text)[0]
    assert verified(edited(text, step, edited(step, old, new)), claim).verdict == "wrong"


@pytest.mark.parametrize(
    "extra",
    ['// step: 1 do update {"target": "out[0]"}', '// step: 2 do update {"target": "out[0]"}'],
)
def test_no_gate_hides_in_a_further_update(extra):
    text = written("compare --bits 3 --op lt")
    last = text.rindex("// step:")
    comment, gates = text[last:].split("\n", 1)
    gates = f"{extra}\n{gates}x out[0];\n" if "step: 2" in extra else f"{gates}{extra}\nx out[0];\n"
    assert verified(f"{text[:last]}{comment}\n{gates}").verdict == "wrong"
