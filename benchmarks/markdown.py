"""Figures and tables as Markdown."""

import math
from collections.abc import Iterable, Sequence

from benchmarks.processes import Run


def table(titles: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> str:
    """Columns after the text ones align right. Short rows end in empty cells."""
    rule = ["---" if column < text_columns else "--:" for column in range(len(titles))]
    heading = [title[:1].upper() + title[1:] for title in titles]
    padded = ([*row, *[""] * (len(titles) - len(row))] for row in (heading, rule, *rows))
    return "\n".join(f"| {' | '.join(row)} |" for row in padded)


def usage(run: Run) -> list[str]:
    return [f"{run.seconds:.{2 if run.seconds < 10 else 1}f} s", megabytes(run.megabytes)]


def megabytes(value: float) -> str:
    return f"{value:,.{1 if value < 10 else 0}f} MB"


def angle(radians: float) -> str:
    """To the nearest power of two."""
    return f"π/2<sup>{round(math.log2(math.pi / radians))}</sup>"
