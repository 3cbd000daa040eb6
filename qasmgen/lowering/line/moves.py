"""Swaps and bridges as CX gates, and the notes from which `verify` takes them out again.

A note covers the gates since the last comment of the outline. A number passes over that many X and CX gates,
`s` is a swap, `f` a CX fused with a swap, and `b` a bridge. `(p,q)` is a swap of the circuit's own that took
no gates: the qubits at those places only changed names.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from qasmgen.circuit.gates import CX, NO_WIRE, UNAND, Cells, Gate, Passage, X, flattened, flip
from qasmgen.circuit.outline import Entry

SWAP = "swap"  # of the circuit's own; it takes no gates
MOVE = "move"  # two neighbours change places
FUSED = "fused"  # a CX, and its qubits change places
BRIDGE = "bridge"  # a CX across the qubit that stands in place of an angle

_WAITING = 20_000  # gates that a later swap may still be fused with
_LONGEST_NOTE = 48


@dataclass(slots=True)
class _Waiting:
    item: Gate | Entry | None  # none once it has cancelled or gone


def qubits_of(gate: Gate) -> tuple[int, int] | None:
    """The two that must be neighbours. A measured AND has a CZ between its inputs."""
    kind, control, target, more = gate
    if kind == UNAND:
        return control, more
    return None if control == NO_WIRE or kind == SWAP else (control, target)


def fused(items: Iterable[Gate | Entry]) -> Iterator[Gate | Entry]:
    """Joins each move to a CX or a move that is next to it on both its qubits."""
    queue: deque[_Waiting] = deque()
    latest: dict[int, _Waiting] = {}
    for item in items:
        queue.append(waiting := _Waiting(item))
        if not isinstance(item, Entry) and (qubits := qubits_of(item)):
            before = latest.get(qubits[0])
            if before and before is latest.get(qubits[1]) and _join(before, waiting):
                waiting = before if before.item else waiting
            latest[qubits[0]] = latest[qubits[1]] = waiting
            if item[0] == BRIDGE:
                latest[item[3]] = waiting
        if len(queue) > _WAITING and (oldest := queue.popleft()).item:
            yield oldest.item
            oldest.item = None
    yield from (each.item for each in queue if each.item)


def _join(first: _Waiting, second: _Waiting) -> bool:
    if not first.item or not second.item or MOVE not in (first.item[0], second.item[0]):
        return False
    other, move = (first, second) if second.item[0] == MOVE else (second, first)
    match other.item:
        case (str(kind), int(control), int(target), _) if kind in (CX, FUSED, MOVE):
            other.item = None if kind == MOVE else (FUSED if kind == CX else CX, control, target, 0)
            move.item = None
            return True
    return False


def spelled(items: Iterable[Gate | Entry], order: Sequence[int], cells: Cells) -> Iterator[Passage | Entry]:
    """The gates on the wires where their qubits then are."""
    places = {wire: place for place, wire in enumerate(order)}
    at = [*range(len(order)), NO_WIRE]
    gates: list[Gate] = []
    note: list[str] = []
    plain = 0
    for item in items:
        if isinstance(item, Entry):
            yield from _noted(gates, note)
            yield item
            gates, note, plain = [], [], 0
            continue
        kind, first, second, more = item
        control, target = at[first], at[second]
        if kind not in (SWAP, MOVE, FUSED, BRIDGE):
            if kind == UNAND:
                gates += flattened([(kind, control, target, at[more])], cells)
            else:
                gates.append((kind, control, target, more))
            plain += kind in (CX, X)
            if len(gates) > _WAITING:
                yield gates
                gates = []
            continue
        if kind == SWAP:
            letter = f"({places[control]},{places[target]})"
        elif kind == BRIDGE:
            letter = "b"
            gates += 2 * [flip(control, at[more]), flip(at[more], target)]
        else:
            letter = "s" if kind == MOVE else "f"
            gates += [flip(control, target), flip(target, control), flip(control, target)][kind == FUSED :]
            at[first], at[second] = target, control
        note.append(f"{plain or ''}{letter}")
        plain = 0
        if len(note) == _LONGEST_NOTE:
            yield from _noted(gates, note)
            gates, note = [], []
    yield from _noted(gates, note)


def _noted(gates: Passage, note: Sequence[str]) -> Iterator[Passage | Entry]:
    yield gates
    if note:
        yield Entry(0, "routed", moves="".join(note))
