"""Gates as plain tuples, so that millions can stream cheaply.

An angle is a whole number of steps. Each circuit has one `turn`, the number of steps in 2π, chosen so
that all its angles are exact.
"""

import marshal
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

Gate = tuple[str, int, int, int]  # kind, control, target, and an angle or a Toffoli's second control
Passage = Iterable[Gate]
Cells = Mapping[str, Sequence[Gate]]  # the gates that a kind stands for, on its own wires, numbered in order

H, X, P, CX, CP = "h", "x", "p", "cx", "cp"
GLOBAL = "global"  # a phase on the whole state
NO_WIRE = -1

# Reversible logic, which a basis spells out in cells; and the gates that only cells have.
AND, UNAND, OPEN, CLOSE, SIGN = "and", "unand", "open", "close", "sign"
CCX, MEASURE, CZ_IF, RESET = "ccx", "measure", "cz if measured", "reset"
EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": -2, "tdg": -1}  # phase gates, and their angles in eighths of a turn

# These kinds only mark where a stage starts. Their control and target are its lowest and highest wire.
QFT, PHASES, INVERSE_QFT, FLIPS = "QFT", "phases", "inverse QFT", "flips"
MARKS = (QFT, PHASES, INVERSE_QFT, FLIPS)

_GATES_IN_MEMORY = 100_000


def phase(wire: int, angle: int) -> Gate:
    return (P, NO_WIRE, wire, angle)


def flip(control: int | None, target: int) -> Gate:
    return (X, NO_WIRE, target, 0) if control is None else (CX, control, target, 0)


def hadamard(wire: int, control: int | None, turn: int) -> list[Gate]:
    """A controlled Hadamard is one CX in a tilted basis."""
    plain = (H, NO_WIRE, wire, 0)
    if control is None:
        return [plain]
    tilt = [phase(wire, turn >> 2), plain, phase(wire, turn >> 3)]
    return [*tilt, flip(control, wire), *inverted(tilt)]


def inverted(gates: Iterable[Gate]) -> Iterator[Gate]:
    """The inverse of a stream. A long one waits in a temporary file."""
    negated = ((kind, control, target, -angle) for kind, control, target, angle in gates)
    batch = list(islice(negated, _GATES_IN_MEMORY))
    if len(batch) < _GATES_IN_MEMORY:
        yield from reversed(batch)
        return
    from tempfile import TemporaryFile  # slow to import

    with TemporaryFile() as spool:
        extents = []
        while batch:
            extents.append((spool.tell(), spool.write(marshal.dumps(batch))))
            batch = list(islice(negated, _GATES_IN_MEMORY))
        for start, size in reversed(extents):
            spool.seek(start)
            yield from reversed(marshal.loads(spool.read(size)))


def flattened(gates: Iterable[Gate], cells: Cells) -> Iterator[Gate]:
    for gate in gates:
        if cell := cells.get(gate[0]):
            wires = (*gate[1:], NO_WIRE)
            yield from ((kind, wires[a], wires[b], wires[c] if kind == CCX else c) for kind, a, b, c in cell)
        else:
            yield gate


def two_qubit_cost(gates: Iterable[Gate]) -> tuple[int, int]:
    """Their count and their depth."""
    count = 0
    depths: dict[int, int] = defaultdict(int)
    for kind, control, target, _ in gates:
        if kind in (CX, CP, CZ_IF):
            count += 1
            depths[control] = depths[target] = max(depths[control], depths[target]) + 1
    return count, max(depths.values(), default=0)
