"""Circuits that Qiskit wrote, and ours after Qiskit's and pytket's optimisers."""

import numpy as np
import pytest
from pytket.passes import FullPeepholeOptimise, SynthesiseTket
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qiskit import QuantumCircuit, qasm2, qasm3, synthesis, transpile
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator

from qasmgen.reader.read import parse_program
from qasmgen.verification.symbolic.rewriting import rewritten
from tests.support import written
from tests.verification.judging import verified


def by_qiskit(*basis):
    def optimised(text):
        circuit = transpile(qasm2.loads(text), basis_gates=basis, optimization_level=3, seed_transpiler=1)
        return qasm2.dumps(circuit)

    return optimised


def by_pytket(compiler_pass):
    def optimised(text):
        circuit = circuit_from_qasm_str(text)
        compiler_pass.apply(circuit)
        return circuit_to_qasm_str(circuit)

    return optimised


OPTIMISERS = {
    "qiskit u": by_qiskit("cx", "u"),
    "qiskit cz": by_qiskit("cz", "rz", "sx", "x"),
    "pytket peephole": by_pytket(FullPeepholeOptimise(allow_swaps=False)),
    "pytket synthesis": by_pytket(SynthesiseTket()),
}


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
@pytest.mark.parametrize(
    ("circuit", "claim", "verdict"),
    [
        (synthesis.adder_qft_d00(20, "half"), "add --bits 20", "proved"),
        (synthesis.adder_qft_d00(5, "fixed"), "add --bits 5 --out-bits 5", "proved"),
        (synthesis.multiplier_qft_r17(3), "mul --bits 3", "proved"),
        (synthesis.synth_qft_full(12), "qft --bits 12", "proved"),
        (synthesis.synth_qft_full(12, do_swaps=False), "qft --bits 12 --no-swaps", "proved"),
        (synthesis.synth_qft_full(12, inverse=True), "qft --bits 12 --inverse", "proved"),
        (synthesis.adder_ripple_c04(4, "half"), "add --bits 4", "proved"),
        (synthesis.adder_ripple_v95(4, "half"), "add --bits 4", "proved"),
        (synthesis.adder_ripple_c04(16, "half"), "add --bits 16", "proved"),
        (synthesis.adder_ripple_c04(4, "half"), "sub --bits 4", "wrong"),
        (synthesis.synth_qft_full(12, do_swaps=False), "qft --bits 12", "wrong"),
        (synthesis.synth_qft_full(12, approximation_degree=3), "qft --bits 12", "wrong"),
    ],
)
def test_qiskits_own_circuits(circuit, claim, verdict, export):
    assert verified(export(circuit), claim).verdict == verdict


@pytest.mark.parametrize("optimiser", OPTIMISERS)
@pytest.mark.parametrize(
    "command",
    ["add --bits 4", "mul --bits 3 --signed", "add --modulus 5", "mul --bits 2 --controlled", "qft --bits 4"],
)
def test_optimised_files_pass_until_a_gate_is_lost(command, optimiser):
    lines = OPTIMISERS[optimiser](written(command)).splitlines()
    assert verified("\n".join(lines), command).verdict in ("proved", "exhaustive")
    pairs = [index for index, line in enumerate(lines) if line.startswith(("cx", "cz"))]
    del lines[pairs[len(pairs) // 2]]
    assert verified("\n".join(lines), command).verdict == "wrong"


def test_the_error_that_level_3_adds_to_a_wide_adder_is_bracketed():
    text = OPTIMISERS["qiskit u"](written("add --bits 24 --basis cp"))
    found = verified(text, "add --bits 24")
    assert found.verdict == "wrong"
    assert 1e-6 < found.counterexample.error <= found.error_bound < 0.01
    assert verified(text, "add --bits 24", tolerance=0.01).verdict == "proved"


@pytest.mark.parametrize("seed", range(12))
def test_rewriting_keeps_any_circuit_within_the_gap_that_it_reports(seed):
    circuit = random_circuit(4, 12, max_operands=3, seed=seed)
    circuit = transpile(circuit, basis_gates=["cx", "cp", "ccx", "u"], optimization_level=seed % 4)
    gates = [gate for each in parse_program(qasm2.dumps(circuit), "x").instructions for gate in each.action]

    def unitary(primitives):
        total = Operator(QuantumCircuit(4))
        for controls, target, matrix in primitives:
            full = np.eye(2 << len(controls), dtype=complex)
            full[-2:, -2:] = np.reshape(matrix, (2, 2))
            total = total.compose(full, qargs=[target, *controls])
        return total

    plain, gap = rewritten(gates, 4)
    assert unitary(gates).equiv(circuit)
    assert np.linalg.norm((unitary(plain) - unitary(gates)).data, 2) <= gap + 1e-12 < 0.01
