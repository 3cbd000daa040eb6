from dataclasses import replace

import pytest
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.circuit.random import random_circuit

from qasmgen.reader.read import Text, parse_program, stream_instructions
from qasmgen.reader.stats import Stats, program_stats, text_stats
from tests.support import written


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
    assert replace(stats_of(export(circuit)), t_count=0, rotations=0) == Stats(
        qubits=6,
        gates=dict(circuit.count_ops()),
        depth=circuit.depth(),
        two_qubit_gates=circuit.size(is_two_qubit_gate),
        two_qubit_depth=circuit.depth(is_two_qubit_gate),
        toffoli_count=circuit.count_ops().get("ccx", 0),
    )


def test_definitions_and_loops_count_as_the_gates_in_them():
    stats = stats_of(
        "qubit[3] q; gate g a, b { h a; cx a, b; t b; t b; } for int i in [0:1] g q[i], q[i + 1];"
    )
    assert stats == Stats(
        3, {"t": 4, "h": 2, "cx": 2}, depth=8, two_qubit_gates=2, two_qubit_depth=2, t_count=4
    )
    assert next(iter(stats.gates)) == "t"


def test_a_conditional_gate_waits_for_its_bit():
    assert stats_of("qubit[2] q; bit c; h q[0]; c = measure q[0]; if (c) x q[1];").depth == 3


def test_a_global_phase_and_a_stored_bit_take_no_time():
    assert stats_of('qubit q; bit[2] c = "01"; gphase(1);') == Stats(1, {"gphase": 1}, 0, 0, 0)


KINDS = {
    (0, 0, 0): """h a; y a; sdg a; sx a; cx a, b; cy a, b; cz a, b; swap a, b; p(pi/2) a; p(2*pi) a; p(0) a;
        rz(-pi) a; rx(pi/2) a; ry(3*pi) a; u2(0, pi) a; U(pi, 0, pi) a; cp(pi) a, b; cp(-2*pi) a, b;
        crz(pi) a, b; rzz(pi/2) a, b; gphase(0.1); reset a; barrier a; pow(2) @ t a; negctrl @ x a, b""",
    (1, 0, 0): """ccx a, b, c; ccnot a, b, c; ccz a, b, c; cswap a, b, c; ctrl @ cp(pi) a, b, c;
        negctrl @ cx a, b, c""",
    (0, 1, 0): """t a; tdg a; ti a; u1(pi/4) a; p(-3*pi/4) a; rz(5*pi/4) a; p(0.7853981633974483) a;
        u3(0, 0, pi/4) a; pow(0.5) @ s a; inv @ t a; if (m) t a""",
    (0, 0, 1): """p(1e-300) a; rz(1e-300) a; rx(1e-300) a; cp(1e-300) a, b; p(pi/8) a; p(pi/4 + 1e-14) a;
        rx(pi/4) a; cp(pi/2) a, b; cp(pi/4) a, b; ch a, b; rzz(pi/4) a, b; c3x a, b, c, d""",
}


@pytest.mark.parametrize(("counts", "gates"), KINDS.items())
def test_toffolis_t_gates_and_rotations(counts, gates):
    for gate in gates.split(";"):
        stats = stats_of(f"qubit a; qubit b; qubit c; qubit d; bit m; {gate};")
        assert (stats.toffoli_count, stats.t_count, stats.rotations) == counts, gate


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
def test_conditions_on_unmeasured_bits_and_delays_count_as_written(export):
    circuit = QuantumCircuit(3, 1)
    for qubit in range(3):
        with circuit.if_test((circuit.cregs[0], qubit % 2)):
            circuit.x(qubit)
    circuit.delay(100, 2)
    stats = stats_of(export(circuit))
    assert (stats.gates, stats.depth) == ({"x": 3, "delay": 1}, circuit.depth())
    assert stats_of("qubit[2] q; bit[2] c; if (c > 1) x q[0]; else x q[1];").gates == {"x": 2}


def test_streaming_gives_the_same_counts_and_keeps_few_instructions():
    text = written("mul --bits 64 --basis clifford+t --uncompute measure")
    assert text_stats(Text.from_string(text, "test")) == stats_of(text)
    batches = []
    stream_instructions(Text.from_string(text, "test"), lambda batch, _: batches.append(len(batch)))
    assert max(batches) < sum(batches) == text.count(";") - text.count("reg ") - 2


def test_streaming_takes_a_long_definition_in_parts():
    levels = "".join(f"gate g{k + 1}(t) a, b {{ g{k}(t) a, b; x a; g{k}(-t) b, a; }}" for k in range(15))
    text = f"qubit[3] q; gate g0(t) a, b {{ p(t) a; cx a, b; }} {levels} g15(pi/4) q[2], q[0];"
    stats, batches = text_stats(Text.from_string(text, "test")), []
    assert stats == stats_of(text)
    assert (stats.t_count, stats.two_qubit_gates) == (2**15, 2**15)
    stream_instructions(Text.from_string(text, "test"), lambda batch, _: batches.append(len(batch)))
    assert max(batches) < sum(batches) / 2
