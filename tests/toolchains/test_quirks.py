"""The habits of other tools that shape the dialects, or that the docs warn of.

A failure here means that a tool has changed, and that a workaround or a warning may be able to go.
"""

import pytest

from tests.support import written
from tests.toolchains.loaders import TOOLS


def load(name, statements):
    """Statements on two qubits, `a`, under the opening of the tool's dialect."""
    text = written(f"expr 0 --var a:u2 {TOOLS[name].options}")
    kept = ("OPENQASM", "include", "qreg a[2]", "qubit[2] a")
    opening = [line for line in text.splitlines() if line.startswith(kept)]
    return TOOLS[name].load("\n".join([*opening, statements, ""]))


@pytest.mark.parametrize(
    ("name", "statements", "complaint"),
    [
        ("qiskit-2", "p(1) a[0];", "not defined"),
        ("qiskit-2", "cp(1) a[0], a[1];", "not defined"),
        ("qiskit-2", "swap a[0], a[1];", "not defined"),
        ("qiskit-2", "u1(pi/2**3) a[0];", "not a valid unary operator"),
        ("qiskit-2-strict", "u1(1e-30) a[0];", "decimal point"),
        ("qiskit-3", "p(pi/2^3) a[0];", "unsupported binary operation"),
        ("qiskit-3-experimental", "p(3*pi/8) a[0];", "unhandled expression"),
        ("pytket", "creg c[33];", "33 > 32"),
        ("pennylane", "bit[2] c; c[0] = measure a[0];", "unsupported"),
        ("braket", "cx a[0], a[1];", "not defined"),
    ],
)
def test_refused_statements(name, statements, complaint):
    with pytest.raises(Exception, match=complaint):
        load(name, statements)


@pytest.mark.parametrize(
    ("name", "version", "complaint"),
    [
        ("reference-parser", 2, "unsupported version"),
        ("pytket", 3, "stdgates"),
        ("pennylane", 3, "Include"),
        ("braket", 3, "stdgates"),
    ],
)
def test_refused_portable_files(name, version, complaint):
    with pytest.raises(Exception, match=complaint):
        TOOLS[name].load(written(f"qft --bits 1 --qasm {version}"))


def test_braket_reports_one_classical_register():
    with pytest.raises(ValueError, match="single classical register"):
        load("braket", "bit[1] c; bit[1] d; c[0] = measure a[0]; d[0] = measure a[1];").numbers()


def test_dividing_before_multiplying_gives_zero():
    assert load("qiskit-3", "p(3/8*pi) a[0];").angles() == [0]


@pytest.mark.parametrize("name", ["pennylane", "braket"])
def test_idle_qubits_are_dropped(name):
    assert list(load(name, "x a[1];").state()) == [0, 1]


def test_pennylane_orders_qubits_by_first_use():
    assert list(load("pennylane", "x a[1]; x a[0];").tape.wires) == ["a[1]", "a[0]"]


def test_cirq_drops_idle_qubits_and_sorts_the_rest_its_own_way():
    variables = " ".join(f"--var {name}:u1" for name in ("a", "a0", "a10", "a2", "idle"))
    qubits = TOOLS["cirq-2"].open(f"expr a+a0+a10+a2 {variables} --out-bits 1").circuit.all_qubits()
    assert [qubit.name for qubit in sorted(qubits)] == ["a0_0", "a2_0", "a10_0", "a_0", "out_0"]
