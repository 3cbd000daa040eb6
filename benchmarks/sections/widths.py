"""Multipliers and adders at growing widths, with the plot."""

import json
from collections.abc import Sequence

from benchmarks.comparison import Comparison, compare, report
from benchmarks.costs import Costs, Method, Peer, Product
from benchmarks.processes import PYTHON, ROOT, Runner

_WIDTHS = (4, 8, 16, 32)
_TABLED = slice(1, None, 2)  # the plot has every width
_PLOT = "images/cx-by-width.png"


def _qiskit(function: str, ripple: bool = False) -> Peer:
    return Peer("Qiskit", function, "synthesised", (function,), ripple)


_MULTIPLIERS = (
    _qiskit("multiplier_qft_r17"),
    _qiskit("multiplier_cumulative_h18", ripple=True),
    Peer("Qrisp", "sbp_mult", "multiply_by_polynomial"),
    Peer("Qrisp", "a * b", "multiply"),
    Peer("Qrisp", "q_int_mult", "multiply_by_adding", ("gidney_adder",), ripple=True),
)
_ADDERS = (
    _qiskit("adder_qft_d00"),
    _qiskit("adder_ripple_c04", ripple=True),
    _qiskit("adder_ripple_r25", ripple=True),
    Peer("Qrisp", "fourier_adder", "add", ("fourier_adder",)),
    Peer("Qrisp", "gidney_adder", "add", ("gidney_adder",), ripple=True),
)
_PANELS = (("Multiply, n × n → 2n bits", "mul", _MULTIPLIERS), ("Add in place, with carry", "add", _ADDERS))


def measure(runner: Runner) -> str:
    panels = {
        title: [compare(runner, f"{command} --bits {bits}", (bits,), peers) for bits in _WIDTHS]
        for title, command, peers in _PANELS
    }
    lines = {
        title: [_line(method, panels[title]) for method in (Product(), Product("--method ripple"), *peers)]
        for title, _, peers in _PANELS
    }
    lines_file = runner.scratch / "lines.json"
    lines_file.write_text(json.dumps(lines))
    # A child's peak memory starts at its parent's, so matplotlib stays out of this process.
    runner.run(PYTHON, "-m", "benchmarks.plot", lines_file, ROOT / "docs" / _PLOT)
    tables = (f"### {title}\n\n{report(found[_TABLED])}" for title, found in panels.items())
    return "\n\n".join([f"![CX gates against operand width, for multipliers and adders]({_PLOT})", *tables])


def _line(method: Method, comparisons: Sequence[Comparison]) -> dict[str, object]:
    outcomes = zip(_WIDTHS, (comparison.outcomes[method] for comparison in comparisons), strict=True)
    return {
        "label": method.label.replace("`", ""),
        "library": method.library if isinstance(method, Peer) else "qasmgen",
        "ripple": "ripple" in method.label,
        "points": [(bits, costs.cx, costs.inexact) for bits, costs in outcomes if isinstance(costs, Costs)],
    }
