"""DITQASM's gates `h`, `x`, `csum` and `ls`, on the places of a gate's qudits."""

from fractions import Fraction
from typing import NamedTuple


class Statement(NamedTuple):
    name: str
    places: tuple[int, ...]
    amount: Fraction | int  # the turns that `ls` gives equal levels; for the others, how often to repeat


def negation(place: int) -> list[Statement]:
    """Two Fourier gates take x to −x."""
    return [Statement("h", (place,), 2)]


def sums(control: int, target: int, times: int) -> list[Statement]:
    """target += times · control."""
    flip = negation(target) if times < 0 else []
    return [*flip, Statement("csum", (control, target), abs(times)), *flip]
