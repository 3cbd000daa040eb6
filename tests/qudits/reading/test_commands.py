import json
import math
import re

import pytest

import qasmgen
from tests.qudits.outside import text_of
from tests.support import refusal, run, written

pytestmark = pytest.mark.filterwarnings("ignore::qasmgen.QasmgenWarning")


@pytest.fixture(params=["portable", "cirq"])
def file_of(request):
    return lambda command: text_of(f"{command} --dialect {request.param}")


def test_simulate_reads_signed_and_measured_values(file_of):
    text = file_of("sub --dimension 5 --signed --input a=-2 --measure")
    assert written("simulate - --input b=2", text) == "a = -2\nb = -4\nc_b = -4\n"
    assert "already prepares" in refusal("simulate - --input a=1", text)
    assert "-2 to 2" in refusal("simulate - --input b=3", text)


def test_simulate_takes_wide_numbers(file_of):
    a, b = -(3**11), 3**10 + 5
    (outcome,) = qasmgen.simulate(
        file_of("sub --dimension 3 --digits 12 --signed"), {"a": a, "b": b}
    ).outcomes
    assert outcome.values == {"a": str(a), "b": str(a - b)}


def test_simulate_lists_and_samples_a_superposition(file_of):
    text, inputs = file_of("add --dimension 3 --signed"), {"a": "all", "b": "all"}
    outcomes = qasmgen.simulate(text, inputs, top=0).outcomes
    pairs = {(str(a), str(a + b)) for a in (-1, 0, 1) for b in (-1, 0, 1)}
    assert {tuple(outcome.values.values()) for outcome in outcomes} == pairs
    assert [outcome.probability for outcome in outcomes] == pytest.approx([1 / 9] * 9)
    assert qasmgen.simulate(text, inputs, top=4).outcomes == outcomes[:4]
    sampled = qasmgen.simulate(text, inputs, shots=900, seed=1).outcomes
    assert {tuple(outcome.values.values()) for outcome in sampled} == pairs
    assert sum(outcome.count for outcome in sampled) == 900 and sampled[0].count < 150


def test_simulate_estimates_a_mean(file_of):
    first = qasmgen.simulate(file_of("mean --count 3 --dimension 5"), {"a": [1, 2, 4]}).outcomes[0]
    assert first.values["out"] == "2"
    assert first.probability == pytest.approx((math.sin(math.pi / 3) / 5 / math.sin(math.pi / 15)) ** 2)


def test_a_state_past_the_limit_has_no_answer():
    result = run("simulate - --input a=all", text_of("sum --count 4 --dimension 60"))
    assert result.exit_code == 3 and "4,194,304 amplitudes" in result.stderr


def test_json_has_the_keys_that_qubits_have(file_of):
    for command in ("simulate", "stats", "verify"):
        texts = file_of("add --dimension 3"), written("add --bits 1")
        ours, theirs = (json.loads(written(f"{command} - --json", text)) for text in texts)
        assert ours.keys() == theirs.keys()


def test_stats_counts_as_cirq_does():
    import cirq

    text = text_of("add --dimension 3 --digits 2 --dialect cirq")
    circuit, stats = cirq.Circuit(cirq.read_json(json_text=text).all_operations()), qasmgen.stats(text)
    assert (stats.qubits, stats.depth) == (5, len(circuit))
    assert (stats.gates, stats.two_qubit_gates, stats.rotations) == ({"CZ": 11, "F": 3, "F^-1": 3}, 11, 9)


def test_draw_shows_blocks_or_gates(file_of):
    text = file_of("sub --dimension 3 --measure")
    assert re.search(r"b \(u1d3 → s1d5\).*negate.*QFT.*\+ a.*inverse QFT", written("draw -", text))
    assert re.search(r"b\[0\] \(d=5\).*(csum|CZ).*measure", written("draw - --gates", text))


def test_verify_finds_every_dropped_line(file_of):
    lines = file_of("sub --dimension 3 --digits 1 --signed --input a=1 --measure").splitlines()
    gates = [
        i for i, line in enumerate(lines) if re.match(r'(h|x|csum|ls|measure) |{"cirq_type": "Moment', line)
    ]
    assert len(gates) > 8
    for index in gates:
        text = "\n".join(lines[:index] + lines[index + 1 :]).replace(",\n]}", "]}")
        assert qasmgen.verify(text).verdict == "wrong", lines[index]


@pytest.mark.parametrize(
    "command", ["qft --dimension 3 --digits 2", "mean --count 2 --dimension 3 --inverse"]
)
def test_verify_finds_a_small_error_in_an_angle(command):
    text = text_of(command).replace("ls (", "ls (0.001+", 1)
    assert qasmgen.verify(text).verdict == "wrong"
    assert 1e-4 < qasmgen.verify(text, tolerance=0.01).error_bound < 0.01


def test_verify_finds_a_phase_on_one_input_of_many():
    result = run("verify - --json", text_of("add --dimension 100 --modulus 100") + "ls (0.5) a[0], b[0];\n")
    example = json.loads(result.stdout)["counterexample"]
    assert result.exit_code == 1 and example["phase"] == pytest.approx(0.5)
    assert example["other_inputs"]["b"] == "0" != example["inputs"]["b"]


def test_verify_takes_a_claim_for_a_file_with_no_header():
    text = "DITQASM 2.0;\nqreg p [2][5,5];\nqreg w [1][3];\ncsum p[0], p[1];\n"
    assert qasmgen.verify(text, as_="add --dimension 5 --modulus 5").verdict == "proved"
    assert (
        qasmgen.verify(text + "x w[0];", as_="add --dimension 5 --modulus 5").counterexample.found["work"]
        == "1"
    )
    example = qasmgen.verify(text, as_="sub --dimension 5 --modulus 5").counterexample
    a, b = (int(example.inputs[name]) for name in "ab")
    assert (example.expected["b"], example.found["b"]) == (str((a - b) % 5), str((a + b) % 5))
    assert "--as" in refusal("verify -", text)
    assert "[5, 9]" in refusal("verify - --as 'add --dimension 5'", text)
    assert "needs --dimension" in refusal("verify - --as 'add --bits 2'", text)


def test_verify_finds_a_false_header():
    text = text_of("add --dimension 5 --modulus 5")
    assert "header is false" in qasmgen.verify(text.replace('"in": "u1d5"', '"in": "s1d5"')).reason
