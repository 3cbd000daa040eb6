"""Runs a page's code blocks, so that the docs cannot drift from the product."""

import io
import os
import re
import subprocess
import sys
from contextlib import chdir, redirect_stdout
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
_HEADING_OR_BLOCK = re.compile(
    r"^#+ (?P<heading>[^\n]*)|^```(?P<language>\w*)\n(?P<code>.*?)^```$", re.MULTILINE | re.DOTALL
)


class Block(NamedTuple):
    heading: str
    language: str
    code: str


def code_blocks(page, heading=None):
    """The fenced blocks of a page, named from the project's root: all, or those directly under a heading."""
    blocks, current = [], ""
    for match in _HEADING_OR_BLOCK.finditer((ROOT / page).read_text(encoding="utf-8")):
        current = match["heading"] or current
        if match["code"] and heading in (None, current):
            blocks.append(Block(current, match["language"], match["code"]))
    assert blocks, f"{page} has no code under {heading or 'any heading'}"
    return blocks


def run_blocks(blocks, folder):
    """Runs `sh` and `python` blocks in order, and returns the variables that the Python ones share.

    A `text` block straight after one of them must be just what it printed. Other blocks are only shown.
    """
    variables, printed = {}, None
    for _, language, code in blocks:
        if language == "sh":
            printed = _run_shell(code, folder)
        elif language == "python":
            with chdir(folder), redirect_stdout(io.StringIO()) as output:
                exec(code, variables)
            printed = output.getvalue()
        else:
            if language == "text" and printed is not None:
                assert printed == code, f"The page shows\n{code}but the code prints\n{printed}"
            printed = None
    return variables


def _run_shell(code, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", code],
        cwd=folder,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, f"{code}ended with status {done.returncode}:\n{done.stderr}"
    return done.stdout
