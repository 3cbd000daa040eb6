"""Writes docs/commands.md from the commands' help. `make docs` runs it."""

import inspect
import re
from collections import Counter

import click

from qasmgen.cli.main import qasmgen
from qasmgen.request.commands import COMMANDS
from tests.docs.snippets import ROOT

PAGE = ROOT / "docs" / "commands.md"
_OPENING = """# Command reference

`make docs` writes this page from the help text. [Numbers and registers](numbers.md) explains how the options
work together.
"""


def reference():
    context = click.Context(qasmgen)
    commands = {name: qasmgen.get_command(context, name) for name in qasmgen.list_commands(context)}
    rows = {name: list(_option_rows(command)) for name, command in commands.items()}
    shared = [row for row in rows["add"] if all(row in rows[name] for name in COMMANDS)]
    uses = Counter(row for name in COMMANDS for row in rows[name] if row not in shared)
    common = [row for row, count in uses.items() if count > 2]
    sections = [
        _OPENING,
        f"## Options of every operation\n\nThese are `{'`, `'.join(COMMANDS)}`.\n",
        _table(shared),
        "## Options of several operations\n",
        _table(common),
    ]
    for name, command in commands.items():
        own = [row for row in rows[name] if name not in COMMANDS or row not in shared + common]
        flags = [re.search(r"--[\w-]+", row)[0] for row in rows[name] if name in COMMANDS and row in common]
        arguments = [p.metavar or p.name.upper() for p in command.params if isinstance(p, click.Argument)]
        sections += [f"## {' '.join([name, *arguments])}\n", *_paragraphs(command.help)]
        sections += [f"Takes `{'`, `'.join(flags)}`.\n"] * bool(flags) + [_table(own)] * bool(own)
    return "\n".join(sections)


def _paragraphs(help_text):
    for paragraph in inspect.cleandoc(help_text).split("\n\n"):
        is_verbatim = paragraph.startswith("\b")
        yield f"```\n{paragraph[2:]}\n```\n" if is_verbatim else f"{paragraph}\n"


def _option_rows(command):
    for option in command.params:
        if isinstance(option, click.Option):
            usage = " ".join([", ".join(option.opts), *([] if option.is_flag else [option.metavar])])
            default = f" Default: {option.default}." if option.show_default else ""
            yield f"| `{usage}` | {option.help}{default} |".replace(usage, usage.replace("|", "\\|"), 1)


def _table(rows):
    return "".join(f"{row}\n" for row in ["| Option | Meaning |", "|---|---|", *rows])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
