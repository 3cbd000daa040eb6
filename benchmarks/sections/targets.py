"""qasmgen's circuits against the project's targets."""

from benchmarks import markdown
from benchmarks.costs import COUNT_TITLES, Product
from benchmarks.processes import OverCap, Runner

_LIMITS = {
    "mul --bits 8": {"cx": 1_088, "cx_depth": 217},
    "mul --bits 16": {"cx": 3_793, "cx_depth": 1_043},
    "mul --bits 32": {"cx": 13_571, "cx_depth": 3_053},
    "mul --bits 64": {"cx": 52_167},
    "mul --bits 32 --signed": {"cx": 15_000},
    "add --bits 4": {"cx": 64},
    "add --bits 64 --out-of-place": {"cx": 2_000},
    "qft --bits 4 --no-swaps": {"cx": 12},
    "dot --count 4 --bits 16": {"cx": 17_000},
    "mul --bits 16 --optimize depth": {"cx_depth": 629},
    "add --bits 8 --optimize depth": {"cx_depth": 69},
    "dot --count 4 --bits 4 --optimize depth": {"cx_depth": 200},
    "qft --bits 1024 --no-swaps --epsilon 1e-3": {"cx": 27_000},
    "add --bits 256 --epsilon 1e-3": {"cx": 21_000},
    "add --modulus 251": {"cx": 562, "qubits": 18},
    "mul --modulus 251": {"cx": 2_285, "qubits": 31},
    "mul --modulus 65521": {"cx": 10_783, "qubits": 57},
    "mul --const 171 --modulus 256 --in-place": {"cx": 94, "qubits": 8},
}


def measure(runner: Runner) -> str:
    rows = [_row(runner, request, limits) for request, limits in _LIMITS.items()]
    return markdown.table(["request", *COUNT_TITLES.values(), "finest angle", "at most"], rows)


def _row(runner: Runner, request: str, limits: dict[str, int]) -> list[str]:
    try:
        costs = Product().measure(runner, request)
    except OverCap as cap:
        return [f"`{request}`", f"*{cap}*"]
    targets = (
        markdown.against(f"{limit:,} {COUNT_TITLES[count]}", getattr(costs, count) <= limit)
        for count, limit in limits.items()
    )
    counts = (f"{getattr(costs, count):,}" for count in COUNT_TITLES)
    return [f"`{request}`", *counts, markdown.angle(costs.finest_angle), "; ".join(targets)]
