"""The paper's circuits, read back from their text and held against integer arithmetic."""

import cmath
import math
from fractions import Fraction

import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator, Statevector

import qasmgen
from tests.support import check_arithmetic, header_of, run, written

STYLES = ["", "--qasm 3 --basis cp", "--optimize none", "--optimize none --basis cp", "--optimize depth"]
SUMS = {
    "add --bits 3": lambda a, b: a + b,
    "add --bits 3,2 --signed": lambda a, b: a + b,
    "add --bits 2,3 --out-bits 3": lambda a, b: a + b,
    "add --bits 2 --signed --out-bits 6": lambda a, b: a + b,
    "add --bits 3 --modulus 8": lambda a, b: a + b,
    "add --bits 2 --signed --modulus 16": lambda a, b: a + b,
    "add --bits 3 --out-of-place -p 1": lambda a, b: a + b,
    "add --bits 2 --out-of-place --accumulate": lambda a, b: a + b,
    "add --bits 4 --const -2.25 -p 2": lambda a: a - Fraction(9, 4),
    "sub --bits 3": lambda a, b: a - b,
    "sub --bits 2,3 --signed": lambda a, b: a - b,
    "sub --bits 4 --const 20": lambda a: a - 20,
    "sum --count 1 --bits 2": lambda a0: a0,
    "sum --count 3 --bits 2 --signed": lambda a0, a1, a2: a0 + a1 + a2,
    "sum --count 3 --bits 2 --out-of-place": lambda a0, a1, a2: a0 + a1 + a2,
    "mean --count 2 --bits 3 --signed": lambda a0, a1: (a0 + a1) / 2,
    "wsum --weights 3,-2,0.25 --bits 2": lambda a0, a1, a2: 3 * a0 - 2 * a1 + a2 / 4,
    "wsum --weights 0,12 --bits 2": lambda a0, a1: 12 * a1,
    "wsum --weights 1/3,0.375,0.625 --bits 2 -p 2 --rounding weights": lambda a0, a1, a2: (
        a0 / 4 + (a1 + a2) / 2
    ),
    "mul --bits 3": lambda a, b: a * b,
    "mul --bits 3,2 --signed -p 1": lambda a, b: a * b,
    "mul --bits 3 --out-bits 3": lambda a, b: a * b,
    "mul --bits 2 --signed --out-bits 7": lambda a, b: a * b,
    "mul --bits 2 --accumulate --out-bits 3": lambda a, b: a * b,
    "mul --bits 4 --const -11": lambda a: -11 * a,
    "mul --bits 2 --const 0": lambda a: 0,
    "mul --const 11 --modulus 32 --in-place": lambda a: 11 * a,
    "mul --bits 3 --signed --const -1 --modulus 32 --in-place": lambda a: -a,
    "dot --count 2 --bits 2 --weight-bits 1": lambda a0, a1, b0, b1: a0 * b0 + a1 * b1,
    "dot --count 1 --bits 2 --weight-bits 3 -p 2 --signed": lambda a0, b0: a0 * b0,
    "dot --count 3 --modulus 2": lambda a0, a1, a2, b0, b1, b2: a0 * b0 + a1 * b1 + a2 * b2,
}


@pytest.mark.parametrize("variant", ["", "--controlled", "--inverse"])
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("command", SUMS)
def test_every_input_at_small_widths(command, style, variant):
    command_line = f"{command} {style} {variant}"
    check_arithmetic(command_line, SUMS[command])
    assert "work" not in [register["name"] for register in header_of(written(command_line))["registers"]]


@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("add --bits 128", lambda a, b: a + b),
        ("sub --bits 65,33 --signed --controlled", lambda a, b: a - b),
        ("add --bits 64 --const 2^55+1", lambda a: a + 2**55 + 1),
        ("mul --bits 20 --accumulate --signed", lambda a, b: a * b),
        ("mul --bits 4096 --out-bits 9", lambda a, b: a * b),
        ("mul --const 3^40 --modulus 2^64 --in-place --controlled", lambda a: 3**40 * a),
        ("sum --count 40 --bits 16", lambda **a: sum(a.values())),
    ],
)
def test_wide_registers(command, function):
    check_arithmetic(command, function, most_inputs=8)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    "options", ["", "--no-swaps", "--inverse", "--controlled", "--controlled --no-swaps"]
)
@pytest.mark.parametrize("bits", [1, 2, 5])
def test_qft_is_the_fourier_matrix(bits, options, style):
    size = 2**bits
    expected = np.fft.ifft(np.eye(size), norm="ortho")
    if "--no-swaps" in options:
        expected = expected[[int(f"{k:0{bits}b}"[::-1], 2) for k in range(size)]]
    if "--inverse" in options:
        expected = expected.conj().T
    if "--controlled" in options:
        expected = np.kron(np.diag([1, 0]), np.eye(size)) + np.kron(np.diag([0, 1]), expected)
    circuit = qasm2.loads(written(f"qft --bits {bits} {options} {style} --qasm 2"), strict=True)
    assert np.allclose(Operator(circuit).data, expected, atol=1e-12)


@pytest.mark.parametrize("style", [*STYLES, "--controlled --input ctl=1"])
@pytest.mark.parametrize(("values", "mean"), [("1,2,2", 5 / 3), ("3,3,1", 7 / 3), ("0,1,2", 1)])
def test_an_estimate_has_the_distribution_of_phase_estimation(values, mean, style):
    result = run(f"mean --count 3 --bits 2 -p 1 --input a={values} {style}")
    assert "--rounding floor" in result.stderr
    outcomes = qasmgen.simulate(result.stdout, top=0).outcomes
    found = {Fraction(outcome.values["out"]): outcome.probability for outcome in outcomes}
    for position in range(8):
        amplitude = sum(cmath.exp(2j * math.pi * k * (2 * mean - position) / 8) for k in range(8)) / 8
        assert found.get(Fraction(position, 2), 0) == pytest.approx(abs(amplitude) ** 2, abs=1e-9)
    assert found[Fraction(round(2 * mean), 2)] >= 4 / math.pi**2


def test_a_superposition_keeps_one_phase_in_qiskit():
    circuit = qasm2.loads(written("mul --bits 2 --controlled --input a=all --input b=all --input ctl=all"))
    expected = np.zeros(2**9)
    for a, b, control in np.ndindex(4, 4, 2):
        expected[a | b << 2 | control << 4 | control * a * b << 5] = 32**-0.5
    assert np.allclose(Statevector(circuit).data, expected, atol=1e-12)


def test_the_check_catches_any_one_wrong_angle():
    lines = written("mul --bits 2").splitlines()
    phases = [index for index, line in enumerate(lines) if line.startswith("u1(")]
    assert len(phases) > 20
    for index in phases:
        damaged = [*lines[:index], lines[index].replace("u1(", "u1(0.01 + "), *lines[index + 1 :]]
        with pytest.raises(AssertionError):
            check_arithmetic("mul --bits 2", lambda a, b: a * b, text="\n".join(damaged))
