"""Splits delimited text into rows of cells, finding the delimiter from the numbers that it sets free."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import NamedTuple

from qasmgen.errors import InputError, quoted
from qasmgen.files.cells import COMMA, is_label, is_number
from qasmgen.limits import MAX_OPERANDS

SPACE, SEMICOLON = " ", ";"
SAMPLE_ROWS = 1000  # enough to tell a table's layout

_UNDIVIDED = "\0"  # no text holds it, so each line is one cell
_SAMPLE_CHARACTERS = 20_000
_MOST_LINES = 4 * MAX_OPERANDS  # leaves room for empty rows
_COMMENT = re.compile(r"\s*#+( |$)|```")
_EMPTY = re.compile(r'[\s,;|"]*')
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_PAIR = re.compile(r"([-+−–]?[0-9]+),([0-9]+)")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def place(self, column: int) -> str:
        return f"line {self.line}" + (f", column {column + 1}" if len(self.cells) > 1 else "")

    @property
    def excerpt(self) -> str:
        return quoted(" ".join(self.cells))

    @property
    def has_number(self) -> bool:
        return any(map(is_number, self.cells))


@dataclass(frozen=True)
class Table:
    delimiter: str
    rows: list[Row]  # without the empty ones
    comment: Row | None = None  # the last of the opening comments, where numpy.savetxt puts the headings
    empty_lines: frozenset[int] = frozenset()


def split_table(text: str, wants_column: bool) -> Table:
    """`wants_column` says that the user sees columns in the text, which settles what 1,5 means."""
    if text.count("\n") > _MOST_LINES:
        raise InputError(f"it has too many lines. The limit is {MAX_OPERANDS:,} weights.")
    text = re.sub(r"(?<=[0-9])[ \xa0\u202f]%", "%", _INVISIBLE.sub("", text))
    if (whole := text.strip()).startswith("[") and whole.endswith("]"):  # a JSON list, or a printed array
        return Table(COMMA, [Row(1, re.split(r"\s*,\s*|\s+", whole[1:-1].strip(), maxsplit=_MOST_LINES))])
    lines = text.split("\n")
    empty = frozenset(number for number, line in enumerate(lines, 1) if _EMPTY.fullmatch(line))
    opening = list(takewhile(lambda line: not line.strip() or _COMMENT.match(line), lines))
    comments = [
        Row(number, re.split(r"\s*[,;\t]\s*" if re.search(r"[,;\t]", line) else r"\s+", line.strip("# \t")))
        for number, line in enumerate(opening, 1)
        if "#" in line and line.strip("# \t")
    ]
    lines = ["" if _COMMENT.match(line) or line.isspace() else line for line in lines]
    if declared := re.fullmatch(r'"?sep=([^"])"?[\s,;]*', lines[0], re.IGNORECASE):  # Excel's hint
        delimiter, lines[0] = declared[1], ""
    else:
        delimiter = _find_delimiter([line for line in lines if line], wants_column)
    rows = list(_rows(lines, delimiter, strict=True))
    _head_the_index(rows, lines, delimiter)
    return Table(delimiter, rows, comments[-1] if comments else None, empty)


def _head_the_index(rows: list[Row], lines: list[str], delimiter: str) -> None:
    """A frame that pandas prints, or R's write.table saves, has no heading over its row names. Adds one."""
    for headings, first in pairwise(rows[:SAMPLE_ROWS]):
        if len(first.cells) == len(headings.cells) + 1 and first.has_number:
            top, below = lines[headings.line - 1], lines[first.line - 1]
            is_printed = delimiter == SPACE and top.startswith(SPACE * (len(first.cells[0]) + 1))
            is_from_r = top.startswith('"') and below.startswith(f'"1"{delimiter}')
            if is_printed or is_from_r:
                headings.cells.insert(0, "")
                return


def _rows(lines: Sequence[str], delimiter: str, strict: bool = False) -> Iterator[Row]:
    if delimiter == SPACE:
        lines = [line.replace("\t", SPACE).strip() for line in lines]
    else:
        padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
        lines = [padding.sub('"', line) for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    start = 1
    try:
        for cells in reader:
            if len(cells) > _MOST_LINES:
                raise InputError(f"line {start} has too many cells. The limit is {MAX_OPERANDS:,} weights.")
            stripped = [cell.strip() for cell in cells]
            if any(stripped) or lines[start - 1] == '""':  # a missing value, as a lone column holds it
                yield Row(start, stripped)
            start = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"line {start} is not a row of cells ({error}). Check its quotes.") from None


def _find_delimiter(lines: list[str], wants_column: bool) -> str:
    sample, room = [], _SAMPLE_CHARACTERS
    for line in lines[:SAMPLE_ROWS]:
        sample.append(line[:_SAMPLE_CHARACTERS].rstrip())
        room -= len(line)
        if room < 0 and len(sample) > 9:
            break
    by_delimiter = {delimiter: list(_rows(sample, delimiter)) for delimiter in "\t;|, "}
    freed = {delimiter: _numbers_freed(rows) for delimiter, rows in by_delimiter.items()}
    spaced = [row for row in by_delimiter[SPACE] if row.has_number]
    # A space also parts the words of a label, so it wins only if nothing else does, or among numbers alone.
    by_space = freed.pop(SPACE)
    best = max(freed, key=freed.__getitem__)
    only_numbers = all(is_number(cell) for row in spaced[-9:] for cell in row.cells)
    if by_space and (not freed[best] or (best == COMMA and only_numbers)):
        return SPACE
    if best == COMMA and by_space and all(re.search(r"\s-?[0-9]+,[0-9]+$", s) for s in sample if COMMA in s):
        raise InputError(
            f"the comma in {quoted(sample[-1])} could end a cell or be a decimal mark. "
            "Add a line of headings with commas between them, or write decimals with a point."
        )
    if not freed[best] or (best == COMMA and _has_decimal_commas(sample, wants_column)):
        return _UNDIVIDED
    return best


def _numbers_freed(rows: list[Row]) -> int:
    """Nothing, unless most rows with a number are split: a title may hold any character."""
    numeric = [row for row in rows if row.has_number]
    split = [row for row in numeric if len(row.cells) > 1]
    return sum(is_number(cell) for row in split for cell in row.cells) if 2 * len(split) > len(numeric) else 0


def _has_decimal_commas(lines: list[str], wants_column: bool) -> bool:
    """Whether lines such as 1,5 are one column of numbers. Refuses them where they could be either."""
    titles = list(takewhile(lambda line: not any(map(is_number, [line, *line.split(COMMA)])), lines))
    body = [line.strip() for line in lines[len(titles) :] if line.strip(", ")]
    if not body or not all(is_number(line) and line.count(COMMA) < 2 and "." not in line for line in body):
        return False
    heading = next(_rows(titles[-1:], COMMA), None)
    if heading and len(heading.cells) > 1:
        return False
    pairs = [pair for line in body if (pair := _PAIR.fullmatch(line))]
    if any(re.fullmatch("[-−–]0", pair[1]) or re.match("0[0-9]", pair[2]) for pair in pairs):
        return True
    if wants_column and not heading:
        return False
    if len(body) > 1:
        if len(pairs) < len(body) or all(pair[1] == "0" for pair in pairs):
            return True
        if heading and is_label(heading.cells[0]):
            return True
    first, second = body[0].split(COMMA)
    two = f"write {first}, {second} with a space" if len(body) == 1 else "choose one, as in --column 2"
    one = f"write {first}.{second}" if len(body) == 1 else "add a first line with the heading weight"
    raise InputError(
        f"{quoted(body[0])} could be two {'weights' if len(body) == 1 else 'columns'}, or one number with a "
        f"decimal comma. For two, {two}. For one, {one}."
    )
