"""Requests as command-line words: the click parameters of each command, and `--as 'mul --bits 4'`."""

import re
import shlex
from collections.abc import Mapping
from pathlib import Path

import click

from qasmgen.arithmetic.tokens import NAME
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.request.commands import COMMANDS
from qasmgen.request.options import OPTIONS, Request, key, option_name
from qasmgen.request.request import make_request, not_offered


class RequestCommand(click.Command):
    """A command whose parameters are an operation's options."""

    def __init__(self, operation: str) -> None:
        command = COMMANDS[operation]
        super().__init__(operation, help=command.help, short_help=command.summary)
        self.operation = operation
        self.params = [_parameter(name, command.two_widths) for name in OPTIONS if name in command.options]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Lets an expression open with a minus sign."""
        if "text" in COMMANDS[self.operation].options and "--" not in args and not ctx.resilient_parsing:
            options = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
            takes_value = {flag: not option.is_flag for option in options for flag in option.opts}
            if (index := _find_expression(args, takes_value)) is not None:
                args = [*args[:index], *args[index + 1 :], "--", args[index]]
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            if (name := option_name(error.option_name.lstrip("-"))) in OPTIONS.keys() - COMMANDS[
                self.operation
            ].options:
                raise not_offered(self.operation, name) from None
            raise

    def request(self, parsed: Mapping[str, object]) -> Request:
        given = {name: value for name, value in parsed.items() if value is not False and value != ()}
        return make_request({"operation": self.operation, **given}, Path())


def _find_expression(words: list[str], takes_value: Mapping[str, bool]) -> int | None:
    """Which word is the expression. It may look like an option: -offset could be -o with the file ffset."""
    variables = set(re.findall(rf"({NAME})\s*:", " ".join(words)))

    def likeness(word: str) -> int:
        if takes_value.get(word) or re.fullmatch(r"--[\w-]+(=(?!=).*)?", word, re.DOTALL):
            return 0
        if word not in takes_value and not (takes_value.get(word[:2]) and re.match("-o|-p[0-9]+$", word)):
            return 3  # no option looks like this
        if re.search(r"\.[A-Za-z]", word):  # a file's suffix
            return 0
        if re.split(r"\W", word)[1] in variables:
            return 2
        return 1 if re.search(r"[-+*^<>=%&|(]", word[1:]) else 0

    scores = {}
    remaining = enumerate(words)
    for index, word in remaining:
        scores[index] = likeness(word)
        if takes_value.get(word) and next(remaining, None) is None:
            raise click.BadOptionUsage(word, f"Option {word!r} requires an argument.")
    best = max(scores.values(), default=0)
    found = [index for index, score in scores.items() if score == best > 0]
    if best < 3 and len({words[index] for index in found}) > 1:
        raise InputError(
            f"{quoted(words[found[0]])} or {quoted(words[found[1]])} could be the expression. "
            "Put a space between an option and its value, as in -o FILE."
        )
    return found[0] if found else None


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
