"""A progress bar on standard error, for work that takes over a second on a terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click

from qasmgen.progress import listening

_PATIENCE_SECONDS = 1.0
_STEPS = 1000


@contextmanager
def progress_bar() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    started = time.monotonic()
    with ExitStack() as showing:
        bar = None

        def show(task: str, share: float) -> None:
            nonlocal bar
            if bar is None and share < 1 and time.monotonic() - started > _PATIENCE_SECONDS:
                bar = showing.enter_context(click.progressbar(length=_STEPS, label=task, file=sys.stderr))
            if bar is not None:
                bar.label = task
                bar.update(int(share * _STEPS) - bar.pos)
                if share == 1:  # ends the line before anything else is printed
                    showing.close()
                    bar = None

        with listening(show):
            yield
