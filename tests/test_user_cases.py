"""Kinds of fault that users of other tools have met, each with the right answer."""

import json

import pytest

from tests.support import stats_of, written


@pytest.mark.parametrize(
    ("command", "inputs", "expected"),
    [
        ("add --bits 3", "a=1 b=1", {"a": "1", "b": "2"}),
        ("add --bits 2 --measure", "a=3 b=3", {"b": "6", "c_b": "6"}),
        ("mul --bits 2", "a=3 b=3", {"out": "9"}),
        ("mul --bits 8", "a=200 b=123", {"out": "24600"}),
        ("mul --bits 3 --out-bits 3", "a=7 b=5", {"out": "3"}),
        ("add --const 22 --modulus 5", "a=0", {"a": "2", "work": "0"}),
        ("mul --const 7 --modulus 15 --in-place", "a=4", {"a": "13", "work": "0"}),
        ("add --bits 4 -p 2", "a=1.5 b=0.25", {"b": "1.75"}),
        ("sub --bits 4 -p 2 --signed", "a=-2 b=-0.25", {"b": "-1.75"}),
        ("dot --count 2 --bits 2 --weight-bits 3", "a=3,4 b=3,1", {"out": "13"}),
        ("add --bits 3 --const 3 --controlled", "a=3 ctl=0", {"a": "3"}),
        ("add --bits 3 --const 3 --controlled", "a=3 ctl=1", {"a": "6"}),
        ("add --bits 64 --const 2^55+1", "a=1", {"a": "36028797018963970"}),
        ("mul --bits 3 --inverse", "a=5 b=6 out=30", {"out": "0"}),
        ("expr x*y --var x:u2 --var y:u2", "x=3 v_y=2", {"out": "6"}),
    ],
)
@pytest.mark.parametrize("prepared", [False, True])
def test_the_right_result(command, inputs, expected, prepared):
    flags = " ".join(f"--input {assignment}" for assignment in inputs.split())
    text = written(f"{command} {flags if prepared else ''}")
    [outcome] = json.loads(written(f"simulate - --json {'' if prepared else flags}", text))["outcomes"]
    assert outcome["probability"] == pytest.approx(1)
    assert expected.items() <= outcome["values"].items()


def test_no_needless_qubits():
    assert stats_of("mul --bits 2").qubits == 8
