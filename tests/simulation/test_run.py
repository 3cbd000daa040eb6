"""Whole simulations, against Qiskit's states and against arithmetic."""

import itertools
import json
import math
import random
from collections import Counter
from decimal import Decimal

import pytest
from qiskit import QuantumCircuit, QuantumRegister, qasm2, qasm3
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import DensityMatrix, Statevector
from qiskit.synthesis import adder_qft_d00, multiplier_qft_r17

from qasmgen.errors import InputError, NoAnswerError
from qasmgen.reader.read import parse_program
from qasmgen.simulation import explore, plan
from qasmgen.simulation.forecast import Forecast
from qasmgen.simulation.run import simulate_program
from tests.support import written


def outcomes(text, *inputs, **options):
    return simulate_program(parse_program(text, "test"), inputs, **options).outcomes


def distribution(text, *inputs, top=0, **options):
    """Probabilities by the registers' values, in the order listed."""
    found = outcomes(text, *inputs, top=top, **options)
    return {tuple(map(int, outcome.values.values())): outcome.probability for outcome in found}


def only(text, *inputs):
    [outcome] = outcomes(text, *inputs)
    assert outcome.probability == 1
    return outcome.values


def assert_matches(found, expected):
    for key in found.keys() | expected.keys():
        assert found.get(key, 0) == pytest.approx(expected.get(key, 0), abs=1e-10), key


@pytest.fixture(params=["clusters", "branches"])
def either_method(request, monkeypatch):
    if request.param == "branches":
        monkeypatch.setattr(explore, "_CHEAP_CLUSTER", 1)
        monkeypatch.setattr(explore, "_BRANCHES_ALWAYS_RUN", 10**6)
        monkeypatch.setattr(explore, "forecast", lambda *_: Forecast())


@pytest.mark.parametrize("seed", range(15))
def test_random_circuits_have_qiskits_probabilities(seed, either_method):
    circuit = random_circuit(7, 2 + seed % 5, max_operands=3, seed=seed)
    circuit.compose(random_circuit(7, 1, max_operands=1, seed=seed), front=True, inplace=True)
    expected = {(index,): chance for index, chance in enumerate(Statevector(circuit).probabilities())}
    text = qasm2.dumps(circuit)
    found = distribution(text)
    assert_matches(found, expected)
    assert list(found.values()) == sorted(found.values(), reverse=True)
    assert list(distribution(text, top=5).values()) == pytest.approx(list(found.values())[:5])


@pytest.mark.parametrize("seed", range(15))
def test_measurements_resets_and_conditions_match_density_matrices(seed, either_method):
    chooser = random.Random(seed)
    lines = ["qubit[4] q; bit[2] c;"]
    states = {0: DensityMatrix.from_int(0, 16)}  # by the value of c, each with its probability as its trace
    for _ in range(16):
        qubit, other = chooser.sample(range(4), 2)
        kind = chooser.choice(["gates", "gates", "if", "measure", "reset"])
        if kind == "reset":
            lines.append(f"reset q[{qubit}];")
            states = {bits: state.reset([qubit]) for bits, state in states.items()}
        elif kind == "measure":
            bit, before, states = chooser.randrange(2), states, {}
            lines.append(f"c[{bit}] = measure q[{qubit}];")
            for (bits, state), value in itertools.product(before.items(), (0, 1)):
                part = state.evolve(Statevector.from_int(value, 2).to_operator(), [qubit])
                bits = bits & ~(1 << bit) | value << bit
                states[bits] = states[bits] + part if bits in states else part
        else:
            angle, wanted, gates = chooser.uniform(0, 3), chooser.randrange(4), QuantumCircuit(4)
            gates.ry(angle, qubit)
            gates.cx(qubit, other)
            guard = f"if (c != {wanted})" if kind == "if" else ""
            lines.append(f"{guard} {{ ry({angle}) q[{qubit}]; cx q[{qubit}], q[{other}]; }}")
            states = {
                b: state if guard and b == wanted else state.evolve(gates) for b, state in states.items()
            }
    expected = {(q, bits): state.data[q, q].real for bits, state in states.items() for q in range(16)}
    assert_matches(distribution("\n".join(lines)), expected)


def test_teleportation_moves_the_state():
    text = """OPENQASM 2.0; qreg from[2]; qreg to[1]; creg m[1]; creg n[1];
        u3(1, 2, 3) from[0]; h from[1]; cx from[1], to; cx from[0], from[1]; h from[0];
        measure from[0] -> m; measure from[1] -> n; if (n == 1) x to; if (m == 1) z to;
        u3(-1, -3, -2) to; reset from;"""
    assert distribution(text) == {(0, 0, m, n): 0.25 for m in (0, 1) for n in (0, 1)}


def test_a_condition_is_decided_once_though_its_block_changes_the_bit():
    text = "qubit[3] q; bit c; x q[0]; c = measure q[0]; if (c) { c = measure q[1]; x q[1]; } else x q[2];"
    assert only(text) == {"q": "3", "c": "0"}


def test_stored_bits_are_reported_and_can_be_measured_over():
    assert only('qubit q; bit[3] c = "011"; c[0] = measure q; c[2] = 1;') == {"q": "0", "c": "6"}


def test_a_measurement_into_no_bit_still_collapses():
    assert distribution("qubit q; h q; measure q; h q;") == {(0,): 0.5, (1,): 0.5}


def test_an_input_comes_after_an_opening_reset_and_not_a_later_one():
    assert only("qubit[2] a; qubit[2] b; reset a; reset b; cx a, b; reset a;", "a=3") == {"a": "0", "b": "3"}


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
def test_qiskits_adder_at_a_width_no_dense_state_could_hold(export):
    text = export(adder_qft_d00(30, kind="fixed"))
    a, b = 987_654_321, 555_555_555
    assert only(text, f"a={a}", f"b={b}") == {"a": str(a), "b": str((a + b) % 2**30)}


def test_qiskits_multiplier_on_every_input_at_once(either_method):
    found = distribution(qasm2.dumps(multiplier_qft_r17(3)), "a=all", "b=all")
    assert list(found.items()) == [((a, b, a * b), 1 / 64) for a in range(8) for b in range(8)]


def phase_estimation(bits, turns):
    circuit = QuantumCircuit(QuantumRegister(bits, "out"))
    for wire in range(bits):
        circuit.h(wire)
        circuit.p(math.tau * (turns * 2 ** (bits - 1 - wire) % 1), wire)
    for wire in range(bits):
        for lower in range(wire):
            circuit.cp(-math.pi / 2 ** (wire - lower), lower, wire)
        circuit.h(wire)
    return qasm3.dumps(circuit, disable_constants=True)


@pytest.mark.parametrize("bits", [6, 30])
def test_an_estimate_has_the_textbook_spread(bits):
    exact = 21.25
    found = distribution(phase_estimation(bits, exact / 2**bits), top=5)
    assert list(found) == [(21,), (22,), (20,), (23,), (19,)]
    for (value,), probability in found.items():
        miss = math.pi * (exact - value)
        assert probability == pytest.approx((math.sin(miss) / math.sin(miss / 2**bits) / 2**bits) ** 2)


def test_few_inputs_spread_over_many_qubits_are_run_one_by_one():
    text = "qubit[3] a; qubit[60] b; for int i in [0:59] cx a[i % 3], b[i];"
    assert distribution(text, "a=all") == {(a, int(f"{a:03b}" * 20, 2)): 1 / 8 for a in range(8)}


def test_the_likeliest_of_a_product_of_many_clusters():
    odds = [math.tan(0.2 + index / 1000) ** 2 for index in range(100)]
    text = "qubit[100] a; qubit[100] b; for int i in [0:99] ry(0.4 + i / 500.0) a[i]; cx a, b;"
    likeliest = math.prod(1 / (1 + odd) for odd in odds)
    subsets = itertools.chain.from_iterable(itertools.combinations(range(100), size) for size in range(3))
    expected = {
        (sum(1 << i for i in ones),) * 2: likeliest * math.prod(odds[i] for i in ones) for ones in subsets
    }
    found = distribution(text, top=110)
    assert list(found) == sorted(expected, key=expected.get, reverse=True)[:110]
    assert found == pytest.approx({key: expected[key] for key in found})


def test_equal_outcomes_are_listed_in_order_even_when_their_probability_underflows():
    assert list(distribution("qubit[2000] q; h q;", top=9)) == [(value,) for value in range(9)]


def test_past_26_entangled_qubits_there_is_no_answer():
    text = "qubit[28] q; ry(1) q; cx q[0], q[1];"
    text += "for int i in [1:12] { cx q[i], q[i + 1]; cx q[i + 13], q[i + 14]; } cx q[13], q[14]; ry(1) q;"
    with pytest.raises(NoAnswerError, match=r"entangles at least 27 qubits.*limit is 26"):
        outcomes(text)


def test_many_inputs_at_once_get_no_exact_answer_but_can_be_sampled():
    text = written("mul --bits 12")
    with pytest.raises(NoAnswerError, match=r"entangles at least 4\d qubits"):
        outcomes(text, "a=all", "b=all")
    found = distribution(text, "a=all", "b=all", shots=10, seed=1)
    assert len(found) == 10
    assert all(out == a * b for a, b, out in found)


def test_separate_clusters_are_not_counted_together(monkeypatch):
    monkeypatch.setattr(explore, "_CHEAP_CLUSTER", 2)
    text = "qubit[30] a; qubit[30] b; qubit[30] c; cx a, b; cx b, c;"
    assert distribution(text, "a=all", top=3) == pytest.approx({(a, a, a): 2**-30 for a in range(3)})


MANY_COINS = "qubit q; bit[60] c; for int i in [0:59] { h q; c[i] = measure q; reset q; }"


def test_a_short_file_is_not_simulated_for_minutes(monkeypatch):
    monkeypatch.setattr(plan, "_FREE_EFFORT", 100_000)
    text = "qubit[14] q; ry(1) q; for int i in [0:999] { cx q[i % 14], q[(i + 1) % 14]; ry(1) q; }"
    with pytest.raises(NoAnswerError, match="many minutes"):
        outcomes(text)


def test_too_many_branches_get_no_exact_answer_but_can_be_sampled(monkeypatch):
    monkeypatch.setattr(explore, "_MOST_EFFORT", 500_000)
    with pytest.raises(NoAnswerError, match=r"too many branches.*--shots"):
        outcomes(MANY_COINS)
    assert [outcome.count for outcome in outcomes(MANY_COINS, shots=10, seed=1)] == [1] * 10


def test_branches_too_wide_to_add_up_get_no_answer():
    with pytest.raises(NoAnswerError, match="to add up"):
        outcomes("qubit[40] q; h q[1:]; cx q[1], q[0]; reset q[0];")


def test_shots_follow_the_probabilities_and_the_seed(either_method):
    text = "qubit[3] q; bit c; ry(1) q; cx q[0], q[1]; c = measure q[1]; if (c) h q[1]; crx(2) q[1], q[2];"
    sampled = outcomes(text, shots=20_000, seed=7, top=0)
    assert (
        sampled == outcomes(text, shots=20_000, seed=7, top=0) != outcomes(text, shots=20_000, seed=8, top=0)
    )
    counts = Counter({tuple(map(int, outcome.values.values())): outcome.count for outcome in sampled})
    exact = distribution(text)
    assert counts.total() == 20_000
    assert counts.keys() <= exact.keys()
    for key, chance in exact.items():
        assert abs(counts[key] - 20_000 * chance) <= 5 * math.sqrt(20_000 * chance) + 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"top": -1}, "--top cannot be -1"),
        ({"top": 0}, "Give a smaller --top"),
        ({"top": 10**30}, "Give a smaller --top"),
        ({"shots": 0}, "--shots cannot be 0"),
        ({"shots": 10**9}, "1 to 10,000,000"),
        ({"seed": 1}, "--seed needs --shots"),
        ({"shots": 1, "seed": -1}, "--seed cannot be -1"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(InputError, match=words):
        outcomes("qubit[40] q; h q;", **options)


def with_header(body, **entry):
    header = {"format": 1, "result": "r", "error_bound": 0, "registers": [{"name": "r", **entry}]}
    return f"// qasmgen: {json.dumps(header)}\nqubit[4] r;\n{body}"


@pytest.mark.parametrize(
    ("before", "after", "gates", "expected"),
    [
        (None, "s4f2", "x r[0]; x r[3];", "-1.75"),
        ("u4", "s2", "x r[1];", "-2"),
        ("s4", "u2", "x r;", "-1"),
        ("s4", None, "", "0"),
        ("s4", None, "x r[3];", "-8"),
    ],
)
def test_a_register_reads_by_the_type_that_covers_its_ones(before, after, gates, expected):
    assert only(with_header(gates, **{"in": before, "out": after})) == {"r": expected}


def test_only_the_bits_that_the_header_names_take_its_type():
    body = "bit[4] c_r; bit[4] other; c_r = measure r; other = measure r;"
    text = with_header(body, **{"in": "s4f1", "out": "s4f1", "measured": "c_r"})
    assert only(text, "r=-0.5") == {"r": "-0.5", "c_r": "-0.5", "other": "15"}


def test_an_input_covers_only_the_qubits_of_its_type():
    text = with_header("", **{"in": "s2", "out": "u4"})
    assert only(text, "r=-1") == {"r": "3"}
    assert distribution(text, "r=all") == {(value,): 0.25 for value in range(4)}


def test_a_prepared_register_takes_no_input():
    with pytest.raises(InputError, match="--input cannot set r: test already prepares it"):
        outcomes(with_header("", **{"in": "u4", "out": "u4", "prepared": "0"}), "r=1")


def test_a_value_of_more_digits_than_python_prints():
    assert Decimal(only("qubit[20000] q; x q[19999];")["q"]) == 2**19999
