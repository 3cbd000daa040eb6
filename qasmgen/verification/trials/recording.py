"""Runs many basis inputs at once, along the likeliest value of each closing Hadamard.

Just before a wire closes, the inputs' states are orthogonal, and each is a product with that wire. So the
parts that are not followed are orthogonal too: no superposition loses more there than its worst input does.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qasmgen.verification.budget import spend
from qasmgen.verification.symbolic.parities import CONSTANT, Parity, Turns
from qasmgen.verification.symbolic.trace import (
    TRUE,
    Closing,
    Form,
    Trace,
    fourier_phase,
    reframed,
    shortest_frame,
)
from qasmgen.verification.trials.readings import Floats, Readings, erasure_key, packed, unpacked

_TABLE_BYTES = 1 << 22


class _Sum(NamedTuple):
    """A sum of parities, by their rows in the table of values."""

    constant: float
    rows: NDArray[np.intp]
    turns: Floats
    first_used: list[Parity]


class _ErasingTrace(Trace):
    """It notes what each erased wire holds, for the inputs to decide."""

    erased: list[Parity]

    def require_zero(self, content: Parity) -> None:
        self.erased.append(content)


class Recording:
    """A circuit as a list of phases, each of which decides one new bit. Raises CannotFollow."""

    def __init__(self, form: Form, contents: Sequence[Parity]) -> None:
        self._rows: dict[Parity, int] = {}
        self._steps: list[tuple[int, _Sum]] = []
        trace = _ErasingTrace(contents, self._close, form)
        self._erased = trace.erased = []
        trace.run("Reading the circuit")
        self._leftover = self._sum(trace.leftover.pop(CONSTANT, 0.0), trace.leftover)
        self._wires, self._gap = trace.wires, trace.gap
        # Paths that part at such a bit end in different states, so they never interfere.
        self._shown = {max(content) for content in trace.wires if content}
        self._losses = np.zeros(len(self._steps))  # the most that an input has lost at each closing
        self._xors = sum(map(len, (*self._rows, *self._wires, *self._erased))) + len(self._wires)
        self._terms = sum(len(terms.rows) for _, terms in self._steps) + len(self._leftover.rows)

    @property
    def leakage(self) -> float:
        return self._gap + float(self._losses.sum())

    def forget(self) -> None:
        self._losses[:] = 0

    def cost(self, count: int) -> float:
        closings = len(self._steps) + len(self._erased)
        return self._xors * (0.7 + count / 20_000) + self._terms * count / 700 + closings * (30 + count / 40)

    @property
    def batch_size(self) -> int:
        return max(64, _TABLE_BYTES // (len(self._rows) + len(self._wires) + len(self._erased)))

    def _close(self, _: Trace, phases: Turns, rest: Parity, variable: int) -> Closing:
        # What was XORed onto the wire before its Hadamard is likely to be there after it too.
        # Naming the new bit without that keeps later parities short.
        frame = shortest_frame(phases)
        framed, linked = reframed(phases, frame), (frame ^ rest) - {TRUE}
        constant, terms = fourier_phase(framed)
        if linked:
            terms[linked] = terms.get(linked, 0.0) + 0.5
        self._steps.append((variable, self._sum(constant, terms)))
        return Closing(frame, framed, linked | {variable})

    def _sum(self, constant: float, terms: Turns) -> _Sum:
        first_used = [parity for parity in terms if parity not in self._rows]
        for parity in first_used:
            self._rows[parity] = len(self._rows)
        rows = np.array([self._rows[parity] for parity in terms], dtype=np.intp)
        return _Sum(constant, rows, np.array(list(terms.values())), first_used)

    def run(self, starts: Sequence[int]) -> Readings:
        count = len(starts)
        spend(self.cost(count))
        values = dict(enumerate(unpacked(starts, len(self._wires)))) | {TRUE: np.ones(count, np.uint8)}
        table = np.zeros((len(self._rows), count), np.uint8)

        def evaluate(terms: _Sum) -> Floats:
            for parity in terms.first_used:
                row = table[self._rows[parity]]
                for variable in parity:
                    row ^= values[variable]
            total: Floats = terms.constant + np.einsum("p,pn->n", terms.turns, table[terms.rows])
            return total

        size, turns, rest, doubt = np.ones(count), np.zeros(count), np.zeros(count), np.full(count, self._gap)
        for index, (digit, terms) in enumerate(self._steps):
            doubled = 2 * evaluate(terms)
            nearest = np.rint(doubled)
            values[digit] = (nearest.astype(np.int64) & 1).astype(np.uint8)
            miss = doubled - nearest
            lost = np.sin(np.pi / 2 * miss)
            self._losses[index] = max(self._losses[index], np.abs(lost).max())
            if digit in self._shown:
                rest += (size * lost) ** 2
            else:
                doubt += size * np.abs(lost)
            size *= np.sqrt(1 - lost**2)
            turns += miss / 4
        turns += evaluate(self._leftover)
        ends = np.zeros((len(self._wires) + len(self._erased), count), np.uint8)
        for end, content in zip(ends, [*self._wires, *self._erased], strict=True):
            for variable in content:
                end ^= values[variable]
        ends, met = np.split(ends, [len(self._wires)])
        erased = np.zeros(count, np.uint64)
        for index in np.flatnonzero(met.any(axis=1)).tolist():
            erased ^= met[index] * erasure_key(index)
        return Readings(packed(ends), size, 2 * np.pi * (turns % 1), np.sqrt(rest), doubt, erased)
