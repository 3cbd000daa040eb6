"""The state of qudits, for many runs at once.

A qudit is at one level in each run, or else part of a cluster: a tensor with an axis for the runs and one for
each of its qudits. Fourier arithmetic on plain numbers keeps every cluster at one qudit, however wide it is.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from qasmgen.errors import NoAnswerError
from qasmgen.qudits.limits import MAX_AMPLITUDES
from qasmgen.qudits.reading.steps import Amplitudes, Dense, Diagonal, Levels, Step

_UNSEEN = 1e-20  # a probability that is only rounding error
_MOST_WORK = 2_500_000_000  # table entries: under a minute
_WORK_PER_CALL = 2000


class TooEntangled(NoAnswerError):
    def __init__(self) -> None:
        super().__init__(
            f"The entangled qudits need over {MAX_AMPLITUDES:,} amplitudes, which is the limit. "
            "Put fewer inputs in superposition, or use smaller registers."
        )


@dataclass
class Effort:
    """Counts work, so that no file runs without end."""

    entries: int = 0
    calls: int = 0

    def spend(self, entries: int) -> None:
        self.entries += entries
        self.calls += 1
        if self.entries + _WORK_PER_CALL * self.calls > _MOST_WORK:
            raise NoAnswerError("Running this circuit takes more work than the limit. Use a smaller one.")


@dataclass(eq=False)
class Cluster:
    wires: list[int]
    tensor: Amplitudes


class State:
    def __init__(self, dimensions: Sequence[int], runs: int, effort: Effort) -> None:
        self.dimensions, self._runs, self._effort = dimensions, runs, effort
        self.levels: dict[int, Levels] = dict.fromkeys(range(len(dimensions)), np.zeros(runs, dtype=np.intp))
        self.clusters: dict[int, Cluster] = {}
        self.amplitude = np.ones(runs, dtype=complex)  # a factor of the whole state
        self.lost = np.zeros(runs)  # the probability that projections have removed

    def load(self, levels: Mapping[int, Levels], clusters: Sequence[Cluster]) -> None:
        self.levels |= levels
        for cluster in clusters:
            self._adopt(Cluster(list(cluster.wires), cluster.tensor))

    def apply(self, step: Step) -> None:
        spread = [wire for wire in step.wires if wire in self.clusters]
        if not spread and not isinstance(step, Dense):
            self._effort.spend(self._runs * len(step.wires))
            at = tuple(self.levels[wire] for wire in step.wires)
            if isinstance(step, Diagonal):
                self.amplitude = self.amplitude * step.phases[at]
            else:
                self.levels |= {wire: image[at] for wire, image in zip(step.wires, step.images, strict=True)}
        elif isinstance(step, Diagonal):
            cluster = self.joined(spread)
            cluster.tensor = cluster.tensor * step.phases[tuple(self._index(w, cluster) for w in step.wires)]
        else:
            cluster = self.joined(step.wires)
            shape = [self.dimensions[wire] for wire in step.wires]
            rows = cluster.tensor.reshape(-1, math.prod(shape))
            if isinstance(step, Dense):
                self._effort.spend(rows.size * len(step.matrix) // 32)
                rows = rows @ step.matrix.T
            else:
                rows = rows[:, np.argsort(np.ravel_multi_index(step.images, shape), axis=None)]
            cluster.tensor = rows.reshape(cluster.tensor.shape)
            for wire in step.wires if isinstance(step, Dense) or len(step.wires) > 1 else ():
                self._settle(wire)

    def joined(self, wires: Sequence[int]) -> Cluster:
        """One cluster that holds these wires, as its last axes."""
        parts = list(dict.fromkeys(self.clusters[wire] for wire in wires if wire in self.clusters))
        settled = [wire for wire in wires if wire not in self.clusters]
        held = [*(wire for part in parts for wire in part.wires), *settled]
        shape = [self._runs, *(self.dimensions[wire] for wire in held)]
        if math.prod(shape) > MAX_AMPLITUDES:
            raise TooEntangled
        self._effort.spend(math.prod(shape))
        tensors = [part.tensor.reshape(self._runs, -1) for part in parts]
        tensors += [
            (self.levels[w][:, None] == np.arange(self.dimensions[w])).astype(complex) for w in settled
        ]
        tensor = tensors[0]
        for other in tensors[1:]:
            tensor = (tensor[:, :, None] * other[:, None, :]).reshape(self._runs, -1)
        order = [*(wire for wire in held if wire not in wires), *wires]
        return self._adopt(
            Cluster(order, tensor.reshape(shape).transpose(0, *(1 + held.index(w) for w in order)))
        )

    def project(self, levels: Mapping[int, Levels], clusters: Sequence[Cluster]) -> None:
        """Keeps the part along a state of all the qudits, so that `amplitude` is the overlap with it."""
        spread = list(clusters)
        for wire, level in levels.items():
            if wire in self.clusters:
                spread.append(Cluster([wire], (level[:, None] == np.arange(self.dimensions[wire])) + 0j))
            else:
                self.amplitude = self.amplitude * (self.levels[wire] == level)
        for wanted in spread:
            cluster, along = self.joined(wanted.wires), wanted.tensor.reshape(self._runs, 1, -1)
            rows = cluster.tensor.reshape(self._runs, -1, along.shape[-1])
            kept = (rows * along.conj()).sum(axis=2, keepdims=True)
            self.lost = self.lost + (np.abs(rows - kept * along) ** 2).sum(axis=(1, 2))
            self._shrink(cluster, len(wanted.wires), kept)

    def _settle(self, wire: int) -> None:
        """Takes a qudit out of its cluster if it is at one level in each run."""
        cluster, runs = self.joined([wire]), np.arange(self._runs)
        rows = cluster.tensor.reshape(self._runs, -1, self.dimensions[wire])
        chances = (rows.real**2 + rows.imag**2).sum(axis=1)
        level = chances.argmax(axis=1)
        chances[runs, level] = 0
        if (stray := chances.sum(axis=1)).max() < _UNSEEN:
            self.lost = self.lost + stray
            self._shrink(cluster, 1, rows[runs, :, level])
            self.levels[wire] = level

    def _shrink(self, cluster: Cluster, count: int, rest: Amplitudes) -> None:
        for _ in range(count):
            del self.clusters[cluster.wires.pop()]
        cluster.tensor = rest.reshape(cluster.tensor.shape[:-count])
        if not cluster.wires:
            self.amplitude = self.amplitude * cluster.tensor

    def _adopt(self, cluster: Cluster) -> Cluster:
        for wire in cluster.wires:
            self.clusters[wire] = cluster
            self.levels.pop(wire, None)
        return cluster

    def _index(self, wire: int, cluster: Cluster) -> Levels:
        """The wire's level, to broadcast against the cluster's tensor."""
        is_held = wire in cluster.wires
        shape = [1] * cluster.tensor.ndim
        shape[1 + cluster.wires.index(wire) if is_held else 0] = -1
        return (np.arange(self.dimensions[wire]) if is_held else self.levels[wire]).reshape(shape)
