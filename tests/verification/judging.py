"""Verdicts from text, and the true distances from Qiskit's dense simulation to hold them against."""

import math
import re
from fractions import Fraction
from itertools import product

import numpy as np
from qiskit import qasm2
from qiskit.quantum_info import Statevector

from qasmgen.reader.read import parse_program
from qasmgen.verification.verifier import verify_program
from tests.support import header_of

PASSES = ("proved", "exhaustive", "sampled")
OPENING = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'


def verified(text, claim=None, **options):
    return verify_program(parse_program(text, "circuit.qasm"), claim, **options)


def headless(text):
    return re.sub(r"//.*\n", "", text)


def edited(text, old, new, count=1):
    assert old in text
    return text.replace(old, new, count)


def _type(text):
    sign, bits, fraction = re.fullmatch(r"([us])(\d+)(?:f(\d+))?", text or "u0").groups()
    return sign == "s", int(bits), int(fraction or 0)


def _offsets(text):
    offsets, used = {}, 0
    for name, size in re.findall(r"qreg (\w+)\[(\d+)\];", text):
        offsets[name], used = used, used + int(size)
    return offsets, used


def random_input(text, rng):
    """A state over all valid inputs. Those of an inverse are what the forward circuit gives."""
    header, (offsets, _) = header_of(text), _offsets(text)
    side = "out" if header["request"].get("inverse") else "in"
    choices = [
        [p << offsets[r["name"]] for p in range(min(2 ** _type(r[side])[1], int(r.get("below", 2**30))))]
        for r in header["registers"]
        if r["name"] != "work"
    ]
    state = {sum(row): complex(rng.gauss(0, 1), rng.gauss(0, 1)) for row in product(*choices)}
    return _undone(text, state) if side == "out" else state


def _undone(text, state):
    return dict(enumerate(evolved(qasm2.dumps(qasm2.loads(text).inverse()), state)))


def state_index(text, values):
    offsets, _ = _offsets(text)
    types = {register["name"]: _type(register["in"]) for register in header_of(text)["registers"]}
    return sum(
        int(Fraction(value) * 2 ** types[name][2]) % 2 ** types[name][1] << offsets[name]
        for name, value in values.items()
    )


def evolved(text, amplitudes):
    """The output for an input given as {basis state: amplitude}."""
    vector = np.zeros(2 ** _offsets(text)[1], complex)
    vector[list(amplitudes)] = list(amplitudes.values())
    return Statevector(vector / np.linalg.norm(vector)).evolve(qasm2.loads(text)).data


def distance(first, second):
    """Between two states, at the global phase that brings them closest."""
    return np.linalg.norm(first * np.exp(1j * np.angle(np.vdot(first, second))) - second)


def shown_distance(text, right, example):
    """How far apart two files are on the worse of a counterexample's inputs, at the best global phase."""
    states = [
        {state_index(right, each): 1} for each in (example.inputs, example.other_inputs) if each is not None
    ]
    request = header_of(right)["request"]
    if request["operation"] == "qft" and request.get("inverse"):  # the numbers stand for Fourier states
        states = [_undone(right, state) for state in states]
    pairs = [(evolved(text, state), evolved(right, state)) for state in states]
    first, last = (np.angle(np.vdot(*pair)) for pair in (pairs[0], pairs[-1]))
    phases = first + np.linspace(0, math.remainder(last - first, math.tau), 101)
    return min(max(np.linalg.norm(ours * np.exp(1j * p) - theirs) for ours, theirs in pairs) for p in phases)


def mutant(text, rng):
    """The file with one gate deleted, moved, repeated, added or changed."""
    lines = text.splitlines()
    gates = [
        index for index, line in enumerate(lines) if re.match(r"(h|x|z|s|sdg|t|tdg|cx|cz|ccx|u1|cu1)\b", line)
    ]
    qubits = [
        f"{name}[{i}]" for name, size in re.findall(r"qreg (\w+)\[(\d+)\]", text) for i in range(int(size))
    ]
    at = rng.choice(gates)
    line = lines.pop(at)
    name, operands = line.split(" ", 1)
    operands = re.findall(r"\w+\[\d+\]", operands)
    angle = rng.choice(["pi", "pi/2", "-pi/4", "pi/8", "2*pi", "0.3", "1.0e-4", "1.0e-9"])
    match rng.choice(["delete", "move", "move", "repeat", "add", "rewire", "change"]):
        case "move":
            lines.insert(min(max(at + rng.choice([-9, -3, -2, -1, 1, 2, 3, 9]), gates[0]), gates[-1]), line)
        case "repeat":
            lines[at:at] = [line, line]
        case "add":
            extra, count = rng.choice(
                [("x", 1), ("h", 1), (f"u1({angle})", 1), ("cx", 2), ("cz", 2), ("ccx", 3)]
            )
            lines[at:at] = [f"{extra} {', '.join(rng.sample(qubits, count))};", line]
        case "rewire":
            operands[rng.randrange(len(operands))] = rng.choice([q for q in qubits if q not in operands])
            lines.insert(at, f"{name} {', '.join(operands)};")
        case "change":
            others = {"h": "x", "x": "y", "cx": "cz", "cz": "cx", "ccx": "ccx"}
            other = f"{name[:-1]} + {angle})" if "(" in name else others.get(name, f"u1({angle})")
            lines.insert(at, f"{other} {', '.join(operands)};")
    return "\n".join(lines) + "\n"
