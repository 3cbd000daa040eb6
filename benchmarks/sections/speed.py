"""Time from nothing to a multiplier in a file, beside Qiskit."""

from benchmarks import markdown
from benchmarks.processes import PYTHON, OverCap, Runner

_BITS = 24


def measure(runner: Runner) -> str:
    request = f"mul --bits {_BITS}"
    ours = runner.generate(request, repeat=True)
    rows = [[f"`qasmgen {request} -o FILE`", *markdown.usage(ours)]]
    peer = f"Qiskit `qasm2.dumps(multiplier_qft_r17({_BITS}))`"
    try:
        theirs = runner.run(
            PYTHON, "-m", "benchmarks.peers.plain_export", runner.circuit_file, _BITS, repeat=True
        )
    except OverCap as cap:
        rows.append([peer, f"*{cap}*"])
    else:
        speedup = theirs.seconds / ours.seconds
        rows += [
            [peer, *markdown.usage(theirs)],
            ["Qiskit ÷ qasmgen", f"{speedup:.1f}×", f"{theirs.megabytes / ours.megabytes:.1f}×"],
        ]
    return markdown.table(["process", "time", "memory"], rows)
