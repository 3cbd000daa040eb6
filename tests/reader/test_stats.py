import pytest
from qiskit import qasm2, qasm3, transpile
from qiskit.circuit.random import random_circuit

from qasmgen.reader.read import parse_program
from qasmgen.reader.stats import Stats, program_stats


def stats_of(text):
    return program_stats(parse_program(text, "test"))


def is_two_qubit_gate(instruction):
    return len(instruction.qubits) == 2 and instruction.name != "barrier"


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
@pytest.mark.parametrize("seed", range(5))
def test_counts_and_depths_are_qiskits(export, seed):
    circuit = random_circuit(6, 5, max_operands=3, measure=True, reset=True, seed=seed)
    circuit.barrier(0, 3)
    circuit.measure(5, 0)
    circuit.compose(random_circuit(6, 3, seed=seed + 100), inplace=True)
    circuit = transpile(circuit, basis_gates=["rz", "h", "cx", "cp", "ccx", "reset"], optimization_level=0)
    assert stats_of(export(circuit)) == Stats(
        qubits=6,
        gates=dict(circuit.count_ops()),
        depth=circuit.depth(),
        two_qubit_gates=circuit.size(is_two_qubit_gate),
        two_qubit_depth=circuit.depth(is_two_qubit_gate),
    )


def test_definitions_and_loops_count_as_the_gates_in_them():
    stats = stats_of(
        "qubit[3] q; gate g a, b { h a; cx a, b; t b; t b; } for int i in [0:1] g q[i], q[i + 1];"
    )
    assert stats == Stats(3, {"t": 4, "h": 2, "cx": 2}, depth=8, two_qubit_gates=2, two_qubit_depth=2)
    assert next(iter(stats.gates)) == "t"


def test_a_conditional_gate_waits_for_its_bit():
    assert stats_of("qubit[2] q; bit c; h q[0]; c = measure q[0]; if (c) x q[1];").depth == 3


def test_a_global_phase_and_a_stored_bit_take_no_time():
    assert stats_of('qubit q; bit[2] c = "01"; gphase(1);') == Stats(1, {"gphase": 1}, 0, 0, 0)
