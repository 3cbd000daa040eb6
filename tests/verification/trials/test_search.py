"""No wrong file passes for lack of trying, and no small one is tried for long."""

import re

import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator

from qasmgen.reader.read import parse_program
from qasmgen.verification.budget import OutOfWork, budget, spend
from qasmgen.verification.claim.body import body_of
from qasmgen.verification.claim.claim import read_claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.trials.search import try_inputs
from tests.support import written
from tests.verification.judging import OPENING, edited, headless, verified

K = 2_718_281_828
WORDS = "--var a:u32 --var b:u32"


def tried(text, claim=None, allowed=1e-6):
    """What the inputs show, with no proof to help."""
    program = parse_program(text, "circuit.qasm")
    stated = read_claim(program, claim)
    return try_inputs(Forms(body_of(program, stated).gates, stated), allowed)


def without_gates(text):
    return "".join(line for line in text.splitlines(True) if re.match("//|OPENQASM|include|qreg", line))


def test_a_comparison_with_every_gate_deleted_is_wrong():
    found = verified(without_gates(written(f"compare --bits 32 --op eq --const {K}")))
    assert found.counterexample.inputs == {"a": str(K)}


@pytest.mark.parametrize(
    ("command", "claim", "is_telling"),
    [
        (
            f"compare --bits 32 --op lt --const {K}",
            f"compare --bits 32 --op le --const {K}",
            lambda a: a == K,
        ),
        (
            f"compare --bits 32 --op ge --const {K}",
            f"compare --bits 32 --op gt --const {K}",
            lambda a: a == K,
        ),
        (
            f"expr '3*a + 5*b < {K}' {WORDS}",
            f"expr '3*a + 5*b < {K + 1}' {WORDS}",
            lambda a, b: 3 * a + 5 * b == K,
        ),
        (
            "expr 'a*b < 4093*2039' --var a:u12 --var b:u12",
            "expr 'a*b <= 4093*2039' --var a:u12 --var b:u12",
            lambda a, b: a * b == 4093 * 2039,
        ),
        (
            f"expr 'a + 1 if a == b + {K} else a' {WORDS}",
            f"expr 'a + 1 if a == b + {K + 1} else a' {WORDS}",
            lambda a, b: a - b in (K, K + 1),
        ),
        (
            f"expr 'a % {K}' --var a:u32",
            f"expr 'a % {K} + (a == 77777)' --var a:u32",
            lambda a: a == 77777,
        ),
    ],
)
def test_a_claim_that_is_off_on_one_input_in_millions_is_wrong(command, claim, is_telling):
    example = tried(headless(written(f"{command} --basis ccx")), claim).counterexample
    assert is_telling(*map(int, example.inputs.values()))


def test_a_modular_sum_is_tried_at_multiples_of_the_modulus():
    text = written(f"expr '(a + 3*b) % {K} + ((a + 3*b) % {K} == 0 < a)' {WORDS} --basis ccx")
    example = tried(headless(text), f"expr 'a + 3*b' {WORDS} --modulus {K}").counterexample
    assert (int(example.inputs["a"]) + 3 * int(example.inputs["b"])) % K == 0


def planted(pattern, qubits, last_gate):
    """A ladder of Toffolis that sets off one gate where the qubits hold the pattern."""
    zeros = [f"x {qubit};" for place, qubit in enumerate(qubits) if not pattern >> place & 1]
    rungs = [qubits[0], *(f"rung[{index}]" for index in range(len(qubits) - 1))]
    ladder = [
        f"ccx {low}, {qubit}, {high};" for low, qubit, high in zip(rungs, qubits[1:], rungs[1:], strict=False)
    ]
    return "\n".join(
        [f"qreg rung[{len(qubits)}];", *zeros, *ladder, last_gate % rungs[-1], *ladder[::-1], *zeros]
    )


@pytest.mark.parametrize("method", ["--basis ccx", "--basis clifford+t --uncompute measure"])
@pytest.mark.parametrize("last_gate", ["cx %s, b[3];", "z %s;"])
def test_gates_that_act_on_one_input_in_billions_are_set_off(method, last_gate):
    command = "add --modulus 2^32-5"
    fault = planted(K, [f"a[{place}]" for place in range(32)], last_gate)
    example = tried(headless(written(f"{command} {method}")) + fault, command).counterexample
    assert str(K) in (example.inputs["a"], (example.other_inputs or {}).get("a"))


def test_a_gate_of_many_controls_is_set_off_among_fourier_gates():
    zeros = "".join(f"x a[{place}];" for place in range(24) if not K >> place & 1)
    fault = f"{zeros} ctrl(24) @ x {', '.join(f'a[{place}]' for place in range(24))}, out[0]; {zeros}"
    command = "compare --bits 24 --op lt"
    example = tried(headless(written(f"{command} --qasm 3")) + fault, command).counterexample
    assert int(example.inputs["a"]) == K % 2**24


def test_only_a_file_with_no_header_passes_on_a_sample():
    command = "expr 'pow(a, -1, 13)' --var a:u21"
    text = re.sub(r"// step:.*\n", "", written(f"{command} --basis ccx"))
    found = verified(text)
    assert found.verdict == "inconclusive"
    assert "never passes on a sample" in found.reason
    found = verified(headless(text), command)
    assert found.verdict == "sampled"
    assert f"for {found.inputs_tried} of 2097152 inputs" in found.reason


def test_a_sample_that_never_sees_one_answer_does_not_pass():
    claim = "expr 'xor(a*a, b*b*b) == 2^70 + 12345' --var a:u40 --var b:u30"
    findings = tried(f"{OPENING}qreg a[40]; qreg b[30]; qreg out[1];", claim)
    assert findings.counterexample or "both answers" in findings.missed


def test_the_bound_of_an_exhaustive_run_holds_for_the_worst_state():
    exact = written("add --bits 3 --basis ccx")
    text = exact + "".join(f"rx(0.01) {name}[{place}];\n" for name in "ab" for place in range(3))
    ours, theirs = (Operator(qasm2.loads(each)).data[:, :64] for each in (text, exact))
    worst = np.linalg.norm(ours * np.exp(1j * np.angle(np.vdot(ours, theirs))) - theirs, 2)
    findings = tried(text, allowed=0.1)
    assert findings.bound < 0.02 < worst <= findings.state_bound < 1.2 * worst
    assert verified(text, tolerance=0.02).verdict == "inconclusive"


@pytest.mark.parametrize("method", ["", "--basis clifford+t --uncompute measure", "--basis ccx --controlled"])
def test_an_oracle_flips_just_the_right_inputs(method):
    command = "compare --bits 3 --op lt --phase"
    text = written(f"{command} {method}")
    assert tried(text).state_bound < 1e-9
    assert tried(text + "x a[0]; z a[0]; x a[0]; z a[0];").state_bound < 1e-9
    example = verified(edited(text, '"lt"', '"le"')).counterexample
    assert abs(example.phase) == pytest.approx(np.pi)
    pair = example.inputs, example.other_inputs
    assert sum(each["a"] == each["b"] and each.get("ctl") != "0" for each in pair) == 1


@pytest.mark.parametrize("command", ["div --bits 3 --signed", "sqrt --bits 5"])
def test_a_remainder_is_checked_as_well_as_the_result(command):
    text = written(f"{command} --basis ccx")
    assert tried(text).state_bound < 1e-9
    example = tried(text + "cx out[0], a[0];").counterexample
    assert example.found["out"] == example.expected["out"]
    assert example.found["a"] != example.expected["a"]


def test_a_gate_of_sixteen_controls_is_judged_within_the_budget():
    fault = f"ctrl(16) @ z {', '.join(f'a[{place}]' for place in range(17))};"
    example = verified(written("add --bits 20 --qasm 3") + fault).counterexample
    assert any(~int(each["a"]) % 2**17 == 0 for each in (example.inputs, example.other_inputs))


def test_trials_stop_at_their_budget():
    with budget(1000):
        assert tried(written("add --modulus 13")).ran_out


def test_an_inner_budget_is_paid_from_the_outer_one():
    with budget(10):
        with budget(100):
            spend(6)
        with pytest.raises(OutOfWork):
            spend(6)
        spend(4)


def test_a_short_file_that_expands_far_gets_no_answer():
    power = "gate g p, q { h p; cx p, q; } pow(160000) @ g a[0], a[1];"
    found = verified(written("add --bits 2 --qasm 3") + power)
    assert found.verdict == "inconclusive"
    assert "more work than a file of this size is given" in found.reason
