"""Spec files: many requests, and the names of their files, in one piece of TOML."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.files.names import FileNames
from qasmgen.files.reading import STANDARD_INPUT, read_text
from qasmgen.request.options import OPTIONS, Request, key, option_name
from qasmgen.request.request import make_request

FORMAT = 1

_MOST_CIRCUITS = 10_000
_MOST_MEGABYTES = 2
_CIRCUIT_KEYS = ("file", "sweep", "operation", *OPTIONS)
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}|[{}]")
_STRAIGHT = str.maketrans("“”„‘’−–\xa0", '"""\'\'-- ')
# What a line that is not TOML may hold, and the fix.
_SLIPS = (
    (r'"[^"]*\\', "Write / in paths, or put the text in single quotes"),
    (r"=.*\b(True|False|TRUE|FALSE)\b", "Write true and false in lower case"),
    (r"^\s*(;|//)", "Open a comment with #"),
    ("^```", "Delete that line"),
    (r"^[^=]*:", "Write key = value"),
    (r"=\s*[-+0-9.]+\s*,", "Write a list as [4, 8], and a decimal with a point"),
    (r"""=\s*[^\s"'\[{]""", 'Put text, and numbers such as "1/3" or "2^64", in quotes'),
    ("", "Check its quotes and brackets"),
)


@dataclass(frozen=True)
class Entry:
    """One circuit to write."""

    file: str  # inside the output folder
    request: Request
    sources: tuple[Path, ...]  # the files that it was read from
    origin: str  # the spec, the table and the swept values, for messages


def read_spec(path: str) -> list[Entry]:
    """A weights file is found from the spec's own folder."""
    text = read_text(path, _MOST_MEGABYTES)
    try:
        tables = _circuit_tables(_parse(text))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    folder = Path() if path == STANDARD_INPUT else Path(path).parent
    entries: list[Entry] = []
    names = FileNames()
    for number, table in enumerate(tables, 1):
        where = origin = f"{path}, circuit {number}"
        try:
            fields = _by_key(table, _CIRCUIT_KEYS)
            pattern, sweep = fields.pop("file", None), fields.pop("sweep", {})
            for swept in _combinations(sweep, fields, _MOST_CIRCUITS - len(entries)):
                origin = ", ".join([where, *(f"{key(k)} = {quoted(_spelt(v))}" for k, v in swept.items())])
                given = fields | swept
                request = make_request(given, folder)
                sources = (Path(path), folder / str(given.get("weights_file", "")))
                entries.append(Entry(names.claim(_filled(pattern, given), number), request, sources, origin))
        except InputError as error:
            raise InputError(f"{origin}: {error}") from None
    return entries


def _parse(text: str) -> dict[str, object]:
    """Only text that fails as it stands has its word processor's quotes and dashes straightened."""
    lines = text.split("\n")
    for attempt in (text, text.translate(_STRAIGHT)):
        try:
            return tomllib.loads(attempt, parse_float=Decimal)
        except tomllib.TOMLDecodeError as error:
            problem = str(error)
        except (ValueError, ArithmeticError, RecursionError):
            raise InputError(
                "a number is too long, or a list too deep. Put long numbers in quotes."
            ) from None
    place = re.search(r"at line ([0-9]+)", problem)
    line = lines[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    if re.match("Cannot|Duplicate", problem):
        advice = "Give each key once, and open each circuit with [[circuit]]"
    else:
        advice = next(advice for slip, advice in _SLIPS if re.search(slip, line))
    raise InputError(f"{quoted(line.strip())} is not valid TOML: {problem}. {advice}.")


def _circuit_tables(document: Mapping[str, object]) -> list[Mapping[str, object]]:
    for name in document:
        if option_name(name) in _CIRCUIT_KEYS:
            raise InputError(f"{quoted(name)} belongs to a circuit. Put it under a [[circuit]] line.")
    top = _by_key(document, ("format", "circuit"))
    if (version := top.get("format", FORMAT)) not in (FORMAT, str(FORMAT)):
        raise InputError(
            f"format {quoted(_spelt(version))} is not known. This version reads format = {FORMAT}."
        )
    circuits = top.get("circuit")
    tables: list[Any] = circuits if isinstance(circuits, list) else [circuits]
    if not tables or not all(isinstance(table, dict) for table in tables):
        raise InputError("it lists no circuits. Open each with a [[circuit]] line.")
    return tables


def _by_key(table: Mapping[str, object], known: tuple[str, ...]) -> dict[str, object]:
    found: dict[str, object] = {}
    for spelling, value in table.items():
        name = option_name(spelling)
        if name not in known:
            raise InputError(
                f"{quoted(spelling)} is not a key here. {suggestion(key(name), map(key, known))}"
            )
        if name in found:
            raise InputError(f"{key(name)} is given twice. Keep one.")
        found[name] = value
    return found


def _combinations(sweep: object, fixed: Mapping[str, object], room: int) -> Iterator[dict[str, object]]:
    if not isinstance(sweep, dict):
        raise InputError("sweep is not a table. Write it as in sweep = { bits = [4, 8] }.")
    axes: dict[str, list[object]] = {}
    for name, choices in _by_key(sweep, ("operation", *OPTIONS)).items():
        if name in fixed:
            raise InputError(f"{key(name)} is both set and swept. Keep one.")
        if not isinstance(choices, list) or not choices:
            raise InputError(f"the sweep of {key(name)} needs a list of values, as in [4, 8].")
        axes[name] = choices
    if prod(map(len, axes.values())) > room:
        raise InputError(
            f"this makes over {_MOST_CIRCUITS:,} circuits, which is the limit. Sweep fewer values."
        )
    return (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))


def _filled(pattern: object, fields: Mapping[str, object]) -> str:
    if not isinstance(pattern, str):
        raise InputError('it needs a file name in quotes, as in file = "mul_{bits}.qasm".')

    def fill(placeholder: re.Match[str]) -> str:
        name = option_name(placeholder[1] or "")
        if name not in fields:
            raise InputError(
                f"{quoted(placeholder[0])} in the file name is not the plain name of a key of this circuit. "
                + suggestion(key(name), map(key, fields))
            )
        # A value such as 1/3 must not make a folder.
        return re.sub(r"[^\w.+=^-]+", "_", _spelt(fields[name]))

    return _PLACEHOLDER.sub(fill, pattern)


def _spelt(value: object) -> str:
    if isinstance(value, dict):
        return ",".join(f"{name}={_spelt(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ",".join(map(_spelt, value))
    if isinstance(value, bool):
        return str(value).lower()
    return str(Decimal(value) if isinstance(value, int) else value)  # str() refuses a huge int
