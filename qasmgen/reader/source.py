"""The text of a file, a window at a time: its comments, its statements, and places for messages."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from qasmgen.errors import quoted
from qasmgen.header import MARKER

STEP = "// step: "  # opens a line of the outline

# Comments, strings, and the pragmas that only ask Braket for a result or to leave a box alone.
_SET_APART = re.compile(
    r"""//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)|"[^"\n]*"|'[^'\n]*'"""
    r"|#pragma[^\S\n]+braket[^\S\n]+(?:result|verbatim)\b.*"
)
_HEADER = re.compile(rf"//\s*{re.escape(MARKER)}\s*(\{{.*)")
_LINE_SENSITIVE = re.compile(r"""/[/*]|["'#]""")
_NOT_SIMPLE = re.compile(r"[{}]|else")
_PIECE = re.compile(r"[^;{}]*[;{}]?")
_ELSE = re.compile(r"else\b")
_IF = re.compile(r"\bif\b")
_OPENS_SET = re.compile(r"(?:\bin|[\[=(])\s*\{\Z")  # or the operand of durationof
_GATE = re.compile(r"\s*gate\b")
_SPACE = re.compile(r"\s*")

_WINDOW = 1 << 18


class Window(NamedTuple):
    name: str  # of the file
    first_line: int
    text: str  # with comments blanked


class Place(NamedTuple):
    """A line of the statement at this offset."""

    window: Window
    offset: int
    lines_in: int = 0

    def message(self, problem: object) -> str:
        name, first_line, text = self.window
        start = _after_space(text, self.offset)
        for _ in range(self.lines_in):
            start = text.find("\n", start) + 1 or start
        line = first_line + text.count("\n", 0, start)
        written = text[start : start + 400].partition("\n")[0].strip()
        return f"{name}, line {line}, at {quoted(written)}: {str(problem).rstrip('.')}."


class Stretch(NamedTuple):
    """One statement, or if `is_simple` any number that hold no block. White space comes first."""

    offset: int
    text: str
    is_simple: bool


class Source:
    def __init__(self, text: str | Iterable[str], name: str) -> None:
        """The text comes whole or in pieces, with LF line endings."""
        self.window = Window(name, 1, "")
        self.headers: list[tuple[int, str]] = []  # so far: the line, and the JSON
        self.length = 0  # the characters so far
        self._pieces = in_pieces(text) if isinstance(text, str) else iter(text)
        self._unblanked = ""  # an unfinished line or comment
        self._steps: deque[tuple[int, str]] = deque()  # by offset
        self._position = 0
        self._is_whole = False
        self._has_marks = False  # whether the window has any match for _NOT_SIMPLE
        while ";" not in self.window.text and "{" not in self.window.text and not self._is_whole:
            self._advance()

    def stretches(self) -> Iterator[Stretch | str]:
        """The statements in order, and between them the text of each outline step.

        A statement comes with its blocks and any `else`, and the last may be unfinished. But a gate
        definition can be as long as any file, so its opening, its body and its `}` come separately.
        """
        while True:
            text, start = self.window.text, self._position
            mark = _NOT_SIMPLE.search(text, start) if self._has_marks else None
            last = text.rfind(";", start, mark.start() if mark else len(text))
            if (stop := text.rfind(";", start, max(start, last)) + 1) > start:  # `else` may follow the last
                yield from self._simple(stop)
            if (end := self._statement_end()) is None:
                self._advance()
                continue
            while self._steps and self._steps[0][0] < end + (end == self._position):
                yield self._steps.popleft()[1]
            start, self._position = self._position, end
            if start == end:
                return
            if not (statement := text[start:end]).isspace():
                yield Stretch(start, statement, statement.find(";") == len(statement) - 1)

    def _simple(self, stop: int) -> Iterator[Stretch | str]:
        text, steps, start = self.window.text, self._steps, self._position
        while steps and steps[0][0] < stop:
            offset, step = steps.popleft()
            if cut := text.rfind(";", start, offset) + 1:
                yield Stretch(start, text[start:cut], True)
                start = cut
            yield step
        self._position = stop
        yield Stretch(start, text[start:stop], True)

    def _statement_end(self) -> int | None:
        """None if the window is too short to tell."""
        text = self.window.text
        braces: list[bool] = []  # for each open one, whether it began a set and not a block
        has_if = False
        for match in _PIECE.finditer(text, self._position):
            piece, end = match[0], match.end()
            has_if = has_if or bool(_IF.search(piece))
            if piece.endswith("{"):
                if match.start() == self._position and _GATE.match(piece):
                    return end
                braces.append(bool(_OPENS_SET.search(piece)))
            elif not (piece.endswith("}") and braces and braces.pop()) and not braces:
                following = _after_space(text, end)
                if following == len(text) and not self._is_whole:
                    return None
                if not (has_if and _ELSE.match(text, following)):
                    return end
        return len(text) if self._is_whole else None

    def _advance(self) -> None:
        """Drops what has been read. What is left at least doubles, so a long block is scanned few times."""
        name, first_line, text = self.window
        first_line += text.count("\n", 0, self._position)
        kept, dropped = text[self._position :], self._position
        self._steps = deque((offset - dropped, step) for offset, step in self._steps)
        self.window, self._position = Window(name, first_line, kept), 0
        raw, wanted = self._unblanked, len(kept) + 2 * len(self._unblanked)
        while len(raw) <= wanted and not self._is_whole:
            piece = next(self._pieces, None)
            self._is_whole = piece is None
            self.length += len(piece or "")
            raw += piece or ""
        cut = len(raw) if self._is_whole else raw.rfind("\n") + 1
        if not cut and not _LINE_SENSITIVE.search(raw):
            cut = raw.rfind(";") + 1
        self._unblanked = raw[cut:]
        self.window = Window(name, first_line, kept + self._blanked(raw[:cut]))
        self._has_marks = any(mark in self.window.text for mark in ("{", "}", "else"))

    def _blanked(self, raw: str) -> str:
        """The text that follows the window's, with white space of as many lines for each comment."""
        if not any(mark in raw for mark in ("//", "/*", "#")):
            return raw
        _, line, kept = self.window
        parts, done, offset = [], 0, len(kept)
        line, counted = line + kept.count("\n"), 0
        for match in _SET_APART.finditer(raw):
            found, start = match[0], match.start()
            if found[0] in "\"'":
                continue
            parts.append(before := raw[done:start])
            done, offset = match.end(), offset + len(before)
            blank = "\n" * found.count("\n") or " "
            if found.startswith(STEP) and not raw[raw.rfind("\n", 0, start) + 1 : start].strip():
                self._steps.append((offset, found[len(STEP) :].strip()))
            elif header := _HEADER.match(found):
                line, counted = line + raw.count("\n", counted, start), start
                self.headers.append((line, header[1]))
            elif found[1] == "*" and (len(found) < 4 or not found.endswith("*/")):
                if self._is_whole:
                    blank = "/*"  # left in, for the reader to refuse
                else:
                    blank, self._unblanked = "", f"/*{blank}{self._unblanked}"
            parts.append(blank)
            offset += len(blank)
        return "".join([*parts, raw[done:]])


def in_pieces(text: str) -> Iterator[str]:
    return (text[start : start + _WINDOW] for start in range(0, len(text), _WINDOW))


def _after_space(text: str, offset: int) -> int:
    blank = _SPACE.match(text, offset)
    return blank.end() if blank else offset
