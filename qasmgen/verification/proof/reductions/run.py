"""Follows a step's updates in order. Each wire holds 0, or a bit that no other wire has held.

A rule says what each update must write, as a number in those bits, and its gates are proved to write that.
So a rule only has to be right as arithmetic, whichever wires the outline names.
"""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from qasmgen.arithmetic.types import NumberType
from qasmgen.reader.program import Primitive
from qasmgen.verification.budget import spend
from qasmgen.verification.proof.composition.number import Number
from qasmgen.verification.proof.fourier.target import Target
from qasmgen.verification.proof.reductions.sums import in_parities, number_of
from qasmgen.verification.proof.reductions.updates import Case, prove_update
from qasmgen.verification.proof.rows import NO_WIRE, GateRows, Rows
from qasmgen.verification.proof.statements import Statement, Wires, Word
from qasmgen.verification.proof.tree import Unproved
from qasmgen.verification.symbolic.parities import CONSTANT, Exact
from qasmgen.verification.symbolic.trace import TRUE

Contents = Mapping[int, int]  # the atom on each wire that may not be 0


class Part(NamedTuple):
    target: Wires  # as the outline has it
    rows: Callable[[bool], Rows]  # given whether to mirror them


class Write(NamedTuple):
    """The wires come to hold a number, modulo 2^width."""

    wires: Wires
    new: Number | Exact
    otherwise: Number | None = None  # the number where the step's control is 0, if that is another
    fits: NumberType | None = None  # the rule knows it to be of this type, so that it does not wrap
    factor: int = 1  # what the lowest `scaled` wires count for, which is odd
    scaled: int = 0


class Done(NamedTuple):
    write: Write
    before: Contents
    after: Contents


class Run:
    def __init__(
        self, does: Statement, control: int | None, parts: Sequence[Part], gates: GateRows, allowed: float
    ) -> None:
        self.error = 0.0
        self.touched: set[int] = set()
        self._control, self._parts, self._gates, self._allowed = control, deque(parts), gates, allowed
        self._is_turned = False
        self._atoms = count(-1, -1)
        inputs = sorted({*does.read, *does.changed}.difference(does.filled))
        self._bits = dict(zip(inputs, self._atoms, strict=False))

    def number(self, wires: Wires, signed: bool = False) -> Number:
        held = self._bits
        kind = NumberType(len(wires), signed)
        return number_of(((held[wire],), kind.bit_weight(i)) for i, wire in enumerate(wires) if wire in held)

    def read(self, word: Word) -> Number:
        return self.number(word.wires, word.signed)

    def contents(self, *, but: Iterable[int] = ()) -> Contents:
        spend(len(self._bits) >> 2)
        left_out = set(but)
        return {wire: atom for wire, atom in self._bits.items() if wire not in left_out}

    @property
    def parts_left(self) -> int:
        return len(self._parts)

    def upcoming(self, ahead: int = 0) -> Wires:
        """The wires that the outline gives the next update, or a later one."""
        return self._parts[ahead].target if ahead < len(self._parts) else ()

    def do(self, write: Write) -> Done:
        self._prove(write, backwards=False)
        before = self._held(write.wires)
        self._bits.update(zip(write.wires, self._atoms, strict=False))
        return Done(write, before, self._held(write.wires))

    def undo(self, done: Sequence[Done]) -> None:
        for write, before, after in reversed(done):
            if self._held(write.wires) != after:
                raise Unproved("it changes what is yet to be uncomputed")
            self.release(write.wires)
            self._bits.update(before)
            self._prove(write, backwards=True)

    def clear(self, write: Write) -> None:
        """The rule knows that the wires hold this number. The next update takes it to 0."""
        self.release(write.wires)
        self._prove(write, backwards=True)

    def release(self, wires: Wires) -> None:
        """The rule knows that these are 0."""
        for wire in wires:
            self._bits.pop(wire, None)

    def turn_round(self) -> None:
        """The remaining updates are run from the last to the first, each mirrored."""
        self._parts.reverse()
        self._is_turned = not self._is_turned

    def _held(self, wires: Wires) -> Contents:
        return {wire: self._bits[wire] for wire in wires if wire in self._bits}

    def _prove(self, write: Write, backwards: bool) -> None:
        written, control = write.wires, self._control
        if not self._parts or not written or len({*written, control}) <= len(written):
            raise Unproved("its updates are not those of its construction")
        new = in_parities(write.new) if isinstance(write.new, Number) else write.new
        wanted = [new]
        if control is not None and write.otherwise is not None:
            wanted.insert(0, in_parities(write.otherwise))
        rows = self._parts.popleft().rows(backwards != self._is_turned)
        touched = set(np.unique(rows[:, 1:]).tolist()) - {NO_WIRE}
        self.touched |= touched
        wires = [*written, *sorted(touched.union(self._bits).difference(written))]
        spend(300 + len(wires) + 3 * sum(map(len, wanted)))
        numbers = {self._bits[wire]: number for number, wire in enumerate(wires) if wire in self._bits}
        starts = [
            frozenset((number,)) if wire in self._bits else CONSTANT for number, wire in enumerate(wires)
        ]
        switch = wires.index(control) if control is not None and len(wanted) > 1 else None
        natural = write.fits or NumberType(len(written) + 1)
        cases = []
        for value, terms in enumerate(wanted):
            if switch is not None:
                starts = [*starts[:switch], frozenset((TRUE,) * value), *starts[switch + 1 :]]
            target = Target(_renamed(terms, numbers), None, natural, write.factor, write.scaled)
            cases.append(Case(starts, target))
        self.error += prove_update(self._local(rows, wires), len(written), cases, switch, self._allowed)

    def _local(self, rows: Rows, wires: Sequence[int]) -> list[Primitive]:
        """The gates, with these wires numbered from 0."""
        numbers = np.full(max(wires) + 2, NO_WIRE, np.int32)  # the last stands for NO_WIRE
        numbers[wires] = np.arange(len(wires))
        local = numbers.take(rows, mode="wrap")
        local[:, 0] = rows[:, 0]
        return self._gates.primitives(local)


def _renamed(terms: Exact, numbers: Mapping[int, int]) -> Exact:
    try:
        return {frozenset(map(numbers.__getitem__, parity)): c for parity, c in terms.items()}
    except KeyError:
        raise Unproved("it changes a qubit that it has yet to read") from None
