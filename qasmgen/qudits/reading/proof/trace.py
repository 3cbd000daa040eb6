"""Runs qudit steps on symbols: each wire's level, and the phase, are tables over a few variables each.

A dense step brings in a variable for its output. It must be flat, as a Fourier gate is, so that it only adds
to the phase.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from qasmgen.qudits.limits import MAX_AMPLITUDES
from qasmgen.qudits.reading.state import Effort
from qasmgen.qudits.reading.steps import NEGLIGIBLE, Dense, Diagonal, Permutation

Variables = tuple[int, ...]


class NoProof(Exception):
    """The message says what stands in the way."""


class Table(NamedTuple):
    variables: Variables  # in rising order
    values: Any  # an array with an axis for each

    def is_like(self, other: "Table") -> bool:
        return self.variables == other.variables and np.array_equal(self.values, other.values)


def aligned(tables: Sequence[Table]) -> tuple[Variables, tuple[Any, ...]]:
    """All their variables, and each one's values with an axis for all of those."""
    sizes = {v: size for table in tables for v, size in zip(table.variables, table.values.shape, strict=True)}
    if math.prod(sizes.values()) > MAX_AMPLITUDES:
        raise NoProof("a gate depends on too many levels")
    order = tuple(sorted(sizes))
    return order, tuple(
        t.values.reshape([sizes[v] if v in t.variables else 1 for v in order]) for t in tables
    )


def pruned(variables: Variables, values: Any) -> Table:
    """Without the variables that make no difference."""
    values = np.asarray(values)
    idle = tuple(axis for axis in range(values.ndim) if (values == values.take([0], axis)).all())
    kept = tuple(variable for axis, variable in enumerate(variables) if axis not in idle)
    return Table(kept, values[(*(0 if axis in idle else slice(None) for axis in range(values.ndim)), ...)])


class Phase:
    """A sum of tables of turns, each 0 wherever one of its variables is. That form is unique, modulo 1."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self._tables: dict[Variables, Any] = {}
        self._uses: dict[int, list[Variables]] = defaultdict(list)

    def add(self, variables: Variables, turns: Any, axis: int = 0) -> None:
        """A constant is dropped. The turns are already 0 at the start of each axis before this one."""
        self._effort.spend(turns.size * turns.ndim)
        for place in range(axis, len(variables)):
            if (start := turns.take([0], place)).any():
                self.add(variables[:place] + variables[place + 1 :], start.squeeze(place), place)
                turns = turns - start
        if variables not in self._tables:
            for variable in variables:
                self._uses[variable].append(variables)
        self._tables[variables] = self._tables.get(variables, 0.0) + turns - np.round(turns)

    def take(self, variable: int) -> list[Table]:
        """Removes the tables that have this variable."""
        return [
            Table(key, self._tables.pop(key)) for key in self._uses.pop(variable, ()) if key in self._tables
        ]

    def size(self) -> float:
        """A bound on how far this phase moves any state, wherever in the circuit its variables live.

        A table is a sum of products of one-variable phases, whose weights total at most its 2-norm.
        """
        norms = (np.linalg.norm(turns - np.round(turns)) for key, turns in self._tables.items() if key)
        return math.expm1(min(1.0, math.tau * math.fsum(norms)))


class Trace:
    def __init__(self, dimensions: Sequence[int], effort: Effort) -> None:
        self.levels = [Table((), np.zeros((), np.intp))] * len(dimensions)
        self.phase, self.effort, self.error = Phase(effort), effort, 0.0
        self._dimensions, self._variables = dimensions, 0

    def variable(self) -> int:
        self._variables += 1
        return self._variables

    def number(self, wires: Iterable[int]) -> Table:
        """What these wires spell, lowest first."""
        wires = list(wires)[::-1]
        variables, levels = aligned([self.levels[wire] for wire in wires])
        return Table(variables, np.asarray(np.ravel_multi_index(levels, self._shape(wires))))

    def apply(self, step: Diagonal | Permutation) -> None:
        variables, levels = aligned([self.levels[wire] for wire in step.wires])
        if isinstance(step, Diagonal):
            self.phase.add(variables, np.asarray(np.angle(step.phases[levels]) / math.tau))
            return
        for wire, image in zip(step.wires, step.images, strict=True):
            self.effort.spend((values := image[levels]).size * len(variables))
            self.levels[wire] = pruned(variables, values)

    def spread(self, step: Dense) -> tuple[int, int]:
        """The new variable, and how many values it has."""
        variables, columns = self.number(step.wires[::-1])
        if columns.size * len(step.matrix) > MAX_AMPLITUDES:
            raise NoProof("a gate depends on too many levels")
        used = np.abs(step.matrix[:, np.unique(columns)])
        [rows] = np.nonzero(used.max(axis=1) > NEGLIGIBLE)
        self.error += float(np.linalg.norm(used[rows] - len(rows) ** -0.5))
        new = self.variable()
        self.phase.add((*variables, new), np.angle(step.matrix[rows].T[columns]) / math.tau)
        for wire, levels in zip(step.wires, np.unravel_index(rows, self._shape(step.wires)), strict=True):
            self.levels[wire] = Table((new,), levels)
        return new, len(rows)

    def _shape(self, wires: Sequence[int]) -> list[int]:
        return [self._dimensions[wire] for wire in wires]
