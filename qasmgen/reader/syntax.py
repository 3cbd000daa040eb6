"""The reference parser, made to read OpenQASM 2 as well and to say where it stopped."""

import io
import re
from collections.abc import Iterator
from contextlib import redirect_stderr
from functools import lru_cache

from openqasm3 import ast
from openqasm3.parser import QASM3ParsingError, parse

from qasmgen.arithmetic.numbers import TOO_LARGE
from qasmgen.errors import InputError, quoted
from qasmgen.reader.bounds import TOO_DEEP, check_depth
from qasmgen.reader.keywords import NEW_KEYWORDS

# OpenQASM 2 may use the newer keywords as names. But it may also borrow a global phase, as PennyLane does,
# and the newer declarations.
_BORROWED = r"gphase\s*\([^;{]*\)\s*;|(?:qu)?bit(?:\s*\[[^]]*\]\s*|\s+)\w+\s*;"
_NEW_KEYWORDS = re.compile(rf"\b(?!{_BORROWED})(?:{NEW_KEYWORDS})\b")
_DISGUISE = "__qasm2"
# In OpenQASM 2, ^ is a power. But pytket adds assignments and conditions in which it is XOR.
_CLASSICAL_OR_CARET = re.compile(r"(\bif\s*\([^()]*\)|=[^;]*)|\^")

_NESTING_WORD = re.compile(r"\b(?:if|for)\b|\*\*|[-+*/%!~&|^]")
_LONGEST_CHAIN = 500  # of those words, in one expression or statement


class ParseError(InputError):
    def __init__(self, problem: str, line: int) -> None:
        super().__init__(problem)
        self.line = line  # from 1, in the text that was parsed


@lru_cache(maxsize=1 << 10)
def parse_statements(text: str, version: int) -> list[ast.Statement | ast.Pragma]:
    _check_nesting(text)
    text = re.sub(r"[^\S\n]", " ", text)  # such as the no-break spaces of pasted code
    if version == 2:
        text = _NEW_KEYWORDS.sub(rf"\g<0>{_DISGUISE}", text)
        text = _CLASSICAL_OR_CARET.sub(lambda match: match[1] or " **", text)
    try:
        with redirect_stderr(io.StringIO()):  # the parser prints what it also raises
            program = parse(text, ignore_version=True)
    except QASM3ParsingError as error:
        raise _explained(error, version) from None
    except ValueError:  # Python's own limit on the digits of an integer
        raise InputError(TOO_LARGE) from None
    if program.version is not None:
        raise InputError("the version line must come first, and only once. Remove this one")
    if version == 2:
        for node in descendants(program):
            if isinstance(node, ast.Identifier):
                node.name = node.name.removesuffix(_DISGUISE)
    return program.statements


def descendants(root: ast.QASMNode) -> Iterator[ast.QASMNode]:
    waiting: list[object] = [root]
    while waiting:
        item = waiting.pop()
        if isinstance(item, ast.QASMNode):
            yield item
            waiting += vars(item).values()
        elif isinstance(item, list | tuple):
            waiting += item


def _check_nesting(text: str) -> None:
    """The parser would take many seconds to run out of stack."""
    if any(len(_NESTING_WORD.findall(part)) > _LONGEST_CHAIN for part in re.split("[;,]", text)):
        raise InputError(TOO_DEEP)
    depth = 0
    for bracket in re.findall(r"[][(){}]", text):
        depth += 1 if bracket in "([{" else -1
        check_depth(depth)


def _explained(error: QASM3ParsingError, version: int) -> ParseError:
    cause = error.__cause__
    token = getattr(cause.args[0], "offendingToken", None) if cause and cause.args else None
    if token is None:
        detail = re.sub(r"^L\d+(:C\d+)?: ", "", str(error)).partition("\n")[0]
        detail = detail.replace("token recognition error at:", "it cannot hold").replace(_DISGUISE, "")[:100]
    elif token.text == "<EOF>":
        detail = "the statement is unfinished. Look for a missing ; or }"
    else:
        word = quoted(token.text.removesuffix(_DISGUISE))
        detail = f"{word} is unexpected. Look for a slip here, or a missing ; before it"
    line = token.line if token else getattr(error, "line", None)
    return ParseError(f"this is not valid OpenQASM {version}: {detail}", line or 1)
