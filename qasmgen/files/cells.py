"""What one cell of a table holds: a number as a spreadsheet shows it, a label, or a failed number."""

import re
from fractions import Fraction
from functools import lru_cache

from qasmgen.arithmetic.expression import parse_number
from qasmgen.arithmetic.numbers import parse_literal
from qasmgen.errors import quoted

POINT, COMMA = ".", ","

_PLAIN = str.maketrans(
    dict(zip("０１２３４５６７８９．＋％", "0123456789.+%", strict=True))
    | dict.fromkeys("−–—‐‑‒－", "-")
    | dict.fromkeys("\xa0\u2009\u202f'’", " ")
)
_DECIMALS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[ {group}][0-9]{{3}})+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)"
        r"(?:e[-+]?[0-9]+)?%?"
    )
    for mark, group in ((POINT, COMMA), (COMMA, POINT))
}
# Narrower than a number on the command line, which would take a date for a subtraction.
_EXACT = re.compile(r"[-+]?(?:0x[0-9a-f]+|0b[01]+|[0-9]+/[0-9]+|[0-9]+(?:\^|\*\*)-?[0-9]+(?:[-+][0-9]+)?)")
_MISSING = re.compile(
    r"[-+]?(?:nan|inf|infinity)|<?n[/.]?a[.>]?|nat|null|nil|none|missing|unknown|undefined|tbd|true|false"
    r"|#n/?[a-z]|#\S+[!?]|err:[0-9]+|=.+",
    re.IGNORECASE,
)
# What spreadsheets make of 1/2 or 1.5: 2-Jan, Jan-32, 01. Mai. The months are those of western Europe.
_MONTH = (
    r"(?:jan|janv|ene|gen|feb|f[eé]vr?|m[aä]r|mars|mrz|mrt|apr|a[bv]r|ma[yig]|mei|jun|juin|giu|jul|juil|lug"
    r"|aug|ago|août|sept?|set|o[cktu]t|nov|d[eéi][cz])\.?"
)
_DATE = re.compile(
    rf"(?:[0-9]{{1,2}}[-./ ]{{1,2}}{_MONTH}(?:[-./ ][0-9]{{2,4}})?|{_MONTH}[-./ ][0-9]{{1,4}})"
    r"|[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{1,4}(?: 0?0:00(?::00)?)?|[0-9]{1,2}月[0-9]{1,2}日",
    re.IGNORECASE,
)
_WITH_UNIT = re.compile(r"[-+]?[^\w\s#]? ?[-+]?[0-9]+(?:[., ][0-9]{3})*(?:[.,][0-9]+)?[^0-9]{0,3}")
_SAVETXT = re.compile(r"-?[0-9]\.[0-9]{18}e[-+][0-9]{2,3}")


@lru_cache(maxsize=4096)
def spellings(cell: str) -> dict[str, str]:
    """The cell's number in plain form, by each decimal mark under which it is one."""
    text = _plain(cell)
    if _EXACT.fullmatch(text):
        return {POINT: text, COMMA: text}
    return {
        mark: re.sub(f"[ {COMMA if mark == POINT else POINT}]", "", text).replace(COMMA, POINT)
        for mark, pattern in _DECIMALS.items()
        if pattern.fullmatch(text) and not text.endswith(COMMA)
    }


def is_number(cell: str) -> bool:
    return bool(spellings(cell))


def is_amount(cell: str) -> bool:
    """A number, perhaps with a currency or a unit."""
    return is_number(cell) or bool(_WITH_UNIT.fullmatch(_plain(cell)))


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def is_label(cell: str) -> bool:
    """Words, as opposed to a number that is mistyped or missing."""
    if is_number(cell) or _MISSING.fullmatch(cell) or is_date(cell):
        return False
    opens_as_number = re.match(r"\W*[0-9]|[Ol][.,][0-9]", cell)
    return bool(re.search(r"[^\W\d_]{3}" if opens_as_number else r"[^\W\d_]", cell))


def why_no_number(cell: str) -> str:
    if is_date(cell):
        return (
            f"{quoted(cell)} is not a number, but looks like one that a spreadsheet made a date. "
            "Format the column as text, and type the weight again."
        )
    return (
        f"{quoted(cell)} is not a number. Write one like -3, 0.25, 1/3 or 40%, "
        "or open the line with # and a space to leave it out."
    )


def value_of(spelling: str) -> Fraction:
    if _EXACT.fullmatch(spelling):
        return parse_number(spelling)
    if _SAVETXT.fullmatch(spelling) and f"{(double := float(spelling)):.18e}" == spelling:
        # numpy.savetxt prints 0.1 as 1.000000000000000056e-01, and cuts 2^-30 short.
        return min(Fraction(double), Fraction(repr(double)), key=lambda number: number.denominator)
    size = parse_literal(spelling.strip("+-%")) / (100 if spelling.endswith("%") else 1)
    return -size if spelling.startswith("-") else size


def _plain(cell: str) -> str:
    text = cell.partition(" #")[0].translate(_PLAIN).strip().lower().replace(" %", "%")
    if text.startswith('="') and text.endswith('"'):  # how exports keep a spreadsheet from reformatting
        text = text[2:-1]
    if text.endswith((")", "-")) and (size := re.fullmatch(r"\((.+)\)|(.+)-", text)):  # accountants' minus
        text = f"-{size[1] or size[2]}"
    return text
