"""Runs written files in Cirq and MQT Qudits, on every input at once, and holds them to plain arithmetic."""

import json
import math
import re
from fractions import Fraction
from itertools import product

import numpy as np

import qasmgen
from qasmgen.request.words import parse_request


def text_of(command):
    fields = parse_request(command).fields()
    return qasmgen.generate(fields.pop("operation"), **fields)


def header_of(text):
    line = json.loads(text)["tags"][1] if text.startswith("{") else re.search("// (qasmgen:.*)", text)[1]
    return json.loads(line.removeprefix("qasmgen:"))


def load(text):
    """Each register's dimensions, and a function from state to state. Digit 0 has a register's first axis."""
    return _in_cirq(text) if text.startswith("{") else _in_mqt(text)


def _in_cirq(text):
    import cirq

    circuit = cirq.read_json(json_text=text)
    order, shapes = sorted(circuit.all_qubits()), {}
    for qid in order:
        name, _, digit = qid.name.rpartition("_")
        assert int(digit) == len(shapes.setdefault(name, []))
        shapes[name].append(qid.dimension)
    unitary = cirq.Circuit(op for op in circuit.all_operations() if not cirq.is_measurement(op))

    def run(state):
        simulator = cirq.Simulator(dtype=np.complex128)
        result = simulator.simulate(unitary, initial_state=state.ravel().copy(), qubit_order=order)
        return result.final_state_vector.reshape(state.shape)

    return shapes, run


def _in_mqt(text):
    from mqt.qudits.quantum_circuit import QuantumCircuit

    circuit = QuantumCircuit()
    circuit.from_qasm(text)
    assert len(circuit.instructions) == len(re.findall(r"^(?!DITQASM|//|qreg|creg|measure).*;$", text, re.M))

    def run(state):
        """The loader's own matrices. Its simulator starts only from 0, and takes seconds on a few qudits."""
        for gate in circuit.instructions:
            wires = sorted(gate.reference_lines)
            moved = np.moveaxis(state, wires, range(len(wires)))
            rows = moved.reshape(math.prod(moved.shape[: len(wires)]), -1)
            if gate.qasm_tag == "ls":  # symmetric only on equal dimensions
                assert len(set(gate.dimensions)) == 1
            state = np.moveaxis((_matrix(gate) @ rows).reshape(moved.shape), range(len(wires)), wires)
        return state

    return {register.label: register.dimensions for register in circuit.quantum_registers}, run


_MATRICES = {}


def _matrix(gate):
    lines = gate.reference_lines
    key = gate.qasm_tag, str(gate.dimensions), lines == sorted(lines), getattr(gate, "theta", None)
    if key not in _MATRICES:
        _MATRICES[key] = gate.to_matrix(identities=0)
    return _MATRICES[key]


def check(command, function):
    """Every input, with a random amplitude, must reach the state that `function` says, phase included."""
    text = text_of(command)
    request, result = header_of(text)["request"], header_of(text)["result"]
    shapes, run = load(text)
    dimension, digits = request["dimension"], request.get("digits", 1)
    count, size = dimension**digits, math.prod(shapes[result])
    lowest = -(count // 2) if request.get("signed") else 0
    names = [name for name in shapes if name != "out"]
    before, after = (np.zeros([math.prod(shape) for shape in shapes.values()], complex) for _ in range(2))
    random = np.random.default_rng(0)
    for values in product(range(lowest, lowest + count), repeat=len(names)):
        given = dict(zip(names, values, strict=True))
        if given.get(result, 0) >= request.get("modulus", count):
            continue
        start = {name: given.get(name, 0) % math.prod(shapes[name][:digits]) for name in shapes}
        before[tuple(start.values())] = amplitude = complex(*random.normal(size=2))
        end = tuple(slice(None) if name == result else start[name] for name in shapes)
        after[end] += amplitude * _result_state(function(*values), size, request.get("modulus", size))
    if request.get("inverse"):
        before, after = after, before
    norm = np.linalg.norm(before)
    assert np.abs(run(_by_digit(before / norm, shapes)) - _by_digit(after / norm, shapes)).max() < 1e-10
    assert qasmgen.verify(text).verdict == "proved"


def _result_state(value, size, modulus):
    if isinstance(value, np.ndarray):
        return value
    if Fraction(value).denominator == 1:
        return np.eye(size)[int(value) % modulus]
    return np.exp(2j * np.pi * np.outer(float(value) - np.arange(size), range(size)) / size).mean(axis=1)


def _by_digit(state, shapes):
    """From an axis for each register to one for each qudit."""
    axes = []
    for shape in shapes.values():
        axes += reversed(range(len(axes), len(axes) + len(shape)))
    return state.reshape([d for shape in shapes.values() for d in shape]).transpose(axes)
