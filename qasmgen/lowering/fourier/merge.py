"""Merges phase gates as they stream by."""

from collections.abc import Iterable, Iterator

from qasmgen.circuit.gates import CX, GLOBAL, NO_WIRE, Gate, H, P, X, flip, phase

_MOST_WAITING = 100_000


def merge_phases(gates: Iterable[Gate], turn: int) -> Iterator[Gate]:
    """A phase commutes with every control, so it waits until its wire is about to change."""
    waiting: dict[int, int] = {}
    global_angle, global_wire = 0, NO_WIRE
    for gate in gates:
        kind, _, target, angle = gate
        if kind == P:
            if target in waiting:
                waiting[target] += angle
                continue
            if len(waiting) == _MOST_WAITING:
                yield from (phase(wire, angle) for wire, angle in waiting.items())
                waiting.clear()
            waiting[target] = angle
        elif kind == GLOBAL:
            global_angle, global_wire = global_angle + angle, target
        else:
            if kind in (CX, H, X) and target in waiting:
                yield (P, NO_WIRE, target, waiting.pop(target))
            yield gate
    yield from (phase(wire, angle) for wire, angle in sorted(waiting.items()))
    if global_angle % turn:  # it would become a relative phase if a user controlled the whole circuit
        yield from 2 * [flip(None, global_wire), phase(global_wire, global_angle)]
