"""What gates mean: against the specification's definitions, and against each gate's own tool."""

import cmath
import inspect
import math

import numpy as np
import pytest
from braket.default_simulator.gate_operations import BRAKET_GATES
from pytket.qasm import circuit_from_qasm_str
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit.library import HGate, QFTGate, RXXGate, SwapGate, XGate, YGate, ZGate
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator

from qasmgen.reader.library import builtin_gates
from qasmgen.reader.read import parse_program

QASM2 = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'
QASM3 = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
ANGLES = (0.3, -1.1, 2.5, 0.7)


def unitary(text):
    program = parse_program(text, "test")
    rows = np.arange(1 << program.qubit_count)
    total = np.eye(len(rows), dtype=complex)
    for instruction in program.instructions:
        for controls, target, (a, b, c, d) in instruction.action:
            mask = sum(1 << control for control in controls)
            zero = rows[(rows & mask == mask) & (rows >> target & 1 == 0)]
            one = zero | 1 << target
            total[zero], total[one] = a * total[zero] + b * total[one], c * total[zero] + d * total[one]
    return total


def on_qubits(count, body):
    return unitary(f"{QASM3}qubit[{count}] q;\n{body}")


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, atol=1e-10)


@pytest.mark.parametrize(
    "gate", [gate for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if gate.name != "delay"], ids=lambda g: g.name
)
def test_each_gate_of_qiskits_qelib_has_its_matrix(gate):
    angles = [1] if gate.name == "u0" else ANGLES[: gate.num_params]
    operands = ",".join(f"q[{index}]" for index in range(gate.num_qubits))
    text = f"{QASM2}qreg q[{gate.num_qubits}];\n{gate.name}({','.join(map(str, angles))}) {operands};"
    assert_close(unitary(text), Operator(gate.constructor(*angles)).data)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("cs q[0], q[1]", lambda c: c.cs(0, 1)),
        ("csdg q[0], q[1]", lambda c: c.csdg(0, 1)),
        ("ccz q[0], q[1], q[2]", lambda c: c.ccz(0, 1, 2)),
        ("CX q[1], q[0]", lambda c: c.cx(1, 0)),
        ("phase(0.3) q[1]", lambda c: c.p(0.3, 1)),
        ("cphase(0.3) q[1], q[2]", lambda c: c.cp(0.3, 1, 2)),
        ("cnot q[2], q[0]", lambda c: c.cx(2, 0)),
        ("ccnot q[2], q[0], q[1]", lambda c: c.ccx(2, 0, 1)),
        ("phaseshift(0.3) q[0]", lambda c: c.p(0.3, 0)),
        ("cphaseshift(0.3) q[0], q[2]", lambda c: c.cp(0.3, 0, 2)),
        ("si q[0]", lambda c: c.sdg(0)),
        ("ti q[0]", lambda c: c.tdg(0)),
        ("v q[0]", lambda c: c.sx(0)),
        ("vi q[0]", lambda c: c.sxdg(0)),
        ("i q[0]", lambda c: c.id(0)),
        ("ryy(0.3) q[0], q[1]", lambda c: c.ryy(0.3, 0, 1)),
        ("ecr q[0], q[1]", lambda c: c.ecr(0, 1)),
    ],
)
def test_other_names_need_no_include(ours, theirs):
    circuit = QuantumCircuit(3)
    theirs(circuit)
    assert_close(unitary(f"OPENQASM 3;\nqubit[3] q;\n{ours};"), Operator(circuit).data)


def test_u_has_the_global_phase_of_each_version():
    theta, phi, lam = ANGLES[:3]
    turn = cmath.exp(1j * theta)
    specified = np.array(
        [
            [1 + turn, -1j * cmath.exp(1j * lam) * (1 - turn)],
            [1j * cmath.exp(1j * phi) * (1 - turn), cmath.exp(1j * (phi + lam)) * (1 + turn)],
        ]
    )
    call = f"U({theta}, {phi}, {lam}) q;"
    assert_close(on_qubits(1, call), specified / 2)
    assert_close(unitary(f"{QASM2}qreg q[1];{call}"), specified / 2 / cmath.exp(0.5j * theta))


@pytest.mark.parametrize(
    ("gate", "meaning"),
    [
        ("p(0.3) q[0];", "ctrl @ gphase(0.3) q[0];"),
        ("x q[0];", "gphase(-pi/2); U(pi, 0, pi) q[0];"),
        ("h q[0];", "gphase(-pi/4); U(pi/2, 0, pi) q[0];"),
        ("ry(0.3) q[0];", "gphase(-0.15); U(0.3, 0, 0) q[0];"),
        ("rz(0.3) q[0];", "gphase(-0.15); p(0.3) q[0];"),
        ("u2(0.3, 0.5) q[0];", "gphase(-0.4 - pi/4); U(pi/2, 0.3, 0.5) q[0];"),
        ("u3(0.2, 0.3, 0.5) q[0];", "gphase(-0.5); U(0.2, 0.3, 0.5) q[0];"),
        ("cu(0.2, 0.3, 0.5, 0.7) q[0], q[1];", "p(0.6) q[0]; ctrl @ U(0.2, 0.3, 0.5) q[0], q[1];"),
        ("tdg q[0];", "inv @ pow(0.5) @ s q[0];"),
        ("sx q[0];", "pow(0.5) @ x q[0];"),
        ("cswap q[0], q[1], q[2];", "ctrl @ swap q[0], q[1], q[2];"),
        ("ccx q[2], q[0], q[1];", "ctrl(2) @ x q[2], q[0], q[1];"),
        ("x q[0]; ccx q[0], q[1], q[2]; x q[0];", "negctrl @ ctrl @ x q[0], q[1], q[2];"),
        ("x q[1]; cp(0.3) q[0], q[1]; x q[1];", "ctrl @ negctrl @ gphase(0.3) q[0], q[1];"),
        ("s q[0];", "pow(0.5) @ inv @ z q[0];"),
        ("s q[0];", "pow(0.5) @ p(-pi) q[0];"),
        ("", "pow(0.5) @ pow(2) @ z q[0];"),
        ("z q[0];", "pow(2) @ pow(0.5) @ z q[0];"),
        ("", "pow(0) @ rccx q[0], q[1], q[2];"),
        ("gphase(0.6);", "pow(2) @ gphase(0.3);"),
        ("p(0.3) q[1]; cx q[1], q[0];", "gate g a { gphase(0.3); x a; } ctrl @ g q[1], q[0];"),
    ],
)
def test_identities_hold_with_their_phase(gate, meaning):
    assert_close(on_qubits(3, meaning), on_qubits(3, gate))


@pytest.mark.parametrize("exponent", [0.5, -0.25, 1.7, 3, -2])
@pytest.mark.parametrize(
    ("call", "gate"),
    [
        ("x q[0]", XGate()),
        ("y q[0]", YGate()),
        ("z q[0]", ZGate()),
        ("h q[0]", HGate()),
        ("swap q[0], q[1]", SwapGate()),
        ("rxx(0.9) q[0], q[1]", RXXGate(0.9)),
    ],
)
def test_powers_match_qiskit(call, gate, exponent):
    assert_close(
        on_qubits(gate.num_qubits, f"pow({exponent}) @ {call};"), Operator(gate).power(exponent).data
    )


def test_modifiers_reach_through_nested_definitions():
    definitions = """
        gate inner(t) a, b { h a; crx(t / 2) a, b; barrier a; t b; }
        gate outer(t, k) a, b { inner(t) b, a; pow(k) @ inner(-t) a, b; gphase(t); }
        gate turn a { h a; t a; }
    """

    def inner(angle):
        circuit = QuantumCircuit(2)
        circuit.h(0)
        circuit.crx(angle / 2, 0, 1)
        circuit.t(1)
        return circuit.to_gate()

    outer = QuantumCircuit(2, global_phase=0.4)
    outer.append(inner(0.4), [1, 0])
    outer.append(inner(-0.4).repeat(3), [0, 1])
    expected = QuantumCircuit(3)
    expected.append(outer.inverse().to_gate().control(1, ctrl_state=0, annotated=True), [1, 2, 0])
    found = on_qubits(3, definitions + "inv @ negctrl @ outer(0.4, 3) q[1], q[2], q[0];")
    assert_close(found, Operator(expected).data)
    root = on_qubits(1, definitions + "pow(0.5) @ turn q;")
    assert_close(root @ root, on_qubits(1, "h q; t q;"))


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
@pytest.mark.parametrize("seed", range(8))
def test_random_circuits_exported_by_qiskit(export, seed):
    circuit = random_circuit(5, 8, max_operands=4, seed=seed)
    circuit.append(QFTGate(4), [3, 0, 4, 1])
    assert Operator(unitary(export(circuit))).equiv(Operator(circuit))


@pytest.mark.parametrize("angle", [repr(2.0**-900), "2**-900", "pi/2**900/pi", "1.0/2**900"])
@pytest.mark.parametrize(("call", "times"), [("p({}) q[0]", 1), ("inv @ p({}) q[0]", -1), ("g({}) q[0]", 2)])
def test_a_tiny_phase_keeps_every_digit(angle, call, times):
    text = f"qubit[1] q; gate g(t) a {{ pow(2) @ p(t) a; }} {call.format(angle)};"
    [instruction] = parse_program(text, "test").instructions
    assert cmath.phase(instruction.action[0].matrix[3]) == times * math.ldexp(1, -900)


@pytest.mark.parametrize("name", sorted(BRAKET_GATES.keys() - {"unitary", "U", "gphase"}))
def test_each_gate_of_braket_has_its_matrix(name):
    angles = ANGLES[: sum("angle" in word for word in inspect.signature(BRAKET_GATES[name]).parameters)]
    width = builtin_gates(3)[name].width
    operands = ", ".join(f"q[{index}]" for index in reversed(range(width)))  # Braket's first is highest
    found = on_qubits(width, f"{name}({', '.join(map(str, angles))}) {operands};")
    assert_close(found, BRAKET_GATES[name](list(range(width)), *angles).matrix)


@pytest.mark.parametrize(
    "call",
    [
        "Rz(0.3) q[1]",
        "U1q(0.3, -1.1) q[0]",
        "ZZ q[0], q[1]",
        "RZZ(0.3) q[0], q[1]",
        "Rxxyyzz(1, 2, 0.3) q[0], q[1]",
    ],
)
def test_each_gate_of_hqslib_has_pytkets_matrix(call):
    text = f'OPENQASM 2.0;\ninclude "hqslib1.inc";\nqreg q[2];\n{call};'
    assert_close(unitary(text), Operator(circuit_from_qasm_str(text).get_unitary()).reverse_qargs().data)
