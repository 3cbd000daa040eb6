"""Toffolis beside Qualtran, and T gates beside Qiskit and Qrisp."""

import json
import random
from collections.abc import Iterable
from typing import NamedTuple

from benchmarks import markdown
from benchmarks.processes import PYTHON, QRISP_PYTHON, QUALTRAN_PYTHON, OverCap, Runner

_M, _K = 2**32 - 5, 0x9E3779B9
_M31 = 2**31 - 1  # for the bloqs that need a spare bit
_TABLE = list(random.Random(1).randbytes(256))
_SHORT = {str(_M): "M", str(_K): "K", str(_TABLE): "TABLE"}

_TOFFOLIS = (
    ("add --bits 32", "Add", [32]),
    ("add --bits 32 --controlled", "CAdd", [32]),
    (f"add --bits 32 --const {_K}", "AddK", [32, _K]),
    ("compare --bits 32 --op lt", "LinearDepthGreaterThan", [32]),
    ("compare --bits 32 --op eq", "Equals", [32]),
    ("mul --bits 32", "Product", [32]),
    ("expr a^2 --var a:u32", "Square", [32]),
    (f"add --modulus {_M}", "ModAdd", [32, _M]),
    (f"mul --const {_K} --modulus {_M} --in-place --controlled", "CModMulK", [32, _K, _M]),
    (f"mul --modulus {_M}", "DirtyOutOfPlaceMontgomeryModMul", [32, 4, _M31]),
    (f"modexp --base 7 --modulus {_M} --bits 64", "ModExp", [7, _M, 64, 32]),
    (f"expr '{_TABLE}[a]' --var a:u8", "QROM", [_TABLE]),
    (f"expr 'pow(a, -1, {_M})' --var a:u32", "KaliskiModInverse", [32, _M31]),
    ("div --bits 8", "", []),
    ("div --bits 16", "", []),
    ("sqrt --bits 16", "", []),
    ("modexp --base 7 --modulus 2^256-189 --bits 512", "", []),
    ("modexp --base 7 --modulus 2^2048-1157 --bits 4096", "", []),
)
_T_GATES = (
    ("add --bits 32", "Qiskit", "adder_ripple_c04", "synthesised", ["adder_ripple_c04", 32]),
    ("add --bits 32", "Qrisp", "gidney_adder", "add", ["gidney_adder", 32]),
    ("add --bits 32 --out-bits 32", "Qiskit", "adder_modular_v17", "synthesised", ["adder_modular_v17", 32]),
    (f"compare --bits 32 --op ge --const {_K}", "Qiskit", "IntegerComparator", "comparator", [32, _K]),
    ("mul --bits 16", "Qrisp", "q_int_mult", "multiply_by_adding", ["gidney_adder", 16]),
    ("div --bits 16", "Qrisp", "q_divmod", "divide", [16]),
    ("sqrt --bits 16", "Qrisp", "q_isqrt", "root", [16]),
)


class _Row(NamedTuple):
    request: str
    ours: dict[str, int]  # its count, and its qubits
    peer: str
    theirs: dict[str, int] | OverCap


def measure(runner: Runner) -> str:
    toffolis = [
        _Row(
            _shown(request),
            _ours(runner, f"{request} --basis ccx --uncompute measure", "toffoli_count"),
            bloq and f"`{bloq}`",
            _theirs(runner, QUALTRAN_PYTHON, "qualtran_counts", bloq, json.dumps(arguments)) if bloq else {},
        )
        for request, bloq, arguments in _TOFFOLIS
    ]
    t_gates = [
        _Row(
            _shown(request),
            _ours(runner, f"{request} --basis clifford+t", "t_count"),
            f"{library} `{name}`",
            _theirs(
                runner,
                QRISP_PYTHON if library == "Qrisp" else PYTHON,
                *("t_counts", library.lower(), builder, json.dumps(arguments)),
            ),
        )
        for request, library, name, builder, arguments in _T_GATES
    ]
    return f"{_report(toffolis, 'Toffolis', 'Qualtran')}\n\n{_report(t_gates, 'T gates', 'peer')}"


def _shown(request: str) -> str:
    for long, short in _SHORT.items():
        request = request.replace(long, short)
    return f"`{request}`"


def _ours(runner: Runner, request: str, key: str) -> dict[str, int]:
    cost = runner.cost(request)
    return {"count": cost[key], "qubits": cost["qubits"]}


def _theirs(runner: Runner, python: object, module: str, *arguments: str) -> dict[str, int] | OverCap:
    try:
        return json.loads(
            runner.run(python, "-m", f"benchmarks.peers.{module}", *arguments).output.splitlines()[-1]
        )
    except OverCap as cap:
        return cap


def _report(rows: list[_Row], gates: str, peer: str) -> str:
    table = markdown.table(
        ["request", peer, gates, "qubits", f"its {gates}", "its qubits"],
        ([row.request, row.peer, *_cells(row.ours), *_cells(row.theirs)] for row in rows),
        text_columns=2,
    )
    wins = {title: ", ".join(_winners(rows, key)) for key, title in (("count", gates), ("qubits", "qubits"))}
    summary = (
        f"Fewer {title}: {names}." if names else f"No peer has fewer {title}."
        for title, names in wins.items()
    )
    return f"{table}\n\n{' '.join(summary)}"


def _cells(counts: dict[str, int] | OverCap) -> list[str]:
    if isinstance(counts, OverCap):
        return [f"*{counts}*"]
    return [f"{count:,}" for count in counts.values() if count is not None]


def _winners(rows: Iterable[_Row], key: str) -> list[str]:
    finished = (row for row in rows if isinstance(row.theirs, dict) and row.theirs.get(key))
    return [row.peer for row in finished if row.theirs[key] < row.ours[key]]
