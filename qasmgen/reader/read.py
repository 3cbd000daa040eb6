"""Reads a file: each statement by the fast path if it can, and by the reference parser if not."""

import gc
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from qasmgen.errors import InputError, quoted
from qasmgen.files.reading import read_text, source_name
from qasmgen.header import Header
from qasmgen.limits import MAX_NESTING
from qasmgen.progress import report_progress
from qasmgen.reader.bounds import TOO_DEEP
from qasmgen.reader.builder import Builder
from qasmgen.reader.flat import NAME, FlatReader
from qasmgen.reader.program import Program
from qasmgen.reader.source import Source

if TYPE_CHECKING:
    from qasmgen.reader.interpreter import Interpreter

_VERSION = re.compile(r"\s*OPENQASM\b\s*([^;\s]*)\s*(;?)")
_OLD_INCLUDE = re.compile(r'include\s*"qelib1\.inc"')
_NAMES = rf"{NAME}(?:\s*,\s*{NAME})*+(?:\s*,)?"
_SIGNATURE = re.compile(rf"\s*gate\s+({NAME})\b\s*+(?:\(\s*({_NAMES})?\s*\))?\s*({_NAMES})\s*\{{")
_KEYWORD = re.compile(r"\s*(gate|opaque|#?pragma)\b")
_PHYSICAL_QUBIT = re.compile(r"\$[0-9]{1,9}\b")

_FRAMES_PER_LEVEL = 30  # of the reference parser, for each level of nesting


def read_program(path: str | os.PathLike[str]) -> Program:
    """The path `-` is standard input."""
    return parse_program(read_text(path), source_name(path))


def parse_program(text: str, source: str) -> Program:
    """`source` names the text in messages. Raises InputError for anything malformed or unsupported."""
    file = Source(text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), source)
    try:
        with _room_to_nest(), _no_collection():
            builder = _Reader(file).read()
    except InputError as error:
        raise file.error(error) from None
    except RecursionError:
        raise file.error(TOO_DEEP) from None
    finally:
        report_progress("Reading", 1, 1)
    if not builder.quantum:
        raise InputError(f"{source} declares no qubits. Check that it is an OpenQASM file.")
    header = _header(file, builder)
    return Program(source, builder.quantum, builder.classical, builder.instructions, header, builder.outline)


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        version, self._start = _version(source.text)
        self._builder = Builder(version)
        self._steps = source.steps[::-1]
        self._flat = FlatReader(self._builder, lambda text: self._interpreter.parse_arguments(text))

    @cached_property
    def _interpreter(self) -> "Interpreter":
        from qasmgen.reader.interpreter import Interpreter  # slow to import, and flat files need none

        return Interpreter(self._builder, self._source)

    def read(self) -> Builder:
        text = self._source.text
        for name in sorted(set(_PHYSICAL_QUBIT.findall(text)), key=lambda name: (int(name[1:]), name)):
            self._builder.declare_register(name, 1, quantum=True)
        self._read_between(self._start, len(text))
        self._pass_steps(len(text))
        return self._builder

    def _read_between(self, start: int, end: int) -> None:
        source, flat = self._source, self._flat
        recall, append = flat.known.get, self._builder.instructions.append
        steps = self._steps
        for count, statement in enumerate(source.statements(start, end)):
            if steps and steps[-1][0] < source.offset + len(statement):
                self._pass_steps(source.offset + len(statement))
            if instruction := recall(statement):
                append(instruction)
            elif not flat.read(statement):
                self._read_other(statement)
                report_progress("Reading", source.offset, len(source.text))
            if not count & 0xFFF:
                report_progress("Reading", source.offset, len(source.text))

    def _pass_steps(self, offset: int) -> None:
        while self._steps and self._steps[-1][0] < offset:
            self._builder.outline.append((len(self._builder.instructions), self._steps.pop()[1]))

    def _read_other(self, statement: str) -> None:
        keyword = _KEYWORD.match(statement)
        if not keyword:
            self._interpreter.read(statement)
            if self._builder.bit_values:  # a remembered measurement would not mark its bit again
                self._flat.forget()
        elif keyword[1] == "gate":
            self._define_gate(statement)
        elif keyword[1] == "opaque":
            raise InputError("an opaque gate has no meaning to work from. Define it with `gate`")
        else:
            raise InputError("a pragma is not supported, as it may change the circuit's meaning. Remove it")

    def _define_gate(self, statement: str) -> None:
        """Exported bodies can be as long as any file, so they take the fast path too."""
        signature = _SIGNATURE.match(statement)
        if not signature:
            raise InputError("a gate definition must open like `gate name(theta) a, b {`")
        if statement.count("{") != statement.count("}") or not statement.endswith("}"):
            raise InputError("this gate definition never ends. Close it with }")
        parameters, qubits = (re.findall(NAME, names or "") for names in signature.groups()[1:])
        start = self._source.offset
        self._flat.forget()
        with self._builder.defining(signature[1], parameters, qubits):
            self._read_between(start + signature.end(), start + len(statement) - 1)
        self._flat.forget()


def _version(text: str) -> tuple[int, int]:
    """The major version, and where the statements after its line begin."""
    line = _VERSION.match(text)
    if not line:
        return (2 if _OLD_INCLUDE.search(text) else 3), 0
    number = line[1]
    if not line[2]:
        raise InputError("the version line is unfinished. Write it as `OPENQASM 3.0;`")
    if not re.fullmatch(r"[23](\.[0-9]+)?", number):
        raise InputError(f"version {quoted(number)} is not supported. Use OpenQASM 2 or 3")
    return int(number[0]), line.end()


@contextmanager
def _room_to_nest() -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _FRAMES_PER_LEVEL * MAX_NESTING))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


@contextmanager
def _no_collection() -> Iterator[None]:
    """The collector would search millions of new instructions, again and again, for cycles they lack."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _header(source: Source, builder: Builder) -> Header | None:
    if not source.headers:
        return None
    line, text = source.headers[-1]
    try:
        if len(source.headers) > 1:
            raise InputError("this is a second qasmgen header. Delete those that do not describe the file.")
        header = Header.from_json(text)
        if problem := next(_mismatches(header, builder), None):
            raise InputError(
                f"the qasmgen header does not match the file: {problem}. "
                "Generate the file again, or delete that comment."
            )
    except InputError as error:
        raise InputError(f"{source.at_line(line)}: {error}") from None
    return header


def _mismatches(header: Header, builder: Builder) -> Iterator[str]:
    unlisted = dict(builder.quantum)
    for register in header.registers:
        name, qubits = quoted(register.name), unlisted.pop(register.name, None)
        if qubits is None:
            yield f"it lists a register {name} that the file does not declare"
        elif len(qubits) != register.size:
            yield f"it gives {name} the size {register.size}, and the file declares {len(qubits)}"
        bits = builder.classical.get(header.measured.get(register.name, ""))
        if bits and len(bits) != register.size:
            yield f"it measures {name}, of size {register.size}, into a register of size {len(bits)}"
    for name in unlisted:
        yield f"it does not list the register {quoted(name)}"
