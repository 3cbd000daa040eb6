"""Gates as flips and phases on bits. A cell is a few gates in a row whose superposition ends within them."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from qasmgen.progress import report_progress
from qasmgen.reader.matrices import X
from qasmgen.reader.program import Matrix, Primitive
from qasmgen.verification.budget import spend
from qasmgen.verification.symbolic.erasure import ERASED
from qasmgen.verification.symbolic.trace import CannotFollow

FLIP, PHASE, ERASE = range(3)

_MOST_WIRES, _MOST_GATES = 7, 100
_ROUNDING = 1e-15  # for each gate
_PROGRESS_STEP = 20_000
_STEPS_PER_GATE = 2

_Shape = tuple[tuple[tuple[int, ...], int, Matrix], ...]  # gates, on wires numbered as they appear


class Step(NamedTuple):
    """It acts where all of its controls are 1."""

    kind: int
    controls: tuple[int, ...]
    target: int = 0  # a phase has none
    eighths: float = 0  # of a turn; an int if it is whole


def bit_steps(gates: Sequence[Primitive]) -> list[Step]:
    """Raises CannotFollow where a superposition outlasts a cell."""
    steps: list[Step] = []
    known: dict[_Shape, list[Step] | None] = {}
    position = paid = 0
    while position < len(gates):
        if position >= paid:
            report_progress("Reading the circuit", position, len(gates))
            spend(_STEPS_PER_GATE * min(_PROGRESS_STEP, len(gates) - position))
            paid = position + _PROGRESS_STEP
        controls, target, matrix = gates[position]
        if matrix == X:
            steps.append(Step(FLIP, controls, target))
        elif matrix == ERASED:
            steps.append(Step(ERASE, (), target))
        elif not _mixes(matrix):
            steps += _unmixed(controls, target, matrix)
        else:
            length, wires, cell = _cell(gates[position : position + _MOST_GATES], known)
            for kind, controls, target, eighths in cell:
                steps.append(Step(kind, tuple([wires[c] for c in controls]), wires[target], eighths))
            position += length - 1
        position += 1
    return steps


def _mixes(matrix: Matrix) -> bool:
    return abs(matrix[0] * matrix[1]) > _ROUNDING


def _unmixed(controls: tuple[int, ...], target: int, matrix: Matrix) -> Iterator[Step]:
    a, b, c, d = matrix
    flips = abs(b) > abs(a)
    at_zero, at_one = (_eighths(entry, _ROUNDING) for entry in ((c, b) if flips else (a, d)))
    if at_zero:
        yield Step(PHASE, controls, eighths=at_zero)
    if at_one != at_zero:
        yield Step(PHASE, (*controls, target), eighths=(at_one - at_zero) % 8)
    if flips:
        yield Step(FLIP, controls, target)


def _eighths(amplitude: complex, rounding: float) -> float:
    eighths = cmath.phase(amplitude) * 4 / math.pi
    return round(eighths) % 8 if abs(eighths - round(eighths)) <= rounding else eighths


def _cell(
    gates: Sequence[Primitive], known: dict[_Shape, list[Step] | None]
) -> tuple[int, list[int], list[Step]]:
    """The shortest cell that opens these gates: its length, its wires, and its steps on their indices."""
    numbers: dict[int, int] = {}
    shape = []
    for controls, target, matrix in gates:
        local = tuple([numbers.setdefault(wire, len(numbers)) for wire in controls]) if controls else ()
        shape.append((local, numbers.setdefault(target, len(numbers)), matrix))
        if len(numbers) > _MOST_WIRES or matrix == ERASED:
            break
        if len(shape) > 1 and _mixes(matrix):
            if (key := tuple(shape)) not in known:
                known[key] = _multiplied_out(key, len(numbers))
            if (steps := known[key]) is not None:
                return len(shape), list(numbers), steps
    raise CannotFollow("a superposition outlasts a small cell")


def _multiplied_out(shape: _Shape, width: int) -> list[Step] | None:
    """None unless the gates take each basis state to a basis state."""
    spend(len(shape) * (30 + 4**width / 100))
    states = np.arange(1 << width)
    unitary = np.eye(1 << width, dtype=np.complex128)
    for controls, target, (a, b, c, d) in shape:
        on, bit = sum(1 << control for control in controls), 1 << target
        rows = states[states & (on | bit) == on]
        zero, one = unitary[rows], unitary[rows + bit]
        unitary[rows], unitary[rows + bit] = a * zero + b * one, c * zero + d * one
    rounding, images = _ROUNDING * len(shape), np.abs(unitary).argmax(axis=0)
    phases = [_eighths(amplitude, rounding) for amplitude in unitary[images, states].tolist()]
    unitary[images, states] = 0
    if np.abs(unitary).max() > rounding:
        return None
    return [*_phase_steps(phases, width), *reversed(list(_unpermuting(images.tolist(), width)))]


def _phase_steps(phases: list[float], width: int) -> Iterator[Step]:
    """A phase for each state, as a polynomial in its bits: the Möbius transform."""
    for place in range(width):
        bit = 1 << place
        phases = [(each - phases[x ^ bit]) % 8 if x & bit else each for x, each in enumerate(phases)]
    return (Step(PHASE, _ones(state), eighths=each) for state, each in enumerate(phases) if each)


def _unpermuting(images: list[int], width: int) -> Iterator[Step]:
    """Flips that take each image back to its state, lowest first, and never disturb a lower one."""
    for state in range(1 << width):
        for place in [*_ones(state & ~images[state]), *_ones(images[state] & ~state)]:
            bit = 1 << place
            on = state if images[state] & bit else images[state]
            images = [image ^ bit if image & on == on else image for image in images]
            yield Step(FLIP, _ones(on), place)


def _ones(state: int) -> tuple[int, ...]:
    return tuple(place for place in range(state.bit_length()) if state >> place & 1)
