"""The tokens of a number or a formula, and errors that point at one."""

import re
from typing import NamedTuple

from qasmgen.arithmetic.numbers import LITERAL
from qasmgen.errors import InputError, quoted
from qasmgen.limits import MAX_EXPRESSION_BYTES

NAME = r"[A-Za-z_][A-Za-z0-9_]*"

_TYPOGRAPHIC = {"−": "-", "–": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!=", "**": "^"}
_TOKEN = re.compile(rf"(?P<number>{LITERAL})|(?P<name>{NAME})|(?P<symbol>\*\*|//|<<|>>|&&|\|\||[<>=!]=|\S)")


class Token(NamedTuple):
    kind: str  # number, name, symbol or end
    text: str
    position: int


def tokens_of(text: str) -> list[Token]:
    """The last is of the kind "end"."""
    if len(text.encode(errors="replace")) > MAX_EXPRESSION_BYTES:
        raise InputError(f"{quoted(text)} is over {MAX_EXPRESSION_BYTES // 1024} kB long; shorten it.")
    found = [Token(str(m.lastgroup), _TYPOGRAPHIC.get(m[0], m[0]), m.start()) for m in _TOKEN.finditer(text)]
    return [*found, Token("end", "", len(text))]


def pointing_at(token: Token, text: str, problem: str) -> str:
    """A message with the column, and the text around it over a pointer."""
    start = max(0, token.position - 40)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : token.position + 30])
    pointer = " " * (token.position - start) + "^"
    return f"Column {token.position + 1}: {problem}\n  {excerpt}\n  {pointer}"


def plain_text(text: str, longest: int = 200) -> str:
    """An expression that has been parsed, on one short line of ASCII."""
    line = " ".join("".join(_TYPOGRAPHIC.get(character, character) for character in text).split())
    return line if len(line) <= longest else f"{line[: longest - 3]}..."
