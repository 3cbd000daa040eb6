"""A product onto a number, whose far wires get only carries."""

import re

import pytest

from qasmgen.lowering.fourier import plans
from tests.support import check_arithmetic, written
from tests.verification.judging import verified

SMALL = "mul --bits 8 --accumulate --out-bits 60"


@pytest.fixture
def carries_at_any_size(monkeypatch):
    monkeypatch.setattr(plans, "_LEAST_TERMS_FOR_CARRIES", 0)
    monkeypatch.setattr(plans, "_CARRIES_AT_MOST", 2)
    monkeypatch.setattr(plans, "_CARRIES_OF_A_PRODUCT_AT_MOST", 2)


@pytest.mark.usefixtures("carries_at_any_size")
@pytest.mark.parametrize("options", ["", "--signed --inverse", "--controlled"])
def test_carries_run_through_the_whole_target(options):
    command = f"{SMALL} {options}"
    text = written(command)
    assert text.count("// inverse QFT") > 3
    top, full = (127, -1) if "--signed" in options else (255, 2**60 - 1)
    extremes = [{"a": top, "b": b, "out": full - low} for b in (1, top) for low in (0, 1, 2**12)]
    extremes = [each | {"ctl": 1} if "--controlled" in options else each for each in extremes]
    check_arithmetic(command, lambda a, b: a * b, most_inputs=6, extra_inputs=extremes, text=text)
    assert verified(text).verdict == "proved"


@pytest.mark.usefixtures("carries_at_any_size")
@pytest.mark.parametrize("fault", ["x out[0];", "t out[0];", "cx a[1], out[0];", "s out[59];"])
def test_a_fault_while_the_carry_is_held_is_not_proved(fault):
    text = written(SMALL)
    before_undoing = list(re.finditer(r"^// QFT on out\[\d+\]\.\.out\[0\]$", text, re.MULTILINE))[1].start()
    assert verified(f"{text[:before_undoing]}{fault}\n{text[before_undoing:]}").verdict == "wrong"


def test_a_wide_product_is_proved_and_far_from_cubic():
    narrow, wide = (written(f"mul --bits {bits} --accumulate") for bits in (32, 48))
    assert wide.count("\ncx ") < 1.5**2.3 * narrow.count("\ncx ")
    assert verified(narrow, tolerance=0).verdict == "proved"
