"""Text from a file or standard input, in whichever encoding it was saved."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import BinaryIO

from qasmgen.errors import InputError, quoted

STANDARD_INPUT = "-"

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # xlsx and ods; xls
_PIECE_BYTES = 1 << 18


def source_name(path: str | os.PathLike[str]) -> str:
    """What messages call a file."""
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


def read_text(path: str | os.PathLike[str], most_megabytes: int | None = None) -> str:
    """The file's text, with LF line endings. The path `-` is standard input."""
    too_many = -1 if most_megabytes is None else (most_megabytes << 20) + 1
    with _opened(path) as file:
        data = file.read(too_many)
    if len(data) == too_many:
        raise InputError(
            f"{quoted(path, 200)} is over {most_megabytes} MB, which is the limit. Use a smaller file."
        )
    return "".join(_decoded(iter([data]), path))


def read_pieces(path: str | os.PathLike[str]) -> Iterator[str]:
    """The same text a piece at a time, for files of any size. The first piece decides the encoding."""
    with _opened(path) as file:
        yield from _decoded(iter(lambda: file.read(_PIECE_BYTES), b""), path)


@contextmanager
def _opened(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    try:
        with nullcontext(sys.stdin.buffer) if path == STANDARD_INPUT else open(path, "rb") as file:
            yield file
    except InputError:
        raise
    except (OSError, ValueError) as error:  # ValueError: no file can have such a name
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"Cannot read {quoted(path, 200)}: {reason}. Check the path.") from None


def _decoded(pieces: Iterator[bytes], path: str | os.PathLike[str]) -> Iterator[str]:
    data = next(pieces, b"")
    if data.startswith(_WORKBOOK_MARKS):
        raise InputError(f"{quoted(path, 200)} is a workbook or an archive. Save it as CSV or plain text.")
    decoder = codecs.getincrementaldecoder(encoding := _encoding(data))(
        "replace" if encoding in ("utf-8", "cp1252") else "strict"
    )
    data, held, is_first = data.removeprefix(codecs.BOM_UTF8), "", True
    while data:
        following = next(pieces, b"")
        try:
            text = held + decoder.decode(data, final=not following)
        except UnicodeDecodeError:
            text = "\0"
        if "\0" in text:
            raise InputError(f"{quoted(path, 200)} is not plain text. Save it as UTF-8 text.")
        if is_first:
            text = text.lstrip("\ufeff")
        # A line ending may straddle two pieces, and Windows' copy command ends a file with Ctrl-Z.
        whole = text[:-2] + text[-2:].rstrip("\r") if following else text.removesuffix("\x1a")
        data, held, is_first = following, text[len(whole) :], False
        yield whole.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:  # UTF-16 with no mark, opening with a Latin character
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data, final=len(data) != _PIECE_BYTES)
    except UnicodeDecodeError:
        mostly = data.decode(errors="replace")
        strays = mostly.count("\ufffd")
        accents = len(mostly) - len(mostly.encode("ascii", errors="ignore")) - strays
        return "utf-8" if accents > strays else "cp1252"
    return "utf-8"


def _decode_legacy(data: bytes) -> str:
    return data.decode("cp1252", errors="replace")


def as_misread(text: str) -> set[str]:
    """What `read_text` makes of this text when it was saved in another Windows code page."""
    pages = (*range(1250, 1259), 437, 850, 866, 874, 932, 936, 949, 950)
    spellings = set()
    for page in pages:
        with suppress(UnicodeEncodeError):
            spellings.add(_decode_legacy(text.encode(f"cp{page}")))
    return spellings
