"""What a qudit program costs, under the names that qubit programs use."""

from collections import Counter

from qasmgen.qudits.reading.program import Program
from qasmgen.reader.stats import Stats


def program_stats(program: Program) -> Stats:
    depths, pair_depths = [0] * len(program.dimensions), [0] * len(program.dimensions)
    for gate in program.gates:
        for reached, added in ((depths, True), (pair_depths, len(gate.wires) == 2)):
            depth = max(reached[wire] for wire in gate.wires) + added
            for wire in gate.wires:
                reached[wire] = depth
    return Stats(
        qubits=len(program.dimensions),
        gates=dict(Counter(gate.name for gate in program.gates).most_common()),
        depth=max(depths),
        two_qubit_gates=sum(len(gate.wires) == 2 for gate in program.gates),
        two_qubit_depth=max(pair_depths),
        rotations=sum(gate.is_rotation for gate in program.gates),
    )
