"""Tells the weights from the totals and other summaries that a spreadsheet puts among them."""

import re
from fractions import Fraction

from qasmgen.arithmetic.numbers import common_denominator
from qasmgen.errors import InputError, quoted
from qasmgen.files.layout import Cell

_TOTAL_WORDS = (
    r"(grand |sub-?)?totals?|sum|summe|gesamt(summe)?|somme|suma|somma|totale|totaal|итого|合計|合计|总计|Σ"
)
_TOTAL = re.compile(rf"({_TOTAL_WORDS})\W*", re.IGNORECASE)
_SUMMARY = re.compile(
    rf"\b({_TOTAL_WORDS}|average|avg|mean|median|std|count|max(imum)?|min(imum)?|capacity|limit|budget)\b"
    r"|^(all|overall)$",
    re.IGNORECASE,
)
_FEWEST_FOR_A_SUM = 3  # two weights add up to a third too often by chance, as in 1, 2, 3


def without_total(cells: list[Cell], weights: list[Fraction]) -> tuple[list[Fraction], list[str]]:
    """The weights, and what is in doubt about them. Only a labelled, right, final total is left out."""
    if len(cells) == 1:
        return weights, []
    is_one_row = cells[0].row is cells[-1].row
    labels = [[cell.heading] if is_one_row else _beside(cell) for cell in cells]
    for cell, words in zip(cells[:-1], labels, strict=False):
        if any(map(_TOTAL.fullmatch, words)):
            raise InputError(
                f"{_place(cell, is_one_row)} is labelled as a total, but more weights follow it. "
                "Delete all that is not a weight, or give it another label if it is one."
            )
    common_denominator(weights)  # refuses fractions whose sum would take long
    is_sum, last = sum(weights[:-1]) == weights[-1], _place(cells[-1], is_one_row)
    doubts = []
    if any(map(_TOTAL.fullmatch, labels[-1])):
        if not is_sum:
            raise InputError(
                f"{last} is labelled as a total, but is not the sum of the weights before it. "
                "Delete it, or give it another label if it is a weight."
            )
        doubts.append(f"{last} is a total, which is left out.")
        weights, labels = weights[:-1], labels[:-1]
    elif _lacks_a_label(labels):
        if is_sum:
            raise InputError(
                f"{last} has no label, and is the sum of the weights before it. "
                "Delete it if it is a total, or give it a label if it is a weight."
            )
        doubts.append(
            f"{last} is read as a weight, though it alone has no label. Delete it if it is not one."
        )
    elif is_sum and len(weights) > _FEWEST_FOR_A_SUM and min(weights) > 0:
        doubts.append(
            f"{last} is read as a weight, though it is the sum of the others. Delete it if a total."
        )
    summaries = ((c, w) for c, words in zip(cells, labels, strict=False) for w in words if _SUMMARY.search(w))
    if summary := next(summaries, None):
        doubts.append(
            f"{_place(summary[0], is_one_row)} is read as a weight, though it is labelled "
            f"{quoted(summary[1])}. Delete it if it is not one."
        )
    return weights, doubts


def _beside(cell: Cell) -> list[str]:
    return [text for column, text in enumerate(cell.row.cells) if column != cell.column]


def _place(cell: Cell, is_one_row: bool) -> str:
    return cell.place if is_one_row else f"line {cell.row.line}"


def _lacks_a_label(labels: list[list[str]]) -> bool:
    """Whether the last weight alone leaves empty the first column that labels all the others."""
    *others, last = labels
    filled = (column for column, texts in enumerate(zip(*others, strict=False)) if all(texts))
    column = next(filled, None)
    return column is not None and not any(last[column : column + 1])
