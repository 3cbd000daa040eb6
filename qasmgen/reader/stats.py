"""What a program costs: its qubits, gates and depth."""

from collections import Counter
from dataclasses import dataclass

from qasmgen.progress import report_progress
from qasmgen.reader.kinds import gate_kind
from qasmgen.reader.program import BARRIER, CLEAR_BIT, SET_BIT, Program


@dataclass(frozen=True)
class Stats:
    qubits: int
    gates: dict[str, int]  # commonest first, with measurements, resets and barriers
    depth: int
    two_qubit_gates: int  # on exactly two qubits
    two_qubit_depth: int
    toffoli_count: int = 0  # `gate_kind` defines these three
    t_count: int = 0
    rotations: int = 0


def program_stats(program: Program) -> Stats:
    """Counts as Qiskit does: a barrier adds no depth but lines its qubits up, and a bit is a wire too."""
    instructions, first_bit = program.instructions, program.qubit_count
    depths = [0] * (first_bit + program.bit_count)
    pair_depths = depths.copy()
    pairs = 0
    for done, (name, wires, action, bit, guards) in enumerate(instructions):
        if not done & 0xFFFF:
            report_progress("Counting", done, len(instructions))
        is_pair = len(wires) == 2 and name != BARRIER
        pairs += is_pair
        if action and not guards:  # the two common cases, written out for speed
            if len(wires) == 1:
                depths[wires[0]] += 1
                continue
            if is_pair:
                first, second = wires
                depths[first] = depths[second] = max(depths[first], depths[second]) + 1
                pair_depths[first] = pair_depths[second] = max(pair_depths[first], pair_depths[second]) + 1
                continue
        takes_time = bool(wires) and name != BARRIER
        bits = [tested for condition, _ in guards for tested in condition.bits]
        wires += tuple(first_bit + index for index in (bits if bit is None else [*bits, bit]))
        _line_up(depths, wires, takes_time)
        _line_up(pair_depths, wires, is_pair)
    report_progress("Counting", 1, 1)
    counts = Counter(instruction.name for instruction in instructions)
    gates = {name: count for name, count in counts.most_common() if name not in (CLEAR_BIT, SET_BIT)}
    distinct = dict(zip(map(id, instructions), instructions, strict=True))
    kinds: Counter[str] = Counter()
    for key, count in Counter(map(id, instructions)).items():
        kinds[gate_kind(distinct[key])] += count
    costs = kinds["toffoli"], kinds["t"], kinds["rotation"]
    return Stats(first_bit, gates, max(depths), pairs, max(pair_depths), *costs)


def _line_up(depths: list[int], wires: tuple[int, ...], added: int) -> None:
    depth = max((depths[wire] for wire in wires), default=0) + added
    for wire in wires:
        depths[wire] = depth
