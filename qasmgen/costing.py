"""What a request's circuit costs, counted from the gates that would be written."""

from collections import Counter
from dataclasses import dataclass

from qasmgen import qudits
from qasmgen.circuit.gates import CCX, CP, CX, CZ_IF, P, Passage, flattened
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.line.choice import OnLine
from qasmgen.lowering.lower import Lowered
from qasmgen.lowering.ripple.count import Counting
from qasmgen.pipeline import qubit_job
from qasmgen.reader.kinds import phase_kind
from qasmgen.request.options import Request
from qasmgen.writer.angles import angle_text


@dataclass(frozen=True)
class Cost:
    """The counts that `stats` would give. The fields are the keys of its JSON."""

    qubits: int
    two_qubit_gates: int
    toffoli_count: int
    t_count: int
    rotations: int
    upper_bound: bool = False  # two_qubit_gates is only a bound, as it depends on more tables than are read


def request_cost(request: Request) -> Cost:
    if request.dimension is not None:
        stats = qudits.prepare(request).stats()
        return Cost(stats.qubits, stats.two_qubit_gates, stats.toffoli_count, stats.t_count, stats.rotations)
    job = qubit_job(request, limited=False)
    lowered = job.lowered
    gates, is_bound = (_counted(lowered.gates()), False) if isinstance(lowered, OnLine) else _tallied(lowered)
    totals: Counter[str] = Counter()
    for (kind, angle), count in gates.items():
        if kind in (P, CP):
            if not (text := angle_text(angle, lowered.turn, with_pi=False)):
                continue
            totals[phase_kind(float(text), kind == CP)] += count
        totals[kind] += count
    return Cost(
        sum(register.size for register in job.writer.header.registers),
        totals[CX] + totals[CP] + totals[CZ_IF],
        totals[CCX],
        totals["t"] + totals["tdg"],
        totals["rotation"],
        is_bound,
    )


def _tallied(lowered: Lowered) -> tuple[Counter[tuple[str, int]], bool]:
    """Logic is counted by its shapes, without making its gates. Also whether that gives only a bound."""
    logic = lowered.logic
    is_bound = logic.has_tables and lowered.estimated_gates > MAX_GATES
    if logic.has_tables and not is_bound:
        logic = Counting(lowered.settings.measures, reads_tables=True).tally(lowered.nodes)

    gates = _counted(lowered.fourier_gates())
    for logic_kind, count in logic.gates.items():
        for kind, _, _, angle in flattened([(logic_kind, 0, 0, 0)], lowered.cells):
            gates[kind, angle] += count
    return gates, is_bound


def _counted(gates: Passage) -> Counter[tuple[str, int]]:
    return Counter((kind, angle) for kind, _, _, angle in gates)
