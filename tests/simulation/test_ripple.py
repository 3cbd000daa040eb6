"""Reversible logic in every basis: at full width, in superposition, and with measured uncomputation."""

import itertools
import random

import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import DensityMatrix, Statevector

from qasmgen.simulation import run
from tests.simulation.test_run import assert_matches, distribution, only, outcomes
from tests.support import written

BASES = [
    "--method ripple",
    "--basis ccx",
    "--basis clifford+t",
    "--basis ccx --uncompute measure",
    "--basis clifford+t --uncompute measure --qasm 3",
    "--basis clifford+t --uncompute measure --qasm 3 --dialect braket",
]


@pytest.fixture(params=["lanes", "clusters"])
def either_method(request, monkeypatch):
    if request.param == "clusters":
        monkeypatch.setattr(run, "equally_likely_keys", lambda *_: None)


@pytest.mark.parametrize("basis", BASES)
def test_a_wide_sum_has_one_outcome_and_no_scratch_bit(basis, either_method):
    a, b = 3**160, 2**256 - 5
    found = only(written(f"add --bits 256 {basis}"), f"a={a}", f"b={b}")
    assert found == {"a": str(a), "b": str(a + b), "work": "0"}


@pytest.mark.parametrize("basis", BASES)
def test_a_product_of_every_pair_at_once(basis):
    found = distribution(written(f"mul --bits 6 {basis}"), "a=all", "b=all")
    assert list(found.items()) == [((a, b, a * b, 0), 2**-12) for a in range(64) for b in range(64)]


@pytest.mark.parametrize("basis", BASES[3:])
def test_the_scratch_bit_stays_out_of_the_measured_result(basis, either_method):
    text = written(f"add --bits 3 {basis} --measure --input a=all --input b=5")
    assert distribution(text) == {(a, a + 5, 0, a + 5): 1 / 8 for a in range(8)}


@pytest.mark.parametrize("basis", BASES[2:4])
def test_a_superposition_too_large_to_list_can_be_sampled(basis):
    found = distribution(written(f"mul --bits 24 {basis}"), "a=all", "b=all", shots=50, seed=1)
    assert len({a for a, *_ in found}) == len({b for _, b, *_ in found}) == 50
    assert all((out, work) == (a * b, 0) for a, b, out, work in found)


def test_shots_are_shared_among_few_outcomes():
    found = outcomes("qubit a; qubit b; cx a, b;", "a=all", shots=10_000, seed=1)
    assert {tuple(each.values.values()) for each in found} == {("0", "0"), ("1", "1")}
    assert all(abs(each.count - 5000) < 250 for each in found)


ERASE_AN_AND = "ccx q[0], q[1], w; h w; m = measure w; {} reset w;"


@pytest.mark.parametrize(
    ("correction", "expected"),
    [("if (m) cz q[0], q[1];", [1, 0, 0, 0]), ("", [5 / 8, 1 / 8, 1 / 8, 1 / 8])],
)
def test_a_missing_correction_shows_when_the_inputs_interfere(correction, expected):
    text = f"qubit[2] q; qubit w; bit m; h q; {ERASE_AN_AND.format(correction)} h q; m = measure w;"
    assert_matches(distribution(text), {(q, 0, 0): chance for q, chance in enumerate(expected)})


def test_a_file_with_no_header_shows_the_last_value_of_its_bit():
    text = "qubit[2] q; qubit w; bit m; x q;" + ERASE_AN_AND.format("if (m) cz q[0], q[1];") * 500
    assert distribution(text) == {(3, 0, 0): 0.5, (3, 0, 1): 0.5}


@pytest.mark.parametrize("seed", range(60))
def test_random_clifford_t_circuits_with_corrections_match_density_matrices(seed):
    chooser = random.Random(seed)
    lines, states = ["qubit[4] q; bit m;"], {0: DensityMatrix.from_int(0, 16)}

    def gate(name, qubits, when=None):
        circuit = QuantumCircuit(4)
        getattr(circuit, name)(*qubits)
        guard = "" if when is None else f"if (m == {when}) "
        lines.append(f"{guard}{name} {', '.join(f'q[{qubit}]' for qubit in qubits)};")
        return {m: state.evolve(circuit) if when in (None, m) else state for m, state in states.items()}

    for _ in range(12):
        qubits = chooser.sample(range(4), 3)
        name, width = chooser.choice(
            [("h", 1), ("h", 1), ("x", 1), ("t", 1), ("cx", 2), ("cz", 2), ("ccx", 3)]
        )
        states = gate(name, qubits[:width], chooser.choice([None] * 9 + [1]))
        if chooser.random() < 0.3:
            lines.append(f"m = measure q[{qubits[0]}];")
            mixed = sum(itertools.islice(states.values(), 1, None), states[0])
            states = {m: mixed.evolve(Statevector.from_int(m, 2).to_operator(), qubits[:1]) for m in (0, 1)}
            states = gate(chooser.choice(["cz", "cx"]), qubits[1:], chooser.choice([1, 1, 1, 0]))
            lines.append(chooser.choice([f"reset q[{qubits[0]}];", f"if (m) x q[{qubits[0]}];"]))
            states = {m: state.reset(qubits[:1]) for m, state in states.items()}
    expected = {(q, m): state.data[q, q].real for m, state in states.items() for q in range(16)}
    assert_matches(distribution("\n".join(lines)), expected)
