"""Picks the qasmgen header that describes a file, and holds it against what the file declares."""

from collections.abc import Iterator
from contextlib import suppress

from qasmgen.errors import InputError, quoted
from qasmgen.header import Header
from qasmgen.reader.builder import Builder
from qasmgen.reader.source import Source


def gate_header(source: Source, gate: str) -> Header | None:
    """The file's first header, if it is that of this gate alone."""
    with suppress(InputError):  # a damaged one is reported with its line, at the end
        if source.headers and (header := Header.from_json(source.headers[0][1])).request.get("gate") == gate:
            return header
    return None


def program_header(source: Source, builder: Builder) -> Header | None:
    """The headers of pasted gates do not describe the program."""
    found = None
    for line, text in source.headers:
        try:
            if (header := Header.from_json(text)).request.get("gate"):
                continue
            if found:
                raise InputError(
                    "this is a second qasmgen header. Delete those that do not describe the file."
                )
            found = header
            if problem := next(_mismatches(header, builder), None):
                raise InputError(mismatch(problem))
        except InputError as error:
            raise InputError(f"{source.window.name}, line {line}: {error}") from None
    return found


def mismatch(problem: str) -> str:
    return (
        f"the qasmgen header does not match the file: {problem}. "
        "Generate the file again, or delete that comment."
    )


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
