"""Reads a file into a program, or streams its instructions."""

import gc
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from qasmgen.errors import InputError
from qasmgen.files.reading import STANDARD_INPUT, read_pieces, source_name
from qasmgen.header import Header
from qasmgen.limits import MAX_NESTING
from qasmgen.progress import report_progress
from qasmgen.reader.bounds import TOO_DEEP
from qasmgen.reader.builder import Sink
from qasmgen.reader.gates import placed
from qasmgen.reader.headers import program_header
from qasmgen.reader.modifiers import each_once
from qasmgen.reader.program import Instruction, Program
from qasmgen.reader.source import Source, in_pieces
from qasmgen.reader.statements import StatementReader

_FRAMES_PER_LEVEL = 30  # of the reference parser, for each level of nesting


@dataclass(frozen=True)
class Text:
    """A file's text, which can be gone through once."""

    name: str  # for messages
    opening: str  # enough to tell its format
    rest: Iterable[str]
    size: int  # roughly, in characters; 0 if unknown
    path: Path | None = None  # its includes are found from here

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> "Text":
        """The path `-` is standard input."""
        pieces = read_pieces(path)
        opening = next(pieces, "")
        if path == STANDARD_INPUT:
            return cls(source_name(path), opening, pieces, 0)
        return cls(source_name(path), opening, pieces, os.path.getsize(path), Path(path))

    @classmethod
    def from_string(cls, text: str, name: str, path: Path | None = None) -> "Text":
        pieces = in_pieces(text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))
        return cls(name, next(pieces, ""), pieces, len(text), path)

    def whole(self) -> str:
        return "".join(self.pieces())

    def pieces(self) -> Iterator[str]:
        done = 0
        for piece in chain([self.opening], self.rest):
            if self.size:
                report_progress("Reading", done, self.size)
            done += len(piece)
            yield piece


def read_program(path: str | os.PathLike[str]) -> Program:
    """The path `-` is standard input."""
    return program_of(Text.from_file(path))


def parse_program(text: str, source: str, path: Path | None = None) -> Program:
    """`source` names the text in messages. Only with its `path` can it include files."""
    return program_of(Text.from_string(text, source, path))


def program_of(text: Text) -> Program:
    """Raises InputError for anything malformed or unsupported."""
    reader, header = _read(text, None)
    builder = reader.builder
    quantum, instructions = _physical_first(builder.quantum, builder.instructions)
    scratch = frozenset(builder.scratch)
    return Program(
        text.name, quantum, builder.classical, instructions, header, reader.outline, reader.length, scratch
    )


def stream_instructions(text: Text, sink: Sink) -> None:
    _read(text, sink)


def _read(text: Text, sink: Sink | None) -> tuple[StatementReader, Header | None]:
    source = Source(text.pieces(), text.name)
    reader = StatementReader(source, text.path, sink)
    try:
        with _room_to_nest(), rare_collection():
            reader.read()
    except InputError as error:
        raise InputError(reader.builder.place.message(error)) from None
    except RecursionError:
        raise InputError(reader.builder.place.message(TOO_DEEP)) from None
    finally:
        report_progress("Reading", 1, 1)
    header = program_header(source, reader.builder) or reader.gate_header
    if not reader.builder.quantum:
        raise InputError(f"{text.name} declares no qubits. Check that it is an OpenQASM file.")
    return reader, header


def _physical_first(
    quantum: dict[str, range], instructions: list[Instruction]
) -> tuple[dict[str, range], list[Instruction]]:
    """Physical qubits are declared as they are met, but belong in the order of their numbers."""
    order = sorted(quantum, key=lambda name: (0, int(name[1:])) if name.startswith("$") else (1, 0))
    if order == list(quantum):
        return quantum, instructions
    numbers = {old: new for new, old in enumerate(chain.from_iterable(map(quantum.__getitem__, order)))}
    ordered = {name: range(numbers[quantum[name][0]], numbers[quantum[name][-1]] + 1) for name in order}
    return ordered, each_once(instructions, lambda instruction: placed(instruction, numbers))


@contextmanager
def _room_to_nest() -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _FRAMES_PER_LEVEL * MAX_NESTING))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


@contextmanager
def rare_collection() -> Iterator[None]:
    """The collector would search millions of instructions, again and again, for cycles they lack.

    The young objects still need it: the reference parser leaves cycles behind.
    """
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 1 << 30)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
