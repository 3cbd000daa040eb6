"""The work wires that a construction may take."""

from collections.abc import Iterator
from contextlib import contextmanager

from qasmgen.circuit.words import Wires


class Workspace:
    def __init__(self, free: int) -> None:
        self._first = self._free = self._end = free

    @property
    def taken(self) -> Wires:
        return tuple(range(self._first, self._end))

    @contextmanager
    def lend(self, size: int) -> Iterator[Wires]:
        """Wires that are 0. The gates made meanwhile must leave them so."""
        first = self._free
        yield self.keep(size)
        self._free = first

    def keep(self, size: int) -> Wires:
        """Wires that are 0, and stay taken until the enclosing loan ends."""
        self._free += size
        self._end = max(self._end, self._free)
        return tuple(range(self._free - size, self._free))
