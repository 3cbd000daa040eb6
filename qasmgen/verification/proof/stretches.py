"""Follows the outline, and proves each stretch of gates against its step."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal

from qasmgen.progress import report_progress
from qasmgen.reader.program import Program
from qasmgen.verification.claim.body import Body
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.proof.fields import Frame, Stated
from qasmgen.verification.proof.leaves import LeafProver, Stretch
from qasmgen.verification.proof.logic.expected import LOGIC_KINDS
from qasmgen.verification.proof.outline import Entry, read_outline
from qasmgen.verification.proof.reductions.prover import is_reduction, prove_reduction
from qasmgen.verification.proof.rows import CX, NOT, GateRows, Rows
from qasmgen.verification.proof.statements import Addition, Lookup, Statement
from qasmgen.verification.proof.tree import Flips, Inverse, Leaf, Node, Step, Unproved, Within, covers

_Place = Literal["top", "compute", "inner"]  # in no step and no compute; right in a compute; elsewhere

_WITHIN = ["compute", "use", "uncompute"]
_PROGRESS_STEP = 20_000  # gates


def proved_tree(
    program: Program, body: Body, claim: Claim, allowed: float = 1e-6
) -> tuple[tuple[Node, ...], float]:
    """The steps of the forward operation, and the sum of their leaves' error bounds."""
    wires = {qubit: wire for wire, qubit in enumerate(claim.qubits)}
    registers = {name: [wires[qubit] for qubit in qubits] for name, qubits in program.quantum.items()}
    entries = read_outline(body.outline, len(body.gates), registers)
    walk = _Walk(entries, GateRows(body.gates), claim, allowed)
    return walk.nodes(entries[0].children, claim.operation.inverse, "top"), walk.error


def operand_wires(claim: Claim) -> set[int]:
    types = claim.operation.operand_types
    return {wire for name, kind in types.items() for wire in claim.wires[name][: kind.bits]}


class _InUse:
    """The wires that may be 1, going by the outline. A leaf's scratch wires are the others that it touches.

    This is only a guess, which the composition checks.
    """

    def __init__(self, wires: set[int]) -> None:
        self.wires = wires
        self.changes: list[set[int]] = []

    def add(self, wires: Iterable[int]) -> None:
        self._toggle(set(wires) - self.wires)

    def remove(self, wires: Iterable[int]) -> None:
        self._toggle(self.wires.intersection(wires))

    def take_back(self, start: int, stop: int | None = None) -> None:
        for wires in self.changes[start:stop]:
            self.wires ^= wires
        del self.changes[start:stop]

    def _toggle(self, wires: set[int]) -> None:
        self.wires ^= wires
        self.changes.append(wires)


class _Walk:
    def __init__(self, entries: Sequence[Entry], gates: GateRows, claim: Claim, allowed: float) -> None:
        self.error = 0.0
        self._gates, self._frames, self._allowed = gates, dict(_frames(entries)), allowed
        self._in_use = _InUse(operand_wires(claim))
        self._prover = LeafProver(gates, len(claim.qubits), allowed)
        self._done, self._total = 0, entries[-1].stop
        self._fourier: set[Entry] = set()  # the entries that the Fourier method has built
        for entry in entries:
            if entry in self._fourier or (entry.stated and entry.stated.method == "fourier"):
                self._fourier.update((entry, *entry.children))

    def nodes(self, entries: Sequence[Entry], backwards: bool, place: _Place) -> tuple[Node, ...]:
        """What these entries do, or else what they undo."""
        groups, position = [], 0
        while position < len(entries):
            groups.append(group := entries[position : position + (1 if entries[position].stated else 3)])
            position += len(group)
        return tuple(
            self._step(group[0], group[0].stated, backwards, place)
            if group[0].stated
            else self._within(group, backwards, place)
            for group in (reversed(groups) if backwards else groups)
        )

    def _within(self, group: Sequence[Entry], backwards: bool, place: _Place) -> Within:
        name, in_use = f"step {group[0].number} of the outline", self._in_use
        if [entry.verb for entry in group] != _WITHIN:
            raise Unproved(f"{name} does not open a compute, a use and an uncompute")
        start = len(in_use.changes)
        compute = self.nodes(group[0].children, False, "compute")
        stop = len(in_use.changes)
        use = self.nodes(group[1].children, backwards, "top" if place == "top" else "inner")
        in_use.take_back(start, stop)
        start = len(in_use.changes)
        if not covers(compute, self.nodes(group[2].children, True, "compute")):
            raise Unproved(f"{name} is not mirrored by its uncompute")
        in_use.take_back(start)
        return Within(compute, use)

    def _step(self, entry: Entry, stated: Stated, backwards: bool, place: _Place) -> Node:
        does, is_undone, in_use = stated.does, entry.verb == "undo", self._in_use
        if does is None:
            return self._flips(entry, backwards)
        is_inverse = is_undone != backwards
        if stated.garbage and (is_inverse or place != "compute" or not isinstance(does, Lookup)):
            raise Unproved(f"step {entry.number} of the outline leaves garbage that nothing clears")
        if isinstance(does, Addition) and does.rounding == "estimate" and (is_inverse or place != "top"):
            raise Unproved(f"step {entry.number} of the outline is an estimate, which only the result may be")
        in_use.add(does.changed)
        in_use.remove(does.filled)
        node: Leaf | Step
        if entry in self._frames or self._is_reduction(entry, stated):
            node = self._leaf(entry, does, stated)
        else:
            start = len(in_use.changes)
            in_use.add(does.read)  # some may be wires that no gate has written, as below a shifted word
            node = Step(does, self.nodes(entry.children, is_undone, "inner"))
            in_use.take_back(start)
        if is_inverse:
            return Inverse(node)
        in_use.add(does.filled + stated.garbage)
        return node

    def _is_reduction(self, entry: Entry, stated: Stated) -> bool:
        return entry in self._fourier and not stated.garbage and is_reduction(stated.does)

    def _leaf(self, entry: Entry, does: Statement, stated: Stated) -> Leaf:
        try:
            if self._is_reduction(entry, stated):
                leaf, error = prove_reduction(does, entry, self._rows, self._gates, self._allowed)
            else:
                rows = self._rows(entry, entry.verb == "undo")
                stretch = Stretch(does, rows, stated.garbage, entry in self._fourier)
                leaf, error = self._prover.prove(stretch, self._in_use.wires)
        except Unproved as obstacle:
            raise Unproved(f"in step {entry.number} of the outline, {obstacle}", obstacle.witness) from None
        self.error += error
        return leaf

    def _flips(self, entry: Entry, backwards: bool) -> Flips:
        rows = [] if entry.children else self._rows(entry, backwards).tolist()
        if entry.children or any(row[0] not in (CX, NOT) for row in rows):
            raise Unproved(f"step {entry.number} of the outline is not made of X and CX gates alone")
        self._in_use.add(row[1] for row in rows)
        return Flips(tuple((None if kind == NOT else control, target) for kind, target, control, _ in rows))

    def _rows(self, entry: Entry, backwards: bool) -> Rows:
        before, self._done = self._done, self._done + entry.stop - entry.start
        if before // _PROGRESS_STEP < self._done // _PROGRESS_STEP:
            report_progress("Proving", before, self._total)
        return self._gates.stretch(entry.start, entry.stop, backwards, self._frames.get(entry, ((), ())))


def _frames(entries: Sequence[Entry]) -> Iterator[tuple[Entry, tuple[Frame, Frame]]]:
    """Each leaf, with the frames before and after it in the file.

    Any frame is sound, since it is applied after one leaf and undone before the next.
    """
    leaves = list(filter(_is_leaf, entries))
    between = [_frame(first, "do") or _frame(second, "undo") for first, second in pairwise(leaves)]
    return zip(leaves, pairwise([(), *between, ()]), strict=False)


def _is_leaf(entry: Entry) -> bool:
    if entry.children or not entry.stated:
        return False
    return entry.start < entry.stop or entry.stated.does is None or isinstance(entry.stated.does, LOGIC_KINDS)


def _frame(entry: Entry, verb: str) -> Frame:
    return entry.stated.frame if entry.stated and entry.verb == verb else ()
