"""`qasmgen simulate`."""

import json
import sys
from collections.abc import Sequence

import click

from qasmgen import qudits
from qasmgen.reader.read import Text, program_of
from qasmgen.simulation.run import DEFAULT_TOP, Outcome, simulate_program

_BAR_WIDTH = 30
_UNSEEN = 1e-9  # a total probability too small to mention


@click.command("simulate", short_help="Run a file on given inputs, and print its registers.")
@click.argument("file", type=click.Path(readable=False))
@click.option(
    "--input",
    "inputs",
    multiple=True,
    metavar="NAME=VALUE",
    help="Start a register at a value, or with `all` at every value at once. a=1,2,3 fills a0, a1, a2.",
)
@click.option(
    "--top",
    default=DEFAULT_TOP,
    metavar="K",
    show_default=True,
    help="List the K likeliest outcomes; 0 for all.",
)
@click.option("--shots", type=int, metavar="N", help="Sample N runs, in place of exact probabilities.")
@click.option("--seed", type=int, metavar="S", help="Make the samples repeatable.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(
    file: str, inputs: tuple[str, ...], top: int, shots: int | None, seed: int | None, as_json: bool
) -> None:
    """Run an OpenQASM 2 or 3 or qudit FILE (- for standard input), and print its registers at the end.

    Registers start at 0 unless --input sets them. They read as the file's qasmgen header says, or else as
    unsigned numbers with qubit 0 lowest.

    \b
    Example:
      qasmgen mul --bits 8 -o mul8.qasm
      qasmgen simulate mul8.qasm --input a=200 --input b=123
    """
    text = Text.from_file(file)
    if qudits.recognises(text.opening):
        outcomes = qudits.simulate(text.whole(), text.name, inputs, top, shots, seed).outcomes
    else:
        outcomes = simulate_program(program_of(text), inputs, top, shots, seed).outcomes
    if as_json:
        entries = [
            {key: value for key, value in vars(each).items() if value is not None} for each in outcomes
        ]
        click.echo(json.dumps({"outcomes": entries}))
    elif outcomes[0].probability > 1 - _UNSEEN:
        click.echo("\n".join(f"{name} = {value}" for name, value in outcomes[0].values.items()))
    else:
        click.echo(_chart(outcomes))


def _chart(outcomes: Sequence[Outcome]) -> str:
    first = outcomes[0]
    sampled = first.count is not None
    rows = [[*first.values, "shots" if sampled else "probability"]]
    rows += [
        [*outcome.values.values(), str(outcome.count) if sampled else _probability(outcome.probability)]
        for outcome in outcomes
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    block = "█" if (sys.stdout.encoding or "").lower().startswith("utf") else "#"
    scale = first.probability or 1  # it underflows in a superposition of over a thousand qubits
    bars = ["", *(block * round(outcome.probability / scale * _BAR_WIDTH) for outcome in outcomes)]
    lines = [
        "  ".join([*map(str.rjust, row, widths), bar]).rstrip() for row, bar in zip(rows, bars, strict=True)
    ]
    if (rest := 1 - sum(outcome.probability for outcome in outcomes)) > _UNSEEN:
        lines.append(f"Other outcomes have {_probability(rest)} in all. A larger --top lists more.")
    return "\n".join(lines)


def _probability(value: float) -> str:
    return f"{value:.6f}" if value >= 1e-4 else f"{value:.2e}"
