"""`qasmgen stats`."""

import json
from dataclasses import asdict

import click

from qasmgen.reader.read import read_program
from qasmgen.reader.stats import Stats, program_stats


@click.command("stats", short_help="Count a file's qubits, gates and depth.")
@click.argument("file", type=click.Path(readable=False))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(file: str, as_json: bool) -> None:
    """Count the qubits, gates and depth of an OpenQASM 2 or 3 FILE (- for standard input).

    Gate definitions and loops are expanded first, so the counts are of built-in gates.

    \b
    Example:
      qasmgen add --bits 8 | qasmgen stats -
    """
    stats = program_stats(read_program(file))
    click.echo(json.dumps(asdict(stats)) if as_json else _table(stats))


def _table(stats: Stats) -> str:
    rows = [
        ("qubits", stats.qubits),
        ("gates", sum(stats.gates.values())),
        *((f"  {name}", count) for name, count in stats.gates.items()),
        ("depth", stats.depth),
        ("two-qubit gates", stats.two_qubit_gates),
        ("two-qubit depth", stats.two_qubit_depth),
        ("Toffoli gates", stats.toffoli_count),
        ("T gates", stats.t_count),
        ("rotations", stats.rotations),
    ]
    label_width = max(len(label) for label, _ in rows)
    count_width = max(len(f"{count:,}") for _, count in rows)
    return "\n".join(f"{label:<{label_width}}  {count:>{count_width},}" for label, count in rows)
