"""A limit on work. It counts steps and not seconds, so that a verdict is the same on every machine.

A step is about a microsecond. Whatever can cost more than a few steps for each gate says so beforehand.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class OutOfWork(Exception):
    """The work that was about to start is more than the budget has left."""


@dataclass
class _Budget:
    left: float


_current: ContextVar[_Budget | None] = ContextVar("budget", default=None)


@contextmanager
def budget(steps: float) -> Iterator[None]:
    """What is spent inside also counts against any budget outside."""
    outer, granted = _current.get(), min(steps, steps_left())
    token = _current.set(inner := _Budget(granted))
    try:
        yield
    finally:
        _current.reset(token)
        if outer:
            outer.left -= granted - inner.left


def spend(steps: float) -> None:
    """Raises OutOfWork, and takes nothing, where too little is left."""
    if current := _current.get():
        if steps > current.left:
            raise OutOfWork
        current.left -= steps


def steps_left() -> float:
    current = _current.get()
    return current.left if current else math.inf
