"""Runs a file to find the layouts under which it seems right. They are guesses, for a verdict to check."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from qasmgen.arithmetic.operation import Transform
from qasmgen.arithmetic.registers import CONTROL
from qasmgen.reader.program import Primitive, Program
from qasmgen.verification.budget import OutOfWork, budget, spend
from qasmgen.verification.claim.body import body_of, inverted
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.claim.layout import Layout, opening_flips
from qasmgen.verification.symbolic.trace import CannotFollow
from qasmgen.verification.trials.bitwise import BitRun
from qasmgen.verification.trials.inputs import Patterns, Trial, domains_of, trials_of
from qasmgen.verification.trials.readings import transposed
from qasmgen.verification.trials.runners import Engine, best_engine
from qasmgen.verification.trials.sample import SEED, is_valid, random_input, sampled_inputs
from qasmgen.verification.trials.table import MOST_TABLE_WIRES, TableRun
from qasmgen.verification.trials.thresholds import Thresholds

_SAMPLES, _LANES, _CANDIDATES_AT_ONCE = 128, 16, 16
_SEARCH_STEPS = 1_000_000


def skipping_inputs(program: Program, claim: Claim) -> Claim:
    """A circuit may open with `x` gates of its own, so this sets aside as many as make it seem right."""
    choices = opening_flips(program, claim.operand_qubits)
    if len(choices) > 1 and _has_basis_results(claim):
        with suppress(OutOfWork, CannotFollow), budget(3 * _SEARCH_STEPS):
            probe = _Probe(program, claim)
            choices = [next((each for each in choices if probe.fits(claim.layout, each)), choices[0])]
    return replace(claim, layout=replace(claim.layout, flipped=choices[0], skips_resets=True))


def fitting_layouts(program: Program, claim: Claim) -> Iterator[Layout]:
    """Without `flipped`; `skips_resets` says whether they need `--skip-inputs`."""
    given, flips = claim.layout, opening_flips(program, range(program.qubit_count))
    if not given.skips_resets and flips[0]:
        yield Layout(given.starts, given.ends, skips_resets=True)
    if isinstance(claim.operation.function, Transform):
        yield from _reversals(claim)
    if _has_basis_results(claim):
        for flipped in dict.fromkeys([flips[0], frozenset()][:: 1 if given.skips_resets else -1]):
            for layout in _Probe(program, claim, flipped).layouts():
                yield replace(layout, skips_resets=given.skips_resets or bool(flipped))


def _has_basis_results(claim: Claim) -> bool:
    return not claim.is_estimate and not isinstance(claim.operation.function, Transform)


def _reversals(claim: Claim) -> Iterator[Layout]:
    wires, straight = claim.wires[claim.operation.result], list(claim.qubits[: claim.work.start])
    turned = straight.copy()
    turned[wires.start : wires.stop] = reversed(straight[wires.start : wires.stop])
    for starts, ends in ((straight, turned), (turned, turned), (turned, straight)):
        yield replace(Layout.of(starts, ends, len(claim.qubits)), skips_resets=claim.layout.skips_resets)


class _Probe:
    """Runs the forward circuit on the file's own qubits. A column is one qubit's bit for each input."""

    def __init__(self, program: Program, claim: Claim, flipped: frozenset[int] = frozenset()) -> None:
        self._width = width = program.qubit_count
        self._is_inverse, self._given = claim.operation.inverse, claim.layout
        plain = Layout(tuple(range(width)), tuple(range(width)), flipped, skips_resets=True)
        body = body_of(program, replace(claim, layout=plain))
        if body.omission:
            raise CannotFollow(body.omission)
        self._claim = replace(claim, operation=replace(claim.operation, inverse=False))
        self._engine = _engine(inverted(body.gates) if self._is_inverse else body.gates, self._claim)
        self._domains, self._random = domains_of(claim), random.Random(SEED)
        with budget(_SEARCH_STEPS):
            aimed = Thresholds(claim).inputs[:_SAMPLES]
        self._sample = trials_of(self._claim, sampled_inputs(claim, _SAMPLES, aimed))
        # The operands' bits, lowest first, as a wrong guess at one then shows soonest.
        bits = [
            (name, place) for name, size in self._domains.items() for place in range((size - 1).bit_length())
        ]
        self._bits = sorted(bits, key=lambda bit: (bit[0] != CONTROL, bit[1]))
        self._wires = [claim.wires[name][place] for name, place in self._bits]

    def fits(self, layout: Layout, flipped: frozenset[int]) -> bool:
        starts, ends = self._directed(layout)
        mask = sum(1 << qubit for qubit in flipped)
        inputs = [
            state ^ mask * (not self._is_inverse)
            for state in self._starts(self._sample, [starts[w] for w in self._wires])
        ]
        found, wanted = self._found(inputs, mask * self._is_inverse), self._wanted(self._sample)
        return [found[qubit] for qubit in ends] == wanted[:-1] and _is_same_sign(
            found[-1], wanted[-1], len(inputs)
        )

    def layouts(self) -> Iterator[Layout]:
        """With the starts as given, and then with any, reading registers upwards and then downwards."""
        starts = self._directed(self._given)[0]
        if layout := self._completed([starts[wire] for wire in self._wires]):
            yield layout
        for direction in (1, -1):
            with suppress(OutOfWork):
                with budget(_SEARCH_STEPS):
                    layout = next(filter(None, map(self._completed, self._placings(direction))), None)
                if layout:
                    yield layout

    def _directed(self, layout: Layout) -> tuple[Sequence[int], Sequence[int]]:
        return (layout.ends, layout.starts) if self._is_inverse else (layout.starts, layout.ends)

    def _placings(self, direction: int) -> Iterator[list[int]]:
        """A depth-first search for the qubit of each of the operands' bits."""
        placed: list[int] = []
        choices = [self._next_qubits([], direction)] if self._bits else []
        while choices:
            del placed[len(choices) - 1 :]
            if (qubit := next(choices[-1], None)) is None:
                choices.pop()
            elif len(placed) + 1 == len(self._bits):
                yield [*placed, qubit]
            else:
                placed.append(qubit)
                choices.append(self._next_qubits(placed.copy(), direction))

    def _next_qubits(self, placed: list[int], direction: int) -> Iterator[int]:
        """Those under which inputs on the bits so far give the right columns, on whatever qubits."""
        name, place = self._bits[len(placed)]
        trials = trials_of(self._claim, self._inputs_up_to(len(placed)))
        *wanted, signs = self._wanted(trials)
        wanted.sort()
        bases, lanes = self._starts(trials, placed), (1 << len(trials)) - 1
        lower = [qubit for qubit, bit in zip(placed, self._bits, strict=False) if bit[0] == name]
        guess = (
            2 * lower[-1] - lower[-2]
            if place > 1
            else lower[-1] + direction
            if place
            else self._width * (direction < 0)
        )
        waiting = iter(
            sorted(set(range(self._width)).difference(placed), key=lambda qubit: abs(qubit - guess))
        )
        while qubits := list(islice(waiting, _CANDIDATES_AT_ONCE)):
            spend(len(qubits) * self._width / 4)
            found = self._found(
                [
                    base | (trial.patterns[name] >> place & 1) << q
                    for q in qubits
                    for base, trial in zip(bases, trials, strict=True)
                ]
            )
            for index, qubit in enumerate(qubits):
                *columns, sign = (column >> index * len(trials) & lanes for column in found)
                if sorted(columns) == wanted and _is_same_sign(sign, signs, len(trials)):
                    yield qubit

    def _inputs_up_to(self, index: int) -> list[Patterns]:
        masks = dict.fromkeys(self._domains, 0)
        for name, place in self._bits[: index + 1]:
            masks[name] |= 1 << place
        zero = dict.fromkeys(masks, 0)
        drawn = [random_input(self._domains, self._random) for _ in range(_LANES - 3)]
        drawn = [{each: patterns[each] & mask for each, mask in masks.items()} for patterns in drawn]
        drawn = [patterns | {name: patterns[name] | 1 << place} for patterns in drawn]
        return [
            each for each in (zero, zero | {name: 1 << place}, masks, *drawn) if is_valid(each, self._domains)
        ]

    def _completed(self, placed: Sequence[int]) -> Layout | None:
        """Finds where each wire ends. One that starts at 0 may as well start there, if that is free."""
        *found, sign = self._found(self._starts(self._sample, placed))
        *wanted, signs = self._wanted(self._sample)
        if sorted(found) != sorted(wanted) or not _is_same_sign(sign, signs, len(self._sample)):
            return None
        given, starts = self._directed(self._given)[0], dict(zip(self._wires, placed, strict=True))
        holders = defaultdict(list)
        for qubit, column in enumerate(found):
            holders[column].append(qubit)
        ends = {}
        for wire in sorted(range(self._claim.work.start), key=lambda wire: wire not in starts):
            ends[wire] = min(
                holders[wanted[wire]], key=lambda qubit: abs(qubit - starts.get(wire, given[wire]))
            )
            holders[wanted[wire]].remove(ends[wire])
        is_routed = any(ends[wire] != start for wire, start in starts.items())
        free = set(range(self._width)).difference(placed)
        for wire in sorted(ends.keys() - starts.keys()):
            wish = given[wire] if is_routed else ends[wire]
            starts[wire] = wish if wish in free else min(free)
            free.remove(starts[wire])
        first, last = ([places[wire] for wire in sorted(places)] for places in (starts, ends))
        return Layout.of(*((last, first) if self._is_inverse else (first, last)), self._width)

    def _starts(self, trials: Sequence[Trial], placed: Sequence[int]) -> list[int]:
        spend(self._width / 2 + len(placed))
        wires, columns = transposed([trial.start for trial in trials], self._width), [0] * self._width
        for wire, qubit in zip(self._wires, placed, strict=False):
            columns[qubit] = wires[wire]
        return transposed(columns, len(trials))

    def _wanted(self, trials: Sequence[Trial]) -> list[int]:
        """A column for each wire, and one more for the signs."""
        return transposed([trial.end | trial.flips_sign << self._width for trial in trials], self._width + 1)

    def _found(self, starts: Sequence[int], flips: int = 0) -> list[int]:
        """The same for the qubits. Only an oracle's signs are read."""
        spend(2 * len(starts) + 200)
        readings = self._engine.run(starts)
        signs = (np.cos(readings.phase - readings.phase[0]) < 0) & self._claim.operation.phase
        states = [
            state ^ flips | sign << self._width
            for state, sign in zip(readings.found, signs.tolist(), strict=True)
        ]
        return transposed(states, self._width + 1)


def _is_same_sign(found: int, wanted: int, count: int) -> bool:
    return found ^ wanted in (0, (1 << count) - 1)


def _engine(gates: Sequence[Primitive], claim: Claim) -> Engine | TableRun:
    width, generator = len(claim.qubits), random.Random(SEED)
    with suppress(CannotFollow):
        return BitRun(gates, width)
    probes = [generator.getrandbits(width) for _ in range(_LANES)]
    engine = best_engine(Forms(gates, claim), [frozenset((wire,)) for wire in range(width)], probes)
    is_lost = engine.run(probes).doubt.min() > 0.5
    return TableRun(gates, width) if is_lost and width <= MOST_TABLE_WIRES else engine
