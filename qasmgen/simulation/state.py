"""A state as a product: each qubit is a plain bit, a pair of amplitudes, or part of an entangled cluster."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from qasmgen.reader.program import Matrix

if TYPE_CHECKING:
    from qasmgen.simulation.cluster import Cluster

Pair = tuple[complex, complex]
_Test = Callable[[int], bool]

ROUNDING = 1e-20  # a probability below this is taken for rounding error


class TooEntangledError(Exception):
    def __init__(self, size: int) -> None:
        self.size = size


class State:
    """Starts with every qubit at 0."""

    def __init__(self, qubit_count: int, largest_cluster: int) -> None:
        self.wires: list[int | Pair | Cluster] = [0] * qubit_count
        self.largest_cluster = largest_cluster
        self.phase: complex = 1  # global; a collapse does not keep it
        self.discarded = 0.0  # a bound on the distance that factoring has put between this and the true state
        self.effort = 0  # the work on clusters, in units of one gate on a lone qubit

    def copy(self) -> "State":
        twin = State(0, self.largest_cluster)
        twin.wires, twin.phase, twin.discarded = self.wires.copy(), self.phase, self.discarded
        for cluster in self.clusters():
            twin._adopt(cluster.copy())
            self.effort += cluster.amplitudes.size // 2  # dear, so as to bound the memory of many copies
        return twin

    def clusters(self) -> Iterator["Cluster"]:
        for qubit, wire in enumerate(self.wires):
            if not isinstance(wire, int | tuple) and wire.qubits[0] == qubit:
                yield wire

    def apply(
        self, controls: Sequence[int], target: int, matrix: Matrix, can_split: _Test = lambda _: False
    ) -> int | None:
        """Applies the gate, unless it would entangle a qubit that `can_split`: then it returns that qubit."""
        wires = self.wires
        for control in controls:
            wire = wires[control]
            if wire == 0:
                return None
            if wire != 1:
                return self._apply_controlled(controls, target, matrix, can_split)
        a, b, c, d = matrix
        wire = wires[target]
        if isinstance(wire, tuple):
            zero, one = wire
            wires[target] = (a * zero + b * one, c * zero + d * one)
        elif not isinstance(wire, int):
            self.effort += wire.apply((), target, matrix)
        elif not a:
            wires[target] = 1 - wire
            self.phase *= b if wire else c
        elif b:
            wires[target] = (b, d) if wire else (a, c)
        else:
            self.phase *= d if wire else a
        return None

    def _apply_controlled(
        self, controls: Sequence[int], target: int, matrix: Matrix, can_split: _Test
    ) -> int | None:
        wires = self.wires
        for qubit in (*controls, target):
            self._round(qubit)
        if any(wires[control] == 0 for control in controls):
            return None
        live = [control for control in controls if wires[control] != 1]
        wire = wires[target]
        if not live:
            return self.apply((), target, matrix, can_split)
        if isinstance(wire, int | tuple):
            overlap, miss = _overlap(matrix, _pair(wire))
            if miss**2 < ROUNDING:  # the target only kicks a phase back to the controls
                self.discarded += miss
                return self.apply(live[:-1], live[-1], (1, 0, 0, overlap / abs(overlap)), can_split)
        elif all(wires[control] is wire for control in live):
            self.effort += wire.apply(live, target, matrix)
            return None
        # Splitting costs more than a gate, so it waits until a cluster is about to grow.
        involved = (*live, target)
        if sum(self._release(qubit) for qubit in involved):
            return self.apply(live, target, matrix, can_split)
        for qubit in involved:
            if not isinstance(wires[qubit], int) and can_split(qubit):
                return qubit
        self.effort += self._merge(involved).apply(live, target, matrix)
        return None

    def chance_of_one(self, qubit: int) -> float:
        wire = self.wires[qubit]
        if isinstance(wire, int | tuple):
            zero, one = chances(_pair(wire))
        else:
            zero, one = wire.chances(qubit)
        return 0.0 if one < ROUNDING else 1.0 if zero < ROUNDING else one / (zero + one)

    def is_entangled(self, qubit: int) -> bool:
        self._release(qubit)
        return not isinstance(self.wires[qubit], int | tuple)

    def collapse(self, qubit: int, value: int) -> None:
        wire = self.wires[qubit]
        if not isinstance(wire, int | tuple):
            wire.collapse(qubit, value)
            self._adopt(wire)
        self.wires[qubit] = value

    def _round(self, qubit: int) -> None:
        wire = self.wires[qubit]
        if isinstance(wire, tuple):
            zero, one = chances(wire)
            if min(zero, one) < ROUNDING:
                self.wires[qubit] = value = int(one > zero)
                self.phase *= wire[value] / abs(wire[value])
                self.discarded += min(zero, one) ** 0.5

    def _release(self, qubit: int) -> bool:
        """Splits off all that factor out of the qubit's cluster, and says whether any did."""
        cluster = self.wires[qubit]
        if isinstance(cluster, int | tuple):
            return False
        self.effort += 4 * len(cluster.touched) * cluster.effort
        released = cluster.release(ROUNDING)
        for freed, pair, miss in released:
            self.wires[freed] = pair
            self.discarded += miss
        self._adopt(cluster)
        return bool(released)

    def _merge(self, qubits: Sequence[int]) -> "Cluster":
        from qasmgen.simulation.cluster import Cluster  # numpy is slow to import, and most runs need none

        parts: list[Cluster] = []
        for qubit in qubits:
            wire = self.wires[qubit]
            if isinstance(wire, int | tuple):
                parts.append(Cluster.of_one(qubit, _pair(wire)))
            elif wire not in parts:
                parts.append(wire)
        if (size := sum(len(part.qubits) for part in parts)) > self.largest_cluster:
            raise TooEntangledError(size)
        merged = Cluster.product(parts)
        self._adopt(merged)
        return merged

    def _adopt(self, cluster: "Cluster") -> None:
        for qubit in cluster.qubits:
            self.wires[qubit] = cluster if len(cluster.qubits) > 1 else tuple(cluster.amplitudes.tolist())


def chances(pair: Pair) -> tuple[float, float]:
    return abs(pair[0]) ** 2, abs(pair[1]) ** 2


def _pair(wire: int | Pair) -> Pair:
    return (1 - wire, wire) if isinstance(wire, int) else wire


def _overlap(matrix: Matrix, pair: Pair) -> tuple[complex, float]:
    """The matrix times the pair: its part along the pair, and the size of its part across it."""
    (a, b, c, d), (zero, one) = matrix, pair
    new_zero, new_one = a * zero + b * one, c * zero + d * one
    return zero.conjugate() * new_zero + one.conjugate() * new_one, abs(new_zero * one - new_one * zero)
