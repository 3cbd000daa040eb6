"""Matches the headings of a table, whatever their letter case, spacing or code page."""

import re
import unicodedata
from contextlib import suppress

from qasmgen.errors import InputError, quoted
from qasmgen.files.cells import is_label
from qasmgen.files.reading import as_misread
from qasmgen.files.table import Row


def is_weight_heading(cell: str) -> bool:
    return _folded(cell) in ("weight", "weights")


def is_index_heading(cell: str) -> bool:
    """Whether it heads a column that names or counts the rows."""
    return cell == "#" or bool(re.fullmatch(r"id|idx|index|item|name|label|row|n[or]\.?", _folded(cell)))


def columns_named(name: str, row: Row) -> list[int]:
    return _matching(name, _spellings(name), row)


def find_heading(name: str, rows: list[Row]) -> tuple[Row, int] | None:
    """The row and column of the heading. The last one above the numbers wins, as a title may repeat it."""
    spellings, found = _spellings(name), None
    for row in rows:
        if found and row.has_number:
            break
        if columns := _matching(name, spellings, row):
            if len(columns) > 1:
                raise InputError(
                    f"{len(columns)} columns are headed {quoted(name)}. "
                    f"Choose by position, as in --column {columns[0] + 1}."
                )
            if (
                columns[0] == 0
                and is_label(name)
                and row.has_number
                and not any(map(is_label, row.cells[1:]))
            ):
                break  # the label of a row
            found = row, columns[0]
    return found


def _matching(name: str, spellings: set[str], row: Row) -> list[int]:
    """An exact match comes before one in another letter case."""
    columns = [column for column, cell in enumerate(row.cells) if _folded(cell) in spellings]
    return [column for column in columns if row.cells[column] == name] or columns


def _spellings(name: str) -> set[str]:
    with suppress(UnicodeError):  # in an ASCII locale, a shell's UTF-8 arrives undecoded
        name = name.encode(errors="surrogateescape").decode()
    cases = {name, name.lower(), name.upper(), name.capitalize(), name.title()}
    return {_folded(spelling) for case in cases for spelling in {case} | as_misread(case)}


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().lstrip("#").split())
