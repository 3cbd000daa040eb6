"""`qasmgen build`."""

import os
import warnings
from pathlib import Path

import click

from qasmgen.errors import InputError, quoted
from qasmgen.files.names import path_inside
from qasmgen.files.writing import tell, write_whole
from qasmgen.pipeline import Job, prepare
from qasmgen.request.spec import Entry, read_spec


@click.command("build", short_help="Write many circuits from one spec file.")
@click.argument("spec", metavar="SPEC.toml", type=click.Path(readable=False))
@click.option(
    "--out-dir",
    metavar="FOLDER",
    type=click.Path(file_okay=False, readable=False, path_type=Path),
    default="output",
    help="Where the files go. Default: output.",
)
def command(spec: str, out_dir: Path) -> None:
    """Write every circuit that a spec file lists. The whole file is checked before anything is written.

    \b
    Example:
      format = 1
      [[circuit]]
      file = "mul_{bits}.qasm"
      operation = "mul"
      qasm = 3
      sweep = { bits = [4, 8, 16] }

    A circuit's keys are file, operation, sweep, any long option, and text for the formula of expr.
    """
    jobs = [_checked(entry, out_dir) for entry in read_spec(spec)]
    for path, job in jobs:
        write_whole(path, map(str.encode, job.text()))
        tell(f"Wrote {path}")


def _checked(entry: Entry, out_dir: Path) -> tuple[Path, Job]:
    try:
        path = path_inside(out_dir, entry.file)
        if os.path.realpath(path) in map(os.path.realpath, entry.sources):
            raise InputError(f"{quoted(path, 200)} is one of the inputs. Give the file another name.")
        with warnings.catch_warnings(record=True) as caught:
            job = prepare(entry.request)
    except InputError as error:
        raise InputError(f"{entry.origin}: {error}") from None
    for warning in caught:
        warnings.warn(f"{entry.file}: {warning.message}", warning.category, 1)
    return path, job
