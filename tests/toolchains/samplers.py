"""Runs files that measure as they go. Each function gives the number in `c_b` on each of a few shots."""

import os
import re

import cirq
import pyqasm
from braket.default_simulator import StateVectorSimulator
from braket.ir.openqasm import Program
from cirq.contrib.qasm_import import circuit_from_qasm
from mqt.core import mlir
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qiskit import qasm2, qasm3

os.environ["QDK_PYTHON_TELEMETRY"] = "none"
from qdk import openqasm as qdk_openqasm

SHOTS = 12


def _width(text):
    return int(re.search(r"creg c_b\[(\d+)|bit\[(\d+)\] c_b", text).expand(r"\1\2"))


def in_cirq(text):
    shots = cirq.Simulator(seed=0).run(circuit_from_qasm(text), repetitions=SHOTS).records
    return list(sum(shots[f"c_b_{index}"][:, 0, 0].astype(int) << index for index in range(_width(text))))


def in_mqt(text):
    """A string has the first register declared last, and its lowest bit last."""
    counts = mlir.sample(mlir.QCProgram.from_openqasm_str(text), SHOTS)
    return [int(bits[-_width(text) :], 2) for bits, count in counts.items() for _ in range(count)]


def in_qdk(text):
    shots = qdk_openqasm.run(text, shots=SHOTS, as_bitstring=True)
    return [int((shot if isinstance(shot, str) else shot[0])[::-1], 2) for shot in shots]


def in_braket(text):
    """The result is in `c_all`, before the bit that the erasures share."""
    shots = StateVectorSimulator().run(Program(source=text), shots=SHOTS).measurements
    return [int("".join(reversed(shot[:-1])), 2) for shot in shots]


# These have no sampler for such files, so Cirq runs what they print.
def through_qiskit_2(text):
    return in_cirq(qasm2.dumps(qasm2.loads(text, strict=True)))


def through_qiskit_3(text):
    return in_cirq(qasm2.dumps(qasm3.loads(text)))


def through_pytket(text):
    return in_cirq(circuit_to_qasm_str(circuit_from_qasm_str(text)))


def through_pyqasm(text):
    module = pyqasm.loads(text)
    module.validate()
    return through_qiskit_3(pyqasm.dumps(module))
