"""What a picture shows, apart from how it is drawn."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from qasmgen.errors import InputError

MOST_WIRES = 64
MOST_BOXES = 2000

Shape = Literal["fourier", "phase", "other", "not", "measure", "reset", "barrier", "stage"]


class Box(NamedTuple):
    shape: Shape
    label: str
    targets: tuple[int, ...]
    controls: tuple[int, ...] = ()
    bit: int | None = None  # the classical bit that a measurement writes


@dataclass(frozen=True)
class Diagram:
    wires: list[str]
    boxes: list[Box]
    classical: dict[str, range]
    caption: tuple[str, ...] = ()


def refuse_past(most: int, count: int, things: str) -> None:
    if count > most:
        raise InputError(
            f"This has {count:,} {things}, and the limit for drawing is {most:,}. Draw a smaller circuit"
            f"{'' if things == 'registers' else ', or the blocks of a generated one, without --gates'}."
        )
