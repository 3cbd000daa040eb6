"""How long `simulate` and `verify` take on wide circuits, beside the time to write them."""

import json
import random
from collections.abc import Callable
from typing import Any

from benchmarks import markdown
from benchmarks.processes import OverCap, Run, Runner

_POWER = "modexp --base 7 --modulus 2^64-59 --bits 64"
_VERIFIED = (
    "mul --bits 256",
    "mul --bits 256 --basis ccx",
    "mul --bits 256 --basis clifford+t --uncompute measure",
    _POWER,
    f"{_POWER} --basis ccx",
)
_SIMULATED = (("mul", 32, ""), ("mul", 256, " --basis clifford+t --uncompute measure"))


def measure(runner: Runner) -> str:
    rows = [_simulate(runner, *simulation) for simulation in _SIMULATED]
    for request in _VERIFIED:
        writing, run = _runs(runner, request, "verify")
        rows.append(_row("verify", request, writing, run, lambda answer: answer["verdict"]))
    return markdown.table(["tool", "circuit", "answer", "time", "memory", "÷ writing"], rows, text_columns=3)


def _simulate(runner: Runner, command: str, bits: int, options: str) -> list[str]:
    seeded = random.Random(0)
    a, b = seeded.getrandbits(bits), seeded.getrandbits(bits)
    request = f"{command} --bits {bits}{options}"
    writing, run = _runs(runner, request, "simulate", "--input", f"a={a}", "--input", f"b={b}")

    def judge(answer: dict[str, Any]) -> str:
        return "right" if answer["outcomes"][0]["values"]["out"] == str(a * b) else "**wrong**"

    return _row("simulate", request, writing, run, judge)


def _runs(runner: Runner, request: str, *tool: str) -> tuple[Run, Run | OverCap]:
    writing = runner.generate(request, repeat=True)
    try:
        return writing, runner.qasmgen(*tool, runner.circuit_file, "--json", repeat=True)
    except OverCap as cap:
        return writing, cap


def _row(
    tool: str, request: str, writing: Run, run: Run | OverCap, judge: Callable[[dict[str, Any]], str]
) -> list[str]:
    names = [f"`{tool}`", f"`{request}`"]
    if isinstance(run, OverCap):
        return [*names, f"*{run}*"]
    return [
        *names,
        judge(json.loads(run.output)),
        *markdown.usage(run),
        f"{run.seconds / writing.seconds:.1f}×",
    ]
