"""Files whose qubits are in another order, and the options that are offered for them."""

import random

import pytest
from qiskit import QuantumCircuit, qasm2, qasm3, synthesis, transpile
from qiskit.transpiler import CouplingMap

from tests.support import refusal, run, written
from tests.verification.judging import OPENING, headless

# b[0] and b[1] stand between the bits of a, and the carry out is apart.
INTERLEAVED = f"""{OPENING}qreg carry[1]; qreg q[4]; qreg top[1];
ccx q[2], q[3], top; cx q[2], q[3];
ccx q[0], q[1], carry; ccx carry, q[3], top; cx carry, q[3]; ccx q[0], q[1], carry;
cx q[0], q[1];
"""


def passes(text, claim, options=""):
    return run(f"verify - --as '{claim}' {options}", text).exit_code == 0


def offer(text, claim, options=""):
    """The options that a `wrong` verdict prints, once they have been seen to work."""
    result = run(f"verify - --as '{claim}' {options}", text)
    assert result.exit_code == 1
    _, _, offered = result.stdout.splitlines()[0].partition(" It passes in another layout, with ")
    assert not offered or passes(text, claim, offered)
    return offered


def scrambled(circuit, seed):
    order = random.Random(seed).sample(range(circuit.num_qubits), circuit.num_qubits)
    return qasm2.dumps(QuantumCircuit(circuit.num_qubits).compose(circuit, order))


def test_registers_are_matched_by_name():
    assert passes(f"{OPENING}qreg out[1]; qreg b[1]; qreg a[1]; ccx a, b, out;", "mul --bits 1")
    assert passes(f"{OPENING}qreg out[1]; qreg p[1]; qreg q[1]; ccx p, q, out;", "mul --bits 1")


def test_a_short_namesake_goes_on_into_the_register_after_it():
    circuit = synthesis.adder_ripple_c04(3, "full")  # cin, a, b, cout
    assert passes(qasm2.dumps(circuit), "add --bits 3")


def test_a_map_is_offered_ready_to_paste():
    assert offer(INTERLEAVED, "add --bits 2") == "--map 'a=q[0],q[2]' --map 'b=q[1],q[3],top'"


def test_nothing_is_offered_for_a_circuit_that_is_wrong_in_every_layout():
    assert offer(INTERLEAVED + "ccx q[0], q[2], top;", "add --bits 2") == ""
    assert offer(INTERLEAVED + "cz q[0], q[2];", "add --bits 2") == ""


@pytest.mark.parametrize(
    ("circuit", "claim"),
    [
        (synthesis.adder_ripple_c04(8, "half"), "add --bits 8"),
        (synthesis.adder_ripple_v95(4, "half").inverse(), "add --bits 4 --inverse"),
        (synthesis.multiplier_qft_r17(2), "mul --bits 2"),
    ],
)
def test_a_layout_is_found_for_qubits_in_any_order(circuit, claim):
    assert "--map" in offer(scrambled(circuit, 1), claim)


def test_a_layout_is_found_for_a_file_with_its_highest_bits_first():
    circuit = qasm2.loads(written("mul --bits 5 --basis ccx"))
    assert "--map" in offer(
        qasm2.dumps(QuantumCircuit(circuit.num_qubits).compose(circuit).reverse_bits()), "mul --bits 5"
    )


def test_a_transform_with_no_swaps_is_offered_its_ends():
    text = qasm2.dumps(synthesis.synth_qft_full(3, do_swaps=False))
    assert offer(text, "qft --bits 3") == "--ends 'a=q[2],q[1],q[0]'"


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
@pytest.mark.parametrize(
    "circuit", [synthesis.adder_ripple_c04(3, "half"), synthesis.adder_qft_d00(3, "half")]
)
def test_a_routed_file_passes_with_the_routers_layouts(circuit, export):
    routed = transpile(
        circuit, coupling_map=CouplingMap.from_line(9), basis_gates=["cx", "u"], seed_transpiler=1
    )
    text, options = export(routed), ""
    spelling = "q[{}]" if export is qasm2.dumps else "${}"
    layouts = routed.layout.initial_index_layout(filter_ancillas=True), routed.layout.final_index_layout()
    assert layouts[0] != layouts[1]
    for flag, qubits in zip(("--map", "--ends"), layouts, strict=True):
        names = [spelling.format(qubit) for qubit in qubits]
        options += f" {flag} 'a={','.join(names[:3])}' {flag} 'b={','.join(names[3:7])}'"
    assert passes(text, "add --bits 3", options)
    assert "--ends" in offer(text, "add --bits 3")


def prepared(command, gates):
    lines = headless(written(command)).splitlines()
    after = max(index for index, line in enumerate(lines) if line.startswith("qreg")) + 1
    return "\n".join([*lines[:after], gates, *lines[after:]])


def test_inputs_that_a_file_prepares_can_be_skipped():
    text = prepared("add --bits 3", "x a[0]; x b[2];")
    assert offer(text, "add --bits 3") == "--skip-inputs"
    text = prepared("add --bits 3", "reset a; reset b; x a[1]; barrier a, b;")
    assert "add --skip-inputs" in run("verify - --as 'add --bits 3'", text).stdout
    assert passes(text, "add --bits 3", "--skip-inputs")
    assert not passes(text + "x a[1];", "add --bits 3", "--skip-inputs")


def test_a_circuit_keeps_the_x_gates_that_are_its_own():
    nor = f"{OPENING}qreg a[2]; qreg out[1]; x a[1]; x a; ccx a[0], a[1], out; x a;"
    assert passes(nor, "compare --bits 2 --op eq --const 0", "--skip-inputs")


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--map a", "write REGISTER=QUBITS"),
        ("--map 'c=q[0]'", "the operation has no register 'c'"),
        ("--map 'a=p[0],p[1]'", "the file has no register 'p'"),
        ("--map 'a=q[0],q[4]'", "there is no q[4]"),
        ("--map 'a=q[0:1]'", "is not a register, or a qubit"),
        ("--map 'a=q'", "4 of the qubits, but a has 2"),
        ("--map 'a=q[0],q[1]' --map 'a=q[2],q[3]'", "a is given twice"),
        ("--map 'a=q[0],q[1]' --map 'b=q[1],q[2],top'", "q[1] is named twice"),
        ("--ends 'a=q[1],q[2]'", "Say where b ends too"),
    ],
)
def test_a_bad_layout_is_refused(options, named):
    assert named in refusal(f"verify - --as 'add --bits 2' {options}", INTERLEAVED)
