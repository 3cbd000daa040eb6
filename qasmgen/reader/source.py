"""The text of a file: its comments, its statements, and the place that a message points to."""

import re
from collections.abc import Iterator

from qasmgen.errors import InputError, quoted
from qasmgen.header import MARKER

_COMMENT_OR_STRING = re.compile(r"""//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)|"[^"\n]*"|'[^'\n]*'""")
_HEADER = re.compile(rf"//\s*{re.escape(MARKER)}\s*(\{{.*)")
_STEP = "// step: "
_PIECE = re.compile(r"[^;{}]*(?:[;{}]|\Z)")
_ELSE = re.compile(r"\s*else\b")
_IF = re.compile(r"\bif\b")
_OPENS_SET = re.compile(r"(?:\bin|[\[=])\s*\{\Z")
_GATE = re.compile(r"\s*gate\b")
_SPACE = re.compile(r"\s*")


class Source:
    """`offset` and `lines_in` follow the statement being read, and a line within it."""

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self.offset = self.lines_in = 0
        self.headers: list[tuple[int, str]] = []  # the line, and the JSON
        self.steps: list[tuple[int, str]] = []  # the offset, and the text
        self._removed = 0
        self.text = text
        self.text = _COMMENT_OR_STRING.sub(self._blanked, text)

    def _blanked(self, match: re.Match[str]) -> str:
        """A comment as white space with the same line breaks."""
        found = match[0]
        if found[0] != "/":
            return found
        if found[1] == "*" and (len(found) < 4 or not found.endswith("*/")):
            self.offset = match.start()
            raise self.error("this comment never ends. Close it with */")
        if len(self.headers) < 2 and (header := _HEADER.match(found)):
            self.headers.append((self.text.count("\n", 0, match.start()) + 1, header[1]))
        if found.startswith(_STEP):
            before = self.text[self.text.rfind("\n", 0, match.start()) + 1 : match.start()]
            if not before.strip():
                self.steps.append((match.start() - self._removed, found[len(_STEP) :].strip()))
        blank = "\n" * found.count("\n") or " "
        self._removed += len(found) - len(blank)
        return blank

    def statements(self, start: int, end: int) -> Iterator[str]:
        """Each statement with its blocks and any `else`, white space first. The last may be unfinished."""
        text = self.text
        opened = None  # where a statement of several pieces began
        braces: list[bool] = []  # for each open one, whether it began a set and not a block
        for match in _PIECE.finditer(text, start, end):
            piece = match[0]
            last = piece[-1:]
            if opened is None:
                if last == ";" and ("if" not in piece or not _IF.search(piece)):
                    self.offset = match.start()
                    yield piece
                    continue
                opened = match.start()
            if last == "{":
                braces.append(bool(_OPENS_SET.search(piece)) and not _GATE.match(piece))
            elif last == "}" and braces and braces.pop():
                continue
            if match.end() == end or not (braces or _ELSE.match(text, match.end(), end)):
                if (statement := text[opened : match.end()]).strip():
                    self.offset = opened
                    yield statement
                opened = None

    def _place(self, offset: int, lines_in: int) -> tuple[str, str]:
        """The file and line of a statement, and what is written there."""
        blank = _SPACE.match(self.text, offset)
        start = blank.end() if blank else offset
        for _ in range(lines_in):
            start = self.text.find("\n", start) + 1 or start
        line = self.text.count("\n", 0, start) + 1
        return self.at_line(line), self.text[start : start + 400].partition("\n")[0].strip()

    def at_line(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def message(self, problem: object, at: tuple[int, int] | None = None) -> str:
        where, written = self._place(*(at or (self.offset, self.lines_in)))
        return f"{where}, at {quoted(written)}: {str(problem).rstrip('.')}."

    def error(self, problem: object) -> InputError:
        return InputError(self.message(problem))
