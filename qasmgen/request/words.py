"""Requests as command-line words: the click parameters of each command, and `--as 'mul --bits 4'`."""

import shlex
from collections.abc import Mapping
from pathlib import Path

import click

from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.request.commands import COMMANDS
from qasmgen.request.options import OPTIONS, Request, key
from qasmgen.request.request import make_request


class RequestCommand(click.Command):
    """A command whose parameters are an operation's options."""

    def __init__(self, operation: str) -> None:
        command = COMMANDS[operation]
        super().__init__(operation, help=command.help, short_help=command.summary)
        self.operation = operation
        self.params = [_parameter(name, command.two_widths) for name in OPTIONS if name in command.options]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Lets an expression open with a minus sign."""
        if "text" in COMMANDS[self.operation].options and "--" not in args:
            options = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
            flags = {flag: option.is_flag for option in options for flag in option.opts}
            for index, word in enumerate(args):
                is_option = word.startswith("--") or word in flags or word[:2] == "-o" or _is_precision(word)
                if (
                    word.startswith("-")
                    and not is_option
                    and (index == 0 or flags.get(args[index - 1], True))
                ):
                    return super().parse_args(ctx, [*args[:index], *args[index + 1 :], "--", word])
        return super().parse_args(ctx, args)

    def request(self, parsed: Mapping[str, object]) -> Request:
        given = {name: value for name, value in parsed.items() if value is not False and value != ()}
        return make_request({"operation": self.operation, **given}, Path())


def _is_precision(word: str) -> bool:
    return word.startswith("-p") and word[2:].isdigit()


def _parameter(name: str, two_widths: bool) -> click.Parameter:
    option = OPTIONS[name]
    if name == "text":
        return click.Argument([name])
    flags = [flag for flag in (option.short, f"--{key(name)}") if flag]
    if not option.metavar:
        return click.Option(flags, is_flag=True, help=option.help)
    kind: click.ParamType[str] | click.Path = click.STRING
    if option.choices:
        kind = click.Choice(option.choices, case_sensitive=False)
    elif option.metavar == "FILE":
        kind = click.Path(readable=False)  # for shell completion; the file's reader makes the checks
    metavar = "N[,M]" if name == "bits" and two_widths else option.metavar
    return click.Option(flags, type=kind, metavar=metavar, multiple=option.repeats, help=option.help)


def parse_request(text: str) -> Request:
    try:
        words = shlex.split(text)
    except ValueError as error:
        raise InputError(f"{quoted(text)}: {error}. Check its quotes.") from None
    operation, *arguments = (words[1:] if words[:1] == ["qasmgen"] else words) or [""]
    if operation not in COMMANDS:
        raise InputError(f"{quoted(operation)} is not an operation. {suggestion(operation, COMMANDS)}")
    command = RequestCommand(operation)
    command.add_help_option = False
    try:
        return command.request(command.make_context(operation, arguments).params)
    except click.UsageError as error:
        raise InputError(f"{quoted(text)}: {error.format_message()}") from None
