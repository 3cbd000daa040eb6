"""A file's `// step:` comments, nested by their depths. Only their form is checked here."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from qasmgen.progress import report_progress
from qasmgen.verification.proof.fields import FieldReader, Stated
from qasmgen.verification.proof.tree import Unproved

_ENTRY = re.compile(r"([0-9]{1,3}) (?:(compute|use|uncompute)|(do|undo) ([a-z-]+) (.*))")
_PROGRESS_STEP = 1000


@dataclass(eq=False, slots=True)
class Entry:
    """It has either gates of its own, from `start` up to `stop`, or children."""

    number: int  # its place among the comments, from 1
    verb: str
    stated: Stated | None  # for `do` and `undo`
    start: int
    stop: int
    children: list["Entry"] = field(default_factory=list)


def read_outline(
    comments: Sequence[tuple[int, str]], gate_count: int, registers: Mapping[str, Sequence[int]]
) -> list[Entry]:
    """Every entry, in the file's order, after one that has those of depth 0 as its children.

    Each gate then belongs to just one entry, which is a step with no children.
    """
    stated = cache(FieldReader(registers).stated)  # so a step and its mirror image share one statement
    stops = [*(position for position, _ in comments), gate_count]
    entries = [Entry(0, "", None, 0, stops[0])]
    path = entries[:]
    for number, (position, text) in enumerate(comments, 1):
        if not number % _PROGRESS_STEP:
            report_progress("Reading the outline", number, len(comments))
        try:
            match = _ENTRY.fullmatch(text.strip())
            if not match or (depth := int(match[1])) >= len(path):
                raise ValueError("not an entry")
            if match[4] == "gcd-round":
                raise Unproved("a wide modular inverse is not proved")
            step = stated(match[4], match[5]) if match[3] else None
        except (ValueError, RecursionError):
            raise Unproved(f"step {number} of the outline is damaged") from None
        entries.append(entry := Entry(number, match[2] or match[3], step, position, stops[number]))
        path[depth].children.append(entry)
        path[depth + 1 :] = [entry]
    for entry in entries:
        if entry.start < entry.stop and (entry.children or not entry.stated):
            raise Unproved(f"the gates before step {entry.number + 1} of the outline belong to no step")
    return entries
