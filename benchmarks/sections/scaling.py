"""How time and memory grow with ten times the work."""

from benchmarks import markdown
from benchmarks.processes import Runner

_REQUESTS = (
    "mul --bits 100",
    "mul --bits 320",
    "sum --bits 16 --count 500",
    "sum --bits 16 --count 5000",
    "mul --modulus 2^80-65 --basis ccx",
    "mul --modulus 2^256-189 --basis ccx",
)


def measure(runner: Runner) -> str:
    rows = [_row(runner, request) for request in _REQUESTS]
    return markdown.table(["request", "file", "time", "memory", "time per byte"], rows)


def _row(runner: Runner, request: str) -> list[str]:
    run = runner.generate(request, repeat=True)
    size = runner.circuit_file.stat().st_size
    pace = run.seconds / size * 1e9
    return [f"`{request}`", markdown.megabytes(size / 1e6), *markdown.usage(run), f"{pace:,.0f} ns"]
