"""`qasmgen stats`."""

import json
from dataclasses import asdict

import click

from qasmgen import qudits
from qasmgen.cli.table import csv_text, figures_text
from qasmgen.errors import InputError
from qasmgen.files.reading import STANDARD_INPUT, source_name
from qasmgen.reader.read import Text
from qasmgen.reader.stats import Stats, text_stats


@click.command("stats", short_help="Count the qubits, gates and depth of files.")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(readable=False))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object; for several files, a list.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, with one row for each file.")
def command(files: tuple[str, ...], as_json: bool, as_csv: bool) -> None:
    """Count the qubits, gates and depth of each OpenQASM 2 or 3 or qudit FILE (- for standard input).

    Gate definitions and loops are expanded first, so the counts are of built-in gates.

    \b
    Examples:
      qasmgen add --bits 8 | qasmgen stats -
      qasmgen add --bits 8 | qasmgen stats - --csv
    """
    if as_json and as_csv:
        raise InputError("--json and --csv are two forms of the same output. Keep one.")
    if files.count(STANDARD_INPUT) > 1:
        raise InputError("Standard input can only be read once. Give - once.")
    counted = [(click.format_filename(source_name(file)), _stats(Text.from_file(file))) for file in files]
    if as_csv:
        rows = [
            {"file": file} | asdict(stats) | {"gates": sum(stats.gates.values())} for file, stats in counted
        ]
        click.echo(csv_text(rows))
    elif len(counted) == 1:
        [(_, stats)] = counted
        click.echo(json.dumps(asdict(stats)) if as_json else _table(stats))
    elif as_json:
        click.echo(json.dumps([{"file": file} | asdict(stats) for file, stats in counted]))
    else:
        click.echo("\n\n".join(f"{file}\n{_table(stats)}" for file, stats in counted))


def _stats(text: Text) -> Stats:
    return qudits.stats(text.whole(), text.name) if qudits.recognises(text.opening) else text_stats(text)


def _table(stats: Stats) -> str:
    return figures_text(
        [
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
    )
