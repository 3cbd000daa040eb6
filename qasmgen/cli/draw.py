"""`qasmgen draw`."""

import shutil
import sys
from pathlib import Path

import click

from qasmgen.draw.choice import diagram_of
from qasmgen.draw.render import as_picture, as_text
from qasmgen.errors import InputError, quoted
from qasmgen.files.reading import read_text, source_name
from qasmgen.files.writing import write_whole

_PICTURES = ("svg", "png", "pdf")
_FILE_WIDTH = 160


@click.command("draw", short_help="Draw a file's blocks or gates, as text, SVG, PNG or PDF.")
@click.argument("file", type=click.Path(readable=False))
@click.option("--gates", is_flag=True, help="Draw every gate, with a wire for each qubit.")
@click.option(
    "-o",
    "--output",
    type=click.Path(readable=False),
    default="-",
    metavar="FILE",
    help="Write a .svg, .png, .pdf or .txt file. Default: text on standard output.",
)
def command(file: str, gates: bool, output: str) -> None:
    """Draw FILE (- for standard input) as blocks, with a wire for each register, or as gates.

    Blocks come from the file's qasmgen header and comments, which also mark the stages among gates.
    Drawing needs the extra `draw`, which
    installs Qiskit. The limits are 64 wires and 2,000 gates.

    \b
    Example:
      qasmgen dot --count 2 --bits 4 | qasmgen draw - -o dot.svg
    """
    kind = "txt" if output == "-" else Path(output).suffix.lower().removeprefix(".")
    if kind not in (*_PICTURES, "txt"):
        raise InputError(
            f"{quoted(output, 200)} does not say its format. End it in .svg, .png, .pdf or .txt."
        )
    diagram = diagram_of(read_text(file), source_name(file), gates, None if file == "-" else Path(file))
    if output == "-":
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else _FILE_WIDTH
        sys.stdout.buffer.write(as_text(diagram, width).encode())
    else:
        drawn = as_picture(diagram, kind) if kind in _PICTURES else as_text(diagram, _FILE_WIDTH).encode()
        write_whole(output, [drawn])
