"""How time and memory grow with ten times the work."""

from collections.abc import Iterator

from benchmarks import markdown
from benchmarks.processes import Runner

_PAIRS = (
    ("mul --bits 100", "mul --bits 320"),
    ("sum --bits 16 --count 500", "sum --bits 16 --count 5000"),
)
_MOST_GROWTH = 1.5
_MOST_MEGABYTES = 200


def measure(runner: Runner) -> str:
    rows = [row for pair in _PAIRS for row in _rows(runner, pair)]
    return markdown.table(["request", "file", "time", "memory", "time per byte", "growth", "target"], rows)


def _rows(runner: Runner, pair: tuple[str, str]) -> Iterator[list[str]]:
    small_row, small_pace, _ = _generate(runner, pair[0])
    large_row, large_pace, megabytes = _generate(runner, pair[1])
    growth = large_pace / small_pace
    targets = (
        markdown.against(f"at most {_MOST_GROWTH}×", growth <= _MOST_GROWTH),
        markdown.against(f"under {_MOST_MEGABYTES} MB", megabytes < _MOST_MEGABYTES),
    )
    yield small_row
    yield [*large_row, f"{growth:.2f}×", "; ".join(targets)]


def _generate(runner: Runner, request: str) -> tuple[list[str], float, float]:
    """The request's cells, its nanoseconds per byte and its peak megabytes."""
    run = runner.generate(request, repeat=True)
    size = runner.circuit_file.stat().st_size
    pace = run.seconds / size * 1e9
    cells = [f"`{request}`", markdown.megabytes(size / 1e6), *markdown.usage(run), f"{pace:,.0f} ns"]
    return cells, pace, run.megabytes
