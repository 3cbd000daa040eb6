"""The factored state, against Qiskit's dense one."""

import math
import random

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Statevector

from qasmgen.reader.read import parse_program
from qasmgen.simulation.state import State, TooEntangledError


def final_state(text, largest_cluster):
    program = parse_program(text, "test")
    state = State(program.qubit_count, largest_cluster)
    for instruction in program.instructions:
        for primitive in instruction.action:
            state.apply(*primitive)
    return state


def dense(state):
    indices = np.arange(1 << len(state.wires))
    vector = np.full(len(indices), state.phase, dtype=complex)
    for qubit, wire in enumerate(state.wires):
        if isinstance(wire, int | tuple):
            vector *= np.array((1 - wire, wire) if isinstance(wire, int) else wire)[indices >> qubit & 1]
    for cluster in state.clusters():
        vector *= cluster.amplitudes[tuple(indices >> qubit & 1 for qubit in cluster.qubits)]
    return vector


def loosely_entangling(seed):
    """Qubits keep entering and leaving clusters, as they do in arithmetic."""
    chooser, circuit = random.Random(seed), QuantumCircuit(11)
    for _ in range(12):
        block = QuantumCircuit(11)
        for _ in range(6):
            name, width = chooser.choice([("h", 1), ("y", 1), ("t", 1), ("cx", 2), ("cz", 2), ("ccx", 3)])
            getattr(block, name)(*chooser.sample(range(11), width))
        circuit.compose(block, inplace=True)
        circuit.cp(chooser.random(), *chooser.sample(range(11), 2))
        if chooser.random() < 0.7:
            circuit.compose(block.inverse(), inplace=True)
    return circuit


@pytest.mark.parametrize("seed", range(30))
def test_the_amplitudes_are_qiskits_with_their_phase(seed):
    circuit = loosely_entangling(seed)
    state = final_state(qasm2.dumps(circuit), 11)
    np.testing.assert_allclose(dense(state), Statevector(circuit).data, atol=1e-12)
    assert state.discarded < 1e-12


def test_a_cluster_large_enough_to_be_worked_in_blocks():
    circuit = QuantumCircuit(17)
    for qubit in [*range(17), 3, 0, 16]:
        circuit.ry(0.3 + qubit, qubit)
        circuit.cy(qubit, (qubit + 5) % 17)
        circuit.crz(0.7, (qubit + 1) % 17, qubit)
    state = final_state(qasm2.dumps(circuit), 17)
    assert [len(cluster.qubits) for cluster in state.clusters()] == [17]
    np.testing.assert_allclose(dense(state), Statevector(circuit).data, atol=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_a_circuit_and_its_inverse_free_every_qubit(seed):
    circuit = random_circuit(10, 8, max_operands=2, seed=seed)
    state = final_state(qasm2.dumps(circuit.compose(circuit.inverse())), 10)
    assert not any(state.is_entangled(qubit) for qubit in range(10))
    assert [state.chance_of_one(qubit) for qubit in range(10)] == [0] * 10


def test_swaps_of_lone_qubits_never_grow_a_cluster():
    state = final_state(
        "qubit[40] q; ry(1) q[0]; for int i in [0:38] { h q[i + 1]; swap q[i], q[i + 1]; }", 2
    )
    assert state.chance_of_one(39) == pytest.approx(math.sin(0.5) ** 2)


def test_a_target_that_only_kicks_back_a_phase_stays_alone():
    state = final_state("qubit[3] q; x q[2]; h q; cx q[0], q[2]; cx q[1], q[2]; h q;", 1)
    assert dense(state)[0b111] == pytest.approx(1)


def test_what_is_taken_for_rounding_is_accounted_for():
    assert final_state("qubit[2] q; ry(2e-11) q[0]; cx q[0], q[1];", 1).discarded == pytest.approx(1e-11)


def test_a_cluster_past_the_limit_is_refused():
    with pytest.raises(TooEntangledError) as caught:
        final_state("qubit[5] q; h q[0]; for int i in [0:3] cx q[i], q[i + 1];", 4)
    assert caught.value.size == 5
