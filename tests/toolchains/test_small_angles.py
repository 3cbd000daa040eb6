"""Tiny angles load everywhere, and are lost where docs/toolchains.md says."""

import re
from math import pi, remainder, tau

import pytest
from qiskit import QuantumCircuit, qasm2, qasm3, transpile

from tests.support import written
from tests.toolchains.loaders import TOOLS, every_tool

# In OpenQASM 2, Cirq holds an angle modulo a turn, so only to the precision of a large one. pytket rounds.
ABSOLUTE_ERRORS = {TOOLS["cirq-2"]: 2e-15, TOOLS["pyqasm-2"]: 2e-15, TOOLS["pytket"]: pi / 2**36}


@every_tool
@pytest.mark.parametrize("constant", [1, -1])
def test_fractions_of_pi_decimals_and_exponents_are_read(tool, constant):
    text = written(f"add --bits 72 --const {constant} --basis cp --optimize none {tool.options}")
    without_transforms = re.sub(r"^(h |c\w+\(|\w+\(0\)).*\n", "", text, flags=re.MULTILINE)
    assert "e-22)" in without_transforms
    read = sorted(constant * remainder(angle, tau) for angle in tool.load(without_transforms).angles())
    expected = [pi / 2**wire for wire in range(72, 0, -1)]
    below_a_half_turn = [angle for angle in read if abs(angle) < 3]
    assert below_a_half_turn == pytest.approx(expected, rel=1e-15, abs=ABSOLUTE_ERRORS.get(tool, 0))


def rotation(power):
    circuit = QuantumCircuit(2)
    circuit.cx(0, 1)
    circuit.p(pi / 2**power, 1)
    circuit.cx(0, 1)
    return circuit


def controlled_rotation(power):
    circuit = QuantumCircuit(2)
    circuit.cp(pi / 2**power, 0, 1)
    return circuit


@pytest.mark.parametrize(
    ("level", "circuit", "power"),
    [
        (1, rotation, 42),
        (2, rotation, 16),
        (3, rotation, 16),
        (None, rotation, 16),
        (2, controlled_rotation, 15),
    ],
)
def test_where_transpile_drops_a_rotation(level, circuit, power):
    kept, lost = transpile(
        [circuit(power - 1), circuit(power)],
        basis_gates=["cx", "rz", "sx"],
        optimization_level=level,
        num_processes=1,
    )
    assert kept.count_ops()["cx"] == 2
    assert "cx" not in lost.count_ops()


@pytest.mark.parametrize(("dumps", "power"), [(qasm2.dumps, 42), (qasm3.dumps, 32)])
def test_where_qiskit_exports_an_angle_as_zero(dumps, power):
    assert "p(0)" not in dumps(rotation(power - 1))
    assert "p(0)" in dumps(rotation(power))


def test_qiskit_exports_any_angle_without_constants():
    assert f"p({pi / 2**60})" in qasm3.dumps(rotation(60), disable_constants=True)


def test_where_pytket_reads_an_angle_as_zero():
    text = written("qft --bits 39 --basis cp --optimize none --no-swaps")
    smallest = min(filter(None, TOOLS["pytket"].load(text).angles()))
    assert smallest == pytest.approx(pi / 2**36, abs=0)
