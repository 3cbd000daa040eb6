"""DITQASM's gates `h`, `x`, `csum` and `ls`, on the places of a gate's qudits."""

from collections import Counter
from collections.abc import Iterator, Sequence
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


def sweep(first: int, second: int, angles: Sequence[Fraction]) -> Iterator[Statement]:
    """Turns each state by angles[first − second]."""
    for angle in angles:
        yield from [Statement("ls", (first, second), angle)] if angle else []
        yield Statement("x", (second,), 1)


def levelled(angles: Sequence[Fraction]) -> tuple[list[Fraction], Fraction]:
    """The turns less their commonest, which then needs no gate; and that commonest."""
    commonest = Counter(angle % 1 for angle in angles).most_common(1)[0][0]
    return [(angle - commonest) % 1 for angle in angles], commonest
