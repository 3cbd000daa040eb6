"""Tables that may be too large for memory: made afresh on each pass, or kept in a temporary file."""

import marshal
import weakref
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import IO, Generic, Protocol, TypeVar

from qasmgen.arithmetic.expansion import Bits

Key = TypeVar("Key")
_ReadKey = TypeVar("_ReadKey", covariant=True)

BATCH = 100_000  # entries that may be in memory at once, for each table
_KEPT_IN_MEMORY = 100_000  # entries, for all tables together


class Table(Protocol[_ReadKey]):
    """Keys, each with an integer, which can be read any number of times. A dict is one."""

    def items(self) -> Iterable[tuple[_ReadKey, int]]: ...


class Lazy(Generic[Key]):
    def __init__(self, make: Callable[[], Iterable[tuple[Key, int]]]) -> None:
        self._make = make

    def items(self) -> Iterable[tuple[Key, int]]:
        return self._make()


def held(table: Table[Key]) -> Table[Key]:
    """The table as a dict if it is small, and otherwise as it is."""
    if isinstance(table, dict):
        return table
    start = dict(islice(table.items(), BATCH + 1))
    return start if len(start) <= BATCH else table


def batches(table: Table[Key]) -> Iterator[dict[Key, int]]:
    entries = iter(table.items())
    while batch := dict(islice(entries, BATCH)):
        yield batch


class Store:
    """Keeps a circuit's terms from its planning to its writing: the first in memory, the rest on disk."""

    def __init__(self) -> None:
        self._room = _KEPT_IN_MEMORY

    def keep(self, table: Table[Bits]) -> Table[Bits]:
        return self.deal(((0, bits, number) for bits, number in table.items()), 1)[0]

    def deal(self, entries: Iterable[tuple[int, Bits, int]], count: int) -> list[Table[Bits]]:
        """Sorts entries into `count` tables. Each entry starts with the index of its table."""
        tables: list[dict[Bits, int]] = [{} for _ in range(count)]
        extents: list[list[tuple[int, int]]] = [[] for _ in range(count)]
        size = 0
        for size, (index, bits, number) in enumerate(entries, 1):
            tables[index][bits] = number
            if size % _KEPT_IN_MEMORY == 0:
                self._write(tables, extents)
        if size < self._room:
            self._room -= size
            return list(tables)
        self._write(tables, extents)
        return [Lazy(partial(self._read, each)) for each in extents]

    @cached_property
    def _file(self) -> IO[bytes]:
        from tempfile import TemporaryFile  # slow to import

        file = TemporaryFile()  # noqa: SIM115 (it lasts as long as the store)
        weakref.finalize(self, file.close)
        return file

    def _write(self, tables: list[dict[Bits, int]], extents: list[list[tuple[int, int]]]) -> None:
        for table, places in zip(tables, extents, strict=True):
            if table:
                places.append((self._file.seek(0, 2), self._file.write(marshal.dumps(table))))
                table.clear()

    def _read(self, extents: list[tuple[int, int]]) -> Iterator[tuple[Bits, int]]:
        for start, size in extents:
            self._file.seek(start)
            yield from marshal.loads(self._file.read(size)).items()
