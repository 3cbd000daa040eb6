"""Writes docs/commands.md from the commands' help. `make docs` runs it."""

import inspect

import click

from qasmgen.cli.main import qasmgen
from qasmgen.request.commands import COMMANDS
from tests.docs.snippets import ROOT

PAGE = ROOT / "docs" / "commands.md"
_OPENING = """# Command reference

`make docs` writes this page from the help text. Each `--help` also has the registers and an example.
[Numbers and registers](numbers.md) explains how the options work together.
"""


def reference():
    context = click.Context(qasmgen)
    commands = {name: qasmgen.get_command(context, name) for name in qasmgen.list_commands(context)}
    rows = {name: list(_option_rows(command)) for name, command in commands.items()}
    shared = [row for row in rows["add"] if all(row in rows[name] for name in COMMANDS)]
    others = dict.fromkeys(row for name in COMMANDS for row in rows[name] if row not in shared)
    sections = [
        _OPENING,
        "## Operations\n",
        _table(["Command", "Computes"], (_equations(name, commands[name]) for name in COMMANDS)),
        "### Options of every operation\n",
        _table(["Option", "Meaning"], shared),
        "### Options of some\n",
        _table(["Option", "Meaning", "Of"], (f"{row} {_takers(row, rows)} |" for row in others)),
    ]
    for name, command in commands.items():
        if name not in COMMANDS:
            prose = [text for text in _paragraphs(command) if not text.startswith("\b")]
            sections += [f"## {_usage(name, command)}\n", " ".join(" ".join(prose).split()) + "\n"]
            sections.append(_table(["Option", "Meaning"], rows[name]))
    return "\n".join(sections)


def _usage(name, command):
    arguments = [p.metavar or p.name.upper() for p in command.params if isinstance(p, click.Argument)]
    return " ".join([name, *arguments])


def _paragraphs(command):
    return inspect.cleandoc(command.help).split("\n\n")


def _equations(name, command):
    """The lines of the help's first block that have an equation, each with its condition."""
    lines = [line.strip() for line in _paragraphs(command)[1].splitlines()[1:]]
    parts = [line.partition("    ") for line in lines if " = " in line or len(lines) == 1]
    text = "; ".join(f"`{equation}` {condition.strip()}".strip() for equation, _, condition in parts)
    return "| `{}` | {} |".format(_usage(name, command), text.replace("|", "\\|"))


def _takers(row, rows):
    return ", ".join(name for name in COMMANDS if row in rows[name])


def _option_rows(command):
    for option in command.params:
        if isinstance(option, click.Option):
            usage = " ".join([", ".join(option.opts), *([] if option.is_flag else [option.metavar])])
            default = f" Default: {option.default}." if option.show_default else ""
            yield f"| `{usage}` | {option.help}{default} |".replace(usage, usage.replace("|", "\\|"), 1)


def _table(titles, rows):
    return "".join(f"{row}\n" for row in [f"| {' | '.join(titles)} |", "|---" * len(titles) + "|", *rows])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
