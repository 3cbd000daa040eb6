"""Draws CX against width, a panel for each operation.

Usage: python -m benchmarks.plot LINES.json PICTURE
"""

import json
import sys
from itertools import cycle
from pathlib import Path
from typing import TypedDict

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

_COLOURS = ("#000000", "#777777", "#0072b2", "#56b4e9", "#009e73", "#e69f00", "#d55e00")
# Marker, its area and line width. Sizes differ so that lines with equal counts both show.
_STYLES = {"qasmgen": ("D", 36, 2.6), "Qiskit": ("s", 64, 2.0), "Qrisp": ("o", 22, 1.2)}


class Line(TypedDict):
    label: str
    library: str
    ripple: bool
    points: list[tuple[int, int, bool]]  # bits, CX, inexact


def draw(panels: dict[str, list[Line]], picture: Path) -> None:
    figure = Figure(figsize=(11, 5), layout="constrained")
    for axes, (title, lines) in zip(figure.subplots(1, len(panels)), panels.items(), strict=True):
        _draw_panel(axes, title, lines)
    figure.supxlabel(
        "Dashed: ripple-carry. Hollow: made inexact by the transpiler. Runs over the cap are left out.",
        fontsize=9,
    )
    picture.parent.mkdir(exist_ok=True)
    figure.savefig(picture, dpi=120)


def _draw_panel(axes: Axes, title: str, lines: list[Line]) -> None:
    for line, colour in zip(lines, cycle(_COLOURS)):
        if line["points"]:
            _draw_line(axes, line, colour)
    widths = sorted({bits for line in lines for bits, _, _ in line["points"]})
    axes.set(title=title, xscale="log", yscale="log", xlabel="Operand bits, n", ylabel="CX gates")
    axes.set_xticks(widths, map(str, widths))
    axes.set_xticks([], minor=True)
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.set_yticks([], minor=True)
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(fontsize=8.5, frameon=False, loc="upper left")


def _draw_line(axes: Axes, line: Line, colour: str) -> None:
    widths, counts, inexact = zip(*line["points"], strict=True)
    marker, area, thickness = _STYLES[line["library"]]
    style = "--" if line["ripple"] else "-"
    axes.plot(widths, counts, style, color=colour, linewidth=thickness, label=line["label"])
    fills = ["white" if hollow else colour for hollow in inexact]
    axes.scatter(widths, counts, s=area, marker=marker, facecolors=fills, edgecolors=colour, zorder=3)


if __name__ == "__main__":
    draw(json.loads(Path(sys.argv[1]).read_text()), Path(sys.argv[2]))
