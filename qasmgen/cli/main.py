"""The `qasmgen` command: finds the subcommand, and turns failures into messages and exit codes."""

import gc
import signal
import sys
import warnings
from functools import cache
from importlib import import_module
from typing import Any

import click

from qasmgen import __version__
from qasmgen.cli.generate import command_for
from qasmgen.cli.progress_bar import progress_bar
from qasmgen.errors import InputError, QasmgenError, QasmgenWarning, quoted, suggestion
from qasmgen.files.writing import check_standard_streams, discard_output, tell
from qasmgen.request.commands import COMMANDS

# Each is the `command` of the module with its name, imported only when needed.
_TOOLS = ("simulate", "verify", "stats", "cost", "draw", "build")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*COMMANDS, *_TOOLS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _TOOLS:
            command: click.Command = import_module(f"qasmgen.cli.{cmd_name}").command
            return command
        if cmd_name in COMMANDS:
            return command_for(cmd_name)
        if ctx.resilient_parsing:  # shell completion
            return None
        raise InputError(
            f"{quoted(cmd_name)} is not a command. {suggestion(cmd_name, self.list_commands(ctx))}"
        )

    def invoke(self, ctx: click.Context) -> Any:
        tell_once = cache(tell)  # a sweep reads the same weights file for each circuit
        try:
            with warnings.catch_warnings(), progress_bar():
                warnings.simplefilter("always", QasmgenWarning)
                warnings.showwarning = lambda message, *_, **__: tell_once(f"Warning: {message}")
                return super().invoke(ctx)
        except QasmgenError as error:
            tell(f"Error: {error}")
            ctx.exit(error.exit_code)
        except KeyboardInterrupt:
            ctx.exit(128 + signal.SIGINT)
        except MemoryError:
            tell("Error: Memory ran out. Use a smaller circuit, or allow more memory.")
            ctx.exit(QasmgenError.exit_code)
        except BrokenPipeError:
            discard_output()
            ctx.exit(0)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="qasmgen")
def qasmgen() -> None:
    """Write OpenQASM circuits for arithmetic, and prove them right.

    \b
    Example:
      qasmgen mul --bits 8 -o mul8.qasm
      qasmgen simulate mul8.qasm --input a=200 --input b=123
      qasmgen verify mul8.qasm
    """


def main() -> None:
    check_standard_streams()
    # Leaving by an exception lets a half-written file be removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        try:
            qasmgen(prog_name="qasmgen")
        finally:
            _flush_output()
            gc.freeze()  # or Python would search a long file's gates for cycles as it exits
    except OSError as error:
        discard_output()
        tell(f"Error: {error.strerror}. The output is not complete.")
        sys.exit(QasmgenError.exit_code)


def _flush_output() -> None:
    try:
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has all that it wants
        discard_output()
