"""Files for a line: neighbours only, every qubit back in its place, and right in value and phase."""

import random
import re
from itertools import pairwise

import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator

import qasmgen
from qasmgen.lowering.line import choice, routed
from tests.support import header_of, refusal, written
from tests.verification.judging import verified
from tests.verification.proof.dense import final_state, right_states

SMALL = {
    "add --bits 3": lambda a, b: {"b": a + b},
    "add --bits 3 --basis clifford+t --inverse": lambda a, b: {"b": a + b},
    "add --bits 3 --basis clifford+t --uncompute measure": lambda a, b: {"b": a + b},
    "add --bits 3 --method fourier": lambda a, b: {"b": a + b},
    "add --bits 2 --optimize none": lambda a, b: {"b": a + b},
    "add --bits 3 --out-of-place": lambda a, b: {"out": a + b},
    "add --bits 4 --const 11 --out-of-place": lambda a: {"out": a + 11},
    "sub --bits 2 --controlled": lambda a, b, ctl: {"b": a - b if ctl else b},
    "sub --bits 3,2 --out-of-place --basis clifford+t": lambda a, b: {"out": a - b},
    "sum --count 3 --bits 2 --optimize depth": lambda a0, a1, a2: {"a2": a0 + a1 + a2},
    "mul --bits 3 --method ripple": lambda a, b: {"out": a * b},
    "mul --bits 3,2 --method ripple --inverse": lambda a, b: {"out": a * b},
    "mul --bits 2 --method fourier --accumulate": lambda a, b, out: {"out": out + a * b},
    "mul --const 2 --modulus 5 --in-place": lambda a: {"a": 2 * a % 5},
    "add --modulus 5 --method fourier": lambda a, b: {"b": (a + b) % 5},
    "compare --bits 3 --op lt": lambda a, b: {"out": a < b},
    "modexp --base 2 --modulus 5 --bits 3": lambda a: {"out": 2**a % 5},
    "div --bits 2": lambda a, b: {"out": b and a // b, "a": a % b if b else a},
    "expr max(a,b)>1 --var a:u2 --var b:u1 --phase": lambda a, b: {"sign": (-1) ** (max(a, b) > 1)},
}


def on_line(command):
    """The file, once it is seen to join only neighbours and is proved."""
    text = written(f"{command} --layout line")
    line = header_of(text)["line"]
    sizes = re.findall(r"^qreg (\w+)\[(\d+)\];", text, re.MULTILINE)
    assert sorted(line) == sorted(f"{name}[{index}]" for name, size in sizes for index in range(int(size)))
    joined = re.findall(r"^[^/]* (\w+\[\d+\]), (\w+\[\d+\]);$", text, re.MULTILINE)
    assert joined
    assert set(map(frozenset, joined)) <= set(map(frozenset, pairwise(line)))
    assert verified(text).verdict == "proved"
    return text


@pytest.mark.parametrize("command", SMALL)
def test_every_input_at_once(command):
    text, rng = on_line(command), random.Random(command)
    start, end = right_states(text, SMALL[command], rng)
    right = final_state(text[: text.index(";", text.rindex("qreg")) + 1], end, None)
    assert np.allclose(final_state(text, start, lambda: rng.getrandbits(1)), right)


@pytest.mark.parametrize("options", ["", "--inverse", "--no-swaps", "--controlled"])
@pytest.mark.parametrize("bits", [2, 5])
def test_the_transform_is_the_same_unitary(bits, options):
    command = f"qft --bits {bits} {options}"
    assert Operator(qasm2.loads(on_line(command))) == Operator(qasm2.loads(written(command)))


@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("mul --bits 16", lambda a, b: a * b),
        ("mul --bits 20,16 --signed", lambda a, b: a * b),
        ("sub --bits 64 --signed --out-of-place", lambda a, b: a - b),
    ],
)
def test_wide_inputs(command, function):
    text, rng = on_line(command), random.Random(command)
    lowest = -(2**15) if "--signed" in command else 0
    for a, b in [(lowest, lowest), (lowest + rng.getrandbits(16), lowest + rng.getrandbits(16))]:
        [outcome] = qasmgen.simulate(text, {"a": a, "b": b}).outcomes
        assert (outcome.values["out"], outcome.values.get("work", "0")) == (str(function(a, b)), "0")


@pytest.mark.parametrize(
    ("command", "most"),
    [
        ("add --bits 32", 416),
        ("compare --bits 32 --op lt", 381),
        ("qft --bits 32", 1023),
        ("mul --bits 8", 1653),
        ("mul --bits 16", 5861),
        ("add --modulus 251", 919),
        ("expr a^2 --var a:u4", 344),
    ],
)
def test_gate_counts(command, most):
    assert on_line(command).count("\ncx ") <= most


def test_a_circuit_that_is_routed_in_batches(monkeypatch):
    monkeypatch.setattr(routed, "_BATCH", 100)
    test_every_input_at_once("mul --const 2 --modulus 5 --in-place")


@pytest.mark.parametrize("command", ["add --bits 8", "wsum --weights 3,5,7 --bits 3"])
def test_with_no_method_the_cheaper_is_taken(command):
    costs = [qasmgen.cost(f"{command} --layout line --method {m}") for m in ("fourier", "ripple")]
    assert qasmgen.cost(f"{command} --layout line").two_qubit_gates == min(c.two_qubit_gates for c in costs)


def test_refusals():
    assert "clifford+t" in refusal("add --bits 4 --layout line --basis ccx")
    assert "leave out --layout" in refusal("mul --bits 2048 --layout line")


def test_cost_has_no_gate_limit(monkeypatch):
    command = "mul --bits 4 --layout line"
    gates = written(command).count("\ncx ")
    monkeypatch.setattr(choice, "MAX_GATES", 10)
    assert "limit" in refusal(command)
    assert qasmgen.cost(command).two_qubit_gates == gates
