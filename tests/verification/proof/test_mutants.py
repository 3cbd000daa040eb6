"""A false outline or a faulty gate may lose a proof, but never gains one. A dense simulation is the judge."""

import random
import re
from collections import Counter

import numpy as np
import pytest

from qasmgen.verification.proof.logic import prover
from tests.support import written
from tests.verification.judging import distance, headless, mutant, verified
from tests.verification.proof.dense import final_state, right_states

MEASURED = "--basis clifford+t --uncompute measure"
CASES = {
    "add --bits 3 --basis clifford+t": lambda a, b: {"b": a + b},
    f"add --bits 3 {MEASURED}": lambda a, b: {"b": a + b},
    "sub --bits 2 --method ripple --inverse": lambda a, b: {"b": a - b},
    "compare --bits 3 --op le --basis ccx": lambda a, b: {"out": a <= b},
    f"compare --bits 2 --op eq --controlled {MEASURED}": lambda a, b, ctl: {"out": ctl and a == b},
    "mul --bits 4 --out-bits 4 --basis ccx": lambda a, b: {"out": a * b},
    f"add --modulus 5 {MEASURED}": lambda a, b: {"b": (a + b) % 5},
    "add --modulus 5 --basis clifford+t --inverse": lambda a, b: {"b": (a + b) % 5},
    f"mul --const 2 --modulus 3 --bits 3 {MEASURED}": lambda a: {"out": 2 * a % 3},
    "mul --const 2 --modulus 5 --basis clifford+t": lambda a: {"out": 2 * a % 5},
    "modexp --base 2 --modulus 5 --bits 3 --basis ccx": lambda a: {"out": 2**a % 5},
    "expr (a&b)*a --var a:u2 --var b:u2": lambda a, b: {"out": (a & b) * a},
    "expr a>b --var a:u2 --var b:u2 --phase --basis clifford+t": lambda a, b: {"sign": (-1) ** (a > b)},
    "sub --modulus 5 --controlled": lambda a, b, ctl: {"b": (a - b) % 5 if ctl else b},
    "mul --const 5 --modulus 6 --bits 3": lambda a: {"out": 5 * a % 6},
    "mul --const 2 --modulus 3 --bits 3 --accumulate --inverse": lambda a, out: {"out": (out + 2 * a) % 3},
    "mul --const 2 --modulus 3 --in-place --controlled": lambda a, ctl: {"a": 2 * a % 3 if ctl else a},
    "modexp --base 2 --modulus 5 --bits 3 --controlled": lambda a, ctl: {"out": ctl * (2**a % 5)},
    "compare --bits 2 --op le --controlled": lambda a, b, ctl: {"out": ctl and a <= b},
    "compare --bits 2 --op ne": lambda a, b: {"out": a != b},
    "expr a*b==2 --var a:u2 --var b:u1": lambda a, b: {"out": a * b == 2},
    "add --bits 3 --layout line": lambda a, b: {"b": a + b},
    "add --bits 3 --layout line --method fourier --inverse": lambda a, b: {"b": a + b},
    "mul --bits 2 --layout line --method ripple": lambda a, b: {"out": a * b},
    "add --modulus 3 --layout line --method fourier": lambda a, b: {"b": (a + b) % 3},
    "expr a/6 --var a:u4 --rounding floor -p 0": lambda a: {"out": a // 6},
}


def outline_mutant(text, rng):
    """The file with one step deleted, repeated, moved or reworded."""
    lines = text.splitlines()
    steps = [index for index, line in enumerate(lines) if line.startswith("// step:")]
    line = lines.pop(at := rng.choice(steps))
    swaps = [
        (" do ", " undo "),
        ("undo", "do"),
        ('"u', '"s'),
        ("[[", "[[1], ["),
        ("[[1", "[[-1"),
        ('"le', '"lt'),
    ]
    swaps += [("uncompute", "use"), ("work", "a"), ("{", '{"frame": [["", "a[0]"]], '), ('"a[', '"signed a[')]
    swaps += [("{", '{"control": "a[0]", '), ("{", '{"garbage": "work[0]", '), ("{", '{"negates": true, ')]
    swaps += [("ripple", "fourier"), (']"]', '] <0x2"]'), ("{", '{"rounding": "estimate", ')]
    swaps += [("s", "f"), ("f", "b"), ("b", "s")] * ("routed" in line)
    match rng.choice(["delete", "repeat", "move", "number", "number", "word", "word", "cut"]):
        case "repeat":
            lines[at:at] = [line, line]
        case "move":
            lines.insert(max(at + rng.choice([-9, -2, -1, 1, 2, 9]), steps[0]), line)
        case "number":
            start, stop = rng.choice([found.span() for found in re.finditer(r"\d+", line)])
            lines.insert(at, f"{line[:start]}{int(line[start:stop]) + rng.choice([-1, 1])}{line[stop:]}")
        case "word":
            lines.insert(
                at, line.replace(*rng.choice([each for each in swaps if each[0] in line] or swaps), 1)
            )
        case "cut":
            lines.insert(at, line[: rng.randrange(8, len(line))])
    return "\n".join(lines) + "\n"


def stretch_mutant(text, rng):
    """The file with a step and its gates deleted, repeated or moved. Every leaf may still be right."""
    head, *stretches = re.split(r"(?=// step:)", text)
    moved = stretches.pop(at := rng.randrange(len(stretches)))
    match rng.choice(["delete", "repeat", "move"]):
        case "repeat":
            stretches[at:at] = [moved, moved]
        case "move":
            stretches.insert(rng.randint(0, len(stretches)), moved)
    return head + "".join(stretches)


def judged_mutants(command, count, is_bare=False):
    """Holds each verdict against the simulation, and counts the verdicts."""
    text, rng = written(command), random.Random(command)
    start, end = right_states(text, CASES[command], rng)
    right = final_state(text[: text.index(";", text.rindex("qreg")) + 1], end, None)
    outcomes = [lambda: 1, lambda: 0, *[lambda: rng.getrandbits(1)] * 8] if "measure" in command else [None]
    assert verified(text).verdict == "proved"
    verdicts = Counter()
    for _ in range(count):
        kinds = [[mutant], [mutant], [outline_mutant], [stretch_mutant], [mutant, outline_mutant]]
        changed = text
        for change in kinds[0] if is_bare else rng.choice(kinds):
            changed = change(changed, rng)
        found = verified(headless(changed), command) if is_bare else verified(changed)
        verdicts[found.verdict] += 1
        if found.verdict != "inconclusive":
            errors = (distance(final_state(changed, start, outcome), right) for outcome in outcomes)
            assert any(error > 1e-6 for error in errors) == (found.verdict == "wrong"), changed
    return verdicts


@pytest.mark.parametrize("command", CASES)
def test_no_mutant_gains_a_proof_and_no_right_one_is_called_wrong(command):
    verdicts = judged_mutants(command, 20)
    assert verdicts["wrong"] >= 3


@pytest.mark.parametrize("command", list(CASES)[:5])
def test_decision_diagrams_judge_files_with_no_outline_alike(command, monkeypatch):
    monkeypatch.setattr(prover, "MOST_TABLE_INPUTS", 0)
    assert verified(headless(written(command)), command).verdict == "proved"
    assert judged_mutants(command, 15, is_bare=True)["wrong"] >= 3


def test_the_simulation_sees_a_missing_correction():
    command = f"add --bits 3 {MEASURED}"
    text = written(command)
    start, _ = right_states(text, CASES[command], random.Random(1))
    uncorrected = re.sub(r"if .*\n", "", text, count=1)
    right = final_state(text, start, lambda: 1)
    assert np.allclose(final_state(uncorrected, start, lambda: 0), right)
    assert distance(final_state(uncorrected, start, lambda: 1), right) > 0.1
