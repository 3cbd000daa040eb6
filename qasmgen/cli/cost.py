"""`qasmgen cost`."""

import json
from dataclasses import asdict

import click

from qasmgen.cli.table import csv_text, figures_text
from qasmgen.costing import Cost, request_cost
from qasmgen.errors import InputError, quoted
from qasmgen.request.words import parse_request


@click.command("cost", short_help="Count a circuit's qubits and gates without writing it.")
@click.argument("operations", metavar="'OPERATION'...", nargs=-1, required=True)
@click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object; for several operations, a list."
)
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, with one row for each operation.")
def command(operations: tuple[str, ...], as_json: bool, as_csv: bool) -> None:
    """Print what stats would for the file of each OPERATION, which is a command line in quotes.

    The gate limit does not apply. Past it, the two-qubit gates of a circuit with tables are only an upper
    bound, and the output says so. The other counts are always exact.

    \b
    Examples:
      qasmgen cost 'mul --bits 256 --basis clifford+t --uncompute measure'
      qasmgen cost 'add --bits 32' 'add --bits 32 --method ripple' --csv
    """
    if as_json and as_csv:
        raise InputError("--json and --csv are two forms of the same output. Keep one.")
    counted = [(operation, _cost(operation, len(operations) > 1)) for operation in operations]
    rows = [{"operation": operation} | asdict(cost) for operation, cost in counted]
    if as_csv:
        click.echo(csv_text(rows))
    elif len(counted) == 1:
        [(_, cost)] = counted
        click.echo(json.dumps(asdict(cost)) if as_json else _table(cost))
    elif as_json:
        click.echo(json.dumps(rows))
    else:
        click.echo("\n\n".join(f"{operation}\n{_table(cost)}" for operation, cost in counted))


def _cost(operation: str, is_one_of_many: bool) -> Cost:
    try:
        return request_cost(parse_request(operation))
    except InputError as error:
        raise (InputError(f"{quoted(operation)}: {error}") if is_one_of_many else error) from None


def _table(cost: Cost) -> str:
    return figures_text(
        [
            ("qubits", cost.qubits),
            ("two-qubit gates, at most" if cost.upper_bound else "two-qubit gates", cost.two_qubit_gates),
            ("Toffoli gates", cost.toffoli_count),
            ("T gates", cost.t_count),
            ("rotations", cost.rotations),
        ]
    )
