"""A hook through which long work reports how far it is. Only the command line listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float], None]

_listener: ContextVar[Listener | None] = ContextVar("progress_listener", default=None)


def report_progress(task: str, done: int, total: int) -> None:
    """Call this every few thousand steps, not on each one."""
    if listener := _listener.get():
        listener(task, min(1.0, done / max(total, 1)))


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
