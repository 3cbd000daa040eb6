"""Finds the cells that hold the weights: one row, one column, or a column of a table."""

import re
from typing import NamedTuple

from qasmgen.errors import InputError, quoted
from qasmgen.files.cells import is_amount, is_date, is_label, is_number, why_no_number
from qasmgen.files.headings import columns_named, find_heading, is_index_heading, is_weight_heading
from qasmgen.files.table import SAMPLE_ROWS, SPACE, Row, Table

_NO_HEADINGS = Row(0, [])
_LONGEST_CHOICE = 30


class Cell(NamedTuple):
    row: Row
    column: int
    heading: str

    @property
    def text(self) -> str:
        return self.row.cell(self.column)

    @property
    def place(self) -> str:
        return self.row.place(self.column)


class Layout:
    """A choice that could be wrong is refused, or else described in `doubts`."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.doubts: list[str] = []
        start = _first_row_of_numbers(table.rows)
        self.above, self.body = table.rows[:start], table.rows[start:]
        self.width = max(len(row.cells) for row in self.body)
        if any(is_label(row.cells[0]) for row in self.above):
            self.above = [row for row in self.above if any(row.cells)]  # the gap under a title
        if table.comment and len(table.comment.cells) == self.width and not self.above:
            self.above = [table.comment]
        has_headings = self.above and len(self.above[-1].cells) > (self.width > 1)
        self.headings = self.above[-1] if has_headings else _NO_HEADINGS

    def cells(self, name: str | None) -> list[Cell]:
        """`name` is a heading, in any letter case, or a position counted from 1."""
        if name is None:
            return self._across() if self._is_one_row() else self._at_position(self._only_numeric_column())
        rows = self.above + self.body
        position = int(name) if re.fullmatch("[0-9]{1,9}", name.strip()) else 0
        is_position = 1 <= position <= self.width
        if found := find_heading(name, self.above if name.strip().isdigit() else rows[:SAMPLE_ROWS]):
            if is_position and found[1] != position - 1:
                self.doubts.append(f"--column {position} is taken for a heading, not for a position.")
            return self._under_heading(*found)
        if is_position:
            return self._at_position(position - 1)
        if found := find_heading(name, self.body[:1]):  # a year, say
            return self._under_heading(*found)
        raise InputError(f"there is no column {quoted(name)}. {self._choices(list(range(self.width)))}")

    def _is_one_row(self) -> bool:
        if len(self.body) > 1 or self.width == 1 or any(map(is_weight_heading, self.headings.cells)):
            return False
        cells = self.body[0].cells
        return not (self.headings.cells and len(cells) == 2 and is_label(cells[0]))

    def _across(self) -> list[Cell]:
        """A label may open the row, and empty cells with no heading may end it."""
        row, headings = self.body[0], self.headings
        end = max(column for column in range(len(row.cells)) if row.cell(column) or headings.cell(column)) + 1
        if len(row.cells) > max(end, len(headings.cells)):  # else they only pad it to a title's width
            self.doubts.append(f"line {row.line} ends in an empty cell, which is left out.")
        could_be_weights = any(headings.cells) and not any(map(is_label, headings.cells))
        is_inner_title = headings.has_number and headings is not self.table.rows[0]
        if (could_be_weights or is_inner_title) and not self._is_by_pandas(headings):
            self.doubts.append(f"line {headings.line} is taken for headings, and left out.")
        first = row.cells[0]
        if is_label(first) and not is_weight_heading(first) and not first.endswith((":", "=")):
            self.doubts.append(f"{row.place(0)} is taken for the label {quoted(first)}, and left out.")
        if is_number(first) and is_index_heading(headings.cell(0)):
            self.doubts.append(
                f"{row.place(0)} is read as a weight, though it is headed {quoted(headings.cell(0))}. "
                "If the weights are one column, name it with --column."
            )
        if len(headings.cells) < end:  # a title
            headings = _NO_HEADINGS
        is_index = headings.cells[:1] == [""] and all(headings.cells[1:]) and first in ("", "0", "1")
        return [
            Cell(row, column, headings.cell(column)) for column in range(is_label(first) or is_index, end)
        ]

    def _only_numeric_column(self) -> int:
        amounts = {
            c for row in self.body[:SAMPLE_ROWS] for c, cell in enumerate(row.cells) if is_amount(cell)
        }
        named = [column for column, cell in enumerate(self.headings.cells) if is_weight_heading(cell)]
        columns = sorted(amounts.union(named))
        has_index = _counts_up([row.cells[0] for row in self.body])
        if len(columns) > 1 and self.headings.cells[:1] == [""] and has_index:
            del columns[0]  # the row numbers that pandas and R add
        if len(columns) > 1:
            raise InputError(f"{len(columns)} columns could hold the weights. {self._choices(columns)}")
        if columns == [0] and has_index and not named and any(any(row.cells[1:]) for row in self.body):
            self.doubts.append(
                "column 1 is read as the weights, as no other holds numbers, but it may only count the rows."
            )
        return columns[0]

    def _choices(self, columns: list[int]) -> str:
        """Offers a heading only where it is sure to be one, and so to select the whole column."""
        headings = _NO_HEADINGS if self._rival_headings(self.headings) else self.headings

        def choice(column: int) -> str:
            name = headings.cell(column)
            is_usable = (is_label(name) or is_number(name)) and len(name) <= _LONGEST_CHOICE
            return quoted(name) if is_usable and len(columns_named(name, headings)) == 1 else str(column + 1)

        return (
            f"Choose one with --column: {', '.join(map(choice, columns[:12]))}{', …' * bool(columns[12:])}."
        )

    def _rival_headings(self, row: Row) -> Row | None:
        """The full row just above, which could hold the headings as well as this one."""
        earlier = next((other for other in self.above if other.line == row.line - 1), _NO_HEADINGS)
        is_full = len(earlier.cells) == self.width and (all(earlier.cells[1:]) and any(earlier.cells))
        return earlier if is_full and not any(map(is_weight_heading, row.cells)) else None

    def _is_by_pandas(self, headings: Row) -> bool:
        return headings is self.table.rows[0] and headings.cells[:2] == ["", "0"]

    def _under_heading(self, headings: Row, column: int) -> list[Cell]:
        name = headings.cell(column)
        if is_date(name) and self._rival_headings(headings):
            raise InputError(f"{headings.place(column)}: {why_no_number(name)}")
        rows = [row for row in self.above + self.body if row.line > headings.line]
        if len(headings.cells) == 1 and (wide := next((r for r in rows if _has_later_number(r)), None)):
            raise InputError(
                f"line {wide.line} has {len(wide.cells)} cells, but {quoted(name)} is alone on its line. "
                "Give each column a heading, or choose one by position, as in --column 2."
            )
        if stray := next(
            (r for r in self.body if r.line < headings.line and is_number(r.cell(column))), None
        ):
            self.doubts.append(f"line {stray.line} holds a number, but is left out: it is above the heading.")
        return self._down(headings, column, rows)

    def _at_position(self, column: int) -> list[Cell]:
        """The rows between the heading and the first number hold weights that are missing or mistyped."""
        for row in reversed(self.above):
            if row is self.table.comment:
                return self._down(row if is_label(row.cell(column)) else _NO_HEADINGS, column, self.body)
            if is_label(row.cell(column)) or row.has_number:
                failed = [other for other in self.above if other.line > row.line]
                self._question_heading(row, column)
                return self._down(row, column, failed + self.body)
        failed = [row for row in self.above if len(row.cells) >= self.width]
        self._question_first_weight(column)
        return self._down(_NO_HEADINGS, column, failed + self.body)

    def _question_heading(self, row: Row, column: int) -> None:
        """It may be the first weight, mistyped."""
        name = row.cell(column)
        if is_weight_heading(name) or self._is_by_pandas(row):
            return
        rival = self._rival_headings(row)
        if rival and self.width > 1:
            raise InputError(
                f"line {rival.line} or line {row.line} could hold the headings. Write a number in place of "
                f"{quoted(name)} or, if line {rival.line} is a title, open it with # and a space."
            )
        pairs = zip(row.cells, self.body[0].cells, strict=False)
        is_in_series = any(a and b and a[:-1] == b[:-1] and not is_number(b) for a, b in pairs)  # A, then B
        if rival or is_in_series or row.has_number or re.search(r"(?<!\w)[0-9]", name):
            shown = quoted(name) if name else row.excerpt
            self.doubts.append(f"line {row.line} is taken for the heading {shown}, and left out.")

    def _question_first_weight(self, column: int) -> None:
        """It may be a heading that is a number."""
        first, *rest = self.body
        if not rest:
            return
        if first.cells[0] == "0" and _counts_up(first.cells):
            reason = "pandas heads unnamed columns from 0"
        elif _is_year(first.cell(column)) and not any(_is_year(row.cell(column)) for row in rest):
            reason = "it looks like a year"
        elif any(is_index_heading(cell) or is_weight_heading(cell) for cell in first.cells):
            reason = "its line looks like headings"
        else:
            return
        self.doubts.append(
            f"{first.place(column)}: {quoted(first.cell(column))} is read as a weight, but {reason}. "
            "If it is a heading, delete the line. If not, add a line of headings above it."
        )

    def _down(self, headings: Row, column: int, rows: list[Row]) -> list[Cell]:
        if not rows:
            raise InputError(
                f"there is nothing under {quoted(headings.cell(column))}. Add the weights there."
            )
        is_spaced = self.table.delimiter == SPACE
        is_titled = len(headings.cells) <= 1 or (is_spaced and len(rows[0].cells) == 1)
        model = rows[0] if is_titled else headings
        for row in rows:
            # A stray delimiter, or a gap among spaces, would shift a row's cells to other columns.
            is_longer = not is_titled and any(row.cells[len(model.cells) :])
            if is_longer or (is_spaced and len(row.cells) != len(model.cells)):
                raise InputError(
                    f"line {row.line} has {len(row.cells)} cells, but line {model.line} has "
                    f"{len(model.cells)}. Give each row the same cells, with quotes around any that holds a "
                    "comma or a space."
                )
            if row.cells[0].startswith("#") and column and not rows[0].cells[0].startswith("#"):
                raise InputError(
                    f"line {row.line} opens with #. Put a space after it for a comment, "
                    "or delete it for a row."
                )
        # In a lone column, an empty line under the heading may be the first weight, missing.
        is_first_at_risk = self.width == 1 and headings.cells and headings is not self.table.comment
        self._question_gaps(rows if is_first_at_risk else rows[1:])
        return [Cell(row, column, headings.cell(column)) for row in rows]

    def _question_gaps(self, rows: list[Row]) -> None:
        after_gaps = [row for row in rows if row.line - 1 in self.table.empty_lines]
        if not after_gaps:
            return
        last = after_gaps[-1]
        gaps = f"line {after_gaps[0].line - 1} is empty"
        if len(after_gaps) > 1:
            gaps = (
                f"there are {len(after_gaps):,} gaps, from line {after_gaps[0].line - 1} to {last.line - 1}"
            )
        self.doubts.append(
            f"{gaps}, and the weights are taken to go on at line {last.line}, {last.excerpt}. "
            "Write 0 in a gap that is a weight, and delete any rows that are not weights."
        )


def _first_row_of_numbers(rows: list[Row]) -> int:
    last = next((row for row in reversed(rows) if row.has_number), None)
    if last is None:
        found = f" Line {rows[-1].line} reads {rows[-1].excerpt}." if rows else ""
        raise InputError(f"it holds no numbers.{found} Write one weight on each line, as in 0.25.")

    def is_data(row: Row) -> bool:
        is_title = is_label(row.cells[0]) and is_number(last.cells[0]) and len(row.cells) != len(last.cells)
        by_pandas = row is not last and row.cells[:2] == ["", "0"] and _counts_up(row.cells[1:])
        return row.has_number and not is_title and not (by_pandas and last.cells[0])

    return next(index for index, row in enumerate(rows) if is_data(row))


def _counts_up(cells: list[str]) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, first)) for first in (0, 1))


def _has_later_number(row: Row) -> bool:
    return any(map(is_number, row.cells[1:]))


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch("(19|20)[0-9]{2}", cell))
