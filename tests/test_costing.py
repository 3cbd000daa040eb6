from dataclasses import asdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qasmgen
from qasmgen import costing
from tests.support import run

OPERATIONS = [
    "add --bits {n}",
    "sub --bits {n},3 --signed",
    "mul --bits {n}",
    "mul --bits {n} --const 11 --accumulate",
    "mul --const 5 --modulus {m} --in-place",
    "mul --bits {n} --modulus {m}",
    "mean --count 3 --bits {n} --rounding floor",
    "compare --bits {n} --op eq --const 1",
    "modexp --base 5 --modulus {m} --bits 12",
    "expr a^3-a --var a:s{n}",
    "qft --bits {n}9",
]
FORMS = [
    "",
    "--basis cp",
    "--optimize none",
    "--epsilon 0.01 --angles decimal",
    "--method auto",
    "--layout line --basis clifford+t --uncompute measure",
    "--method ripple",
    "--method ripple --uncompute measure",
    "--basis ccx",
    "--basis ccx --uncompute measure --dialect braket",
    "--basis clifford+t",
    "--basis clifford+t --uncompute measure",
]
requests = st.builds(
    lambda operation, n, m, *options: " ".join([operation.format(n=n, m=m), *options]),
    st.sampled_from(OPERATIONS),
    st.integers(1, 6),
    st.sampled_from([7, 12, 16, 59]),
    st.sampled_from(FORMS),
    st.sampled_from(["", "--controlled", "--inverse", "--measure"]),
)


def assert_cost_is_that_of_the_file(command):
    result = run(command)
    if result.exit_code:
        with pytest.raises(qasmgen.InputError):
            qasmgen.cost(command)
        return
    cost, stats = asdict(qasmgen.cost(command)), asdict(qasmgen.stats(result.stdout))
    assert not cost.pop("upper_bound")
    assert cost.items() <= stats.items()


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(requests)
def test_the_counts_are_those_of_the_file(command):
    assert_cost_is_that_of_the_file(command)


def test_synthesised_rotations_are_counted():
    assert_cost_is_that_of_the_file("qft --bits 3 --basis clifford+t --epsilon 0.01")


def test_keywords_and_a_command_line_agree():
    assert qasmgen.cost("mul", bits=8, basis="ccx") == qasmgen.cost("mul --bits 8 --basis ccx")


def test_past_the_gate_limit_only_the_cx_are_a_bound(monkeypatch):
    command = "modexp --base 3^39 --modulus 5^27 --bits 16 --basis ccx --uncompute measure"
    exact = asdict(qasmgen.cost(command))
    monkeypatch.setattr(costing, "MAX_GATES", 0)
    bound = asdict(qasmgen.cost(command))
    assert (exact.pop("upper_bound"), bound.pop("upper_bound")) == (False, True)
    assert 1 <= bound.pop("two_qubit_gates") / exact.pop("two_qubit_gates") < 1.5
    assert bound == exact
