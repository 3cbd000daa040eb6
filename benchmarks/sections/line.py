"""CX on a line of qubits, beside what Qiskit's router gets."""

from benchmarks import markdown
from benchmarks.processes import PYTHON, OverCap, Runner

# Each with Qiskit's own best circuit for a line, if it has one.
_REQUESTS = {
    "add --bits 32": ("adder_ripple_c04", 32),
    "compare --bits 32 --op lt": (),
    "qft --bits 32": ("synth_qft_line", 32),
    "mul --bits 8": (),
    "mul --bits 16": (),
    "add --modulus 251": (),
}


def measure(runner: Runner) -> str:
    rows = []
    for request, peer in _REQUESTS.items():
        ours = runner.cost(f"{request} --layout line")
        runner.generate(request)
        own = f"{_routed(runner, *peer)} (`{peer[0]}`)" if peer else ""
        counts = (f"{ours[key]:,}" for key in ("qubits", "two_qubit_gates"))
        rows.append([f"`{request}`", *counts, _routed(runner, runner.circuit_file), own])
    titles = ["request", "qubits", "`--layout line`", "the default file, routed", "Qiskit's own, routed"]
    return markdown.table(titles, rows)


def _routed(runner: Runner, *arguments: object) -> str:
    try:
        return f"{int(runner.run(PYTHON, '-m', 'benchmarks.peers.routing', *arguments).output):,}"
    except OverCap as cap:
        return f"*{cap}*"
