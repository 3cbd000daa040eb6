"""Takes the swaps and bridges back out of a circuit on a line, by following its `routed` notes.

A note covers the gates since the comment before it. A number passes over that many X and CX gates, `s` is a
swap, `f` a CX fused with a swap, `b` a bridge, and `(p,q)` exchanges the names of the qubits at two places.
The note `x(p,q)` comes before a root of X, which commutes with any CX onto its qubit. It is put between two
sets of those, from the places p to q - 1, so that its Hadamard meets one bit alone.

Each is held against the gates and replaced by its equal, so a false note can lose a proof but not gain one.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from qasmgen.reader.matrices import H, S, X, inverse
from qasmgen.reader.program import Primitive, Program
from qasmgen.verification.claim.body import Body
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.layout import qubit_names

_OPENING = "0 routed "
_MOVE = re.compile(r"([0-9]{0,9})(?:([sfb])|\(([0-9]{1,9}),([0-9]{1,9})\))")
_ROOT = re.compile(_OPENING + r"x\(([0-9]{1,9}),([0-9]{1,9})\)")
_ROOTS = ([S, H, S], [inverse(S), H, inverse(S)])
_MOST_GROWTH = 100  # notes that would make the circuit longer than this many times are not followed
_LENGTHS = {"f": 2, "s": 3, "b": 4}


class _FalseNote(Exception):
    pass


def unrouted(body: Body, program: Program, claim: Claim) -> Body:
    """The same unitary without the notes; or the body itself, if a note is false."""
    if not program.header or not any(text.startswith(_OPENING) for _, text in body.outline):
        return body
    names = qubit_names(program)
    wires = {names[qubit]: wire for wire, qubit in enumerate(claim.qubits)}
    circuit = _Unrouting(len(wires), [wires[name] for name in program.header.line if name in wires])
    outline, start = [], 0
    try:
        for stop, text in body.outline:
            if stop < start or len(circuit.gates) > _MOST_GROWTH * len(body.gates):
                raise _FalseNote
            is_note = text.startswith(_OPENING)
            root = _ROOT.fullmatch(text)
            circuit.add(body.gates[start:stop], text.removeprefix(_OPENING) if is_note and not root else "")
            if not is_note:
                outline.append((len(circuit.gates), text))
            start = stop
            if root:
                circuit.add_root(body.gates[stop : (start := stop + 3)], slice(int(root[1]), int(root[2])))
    except _FalseNote:
        return body
    circuit.add(body.gates[start:], "")
    circuit.finish()
    return replace(body, gates=circuit.gates, outline=outline)


class _Unrouting:
    """The gates read so far equal `gates`, followed by moving the qubit `_held[wire]` onto each wire."""

    def __init__(self, wire_count: int, line: Sequence[int]) -> None:
        self.gates: list[Primitive] = []
        self._held, self._line = list(range(wire_count)), line
        self._shared: dict[Primitive, Primitive] = {}  # equal gates are one object, to save memory

    def add(self, gates: Sequence[Primitive], note: str) -> None:
        rest = iter(gates)
        flips = self._flips(rest)
        waiting = next(flips, None)
        for plain, letter, first, second in _MOVE.findall(note):
            for _ in range(int(plain or 0)):
                if waiting is None:
                    raise _FalseNote
                self._keep(waiting)
                waiting = next(flips, None)
            if letter:
                self._move(letter, [waiting, *islice(rest, _LENGTHS[letter] - 1)] if waiting else [])
                waiting = next(flips, None)
            elif int(first) != int(second) and max(int(first), int(second)) < len(self._line):
                self._rename(self._line[int(first)], self._line[int(second)])
            else:
                raise _FalseNote
        for gate in [waiting, *rest] if waiting else ():
            self._keep(gate)

    def add_root(self, gates: Sequence[Primitive], places: slice) -> None:
        if [gate.matrix for gate in gates] not in _ROOTS or {gate[:2] for gate in gates} != {
            ((), gates[0].target)
        }:
            raise _FalseNote
        qubit, controls = self._held[gates[0].target], self._line[places]
        if qubit in controls:
            raise _FalseNote
        around = [self._shared.setdefault(gate := _cx(control, qubit), gate) for control in controls]
        self.gates += [*around, *(gate._replace(target=qubit) for gate in gates), *around]

    def finish(self) -> None:
        for wire in range(len(self._held)):
            while (qubit := self._held[wire]) != wire:
                self._rename(wire, qubit)

    def _flips(self, gates: Iterator[Primitive]) -> Iterator[Primitive]:
        """The X and CX gates. The others are kept on the way."""
        for gate in gates:
            if gate.matrix == X and len(gate.controls) < 2:
                yield gate
            else:
                self._keep(gate)

    def _move(self, letter: str, gates: Sequence[Primitive]) -> None:
        if len(gates) < _LENGTHS[letter] or not gates[0].controls:
            raise _FalseNote
        first, second, third = gates[0].controls[0], gates[0].target, gates[1].target
        there, back = _cx(first, second), _cx(second, first)
        if letter == "b" and third != first and gates == 2 * [there, _cx(second, third)]:
            self._keep(_cx(first, third))
        elif letter != "b" and gates == [there, back, there][: len(gates)]:
            if letter == "f":
                self._keep(back)
            self._exchange(first, second)
        else:
            raise _FalseNote

    def _rename(self, first: int, second: int) -> None:
        for gate in (_cx(first, second), _cx(second, first), _cx(first, second)):
            self._keep(gate)
        self._exchange(first, second)

    def _exchange(self, first: int, second: int) -> None:
        self._held[first], self._held[second] = self._held[second], self._held[first]

    def _keep(self, gate: Primitive) -> None:
        held = self._held
        moved = Primitive(tuple([held[wire] for wire in gate.controls]), held[gate.target], gate.matrix)
        self.gates.append(self._shared.setdefault(moved, moved))


def _cx(control: int, target: int) -> Primitive:
    return Primitive((control,), target, X)
