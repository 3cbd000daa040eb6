"""The Fourier method in Clifford+T, held against Qiskit's matrices with the global phase included."""

import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator

from tests.support import header_of, refusal, stats_of, written

CLIFFORD_T = {"h", "x", "z", "s", "sdg", "t", "tdg", "cx", "cz"}


def columns(text, qubits):
    """The unitary on inputs whose work qubits are 0."""
    circuit = qasm2.loads(text)
    assert set(circuit.count_ops()) <= CLIFFORD_T
    return Operator(circuit).data[:, : 2**qubits]


@pytest.mark.parametrize(("bits", "epsilon"), [(3, 1e-2), (4, 1e-5), (4, 0.9)])
@pytest.mark.parametrize("inverse", ["", "--inverse"])
def test_a_transform_stays_within_its_error_bound(bits, epsilon, inverse):
    text = written(f"qft --bits {bits} --basis clifford+t --epsilon {epsilon} {inverse}")
    found, size = columns(text, bits), 2**bits
    expected = np.zeros_like(found)
    turns = np.outer(range(size), range(size)) / size
    expected[:size] = np.exp((-2j if inverse else 2j) * np.pi * turns) / size**0.5
    assert np.linalg.norm(found - expected, 2) <= header_of(text)["error_bound"] <= epsilon


def test_an_adder_keeps_its_phase():
    text = written("add --bits 2 --method fourier --basis clifford+t --epsilon 1e-3")
    found = columns(text, 4)
    expected = np.zeros_like(found)
    for a in range(4):
        for b in range(4):
            expected[a + 4 * (a + b), a + 4 * b] = 1
    assert np.linalg.norm(found - expected, 2) <= 1e-3


def test_eighths_of_a_turn_need_no_epsilon():
    assert header_of(written("qft --bits 2 --basis clifford+t"))["error_bound"] == 0
    assert stats_of("qft --bits 2 --basis clifford+t").qubits == 2


def test_finer_rotations_ask_for_epsilon():
    assert "--epsilon" in refusal("qft --bits 3 --basis clifford+t")


def test_the_same_request_gives_the_same_words():
    command = "qft --bits 3 --basis clifford+t --epsilon 1e-4"
    assert written(command) == written(command)
