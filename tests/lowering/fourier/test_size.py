"""The estimate that the gate limit is held against."""

import pytest

from qasmgen.lowering import lower
from qasmgen.lowering.fourier.size import estimate_gates
from tests.support import refusal, written


@pytest.fixture
def ratio(monkeypatch):
    """The estimate for a request of one block, over the gates in its file."""
    estimates = []

    def recorded(*arguments):
        estimates.append(estimate_gates(*arguments))
        return estimates[-1]

    def found(command):
        gates = written(command).count(";\n")
        assert gates > 10_000
        return estimates[-1] / gates

    monkeypatch.setattr(lower, "estimate_gates", recorded)
    return found


@pytest.mark.parametrize(
    "command",
    [
        "add --bits 70",
        "add --bits 200 --epsilon 1e-3",
        "qft --bits 120",
        "mul --bits 32",
        "mul --bits 100",
        "mul --bits 20 --accumulate",
        "mul --bits 40 --accumulate",
        "mul --bits 10 --optimize none",
        "mul --bits 40 --basis cp",
        "sum --count 100 --bits 12",
        "dot --count 4 --bits 16",
    ],
)
def test_plain_requests_are_within_a_quarter(command, ratio):
    assert 0.75 <= ratio(command) <= 1.25


@pytest.mark.parametrize(
    "command",
    [
        "mul --bits 24 --controlled",
        "mul --bits 20 --optimize depth",
        "mul --bits 60 --out-bits 40",
        "mul --modulus 2^31-1",
        "mul --modulus 2^64-59",
        "add --modulus 2^50-27 --controlled",
        "modexp --base 7 --modulus 65521 --bits 16",
        "mean --count 7 --bits 30",
        "mean --count 7 --bits 30 --rounding floor",
        "compare --bits 400 --op lt",
        "expr (a+b)^4 --var a:u7 --var b:u7",
        "expr a^3 --var a:u16",
        "expr a*b*c --var a:u9 --var b:u9 --var c:u9",
        "wsum --weights 12345,-777,99991,31 --bits 80",
    ],
)
def test_other_requests_are_within_a_factor_of_two(command, ratio):
    assert 0.5 <= ratio(command) <= 2


@pytest.mark.parametrize("command", ["dot --count 4 --bits 1500", "mul --bits 1700 --accumulate"])
def test_a_request_a_little_past_the_limit_is_refused(command):
    assert "200 million" in refusal(command)
