"""Inputs that set off the gates which a sample leaves idle, such as one that acts on one input in 2^32.

An idle gate has an input that meets the most of its controls. Flipping that input's bits one at a time shows
which of them matter. The rest are then drawn afresh, or taken from inputs that meet the other controls.
"""

import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from operator import and_

from qasmgen.verification.budget import OutOfWork
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.trials.bitwise import BitRun
from qasmgen.verification.trials.inputs import Patterns, domains_of, trials_of
from qasmgen.verification.trials.product import ProductRun
from qasmgen.verification.trials.sample import SEED, is_valid, random_input

MANY_CONTROLS = 8

_GATES_AT_ONCE = 6
_DRAWS = 48
_PATIENCE = 6  # rounds in a row with no gate set off


@dataclass
class _Idle:
    control_count: int
    best: Patterns = field(default_factory=dict)
    met: list[int] = field(default_factory=list)  # the controls that `best` meets, by their order
    examples: dict[int, Patterns] = field(default_factory=dict)  # an input that meets each control
    urgency: tuple[int, int] | None = None  # the newest and rarest come first; None once it has been tried
    holding: int = 0  # the inputs of the last run that met as much as `best`


class Steering:
    """`inputs` set off a gate that those before them did not."""

    def __init__(self, claim: Claim, engine: BitRun | ProductRun, sample: Sequence[Patterns]) -> None:
        self.inputs: list[Patterns] = []
        self._claim, self._engine, self._domains = claim, engine, domains_of(claim)
        self._random = random.Random(SEED)
        self._idle: dict[int, _Idle] = {}
        self._runs = 0
        self._run(sample)
        fruitless = 0
        with suppress(OutOfWork):
            while fruitless < _PATIENCE and (gates := self._most_urgent()):
                idle_before = len(self._idle)
                self._pursue(gates)
                fruitless = fruitless + 1 if len(self._idle) == idle_before else 0

    @property
    def missed(self) -> str:
        """A Toffoli that never acts is common enough, but not a gate of many controls."""
        is_missed = any(gate.control_count >= MANY_CONTROLS for gate in self._idle.values())
        return f"each gate of {MANY_CONTROLS} controls or more" if is_missed else ""

    def _most_urgent(self) -> list[_Idle]:
        ready = [
            gate for gate in self._idle.values() if gate.urgency and len(gate.examples) == gate.control_count
        ]
        return sorted(ready, key=lambda gate: gate.urgency or ())[:_GATES_AT_ONCE]

    def _pursue(self, gates: Sequence[_Idle]) -> None:
        bits = [
            (name, 1 << place)
            for name, size in self._domains.items()
            for place in range((size - 1).bit_length())
        ]
        starts, flipped = [gate.best for gate in gates], []
        for gate in gates:
            gate.urgency = None
            for name, bit in bits:
                pattern = gate.best[name] ^ bit
                flipped.append({**gate.best, name: min(pattern, self._domains[name] - 1)})
        self._run(flipped)
        draws = []
        for index, (gate, best) in enumerate(zip(gates, starts, strict=True)):
            free = dict.fromkeys(self._domains, 0)
            for lane, (name, bit) in enumerate(bits, index * len(bits)):
                free[name] |= bit * (gate.holding >> lane & 1)
            for other in (
                *gate.examples.values(),
                *(random_input(self._domains, self._random) for _ in range(_DRAWS)),
            ):
                draws.append({name: best[name] & ~mask | other[name] & mask for name, mask in free.items()})
        self._run([patterns for patterns in draws if is_valid(patterns, self._domains)])

    def _run(self, inputs: Sequence[Patterns]) -> None:
        def first(lanes: int) -> Patterns:
            return inputs[(lanes & -lanes).bit_length() - 1]

        def watch(index: int, controls: list[int]) -> None:
            if self._runs > 1 and index not in self._idle:
                return
            if acting := reduce(and_, controls):
                if self._idle.pop(index, None):
                    self.inputs.append(first(acting))
                return
            gate = self._idle.setdefault(index, _Idle(len(controls)))
            gate.holding = reduce(and_, (controls[order] for order in gate.met), -1)
            lanes, met, known = -1, [], len(gate.examples)
            for order in sorted(range(len(controls)), key=lambda order: controls[order].bit_count()):
                if controls[order]:
                    gate.examples.setdefault(order, first(controls[order]))
                if lanes & controls[order]:
                    lanes &= controls[order]
                    met.append(order)
            if len(met) > len(gate.met) or (len(gate.examples) > known and len(met) == len(gate.met)):
                newest = [order for order in list(gate.examples)[known:] if known and len(met) == 1]
                lanes, met = (controls[newest[0]], newest[:1]) if newest else (lanes, met)
                gate.best, gate.met, gate.urgency = first(lanes), met, (-self._runs, lanes.bit_count())

        if inputs:
            self._runs += 1
            self._engine.run([trial.start for trial in trials_of(self._claim, inputs)], watch)
