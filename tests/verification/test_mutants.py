"""No wrong mutant may pass, and no right one may be called wrong. Qiskit says which are which."""

import random
from collections import Counter

import numpy as np
import pytest

from tests.support import header_of, written
from tests.verification.judging import (
    PASSES,
    distance,
    evolved,
    mutant,
    random_input,
    shown_distance,
    verified,
)

TOLERANCE = 1e-6


def judged_mutants(command, count):
    """Holds each verdict against Qiskit, and counts the verdicts."""
    text, rng = written(command), random.Random(command)
    exact = written(command.split(" --epsilon")[0])
    allowed = header_of(text)["error_bound"] + TOLERANCE
    state = random_input(exact, rng)
    right = evolved(exact, state)
    verdicts = Counter()
    for _ in range(count):
        changed = mutant(text, rng)
        found = verified(changed)
        error = distance(evolved(changed, state), right)
        verdicts[found.verdict] += 1
        if found.verdict == "wrong":
            shown = shown_distance(changed, exact, found.counterexample)
            assert shown > allowed, changed
            assert found.counterexample.error <= shown + 1e-9, changed
        elif found.verdict in PASSES:
            assert error <= allowed, changed
        if found.error_bound is not None:
            assert error <= found.error_bound + 1e-9, changed
    return verdicts


@pytest.mark.parametrize(
    "command",
    [
        "add --bits 3",
        "sub --bits 2 --signed --controlled",
        "add --bits 3 --signed --out-of-place --basis cp",
        "mul --bits 2",
        "mul --bits 2 --controlled --optimize none",
        "mul --bits 2 --signed --accumulate --optimize depth",
        "mul --const 5 --modulus 16 --in-place",
        "expr 'a*a*a' --var a:u2 --out-bits 6",
        "mean --count 3 --bits 1 -p 2",
        "wsum --weights 1/3 --bits 2 --accumulate --controlled",
        "qft --bits 4",
        "qft --bits 3 --controlled --no-swaps --inverse",
        "mul --bits 2 --inverse",
        "add --modulus 5",
        "compare --bits 2 --op lt",
        "mul --const 2 --modulus 3 --in-place",
        "modexp --base 2 --modulus 3 --bits 2",
        "add --bits 2 --basis clifford+t",
        "mul --bits 2 --basis ccx",
        "compare --bits 2 --op eq --method ripple --inverse",
    ],
)
def test_each_mutant_is_judged_as_qiskit_judges_it(command):
    verdicts = judged_mutants(command, 30)
    assert verdicts["wrong"] >= 10
    assert set(verdicts) <= {"wrong", "proved", "exhaustive"}


@pytest.mark.parametrize("command", ["add --bits 6 --const 37 --epsilon 0.3", "qft --bits 7 --epsilon 0.2"])
def test_a_mutant_of_an_approximation_passes_only_within_its_bound(command):
    assert header_of(written(command))["error_bound"] > 0.01
    verdicts = judged_mutants(command, 40)
    assert verdicts["wrong"] >= 10
    assert verdicts["proved"] >= 1


@pytest.mark.parametrize("command", ["add --bits 40", "mul --bits 16", "mul --bits 12 --controlled --signed"])
def test_no_changed_angle_escapes_in_a_wide_circuit(command):
    lines = written(command).splitlines()
    phases = [index for index, line in enumerate(lines) if line.startswith("u1(")]
    for index in random.Random(command).sample(phases, 4):
        changed = [*lines[:index], lines[index].replace("u1(", "u1(0.01 + "), *lines[index + 1 :]]
        found = verified("\n".join(changed))
        assert found.verdict == "wrong", lines[index]
        assert 0.005 <= found.error_bound + 1e-9 <= 0.01
        assert TOLERANCE < found.counterexample.error <= found.error_bound


def test_the_bound_on_an_approximation_holds_for_the_worst_state():
    text, exact = written("qft --bits 6 --epsilon 0.4"), written("qft --bits 6")
    ours, theirs = (np.array([evolved(each, {index: 1}) for index in range(64)]) for each in (text, exact))
    turns = np.angle(np.linalg.eigvals(ours @ theirs.conj().T))
    worst = 2 * np.sin((turns.max() - turns.min()) / 4)
    found = verified(text)
    assert found.verdict == "proved"
    assert 0.01 < worst <= found.error_bound <= header_of(text)["error_bound"]
