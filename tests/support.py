"""What many tests share: running the command, and holding a written circuit against plain arithmetic."""

import json
import math
import random
import re
import shlex
from fractions import Fraction
from itertools import product

from click.testing import CliRunner

from qasmgen.cli.main import qasmgen
from qasmgen.reader.read import parse_program
from qasmgen.reader.stats import program_stats
from qasmgen.simulation.state import State


def run(command, text=None):
    """Runs a command line, or a list of words, with `text` on standard input."""
    words = command if isinstance(command, str) else list(map(str, command))
    return CliRunner().invoke(qasmgen, words, input=text, catch_exceptions=False)


def written(command, text=None):
    result = run(command, text)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def refusal(command, text=None):
    result = run(command, text)
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


def header_of(text):
    return json.loads(re.search(r"^// qasmgen: (.*)$", text, re.MULTILINE)[1])


def stats_of(command):
    return program_stats(parse_program(written(command), command))


def final_state(program, patterns):
    """Each register's likeliest pattern on the bundled simulator, and the amplitude of the way there.

    A qubit is settled on its likelier value before it controls a gate, so a wrong angle shows as a loss.
    A measured AND must be a fair coin, which is tossed.
    """
    state = State(sum(map(len, program.quantum.values())), 1)

    def settled(qubit):
        if isinstance(pair := state.wires[qubit], tuple):
            state.wires[qubit] = int(abs(pair[1]) > abs(pair[0]))
            state.phase *= pair[state.wires[qubit]]
        return state.wires[qubit]

    for name, pattern in patterns.items():
        for index, qubit in enumerate(program.quantum[name]):
            state.wires[qubit] = pattern >> index & 1
    coin, outcome = random.Random(str(patterns)), 0
    for instruction in program.instructions:
        if instruction.guards and not outcome:
            continue
        if instruction.name == "measure" and isinstance(pair := state.wires[instruction.qubits[0]], tuple):
            outcome = state.wires[instruction.qubits[0]] = coin.getrandbits(1)
            state.phase *= pair[outcome] * math.sqrt(2)
        elif instruction.name == "reset":
            state.wires[instruction.qubits[0]] = 0
        for controls, target, matrix in instruction.action:
            for control in controls:
                settled(control)
            state.apply(controls, target, matrix)
    found = {
        name: sum(settled(q) << i for i, q in enumerate(qubits)) for name, qubits in program.quantum.items()
    }
    return found, state.phase


def check_arithmetic(command, function, *, most_inputs=300, extra_inputs=(), text=None):
    """Every register must end as `function` of the operands' values says, with the amplitude exactly 1.

    It tries every valid input if there are few enough, and otherwise the extremes and seeded ones.
    """
    words = shlex.split(command)
    text = text or written(command)
    program, header = parse_program(text, command), header_of(text)
    start, end = ("out", "in") if "--inverse" in words else ("in", "out")
    registers = [register for register in header["registers"] if register["name"] != "work"]
    result = next(register for register in registers if register["name"] == header["result"])
    inputs = {register["name"]: register for register in registers if register[start]}
    ranges = {name: _units(r[start], r.get("below")) for name, r in inputs.items()}
    modulus = int(header["request"].get("modulus", 0))
    for units in [*_inputs(ranges, most_inputs), *extra_inputs]:
        values = {inputs[n].get("variable", n): u * _step(inputs[n][start]) for n, u in units.items()}
        is_on = values.pop("ctl", 1)
        old = values.pop("out") if "--accumulate" in words else 0
        new = (old + function(**values)) / _step(result[end]) if is_on else units.get(result["name"], 0)
        assert new == int(new)
        if modulus:
            new %= modulus
        elif "--out-bits" not in words and "--accumulate" not in words:
            assert int(new) in _units(result[end]), f"{new} does not fit {result[end]}"
        before = dict.fromkeys(program.quantum, 0)
        before |= {name: count % 2 ** _parsed(inputs[name][start])[1] for name, count in units.items()}
        after = before | {result["name"]: int(new) % 2 ** _parsed(result[end])[1]}
        if "--inverse" in words:
            before, after = after, before
        found, amplitude = final_state(program, before)
        assert found == after, f"{command} on {before}"
        assert abs(amplitude - 1) <= 1e-8 + header["error_bound"], f"{command} on {before}: {amplitude}"


def _parsed(kind):
    sign, bits, fraction = re.fullmatch(r"([us])(\d+)(?:f(\d+))?", kind).groups()
    return sign == "s", int(bits), int(fraction or 0)


def _step(kind):
    return Fraction(1, 2 ** _parsed(kind)[2])


def _units(kind, below=None):
    signed, bits, _ = _parsed(kind)
    return (
        range(-(2 ** (bits - 1)), 2 ** (bits - 1)) if signed else range(min(2**bits, int(below or 2**bits)))
    )


def _inputs(ranges, most):
    if math.prod(span.stop - span.start for span in ranges.values()) <= most:
        rows = product(*ranges.values())
    else:
        rng = random.Random(1)
        rows = [[span[0] for span in ranges.values()], [span[-1] for span in ranges.values()]]
        rows += [[rng.choice([span[0], span[-1]]) for span in ranges.values()] for _ in range(most // 4)]
        rows += [
            [rng.randrange(span.start, span.stop) for span in ranges.values()]
            for _ in range(most - len(rows))
        ]
    return (dict(zip(ranges, row, strict=True)) for row in rows)
