"""Goes through a file: each statement by the fast path if it can, and by the reference parser if not."""

import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from qasmgen.errors import InputError, quoted
from qasmgen.files.reading import read_pieces
from qasmgen.header import Header
from qasmgen.reader.bounds import STATEMENT_WORK
from qasmgen.reader.builder import Builder, Sink
from qasmgen.reader.flat import NAME, FlatReader
from qasmgen.reader.gates import Definition
from qasmgen.reader.headers import gate_header, mismatch
from qasmgen.reader.includes import LIBRARIES, VERSION_2_LIBRARIES, Includes
from qasmgen.reader.source import Place, Source, Stretch

if TYPE_CHECKING:
    from qasmgen.reader.interpreter import Interpreter

_VERSION = re.compile(r"\s*OPENQASM\b\s*([^;\s]*)\s*(;?)")
_INCLUDE = re.compile(r"""include\s*(["'])([^"'\n]*)\1\s*;""")
_NAMES = rf"{NAME}(?:\s*,\s*{NAME})*+(?:\s*,)?"
_SIGNATURE = re.compile(
    rf"\s*(?:gate|opaque)\s+({NAME})\b\s*+(?:\(\s*({_NAMES})?\s*\))?\s*({_NAMES})\s*[{{;]"
)
_KEYWORD = re.compile(r"\s*(gate|opaque|#?pragma|OPENQASM)\b")
_PHYSICAL_QUBIT = re.compile(r"\$[0-9]{1,9}\b")

# Lines to remember. Where instructions are kept anyway, a line's text adds little.
_MOST_REMEMBERED, _MOST_WHILE_STREAMING = 1 << 21, 1 << 16


class StatementReader:
    def __init__(self, source: Source, path: Path | None, sink: Sink | None) -> None:
        self.builder = Builder(_version(source.window.text), Place(source.window, 0), sink)
        self.outline: list[tuple[int, str]] = []
        self.gate_header: Header | None = None  # while the file is one generated gate and nothing else
        self.length = 0  # in characters, with each included file once
        self._lengths: dict[Path | None, int] = {}
        self._main, self._includes = source, Includes(path)
        self._is_streaming = sink is not None
        self._is_first = True
        self._flat = FlatReader(self.builder, lambda text: self._interpreter.parse_arguments(text))

    @cached_property
    def _interpreter(self) -> "Interpreter":
        from qasmgen.reader.interpreter import Interpreter  # slow to import, and flat files need none

        return Interpreter(self.builder)

    def read(self) -> None:
        self._read_file(self._main, None)
        self.builder.pass_on(at_end=True)

    def _read_file(self, source: Source, path: Path | None) -> None:
        stretches = self._stretches(source, path)
        for stretch in stretches:
            if self.gate_header:
                self._keep_gate_for_later()
            if stretch.text.endswith("{") and (word := _KEYWORD.match(stretch.text)) and word[1] == "gate":
                self._define_gate(source, stretch.text, stretches)
            else:
                self._read_stretch(source, stretch)
            self._is_first = False

    def _stretches(self, source: Source, path: Path | None) -> Iterator[Stretch]:
        """Keeps the books on the way: the outline, the place, the budget and the physical qubits."""
        builder = self.builder
        for stretch in source.stretches():
            if isinstance(stretch, str):
                if source is self._main and not builder.collecting and not self._is_streaming:
                    self.outline.append((len(builder.instructions), stretch))
                continue
            builder.place = Place(source.window, stretch.offset)
            if (more := source.length - self._lengths.get(path, 0)) > 0:
                self._lengths[path] = source.length
                self.length += more
                builder.budget.earn(more)
            if "$" in stretch.text and builder.at_top_level:
                for name in dict.fromkeys(_PHYSICAL_QUBIT.findall(stretch.text)):
                    if name not in builder.scope:
                        builder.declare_register(name, None, quantum=True)
            yield stretch

    def _read_stretch(self, source: Source, stretch: Stretch) -> None:
        builder, flat = self.builder, self._flat
        if len(flat.known) > (_MOST_WHILE_STREAMING if self._is_streaming else _MOST_REMEMBERED):
            flat.forget()
        recall, plain_gate = flat.known.get, flat.plain_gate
        append = (builder.collecting.body if builder.collecting else builder.instructions).append
        if stretch.is_simple:
            statements, end = stretch.text[:-1].split(";"), ";"
        elif stretch.text.endswith("}"):
            statements, end = [stretch.text], ""
        else:
            self._read_other(stretch.text)
            return
        offset, counted = stretch.offset, 0
        for index, statement in enumerate(statements):
            if instruction := recall(statement) or plain_gate(statement):
                append(instruction)
                continue
            offset += sum(map(len, statements[counted:index])) + index - counted
            builder.place, counted = Place(source.window, offset), index
            if instruction := flat.plain_other(statement):
                append(instruction)
            elif not flat.read(statement):
                self._read_other(statement + end)
        builder.pass_on()

    def _read_other(self, statement: str) -> None:
        builder, keyword = self.builder, _KEYWORD.match(statement)
        if statement.endswith("/*"):
            builder.place = builder.place._replace(offset=builder.place.offset + len(statement) - 2)
            raise InputError("this comment never ends. Close it with */")
        if (include := _INCLUDE.fullmatch(statement.lstrip())) and builder.at_top_level:
            self._include(include[2])
        elif not keyword:
            stores = builder.stores
            self._interpreter.read(statement)
            if builder.stores != stores:  # a remembered measurement would not mark its bit as unknown again
                self._flat.known.clear()
        elif keyword[1] == "OPENQASM":
            if builder.place.window.text[: builder.place.offset].strip() or not self._is_first:
                raise InputError("the version line must come first, and only once. Remove this one")
            _check_version(statement)
        elif keyword[1] == "opaque":
            if not (signature := _SIGNATURE.fullmatch(statement)) or signature[1] not in builder.gates:
                raise InputError("an opaque gate has no meaning to work from. Define it with `gate`")
        elif keyword[1] == "gate":
            problem = "must open like `gate name(theta) a, b {`"
            raise InputError(
                f"a gate {'cannot be defined inside a block' if builder.definition else problem}"
            )
        else:
            raise InputError(
                "this pragma is not supported, as it may change the circuit's meaning. Remove it"
            )

    def _include(self, name: str) -> None:
        if name in LIBRARIES:
            return
        with self._includes.entering(name) as path:
            source, identity = Source(read_pieces(path), str(path)), path.resolve()
            if identity in self._lengths:  # files that each include the next twice would take for ever
                self.builder.budget.spend(STATEMENT_WORK * (1000 + self._lengths[identity]))
            self._is_first = False
            self._read_file(source, identity)

    def _define_gate(self, source: Source, opening: str, stretches: Iterator[Stretch]) -> None:
        builder, signature = self.builder, _SIGNATURE.fullmatch(opening)
        if not signature:
            raise InputError("a gate definition must open like `gate name(theta) a, b {`")
        parameters, qubits = (re.findall(NAME, names or "") for names in signature.groups()[1:])
        header = gate_header(source, signature[1]) if self._is_first and not parameters else None
        self._flat.forget()
        with builder.defining(signature[1], parameters, qubits):
            if header:
                self._apply_as_read(header, len(qubits))
            self._read_body(source, stretches)
        self._flat.forget()

    def _read_body(self, source: Source, stretches: Iterator[Stretch]) -> None:
        opening = self.builder.place
        for stretch in stretches:
            if stretch.text.endswith("}") and "{" not in stretch.text:
                if stretch.text[:-1].strip():
                    self._read_other(stretch.text[:-1])
                return
            self._read_stretch(source, stretch)
        self.builder.place = opening
        raise InputError("this gate definition never ends. Close it with }")

    def _apply_as_read(self, header: Header, width: int) -> None:
        """A file of one generated gate is the program that applies it to the header's registers."""
        if (listed := sum(register.size for register in header.registers)) != width:
            raise InputError(mismatch(f"it lists {listed} qubits, and the gate takes {width}"))
        for register in header.registers:
            self.builder.allocate(register.name, register.size, quantum=True)
        self.gate_header, self.builder.collecting = header, None

    def _keep_gate_for_later(self) -> None:
        """More follows the gate, so it was only pasted at the top of a program."""
        builder = self.builder
        if builder.passed_on:
            raise InputError("a program must not open with a long pasted gate. Put a version line first")
        for gate in builder.gates.values():
            if isinstance(gate, Definition):
                gate.body += builder.instructions
        builder.instructions.clear()
        builder.quantum.clear()
        self.outline.clear()
        self.gate_header = None


def _version(opening: str) -> int:
    """The major version. Without a version line, the library that is included decides."""
    if line := _VERSION.match(opening):
        return 2 if line[1].startswith("2") else 3
    return 2 if any(match[2] in VERSION_2_LIBRARIES for match in _INCLUDE.finditer(opening)) else 3


def _check_version(statement: str) -> None:
    line = _VERSION.match(statement)
    number = line[1] if line else ""
    if not re.fullmatch(r"[23](\.[0-9]+)?", number):
        raise InputError(f"version {quoted(number)} is not supported. Use OpenQASM 2 or 3")
    if not line or not line[2]:
        raise InputError(f"the version line lacks its semicolon. Write `OPENQASM {number};`")
