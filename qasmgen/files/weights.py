"""Reads the weights in a file. Where it has to guess, it warns."""

import warnings
from fractions import Fraction

from qasmgen.errors import InputError, QasmgenWarning, quoted
from qasmgen.files.cells import COMMA, POINT, spellings, value_of, why_no_number
from qasmgen.files.layout import Cell, Layout
from qasmgen.files.reading import read_text
from qasmgen.files.table import SAMPLE_ROWS, SEMICOLON, Table, split_table
from qasmgen.files.totals import without_total
from qasmgen.limits import MAX_OPERANDS

_MOST_MEGABYTES = 16


def read_weights_file(path: str, column: str | None) -> list[Fraction]:
    """`column` is a heading, in any letter case, or a position counted from 1."""
    text = read_text(path, _MOST_MEGABYTES)
    source = f"Weights file {quoted(path, 200)}"
    try:
        table = split_table(text, column is not None)
        layout = Layout(table)
        cells = layout.cells(column)
        if len(cells) > MAX_OPERANDS:
            raise InputError(f"it has {len(cells):,} weights. The limit is {MAX_OPERANDS:,}.")
        mark = _decimal_mark(table, cells)
        weights, doubts = without_total(cells, [_weight(cell, mark) for cell in cells])
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    for doubt in layout.doubts + doubts:
        warnings.warn(f"{source}: {doubt}", QasmgenWarning, 1)
    return weights


def _decimal_mark(table: Table, cells: list[Cell]) -> str | None:
    """The mark that settles numbers such as 1,250, if the weights or their table show it."""
    neighbours = (text for row in table.rows[:SAMPLE_ROWS] for text in row.cells)
    for texts in ((cell.text for cell in cells), neighbours):
        if shown := {next(iter(forms)) for forms in map(spellings, texts) if len(forms) == 1}:
            return shown.pop() if len(shown) == 1 else None
    # Semicolons are the habit of lands with decimal commas, where 1.250 may be a whole number.
    has_point = any(POINT in cell.text for cell in cells)
    if table.delimiter == SEMICOLON:
        return None if has_point else COMMA
    return POINT if has_point and not any(COMMA in cell.text for cell in cells) else None


def _weight(cell: Cell, mark: str | None) -> Fraction:
    forms = spellings(cell.text)
    if not cell.text:
        raise InputError(f"{cell.place} is an empty cell. Write 0 for a weight of zero, or delete it.")
    if not forms:
        raise InputError(f"{cell.place}: {why_no_number(cell.text)}")
    if mark is None and len(set(forms.values())) > 1:
        whole, decimal = sorted(forms.values(), key=len)
        raise InputError(
            f"{cell.place}: {quoted(cell.text)} could be {whole} or the decimal {decimal}. Write it without "
            "a thousands separator, or with a fourth decimal place."
        )
    try:
        return value_of(forms.get(mark or POINT) or next(iter(forms.values())))
    except InputError as error:
        raise InputError(f"{cell.place}: {str(error).rstrip('.')}.") from None
