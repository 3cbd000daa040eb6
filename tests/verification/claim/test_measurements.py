"""A measured erasure is right only if both of its outcomes are, phase included."""

import random
from collections import Counter

import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator, Statevector

from qasmgen.reader.read import parse_program
from qasmgen.verification.claim.body import body_of
from qasmgen.verification.claim.claim import read_claim
from qasmgen.verification.symbolic.erasure import ERASED
from tests.support import written
from tests.verification.judging import OPENING, PASSES, distance, evolved, mutant, random_input, verified

PRODUCT = (
    f"{OPENING}qreg a[1];\nqreg b[1];\nqreg out[1];\nqreg w[1];\ncreg m[1];\n"
    "ccx a[0], b[0], w[0];\ncx w[0], out[0];\n"
)
MEASURED = "h w; measure w -> m;"


@pytest.mark.parametrize(
    "erasure",
    [
        f"{MEASURED} if (m == 1) cz a, b; reset w;",
        f"{MEASURED} reset w; if (m == 1) cz b, a;",
        f"{MEASURED} if (m == 1) cz a, b; if (m == 1) x w;",
        f"{MEASURED} if (m == 0) cz a, b; cz a, b; reset w; reset w;",
        f"{MEASURED} x a; if (m == 1) cz a, b; x a; if (m == 1) z b; reset w;",
        f"x w; {MEASURED} if (m == 1) cz a, b; reset w;",  # outcome 1 has a global sign
        f"{MEASURED} if (m == 1) cz a, b; reset w; ry(0.3) w; cx a, out; ry(-0.3) w; cx a, out;",
    ],
)
def test_right_erasures_pass(erasure):
    assert verified(PRODUCT + erasure, "mul --bits 1").verdict in ("proved", "exhaustive")


@pytest.mark.parametrize(
    ("erasure", "reason"),
    [
        (f"{MEASURED} reset w;", "its correction does not undo"),
        (f"{MEASURED} if (m == 1) z a; reset w;", "its correction does not undo"),
        (f"{MEASURED} if (m == 0) cz a, b; reset w;", "different phases"),
        (f"{MEASURED} cz a, b; reset w;", "different phases"),
        (f"{MEASURED} if (m == 1) cx a, b; reset w;", "for some outcomes"),
        (f"{MEASURED} if (m == 1) cu1(pi/2) a, b; reset w;", "for some outcomes"),
        (f"{MEASURED} if (m == 1) cz a, b;", "does not compute"),
    ],
)
def test_a_wrong_or_missing_correction_is_wrong(erasure, reason):
    found = verified(PRODUCT + erasure, "mul --bits 1")
    assert found.verdict == "wrong"
    assert reason in found.reason


@pytest.mark.parametrize(
    "erasure",
    [
        f"{MEASURED} h b; if (m == 1) cx a, b; h b; reset w;",
        f"{MEASURED} reset w; x w; x w; if (m == 1) cz a, b;",
        f"ccx a, b, w; h w; {MEASURED} reset w;",  # it measures a plain 0
    ],
)
def test_right_uses_of_a_measurement_that_are_not_followed_are_never_called_wrong(erasure):
    assert verified(PRODUCT + erasure, "mul --bits 1").verdict == "inconclusive"


def test_the_outline_keeps_its_place_among_the_gates():
    text = f"{PRODUCT}id a;\n// step: one\n{MEASURED}\nif (m == 1) cz a, b;\nreset w;\n// step: two\nx a;"
    program = parse_program(text, "circuit.qasm")
    body = body_of(program, read_claim(program, "mul --bits 1"))
    assert body.outline == [(2, "one"), (4, "two")]
    assert body.gates[2:4] == [body.gates[0], ((), 3, ERASED)]


def branches(text, vector):
    """The final state for each run of outcomes that can happen, by Qiskit."""
    circuit = qasm2.loads(text)
    states = [(Statevector(vector), 0)]
    for step in circuit.data:
        qubits = [circuit.find_bit(qubit).index for qubit in step.qubits]
        if step.name in ("measure", "reset"):
            kept = [np.diag([1, 0]), np.diag([0, 1]) if step.name == "measure" else np.eye(2, k=1)]
            states = [
                (state.evolve(Operator(matrix), qubits), outcome if step.name == "measure" else bit)
                for state, bit in states
                for outcome, matrix in enumerate(kept)
            ]
            states = [
                (state / norm, bit) for state, bit in states if (norm := np.linalg.norm(state.data)) > 1e-6
            ]
        elif step.name == "if_else":
            gate = Operator(step.operation.blocks[0])
            states = [(state.evolve(gate, qubits) if bit else state, bit) for state, bit in states]
        else:
            states = [(state.evolve(step.operation, qubits), bit) for state, bit in states]
    return [state.data for state, _ in states]


def judged_mutants(command, count):
    text, rng = written(f"{command} --uncompute measure"), random.Random(command)
    start = evolved(text[: text.index("creg")], random_input(text, rng))
    right, verdicts = branches(text, start)[0], Counter()
    for _ in range(count):
        changed = mutant(text, rng)
        verdict = verified(changed).verdict
        verdicts[verdict] += 1
        error = max(distance(state, right) for state in branches(changed, start))
        assert verdict == "inconclusive" or (verdict in PASSES) == (error < 1e-6), changed
    return verdicts


@pytest.mark.parametrize(
    "command", ["add --bits 3 --basis ccx", "compare --bits 2 --op lt --basis clifford+t"]
)
def test_mutants_are_judged_as_every_run_of_outcomes_shows(command):
    verdicts = judged_mutants(command, 30)
    assert verdicts["wrong"] >= 15
    assert verdicts["inconclusive"] <= 3
