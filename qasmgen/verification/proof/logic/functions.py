"""Boolean functions of a leaf's inputs: truth tables where the inputs are few, or else decision diagrams."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, Protocol

from qasmgen.verification.budget import spend
from qasmgen.verification.proof.tree import Unproved

Bit = Any  # a function; it has ^, & and ==, and can be hashed

MOST_TABLE_INPUTS = 14
_TABLE_BITS_PER_STEP = 8192

_MOST_VARIABLES = 24_000  # OxiDD recurses once for each
_FEWEST_NODES, _NODES_PER_VARIABLE = 1 << 18, 128
# An operation can be slow and yet make no node. Only a clock shows that, so it is set far beyond any need.
_SPARE_SECONDS, _SECONDS_PER_OPERATION = 10, 1e-4
_TOO_LARGE = "the functions on the wires grow too large to follow"


class Functions(Protocol):
    zero: Bit
    one: Bit
    variables: Sequence[Bit]

    def pay(self, operations: int) -> None:
        """Spends for those that are about to be done, and for any surprises among the last."""

    def example(self, function: Bit) -> list[int]:
        """The variables that are 1 in an input where the function is."""


class TruthTables:
    """Bit x of a table is its value on the input x."""

    def __init__(self, count: int) -> None:
        self.zero, self.one = 0, (1 << (1 << count)) - 1
        self.variables: Sequence[Bit] = _table_variables(count)
        self._price = 0.2 + (1 << count) / _TABLE_BITS_PER_STEP

    def pay(self, operations: int) -> None:
        spend(operations * self._price)

    def example(self, function: Bit) -> list[int]:
        state = function.bit_length() - 1
        return [place for place in range(len(self.variables)) if state >> place & 1]


@cache
def _table_variables(count: int) -> tuple[int, ...]:
    size = 1 << count
    runs = [1 << place for place in range(count)]
    return tuple(int(("1" * run + "0" * run) * (size // run // 2), 2) for run in runs)


def nodes_for(count: int) -> int:
    """Room for an adder on this many variables. With more, a faulty leaf takes longer to fail."""
    if count > _MOST_VARIABLES:
        raise Unproved(_TOO_LARGE)
    return max(_FEWEST_NODES, 1 << (count * _NODES_PER_VARIABLE).bit_length())


class Diagrams:
    """Binary decision diagrams, with variable 0 on top. One store serves many leaves."""

    def __init__(self, capacity: int) -> None:
        from oxidd.bcdd import BCDDManager

        os.environ.setdefault("OXIDD_STACK_SIZE", str(1 << 24))  # its idle worker would reserve 1 GiB
        # With a cache smaller than the diagrams, one operation can take exponential time.
        self._manager, self.capacity = BCDDManager(capacity, capacity, 1), capacity
        self.zero, self.one = self._manager.false(), self._manager.true()
        self.variables: Sequence[Bit] = []
        self._paid_nodes, self._deadline = 0, 0.0

    @contextmanager
    def over(self, count: int) -> Iterator[Functions]:
        from oxidd.util import DDMemoryError

        manager = self._manager
        if manager.approx_num_inner_nodes() > self.capacity // 4:
            manager.gc()
        if (lacking := count - len(self.variables)) > 0:
            self.variables = [*self.variables, *map(manager.var, manager.add_vars(lacking))]
        self._paid_nodes, self._deadline = (
            manager.approx_num_inner_nodes(),
            time.thread_time() + _SPARE_SECONDS,
        )
        try:
            yield self
        except DDMemoryError:
            raise Unproved(_TOO_LARGE) from None

    def pay(self, operations: int) -> None:
        nodes = self._manager.approx_num_inner_nodes()
        self._deadline += _SECONDS_PER_OPERATION * operations
        # Nearer its capacity, OxiDD collects garbage at a time of its own.
        if not self._paid_nodes <= nodes <= self.capacity * 7 // 8 or time.thread_time() > self._deadline:
            raise Unproved(_TOO_LARGE)
        spend(operations + nodes - self._paid_nodes)
        self._paid_nodes = nodes

    def example(self, function: Bit) -> list[int]:
        return [variable for variable, value in enumerate(function.pick_cube()) if value]
