"""Reversible logic, before a basis is chosen.

Beside X and CX there are two pairs of Toffoli gates, each cheaper than a general one. AND fills a wire that
is 0, and UNAND empties it. OPEN acts on any wire but leaves a phase, which CLOSE takes back if the three
wires then hold the same values.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from qasmgen.circuit.gates import AND, CLOSE, CX, NO_WIRE, OPEN, UNAND, Gate, X
from qasmgen.lowering.steps import Leaf

Bit = int  # a wire, or one of these constants
ZERO, ONE = -2, -3
Work = Iterator[int]  # work wires that are 0, and must be left so

PARTNERS = {AND: UNAND, UNAND: AND, OPEN: CLOSE, CLOSE: OPEN}


@dataclass(frozen=True, eq=False)
class Logic(Leaf):
    make: Callable[[Work], list[Gate]]
    free: int
    shape: Hashable | None = None  # leaves of one shape differ only in their wires and their tables
    dearest: Callable[[Work], list[Gate]] | None = None  # for a table: no fewer gates than any entries take

    def gates(self, measures: bool, dearest: bool = False) -> tuple[list[Gate], int]:
        """The gates, and one past their last work wire. Only an AND can be undone by measurement."""
        work = count(self.free)
        gates = (self.dearest if dearest and self.dearest else self.make)(work)
        if measures:
            gates = _through_ands(gates, work)
        return gates, next(work)


def _through_ands(gates: Sequence[Gate], work: Work) -> list[Gate]:
    result: list[Gate] = []
    held: dict[int, int] = {}
    spare: list[int] = []
    for gate in gates:
        kind, first, target, second = gate
        if kind == OPEN:
            wire = held[target] = spare.pop() if spare else next(work)
            result += (AND, first, wire, second), (CX, wire, target, 0)
        elif kind == CLOSE:
            spare.append(wire := held.pop(target))
            result += (CX, wire, target, 0), (UNAND, first, wire, second)
        else:
            result.append(gate)
    return result


def undone(gates: Sequence[Gate]) -> list[Gate]:
    return [(PARTNERS[gate[0]], *gate[1:]) if gate[0] in PARTNERS else gate for gate in reversed(gates)]


def within(compute: Sequence[Gate], use: Iterable[Gate]) -> list[Gate]:
    return [*compute, *use, *undone(compute)]


def without_double_flips(gates: Iterable[Gate]) -> list[Gate]:
    """Each X waits until its wire is next read, so that two cancel."""
    result: list[Gate] = []
    waiting: set[int] = set()
    for gate in gates:
        kind, control, target, second = gate
        if kind == X:
            waiting ^= {target}
            continue
        if due := waiting.intersection((control,) if kind == CX else (control, target, second)):
            result += fan(ONE, sorted(due))
            waiting -= due
        result.append(gate)
    return result + fan(ONE, sorted(waiting))


def conjunction(first: int, second: int, target: int) -> Gate:
    return (AND, first, target, second)


def xor(bits: Iterable[Bit], targets: Iterable[int]) -> list[Gate]:
    """Each bit into its target, as far as both go."""
    return [
        (X, NO_WIRE, target, 0) if bit == ONE else (CX, bit, target, 0)
        for bit, target in zip(bits, targets, strict=False)
        if bit != ZERO
    ]


def fan(bit: Bit, targets: Sequence[int]) -> list[Gate]:
    """One bit into every target."""
    return xor([bit] * len(targets), targets)


def constant_bits(number: int, width: int) -> list[Bit]:
    return [ONE if number >> place & 1 else ZERO for place in range(width)]


def distinct(bits: Iterable[Bit], work: Work) -> tuple[list[Gate], list[Bit]]:
    """Gates that copy each repeated wire, and the bits with those copies."""
    gates: list[Gate] = []
    result: list[Bit] = []
    seen: set[int] = set()
    for bit in bits:
        if bit in seen and bit not in (ZERO, ONE):
            gates.append((CX, bit, copy := next(work), 0))
            result.append(copy)
        else:
            seen.add(bit)
            result.append(bit)
    return gates, result
