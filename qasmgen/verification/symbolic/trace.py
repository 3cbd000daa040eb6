"""Runs gates on symbols.

Each wire holds an XOR of variables. A Hadamard on a classical wire *opens* a path, a variable that is
summed over. The next Hadamard on that path *closes* it, which leaves a new classical variable.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count
from math import fsum
from typing import NamedTuple

from qasmgen.progress import report_progress
from qasmgen.reader.matrices import X, inverse, product
from qasmgen.reader.program import Matrix, Primitive
from qasmgen.verification.budget import spend
from qasmgen.verification.symbolic.erasure import ERASED, ERASURES
from qasmgen.verification.symbolic.matrices import diagonalised, factors, turns_of
from qasmgen.verification.symbolic.parities import CONSTANT, NEGLIGIBLE, Parity, Turns, centre

TRUE = -1  # the variable that is always 1; an input's variable is the number of its wire
MOST_CONTROLS = 16

_NO_PATH: frozenset[int] = frozenset()
_ONLY_TRUE = frozenset((TRUE,))
_PROGRESS_STEP = 20_000
_STEPS_PER_GATE = 3
_STEPS_PER_PARITY = 10  # to make one, and for all that is later done with it


class CannotFollow(Exception):
    """The gates cannot be followed in this way. The message says why."""


class TooManyControls(CannotFollow):
    pass


class Form(NamedTuple):
    """Gates, and how to read them."""

    gates: Sequence[Primitive]
    pairs_hadamards: bool = False  # multiply each two in a row on a wire, as a controlled Hadamard needs
    gap: float = 0.0  # their distance from the gates of the file


class Closing(NamedTuple):
    """How a path k is summed: as k⊕frame, under these phases, leaving `content` on its wire."""

    frame: Parity
    phases: Turns  # each is on k ⊕ frame ⊕ parity
    content: Parity


# Given the phases on k ⊕ parity, what else the wire holds, and the new variable.
Closer = Callable[["Trace", Turns, Parity, int], Closing]


def reframed(phases: Turns, frame: Parity) -> Turns:
    """The same phases, up to a constant, with k⊕frame as the path."""
    if not frame:
        return phases
    sign, shift = -1 if TRUE in frame else 1, frame - _ONLY_TRUE
    return {parity ^ shift: sign * turns for parity, turns in phases.items()}


def shortest_frame(phases: Turns) -> Parity:
    """The variables that are in most of the parities."""
    used = [parity for parity, turns in phases.items() if abs(centre(2 * turns)) > NEGLIGIBLE]
    uses = Counter(chain.from_iterable(used))
    return frozenset(variable for variable, times in uses.items() if 2 * times > len(used) + 1)


class Trace:
    def __init__(self, contents: Iterable[Iterable[int]], closer: Closer, form: Form) -> None:
        self.wires = [set(content) for content in contents]
        self.leftover: Turns = defaultdict(float)  # the phase that depends on no path
        self.gap = form.gap  # the distance between the file's gates and those that were run
        self._closer, self._form = closer, form
        self._paths = [_NO_PATH] * len(self.wires)
        self._phases: dict[frozenset[int], Turns] = {}
        self._spread: Counter[int] = Counter()  # on how many wires each open path is
        self._variables = count(len(self.wires))
        self._held: dict[int, Matrix] = {}  # a Hadamard and what followed, waiting for a second one

    def run(self, task: str) -> None:
        gates = self._form.gates
        for start in range(0, len(gates), _PROGRESS_STEP):
            report_progress(task, start, len(gates))
            chunk = gates[start : start + _PROGRESS_STEP]
            spend(_STEPS_PER_GATE * len(chunk))
            for controls, target, matrix in chunk:
                if controls:
                    self._controlled(controls, target, matrix)
                elif matrix in ERASURES:
                    self._erase(target, matrix)
                else:
                    self._single(target, matrix)
        for wire in list(self._held):
            self._release(wire)
        if self._phases:
            raise CannotFollow("a qubit ends in a superposition")

    def add_constant(self, turns: float) -> None:
        self.leftover[CONSTANT] = (self.leftover[CONSTANT] + turns) % 1

    def require_zero(self, content: Parity) -> None:
        """A wire is erased while it holds this."""
        if content:
            raise CannotFollow("a measured qubit is not seen to be corrected for")

    def _erase(self, wire: int, matrix: Matrix) -> None:
        self._release(wire)
        if self._paths[wire]:
            raise CannotFollow("a qubit is erased while it is in a superposition")
        if matrix == ERASED:
            self.require_zero(frozenset(self.wires[wire]))
        self.wires[wire] = set()

    def _controlled(self, controls: Sequence[int], target: int, matrix: Matrix) -> None:
        unknown = []
        for wire in controls:
            self._release(wire)
            if self._paths[wire] or not self.wires[wire] <= _ONLY_TRUE:
                unknown.append(wire)
            elif not self.wires[wire]:
                return
        if not unknown:
            self._single(target, matrix)
        elif len(unknown) == 1 and matrix == X:
            self._release(target)
            self._add_wire(unknown[0], target)
        elif matrix[1] == 0:
            self._release(target)
            at_zero = turns_of(matrix[0])
            self._phase_on_product(unknown, at_zero)
            self._phase_on_product([*unknown, target], turns_of(matrix[3]) - at_zero)
        else:
            basis, diagonal = diagonalised(matrix)
            self._single(target, inverse(basis))
            self._controlled(unknown, target, diagonal)
            self._single(target, basis)

    def _add_wire(self, control: int, target: int) -> None:
        self.wires[target] ^= self.wires[control]
        if paths := self._paths[control]:
            for path in paths:
                self._spread[path] += -1 if path in self._paths[target] else 1
            self._paths[target] ^= paths

    def _single(self, wire: int, matrix: Matrix) -> None:
        if self._form.pairs_hadamards:
            mixes = len(factors(matrix).phases) > 1
            if wire in self._held:
                self._held[wire] = product(matrix, self._held[wire])
                if mixes:
                    self._release(wire)
                return
            if mixes:
                self._held[wire] = matrix
                return
        self._apply(wire, matrix)

    def _release(self, wire: int) -> None:
        if wire in self._held:
            self._apply(wire, self._held.pop(wire))

    def _apply(self, wire: int, matrix: Matrix) -> None:
        overall, phases, flips, gap = factors(matrix)
        self.gap += gap
        if overall:
            self.add_constant(overall)
        for index, turns in enumerate(phases):
            if index:
                self._hadamard(wire)
            if turns:
                self._phase(self._paths[wire], frozenset(self.wires[wire]), turns)
        if flips:
            self.wires[wire] ^= _ONLY_TRUE

    def _phase(self, paths: frozenset[int], parity: Parity, turns: float) -> None:
        if TRUE in parity:
            self.add_constant(turns)
            parity, turns = parity - _ONLY_TRUE, -turns
        if len(paths) > 1:
            raise CannotFollow("a gate entangles two qubits that are both in a superposition")
        if paths:
            self._phases[paths][parity] += turns
        elif parity:
            self.leftover[parity] += turns

    def _phase_on_product(self, wires: Sequence[int], turns: float) -> None:
        if len(wires) > MOST_CONTROLS + 1:
            raise TooManyControls(f"a gate has over {MOST_CONTROLS} controls")
        if turns:
            if len(wires) > 2:
                spend(
                    (_STEPS_PER_PARITY + sum(len(self.wires[wire]) for wire in wires) / 8) * 2 ** len(wires)
                )
            self._phase_on_all([(self._paths[wire], frozenset(self.wires[wire])) for wire in wires], turns)

    def _phase_on_all(self, contents: Sequence[tuple[frozenset[int], Parity]], turns: float) -> None:
        """A product of n bits is the signed sum of their XORs, over 2^(n−1)."""
        terms = [(_NO_PATH, CONSTANT, -turns / (1 << len(contents) - 1))]
        for paths, parity in contents:
            terms += [(others ^ paths, rest ^ parity, -share) for others, rest, share in terms]
        for term in terms[1:]:
            self._phase(*term)

    def _hadamard(self, wire: int) -> None:
        paths, parity = self._paths[wire], frozenset(self.wires[wire])
        variable = next(self._variables)
        if not paths:
            self._paths[wire] = opened = frozenset((variable,))
            self._phases[opened] = defaultdict(float)
            self._spread[variable] = 1
            self.wires[wire] = set()
            self._phase_on_all([(opened, CONSTANT), (_NO_PATH, parity)], 0.5)
            return
        if len(paths) > 1 or self._spread.pop(min(paths)) > 1:
            raise CannotFollow("a Hadamard acts on an entangled qubit")
        phases = self._phases.pop(paths)
        spend(_STEPS_PER_PARITY * (len(phases) + 2) + sum(map(len, phases)) / 8)
        frame, summed, content = self._closer(self, phases, parity, variable)
        if TRUE in frame:
            self.add_constant(fsum(phases.values()))
        for other, turns in summed.items():  # k⊕c is c where k is 0; the closer has dealt with the rest
            self._phase(_NO_PATH, other, turns)
        if parity != frame:
            self._phase_on_all([(_NO_PATH, content), (_NO_PATH, parity ^ frame)], 0.5)
        self._paths[wire] = _NO_PATH
        self.wires[wire] = set(content)


def fourier_phase(phases: Turns) -> tuple[float, Turns]:
    """What k = 1 gains over k = 0, as a constant and a sum of parities: k⊕c is c + k·(1 − 2c)."""
    return fsum(phases.values()), {parity: -2 * turns for parity, turns in phases.items() if parity}
