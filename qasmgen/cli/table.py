"""Figures as a table for people, or as CSV for a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence

_RUNS_AS_FORMULA = re.compile(r"[\t\r\n]|\s*[-=+@]")


def figures_text(figures: Sequence[tuple[str, int | str]]) -> str:
    """One labelled figure on each line."""
    rows = [(label, f"{value:,}" if isinstance(value, int) else value) for label, value in figures]
    label_width, value_width = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join(f"{label:<{label_width}}  {value:>{value_width}}" for label, value in rows)


def csv_text(rows: Sequence[Mapping[str, object]]) -> str:
    """A heading of the first row's keys, and the rows, with no final line break."""
    return "\n".join([_csv_line(rows[0]), *(_csv_line(row.values()) for row in rows)])


def _csv_line(cells: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(map(_inert, cells))  # with its own line ending, it quotes both CR and LF
    return line.getvalue().removesuffix("\r\n")


def _inert(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _RUNS_AS_FORMULA.match(cell) else cell
