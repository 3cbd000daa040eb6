"""How long `simulate` and `verify` take on wide circuits."""

import json
import random
from collections.abc import Callable
from operator import add, mul
from typing import Any

from benchmarks import markdown
from benchmarks.processes import OverCap, Runner

# Command, bits, result register and the arithmetic that gives its value.
_SIMULATIONS = (("mul", 32, "out", mul), ("add", 128, "b", add))
_SIMULATION_SECONDS = 5
_VERIFICATION_SECONDS = {"mul --bits 32": 5, "mul --bits 128": 60, "mul --modulus 251": 20}


def measure(runner: Runner) -> str:
    rows = [_simulate(runner, *simulation) for simulation in _SIMULATIONS]
    rows += [
        _row(runner, request, ["verify"], lambda answer: answer["verdict"], limit)
        for request, limit in _VERIFICATION_SECONDS.items()
    ]
    return markdown.table(["tool", "circuit", "answer", "time", "memory", "target"], rows, text_columns=3)


def _simulate(
    runner: Runner, command: str, bits: int, result: str, arithmetic: Callable[[int, int], int]
) -> list[str]:
    seeded = random.Random(0)
    a, b = seeded.getrandbits(bits), seeded.getrandbits(bits)

    def judge(answer: dict[str, Any]) -> str:
        return "right" if answer["outcomes"][0]["values"][result] == str(arithmetic(a, b)) else "**wrong**"

    tool = ["simulate", "--input", f"a={a}", "--input", f"b={b}"]
    return _row(runner, f"{command} --bits {bits}", tool, judge, _SIMULATION_SECONDS)


def _row(
    runner: Runner, request: str, tool: list[str], judge: Callable[[dict[str, Any]], str], limit: int
) -> list[str]:
    names = [f"`{tool[0]}`", f"`{request}`"]
    runner.generate(request)
    try:
        run = runner.qasmgen(*tool, runner.circuit_file, "--json", repeat=True)
    except OverCap as cap:
        return [*names, f"*{cap}*"]
    target = markdown.against(f"under {limit} s", run.seconds < limit)
    return [*names, judge(json.loads(run.output)), *markdown.usage(run), target]
