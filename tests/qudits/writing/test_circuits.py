import re
from fractions import Fraction

import numpy as np
import pytest

import qasmgen
from tests.qudits.outside import check, load, text_of
from tests.support import refusal

pytestmark = pytest.mark.filterwarnings("ignore::qasmgen.QasmgenWarning")


def transform(size, order=slice(None)):
    return lambda a: (np.exp(2j * np.pi * a * np.arange(size) / size) / size**0.5)[order]


IN_BOTH = {
    "add --dimension 5 --modulus 5": lambda a, b: a + b,
    "add --dimension 6 --out-of-place --measure-all": lambda a, b: a + b,
    "add --dimension 4 --modulus 7 --signed": lambda a, b: a + b,
    "add --dimension 2 --optimize none": lambda a, b: a + b,
    "add --dimension 5 --const -7 --signed": lambda a: a - 7,
    "sub --dimension 4": lambda a, b: a - b,
    "sub --dimension 5 --signed --inverse": lambda a, b: a - b,
    "sum --count 3 --dimension 3": lambda *a: sum(a),
    "wsum --weights 3,0,-2 --dimension 4 --signed": lambda a, b, c: 3 * a - 2 * c,
    "wsum --weights 2,3 --dimension 7 --modulus 5": lambda a, b: 2 * a + 3 * b,
    "mean --count 3 --dimension 3": lambda *a: Fraction(sum(a), 3),
    "mean --count 2 --dimension 6 --signed": lambda *a: Fraction(sum(a), 2),
    "mean --count 2 --dimension 3 --digits 2 --signed --inverse": lambda *a: Fraction(sum(a), 2),
    "mul --dimension 5 --modulus 5 --signed": lambda a, b: a * b,
    "expr 3*a*b*c --dimension 5 --modulus 5 --optimize none": lambda a, b, c: 3 * a * b * c,
    "mul --dimension 4 --modulus 4": lambda a, b: a * b,
    "mul --dimension 3 --const 4": lambda a: 4 * a,
    "dot --count 2 --dimension 3 --modulus 3": lambda a0, a1, b0, b1: a0 * b0 + a1 * b1,
    "expr a*(a+1)/2-b^3 --dimension 3 --modulus 3": lambda a, b: a * (a + 1) // 2 - b**3,
    "add --dimension 3 --digits 2": lambda a, b: a + b,
    "add --dimension 6 --digits 2 --const 17": lambda a: a + 17,
    "sub --dimension 3 --digits 2 --signed": lambda a, b: a - b,
    "sub --dimension 4 --digits 2 --signed --optimize none": lambda a, b: a - b,
    "mul --dimension 3 --digits 2 --modulus 9": lambda a, b: a * b,
    "mul --dimension 2 --digits 2 --signed": lambda a, b: a * b,
    "qft --dimension 6": transform(6),
    "qft --dimension 4 --digits 2 --inverse": transform(16),
    "qft --dimension 3 --digits 3": transform(27),
    "qft --dimension 3 --digits 2 --no-swaps": transform(9, [0, 3, 6, 1, 4, 7, 2, 5, 8]),
}
ONLY_IN_CIRQ = {
    "mul --dimension 4": lambda a, b: a * b,
    "mul --dimension 6 --signed --inverse": lambda a, b: a * b,
    "mul --dimension 12 --modulus 2": lambda a, b: a * b,
    "dot --count 2 --dimension 3 --signed": lambda a0, a1, b0, b1: a0 * b0 + a1 * b1,
    "wsum --weights 0.5,2 --dimension 4": lambda a, b: Fraction(a, 2) + 2 * b,
    "expr 2*a^2*b-b+1 --dimension 4 --signed": lambda a, b: 2 * a * a * b - b + 1,
    "sub --dimension 3 --digits 2 --modulus 7": lambda a, b: a - b,
    "add --dimension 3 --digits 1 --modulus 10 --signed": lambda a, b: a + b,
    "mul --dimension 2 --digits 2 --modulus 5 --signed": lambda a, b: a * b,
}


@pytest.mark.parametrize("command", IN_BOTH)
def test_ditqasm_is_right_in_mqt_qudits(command):
    check(command, IN_BOTH[command])
    assert set(re.findall(r"^\w+", text_of(command), re.M)) <= {
        "DITQASM",
        "qreg",
        "creg",
        "measure",
        "h",
        "x",
        "csum",
        "ls",
    }


@pytest.mark.parametrize("command", IN_BOTH | ONLY_IN_CIRQ)
def test_json_is_right_in_cirq(command):
    check(f"{command} --dialect cirq", (IN_BOTH | ONLY_IN_CIRQ)[command])


@pytest.mark.parametrize(
    "command", [*ONLY_IN_CIRQ, "add --dimension 3 --input b=all", "mean --count 2 --dimension 99"]
)
def test_what_ditqasm_cannot_say_points_to_cirq(command):
    assert "--dialect cirq" in refusal(command)


def test_mqt_qudits_own_simulator_runs_a_superposition():
    from mqt.qudits.quantum_circuit import QuantumCircuit

    circuit = QuantumCircuit()
    circuit.from_qasm(
        text_of("sub --dimension 4 --out-of-place --input a=all --input b=all --angles decimal")
    )
    expected = np.zeros((4, 4, 7))
    for a, b in np.ndindex(4, 4):
        expected[a, b, a - b] = 1 / 4
    assert np.abs(circuit.simulate().reshape(4, 4, 7) - expected).max() < 1e-10


def test_cirq_measures_digit_0_first():
    import cirq

    text = text_of("add --dimension 3 --digits 2 --input a=7 --input b=8 --measure --dialect cirq")
    assert cirq.Simulator().run(cirq.read_json(json_text=text)).measurements["c_b"].tolist() == [[0, 2, 1]]


def test_all_covers_the_values_of_a_widened_qudit():
    _, run = load(text_of("add --dimension 3 --const 0 --modulus 5 --signed --input a=all --dialect cirq"))
    assert np.allclose(run(np.eye(5, dtype=complex)[0]), np.array([1, 1, 0, 0, 1]) / 3**0.5)


@pytest.mark.parametrize("dialect", ["portable", "cirq"])
@pytest.mark.parametrize(
    ("command", "gates"),
    [
        ("add --dimension 5 --modulus 5", 1),
        ("sub --dimension 7 --signed --out-of-place", 2),
        ("sum --count 4 --dimension 6 --optimize none", 3),
        ("add --dimension 40", 1),
    ],
)
def test_a_sum_takes_one_gate_for_each_operand(command, gates, dialect):
    command += f" --dialect {dialect}"
    assert qasmgen.stats(text_of(command)).two_qubit_gates == gates
    assert qasmgen.cost(command).two_qubit_gates == gates


def test_the_textbook_form_is_the_papers():
    import cirq

    circuit = cirq.read_json(json_text=text_of("mean --count 2 --dimension 3 --optimize none --dialect cirq"))
    fourier = np.exp(2j * np.pi * np.outer(range(3), range(3)) / 3) / 3**0.5
    halved = np.diag(np.exp(2j * np.pi * np.outer(range(3), range(3)).ravel() / 6))
    for operation, matrix in zip(
        circuit.all_operations(), [fourier, halved, halved, fourier.conj()], strict=True
    ):
        assert np.allclose(cirq.unitary(operation), matrix)
    assert qasmgen.stats(text_of("add --dimension 5 --modulus 5")).gates == {"csum": 1}
    assert qasmgen.stats(text_of("add --dimension 5 --modulus 5 --optimize none")).gates == {
        "h": 8,
        "csum": 1,
    }


def test_what_phase_gates_cost_in_ditqasm():
    assert qasmgen.stats(text_of("mul --dimension 5 --modulus 5")).two_qubit_gates <= 24
    assert qasmgen.stats(text_of("qft --dimension 3 --digits 2 --no-swaps")).two_qubit_gates == 10
