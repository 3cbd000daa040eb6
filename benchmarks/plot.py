"""Draws CX against width, a panel for each operation.

Usage: python -m benchmarks.plot LINES.json PICTURE
"""

import json
import sys
from pathlib import Path
from typing import TypedDict

from matplotlib.axes import Axes
from matplotlib.figure import Figure

_PRODUCT_COLOURS = ("#000000", "#808080")
_PEER_COLOURS = ("#0072b2", "#56b4e9", "#009e73", "#e69f00", "#d55e00")


class Line(TypedDict):
    label: str
    is_peer: bool
    ripple: bool
    points: list[tuple[int, int, bool]]  # bits, CX, inexact


def draw(panels: dict[str, list[Line]], picture: Path) -> None:
    figure = Figure(figsize=(11, 5), layout="constrained")
    for axes, (title, lines) in zip(figure.subplots(1, len(panels)), panels.items(), strict=True):
        _draw_panel(axes, title, lines)
    figure.supxlabel("Dashed: ripple-carry. Hollow: made inexact by the transpiler.", fontsize=9)
    picture.parent.mkdir(exist_ok=True)
    figure.savefig(picture, dpi=120)


def _draw_panel(axes: Axes, title: str, lines: list[Line]) -> None:
    colours = {False: iter(_PRODUCT_COLOURS), True: iter(_PEER_COLOURS)}
    for line in lines:
        colour = next(colours[line["is_peer"]])
        if line["points"]:
            _draw_line(axes, line, colour)
    widths = sorted({bits for line in lines for bits, _, _ in line["points"]})
    axes.set(title=title, xscale="log", yscale="log", xlabel="Operand bits, n", ylabel="CX gates")
    axes.set_xticks(widths, map(str, widths))
    axes.set_xticks([], minor=True)
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(fontsize=8.5, frameon=False, loc="upper left")


def _draw_line(axes: Axes, line: Line, colour: str) -> None:
    widths, counts, inexact = zip(*line["points"], strict=True)
    style, thickness = "--" if line["ripple"] else "-", 1.4 if line["is_peer"] else 2.4
    axes.plot(widths, counts, style, color=colour, linewidth=thickness, label=line["label"])
    fills = ["white" if hollow else colour for hollow in inexact]
    axes.scatter(widths, counts, s=28, facecolors=fills, edgecolors=colour, zorder=3)


if __name__ == "__main__":
    draw(json.loads(Path(sys.argv[1]).read_text()), Path(sys.argv[2]))
