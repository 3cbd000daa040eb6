"""Text from a file or standard input, in whichever encoding it was saved."""

import codecs
import os
import sys
from contextlib import suppress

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


def source_name(path: str | os.PathLike[str]) -> str:
    """What messages call a file."""
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


def read_text(path: str | os.PathLike[str], most_megabytes: int | None = None) -> str:
    """The file's text, with LF line endings. The path `-` is standard input."""
    too_many = -1 if most_megabytes is None else (most_megabytes << 20) + 1
    try:
        if path == STANDARD_INPUT:
            data = sys.stdin.buffer.read(too_many)
        else:
            with open(path, "rb") as file:
                data = file.read(too_many)
    except (OSError, ValueError) as error:  # ValueError: no file can have such a name
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"Cannot read {quoted(path, 200)}: {reason}. Check the path.") from None
    if len(data) == too_many:
        raise InputError(
            f"{quoted(path, 200)} is over {most_megabytes} MB, which is the limit. Use a smaller file."
        )
    if data.startswith(_WORKBOOK_MARKS):
        raise InputError(f"{quoted(path, 200)} is a workbook or an archive. Save it as CSV or plain text.")
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{quoted(path, 200)} is not plain text. Save it as UTF-8 text.")
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # Windows' copy command ends a file with Ctrl-Z
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data[:2]:  # UTF-16 with no mark, opening with a Latin character
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return data.decode()
    except UnicodeDecodeError:
        mostly = data.decode(errors="replace")
    strays = mostly.count("\ufffd")
    accents = len(mostly) - len(mostly.encode("ascii", errors="ignore")) - strays
    return mostly if accents > strays else _decode_legacy(data.removeprefix(codecs.BOM_UTF8))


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
