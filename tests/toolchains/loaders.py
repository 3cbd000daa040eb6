"""The real loaders, behind one interface.

Each class loads a text, and then gives:
    state()    its amplitudes, with the first qubit declared as the lowest bit
    numbers()  what one shot leaves in each classical register
    wiring()   the qubit that each classical bit measures, both as (register, index)
    angles()   its rotations in radians, in the order of the text
"""

import re
import warnings
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from math import pi
from typing import NamedTuple

import cirq
import numpy as np
import openqasm3
import pennylane as qml
import pyqasm
import pytest
from braket.default_simulator import StateVectorSimulator
from braket.ir.openqasm import Program
from cirq.contrib.qasm_import import circuit_from_qasm
from pytket import Circuit, OpType
from pytket.qasm import circuit_from_qasm_str
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.exceptions import ExperimentalWarning
from qiskit.primitives import StatevectorSampler
from qiskit.quantum_info import Statevector

from tests.support import written


def declared(text, kind):
    """Each (register, index) of the kind "qubit" or "bit", in the order of declaration."""
    old_kind = {"qubit": "qreg", "bit": "creg"}[kind]
    sizes = re.findall(rf"^{old_kind} (\w+)\[(\d+)\];", text, re.MULTILINE)
    sizes += [pair[::-1] for pair in re.findall(rf"^{kind}\[(\d+)\] (\w+);", text, re.MULTILINE)]
    return [(name, index) for name, size in sizes for index in range(int(size))]


def basis_state(registers):
    """The index in state() where each register, as (size, value), has that value and any others are 0."""
    index = 0
    for size, value in reversed(registers):
        index = index << size | value % 2**size
    return index


def _lowest_first(amplitudes):
    """For the tools that take the first qubit as the highest bit."""
    return np.reshape(amplitudes, [2] * (len(amplitudes).bit_length() - 1)).transpose().ravel()


def _numbers(bits):
    numbers = defaultdict(int)
    for (name, index), bit in bits:
        numbers[name] += int(bit) << index
    return dict(numbers)


class Qiskit:
    def __init__(self, loads, text):
        self.circuit = loads(text)

    def state(self):
        return Statevector(self.circuit).data

    def numbers(self):
        shot = StatevectorSampler(seed=0).run([self.circuit], shots=1).result()[0]
        return {name: int(bits.get_bitstrings()[0], 2) for name, bits in shot.data.items()}

    def wiring(self):
        def place(bit):
            [(register, index)] = self.circuit.find_bit(bit).registers
            return register.name, index

        return {place(step.clbits[0]): place(step.qubits[0]) for step in self.circuit.data if step.clbits}

    def angles(self):
        return [angle for step in self.circuit.data for angle in step.params]


class Pytket:
    def __init__(self, text):
        self.circuit = circuit_from_qasm_str(text)

    def state(self):
        return _lowest_first(self.circuit.get_statevector())

    def numbers(self):
        """pytket comes with no sampler, so this reads the likeliest outcome from its state."""
        gates = Circuit()
        for qubit in self.circuit.qubits:
            gates.add_qubit(qubit)
        for command in self.circuit:
            if command.op.type != OpType.Measure:
                gates.add_gate(command.op, command.args)
        outcome = np.argmax(abs(_lowest_first(gates.get_statevector())))
        bits = {self._place(qubit): outcome >> wire & 1 for wire, qubit in enumerate(gates.qubits)}
        return _numbers((bit, bits[qubit]) for bit, qubit in self.wiring().items())

    def wiring(self):
        return {self._place(bit): self._place(qubit) for qubit, bit in self.circuit.qubit_to_bit_map.items()}

    def angles(self):
        return [half_turns * pi for command in self.circuit for half_turns in command.op.params]

    @staticmethod
    def _place(unit):
        return unit.reg_name, unit.index[0]


class Cirq:
    def __init__(self, text):
        self.circuit = circuit_from_qasm(text)
        self.qubits = [cirq.NamedQubit(f"{name}_{index}") for name, index in declared(text, "qubit")]

    def state(self):
        return self.circuit.final_state_vector(qubit_order=self.qubits[::-1], dtype=np.complex128)

    def numbers(self):
        shot = cirq.Simulator(seed=0).run(self.circuit).measurements
        return _numbers((self._place(key), bits.item()) for key, bits in shot.items())

    def wiring(self):
        measurements = filter(cirq.is_measurement, self.circuit.all_operations())
        return {self._place(step.gate.key): self._place(step.qubits[0].name) for step in measurements}

    def angles(self):
        diagonals = (np.diag(cirq.unitary(step)) for step in self.circuit.all_operations())
        return [np.angle(diagonal[-1] / diagonal[0]) for diagonal in diagonals if abs(diagonal[-1]) > 0.9]

    @staticmethod
    def _place(label):
        name, _, index = label.rpartition("_")
        return name, int(index)


class PennyLane:
    def __init__(self, text):
        with qml.queuing.AnnotatedQueue() as queue:
            self.context = qml.from_qasm3(text)()
        self.tape = qml.tape.QuantumScript.from_queue(queue)

    def state(self):
        tape = self.tape.copy(measurements=[qml.state()])
        return _lowest_first(qml.execute([tape], qml.device("default.qubit"))[0])

    def numbers(self):
        bits = self._bits()
        tape = self.tape.copy(measurements=[qml.sample(bit) for bit in bits.values()], shots=1)
        [shot] = qml.execute([tape], qml.device("default.qubit", seed=0), mcm_method="one-shot")
        return _numbers(zip(bits, np.ravel(shot), strict=True))

    def wiring(self):
        labels = {place: bit.wires[0] for place, bit in self._bits().items()}
        return {
            place: (label.split("[")[0], int(label.split("[")[1][:-1])) for place, label in labels.items()
        }

    def angles(self):
        return [angle for angle in self.tape.get_parameters() if angle]

    def _bits(self):
        registers = self.context.vars.items()
        return {(name, index): bit for name, bits in registers for index, bit in enumerate(bits.val)}


class Braket:
    def __init__(self, text):
        self.text = text
        self.circuit = StateVectorSimulator().parse_program(Program(source=text)).circuit

    def state(self):
        result = self._run(f"{self.text}#pragma braket result state_vector\n", shots=0)
        return _lowest_first(result.resultTypes[0].value)

    def numbers(self):
        [shot] = self._run(self.text, shots=1).measurements
        return _numbers(zip(declared(self.text, "bit"), shot, strict=True))

    def wiring(self):
        qubits = declared(self.text, "qubit")
        registers = self.circuit.classical_registers
        return {(r.name, index): qubits[wire] for r in registers for index, wire in enumerate(r.sources)}

    def angles(self):
        corners = (gate.matrix[-1, -1] for gate in self.circuit.instructions)
        return [np.angle(corner) for corner in corners if abs(corner) > 0.9 and corner != 1]

    @staticmethod
    def _run(text, shots):
        return StateVectorSimulator().run(Program(source=text), shots=shots)


def _experimental_qiskit(text):
    with warnings.catch_warnings(action="ignore", category=ExperimentalWarning):
        return Qiskit(qasm3.loads_experimental, text)


def _through_pyqasm(text):
    """pyqasm and the reference parser run nothing, so Cirq runs what they print."""
    module = pyqasm.loads(text)
    module.unroll(external_gates=["u1", "p", "cu1", "cp"])
    return Cirq(pyqasm.dumps(module))


def _through_reference_parser(text):
    return Cirq(openqasm3.dumps(openqasm3.parse(text)))


class Tool(NamedTuple):
    options: str
    load: Callable

    def open(self, command):
        return self.load(written(f"{command} {self.options}"))


TOOLS = {
    "qiskit-2": Tool("", partial(Qiskit, qasm2.loads)),
    "qiskit-2-strict": Tool("", partial(Qiskit, partial(qasm2.loads, strict=True))),
    "qiskit-2-legacy": Tool("", partial(Qiskit, QuantumCircuit.from_qasm_str)),
    "qiskit-3": Tool("--qasm 3", partial(Qiskit, qasm3.loads)),
    "qiskit-3-experimental": Tool("--qasm 3 --angles decimal", _experimental_qiskit),
    "reference-parser": Tool("--qasm 3", _through_reference_parser),
    "pytket": Tool("", Pytket),
    "cirq-2": Tool("", Cirq),
    "cirq-3": Tool("--qasm 3", Cirq),
    "pyqasm-2": Tool("", _through_pyqasm),
    "pyqasm-3": Tool("--qasm 3", _through_pyqasm),
    "pennylane": Tool("--dialect pennylane", PennyLane),
    "braket": Tool("--dialect braket", Braket),
}
every_tool = pytest.mark.parametrize("tool", TOOLS.values(), ids=TOOLS)
