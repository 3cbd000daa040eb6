"""Finds the weights in a file: one row, one column, or a column of a table. It never guesses."""

import re
import unicodedata
import warnings
from fractions import Fraction
from typing import NamedTuple

from qasmgen.arithmetic.numbers import common_denominator
from qasmgen.errors import InputError, QasmgenWarning, quoted
from qasmgen.files.cells import COMMA, POINT, is_amount, is_label, is_number, spellings, value_of
from qasmgen.files.reading import as_misread, read_text
from qasmgen.files.table import SAMPLE_ROWS, SEMICOLON, SPACE, Row, Table, split_table
from qasmgen.limits import MAX_OPERANDS

_MOST_MEGABYTES = 16
_WEIGHT_HEADINGS = ("weight", "weights")
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|summe|gesamt|somme)\W*", re.IGNORECASE)


class _Cell(NamedTuple):
    row: Row
    column: int

    @property
    def text(self) -> str:
        return self.row.cell(self.column)

    @property
    def place(self) -> str:
        return f"line {self.row.line}" + (f", column {self.column + 1}" if len(self.row.cells) > 1 else "")


def read_weights_file(path: str, column: str | None) -> list[Fraction]:
    """`column` is a heading, in any letter case, or a position counted from 1."""
    text = read_text(path, _MOST_MEGABYTES)
    try:
        table = split_table(text, column is not None)
        cells = _find_cells(table, column)
        if len(cells) > MAX_OPERANDS:
            raise InputError(f"it has {len(cells):,} weights. The limit is {MAX_OPERANDS:,}.")
        mark = _decimal_mark(table, cells)
        return _without_total(cells, [_weight(cell, mark) for cell in cells])
    except InputError as error:
        raise InputError(f"Weights file {quoted(path, 200)}: {error}") from None


def _find_cells(table: Table, name: str | None) -> list[_Cell]:
    rows, start = table.rows, _first_row_of_numbers(table.rows)
    above, body = rows[:start], rows[start:]
    if any(is_label(row.cells[0]) for row in above):
        above = [row for row in above if any(row.cells)]  # the gap under a title
    width = max(len(row.cells) for row in body)
    if table.comment and len(table.comment.cells) == width and not above:
        above = [table.comment]
        rows = above + body
    headings = above[-1] if above and len(above[-1].cells) > (width > 1) else Row(0, [])
    if name is None:
        if len(body) == 1 and width > 1 and not _named(headings, _WEIGHT_HEADINGS):
            return _across(body[0], headings)
        column = _only_numeric_column(headings, body)
    elif found := _find_heading(name, above if name.strip().isdigit() else rows[:SAMPLE_ROWS]):
        return _down(table, found, rows[rows.index(found.row) + 1 :])
    elif re.fullmatch("[0-9]{1,9}", name.strip()) and 1 <= int(name) <= width:
        column = int(name) - 1
    elif found := _find_heading(name, body[:1]):  # a year, say
        return _down(table, found, body[1:])
    else:
        raise InputError(f"there is no column {quoted(name)}. {_choices(headings, list(range(width)))}")
    heading, failed = _heading_above(above, column, width, is_chosen=name is not None)
    return _down(table, _Cell(heading, column), failed + body)


def _first_row_of_numbers(rows: list[Row]) -> int:
    last = next((row for row in reversed(rows) if row.has_number), None)
    if last is None:
        found = f" Line {rows[-1].line} reads {quoted(' '.join(rows[-1].cells))}." if rows else ""
        raise InputError(f"it holds no numbers.{found} Write one weight on each line, as in 0.25.")

    def is_data(row: Row) -> bool:
        is_title = is_label(row.cells[0]) and is_number(last.cells[0]) and len(row.cells) != len(last.cells)
        by_pandas = row is not last and row.cells[:2] == ["", "0"] and _counts_up(row.cells[1:])
        return row.has_number and not is_title and not (by_pandas and last.cells[0])

    return next(index for index, row in enumerate(rows) if is_data(row))


def _counts_up(cells: list[str]) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, first)) for first in (0, 1))


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().lstrip("#").split())


def _named(row: Row, names: tuple[str, ...]) -> list[int]:
    return [column for column, cell in enumerate(row.cells) if _folded(cell) in names]


def _find_heading(name: str, rows: list[Row]) -> _Cell | None:
    cases = {name, name.lower(), name.upper(), name.capitalize(), name.title()}
    names = tuple({_folded(spelling) for case in cases for spelling in {case} | as_misread(case)})
    found = None
    for row in rows:
        if found and row.has_number:
            break
        if columns := _named(row, names):  # the last such row, as a title may repeat the heading
            columns = [column for column in columns if row.cells[column] == name] or columns
            if len(columns) > 1:
                raise InputError(
                    f"{len(columns)} columns are headed {quoted(name)}. "
                    f"Choose by position, as in --column {columns[0] + 1}."
                )
            if columns[0] == 0 and row.has_number and not any(map(is_label, row.cells[1:])) and row.cells[1:]:
                break  # the label of a row
            found = _Cell(row, columns[0])
    return found


def _only_numeric_column(headings: Row, body: list[Row]) -> int:
    sample = body[:SAMPLE_ROWS]
    amounts = {column for row in sample for column, cell in enumerate(row.cells) if is_amount(cell)}
    columns = sorted(amounts.union(_named(headings, _WEIGHT_HEADINGS)))
    if len(columns) > 1 and headings.cells[:1] == [""] and _counts_up([row.cells[0] for row in body]):
        del columns[0]  # the row numbers that pandas and R add
    if len(columns) > 1:
        raise InputError(f"{len(columns)} columns could hold the weights. {_choices(headings, columns)}")
    return columns[0]


def _choices(headings: Row, columns: list[int]) -> str:
    names = [quoted(headings.cell(c), 30) if headings.cell(c) else str(c + 1) for c in columns[:12]]
    return f"Choose one with --column: {', '.join(names)}{', …' if columns[12:] else ''}."


def _heading_above(above: list[Row], column: int, width: int, is_chosen: bool) -> tuple[Row, list[Row]]:
    """The column's heading row, and the rows under it whose weight is missing or mistyped."""
    for index in reversed(range(len(above))):
        row = above[index]
        if is_label(row.cell(column)) or row.has_number:
            earlier = above[index - 1]
            is_twin = index and earlier.line == row.line - 1 and len(earlier.cells) == width > 1
            if is_twin and all(earlier.cells) and not is_chosen:
                raise InputError(
                    f"line {earlier.line} or line {row.line} could hold the headings. Name the column, as in "
                    f"--column {quoted(row.cell(column))}, or write a number in its place."
                )
            if width == 1 and re.search(r"\s\W?[0-9][0-9.,]*$", row.cells[0]) and not is_chosen:
                _warn(row, f"is taken for the heading {quoted(row.cells[0])}")
            return row, above[index + 1 :]
    return Row(0, []), [row for row in above if len(row.cells) >= width]


def _down(table: Table, heading: _Cell, rows: list[Row]) -> list[_Cell]:
    if not rows:
        raise InputError(f"there is nothing under {quoted(heading.text)}. Add the weights there.")
    is_titled = len(heading.row.cells) <= 1 or (table.delimiter == SPACE and len(rows[0].cells) == 1)
    model = rows[0] if is_titled else heading.row
    for row in rows:
        # A stray delimiter, or a gap among spaces, would shift a row's cells to other columns.
        is_longer = not is_titled and any(row.cells[len(model.cells) :])
        if is_longer or (table.delimiter == SPACE and len(row.cells) != len(model.cells)):
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells, but line {model.line} has {len(model.cells)}. "
                "Give each row the same cells, with quotes around any that holds a comma or a space."
            )
        if row.cells[0].startswith("#") and heading.column and not rows[0].cells[0].startswith("#"):
            raise InputError(
                f"line {row.line} opens with #. Put a space after it for a comment, or delete it for a row."
            )
    return [_Cell(row, heading.column) for row in rows]


def _across(row: Row, headings: Row) -> list[_Cell]:
    """A label may open the row, and empty cells with no heading may end it."""
    end = max(column for column in range(len(row.cells)) if row.cell(column) or headings.cell(column)) + 1
    if end < len(row.cells) and row.line == 1:  # under a title, they only pad it to the title's width
        _warn(row, "ends in an empty cell")
    is_index = headings.cells[:1] == [""] and all(headings.cells[1:]) and row.cells[0] in ("", "0", "1")
    return [_Cell(row, column) for column in range(is_label(row.cells[0]) or is_index, end)]


def _decimal_mark(table: Table, cells: list[_Cell]) -> str | None:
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


def _weight(cell: _Cell, mark: str | None) -> Fraction:
    forms = spellings(cell.text)
    if not cell.text:
        raise InputError(f"{cell.place} is an empty cell. Write 0 for a weight of zero, or delete it.")
    if not forms:
        raise InputError(
            f"{cell.place}: {quoted(cell.text)} is not a number. Write one like -3, 0.25, 1/3 or 40%, "
            "or open the line with # and a space to leave it out."
        )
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


def _without_total(cells: list[_Cell], weights: list[Fraction]) -> list[Fraction]:
    last = cells[-1].row
    if last is cells[0].row or not any(map(_TOTAL.fullmatch, last.cells)):
        return weights
    common_denominator(weights)  # refuses fractions whose sum would take long
    if sum(weights[:-1]) != weights[-1]:
        raise InputError(
            f"line {last.line} is labelled as a total, but is not the sum of the weights above it. "
            "Delete it, or give it another label if it is a weight."
        )
    _warn(last, "is a total")
    return weights[:-1]


def _warn(row: Row, finding: str) -> None:
    warnings.warn(f"Line {row.line} of the weights file {finding}, which is left out.", QasmgenWarning, 1)
