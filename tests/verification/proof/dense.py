"""A dense simulation of OpenQASM 2 text, measured erasures included, that shares no code with the package."""

import cmath
import math
import re
from itertools import product

import numpy as np

from tests.support import header_of

_EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7, "cz": 4}
_LINE = re.compile(r"(if \(m == 1\) )?(\w+)(?:\((.*)\))? (.*);")


def offsets_of(text):
    offsets, used = {}, 0
    for name, size in re.findall(r"qreg (\w+)\[(\d+)\];", text):
        offsets[name], used = used, used + int(size)
    return offsets, used


def right_states(text, function, rng):
    """A superposition of all valid inputs, and what it must become."""
    header, (offsets, _) = header_of(text), offsets_of(text)
    is_inverse = header["request"].get("inverse")
    before, after = ("out", "in") if is_inverse else ("in", "out")
    sizes = {r["name"]: 2 ** int(r[after][1:]) for r in header["registers"] if r[after]}
    operands = [r for r in header["registers"] if r[before] and r["name"] != "work"]
    start, end = {}, {}
    for row in product(*(range(int(r.get("below", 2 ** int(r[before][1:])))) for r in operands)):
        values = {r["name"]: value for r, value in zip(operands, row, strict=True)}
        results, amplitude = function(**values), complex(rng.gauss(0, 1), rng.gauss(0, 1))
        sign = results.pop("sign", 1)
        start[sum(value << offsets[name] for name, value in values.items())] = amplitude
        finals = values | {name: value % sizes[name] for name, value in results.items()}
        end[sum(value << offsets[name] for name, value in finals.items())] = sign * amplitude
    return (end, start) if is_inverse else (start, end)


def final_state(text, amplitudes, outcome):
    """`outcome()` chooses each measurement's result, where both can come."""
    offsets, count = offsets_of(text)
    vector = np.zeros(2**count, complex)
    vector[list(amplitudes)] = list(amplitudes.values())
    state, measured = (vector / np.linalg.norm(vector)).reshape([2] * count), 0
    for line in text.splitlines():
        match = _LINE.fullmatch(line)
        if not match or match[2] in ("OPENQASM", "include", "qreg", "creg") or (match[1] and not measured):
            continue
        name, places = match[2], re.findall(r"(\w+)\[(\d+)\]", match[4].split("->")[0])
        *controls, target = (count - 1 - offsets[register] - int(index) for register, index in places)
        on = [slice(1, 2) if axis in controls else slice(None) for axis in range(count)]
        zero, one = (state[(*on[:target], slice(bit, bit + 1), *on[target + 1 :])] for bit in (0, 1))
        if name in ("x", "cx", "ccx"):
            zero[...], one[...] = one.copy(), zero.copy()
        elif name == "y":
            zero[...], one[...] = -1j * one, 1j * zero
        elif name == "h":
            zero[...], one[...] = (zero + one) / math.sqrt(2), (zero - one) / math.sqrt(2)
        elif name in ("measure", "reset"):
            chance = np.linalg.norm(one) ** 2
            result = outcome() if 1e-9 < chance < 1 - 1e-9 else round(chance)
            (zero if result else one)[...] = 0
            state /= np.linalg.norm(state)
            if name == "measure":
                measured = result
            elif result:
                zero[...], one[...] = one.copy(), 0
        else:
            angle = eval(match[3], {"pi": math.pi}) if name == "u1" else _EIGHTHS[name] * math.pi / 4
            one *= cmath.exp(1j * angle)
    return state.ravel()
