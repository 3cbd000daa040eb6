"""The `qasmgen` command: finds the subcommand, and turns failures into messages and exit codes."""

import os
import signal
import sys
import warnings
from importlib import import_module
from typing import Any

import click

from qasmgen import __version__
from qasmgen.cli.generate import command_for
from qasmgen.cli.progress_bar import progress_bar
from qasmgen.errors import InputError, QasmgenError, QasmgenWarning, quoted, suggestion
from qasmgen.files.writing import discard_output
from qasmgen.request.commands import COMMANDS

# Each is the `command` of the module with its name, imported only when needed.
_TOOLS = ("simulate", "verify", "stats", "draw", "build")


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
        try:
            with warnings.catch_warnings(), progress_bar():
                warnings.simplefilter("always", QasmgenWarning)
                warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {message}", err=True)
                outcome = super().invoke(ctx)
                sys.stdout.flush()
                return outcome
        except QasmgenError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(error.exit_code)
        except KeyboardInterrupt:
            ctx.exit(128 + signal.SIGINT)
        except MemoryError:
            click.echo("Error: Memory ran out. Use a smaller circuit, or allow more memory.", err=True)
            ctx.exit(QasmgenError.exit_code)
        except BrokenPipeError:
            discard_output()
            ctx.exit(0)
        except OSError as error:
            click.echo(f"Error: {error.strerror}. The output is not complete.", err=True)
            discard_output()
            ctx.exit(QasmgenError.exit_code)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="qasmgen")
def qasmgen() -> None:
    """Write OpenQASM circuits for arithmetic on the quantum Fourier transform, and check them.

    \b
    Example:
      qasmgen mul --bits 8 -o mul8.qasm
      qasmgen simulate mul8.qasm --input a=200 --input b=123
      qasmgen verify mul8.qasm
    """


def main() -> None:
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115 - a shell's >&- closes it
    # Leaving by an exception lets a half-written file be removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    qasmgen(prog_name="qasmgen")
