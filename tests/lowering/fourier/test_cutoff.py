"""--epsilon: the header's bound is true, within the budget, and buys something."""

import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator

from tests.support import check_arithmetic, header_of, stats_of, written


@pytest.mark.parametrize("style", ["", "--basis cp", "--optimize none"])
@pytest.mark.parametrize(
    ("command", "epsilon"),
    [
        ("qft --bits 7", 0.05),
        ("qft --bits 7 --inverse", 0.7),
        ("qft --bits 6 --controlled", 0.4),
        ("add --bits 6 --const 5", 0.3),
        ("add --bits 2,4 --signed", 0.8),
        ("mul --bits 1,2 --accumulate --out-bits 5", 1.5),
        ("mul --const 3 --modulus 128 --in-place", 0.4),
        ("mul --const -3 --modulus 64 --in-place --controlled", 1),
        ("wsum --weights 1/3 --bits 2 -p 4", 1),
        ("add --const 5 --modulus 53", 1),
    ],
)
def test_the_bound_holds_against_dense_unitaries(command, epsilon, style):
    exact, rough = written(f"{command} {style}"), written(f"{command} {style} --epsilon {epsilon}")
    difference = Operator(qasm2.loads(exact)).data - Operator(qasm2.loads(rough)).data
    assert header_of(exact)["error_bound"] == 0
    assert 1e-6 < np.linalg.norm(difference, 2) <= header_of(rough)["error_bound"] <= epsilon


@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("add --bits 100", lambda a, b: a + b),
        ("sub --bits 40 --controlled --basis cp", lambda a, b: a - b),
        ("mul --bits 14 --accumulate --out-bits 40", lambda a, b: a * b),
    ],
)
def test_the_bound_holds_against_amplitudes_at_large_widths(command, function):
    rough = f"{command} --epsilon 1e-3"
    assert 0.9e-3 < header_of(written(rough))["error_bound"] <= 1e-3
    assert stats_of(rough).two_qubit_gates < 0.9 * stats_of(command).two_qubit_gates
    check_arithmetic(rough, function, most_inputs=6)


@pytest.mark.parametrize(
    "command", ["qft --bits 200", "add --bits 100 --const 5", "add --bits 80 --controlled"]
)
def test_no_tiny_angle_is_left(command):
    circuit = qasm2.loads(written(f"{command} --epsilon 1e-3"))
    assert min(abs(angle) for gate in circuit.data for angle in gate.params) > 1e-8


def test_a_budget_too_small_to_spend_leaves_the_circuit_exact():
    command = "add --bits 4 --epsilon 1e-9"
    assert header_of(written(command))["error_bound"] == 0
    assert stats_of(command) == stats_of("add --bits 4")
