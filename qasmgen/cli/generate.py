"""The commands that write circuits: one for each operation."""

import sys
from typing import Any

import click

from qasmgen.files.writing import write_whole
from qasmgen.request.words import RequestCommand


def command_for(operation: str) -> click.Command:
    command = RequestCommand(operation)

    def run(output: str, **options: Any) -> None:
        from qasmgen.pipeline import prepare  # help and completion do without it

        chunks = (text.encode() for text in prepare(command.request(options)).text())
        if output == "-":
            sys.stdout.buffer.writelines(chunks)
        else:
            write_whole(output, chunks)

    command.callback = run
    command.params.append(
        click.Option(
            ["-o", "--output"],
            type=click.Path(readable=False),
            default="-",
            metavar="FILE",
            help="Write here, whole or not at all. Default: standard output.",
        )
    )
    return command
