"""Runs the chosen sections, and rewrites each one's part of the page as it ends."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import machine
from benchmarks.processes import ROOT, OverCap, Runner
from benchmarks.sections import checking, line, modular, scaling, speed, sums, toffolis, widths

_PAGE = ROOT / "docs/performance.md"
_SECTIONS = {
    "widths": widths.measure,
    "sums": sums.measure,
    "modular": modular.measure,
    "toffolis": toffolis.measure,
    "line": line.measure,
    "speed": speed.measure,
    "scaling": scaling.measure,
    "checking": checking.measure,
}


def main() -> None:
    options = _parse_options()
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch), options.seconds, options.megabytes)
        for name in options.sections or _SECTIONS:
            started = time.monotonic()
            try:
                _rewrite(name, _SECTIONS[name](runner))
            except OverCap as cap:
                raise SystemExit(f"Section {name} needs a process that went {cap}. Raise the cap.") from None
            _rewrite("machine", machine.describe(runner))
            print(f"Section {name} took {time.monotonic() - started:.0f} s.", file=sys.stderr)


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(_SECTIONS)}; by default all")
    parser.add_argument("--seconds", type=float, default=120, help="time cap on each process")
    parser.add_argument("--megabytes", type=float, default=4000, help="memory cap on each process")
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in _SECTIONS]:
        parser.error(f"there is no section {unknown[0]!r}. Choose from {', '.join(_SECTIONS)}.")
    return options


def _rewrite(name: str, text: str) -> None:
    start, end = f"<!-- {name}: written by make bench -->", f"<!-- end of {name} -->"
    before, _, rest = _PAGE.read_text(encoding="utf-8").partition(start)
    _, found, after = rest.partition(end)
    if not found:
        raise SystemExit(f"{_PAGE} needs the lines {start} and {end}.")
    _PAGE.write_text(f"{before}{start}\n\n{text}\n\n{end}{after}", encoding="utf-8")


if __name__ == "__main__":
    main()
