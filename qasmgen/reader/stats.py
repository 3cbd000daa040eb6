"""What a program costs: its qubits, gates and depth."""

from collections import Counter
from dataclasses import dataclass
from operator import itemgetter

from qasmgen.reader.kinds import NAMED_KINDS, gate_kind
from qasmgen.reader.program import BARRIER, CLEAR_BIT, SET_BIT, Instruction, Program
from qasmgen.reader.read import Text, stream_instructions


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
    tally = _Tally()
    tally.add(program.instructions, program.qubit_count)
    return tally.stats()


def text_stats(text: Text) -> Stats:
    """Counts as it reads, and keeps no instruction."""
    tally = _Tally()
    stream_instructions(text, tally.add)
    return tally.stats()


class _Tally:
    """Depth is as Qiskit counts it: a barrier adds none but lines its qubits up, and a bit is a wire too."""

    def __init__(self) -> None:
        self._names: Counter[str] = Counter()
        self._kinds: Counter[str] = Counter()
        self._pairs = 0
        self._depths: list[int] = []  # by qubit
        self._pair_depths: list[int] = []
        self._bit_depths: dict[int, tuple[int, int]] = {}  # of both kinds

    def add(self, instructions: list[Instruction], qubit_count: int) -> None:
        names = Counter(map(itemgetter(0), instructions))
        self._names += names
        for name in names.keys() & NAMED_KINDS.keys():
            self._kinds[NAMED_KINDS[name]] += names.pop(name)
        if names:
            self._kinds.update(gate_kind(gate) for gate in instructions if gate.name in names)
        for depths in (self._depths, self._pair_depths):
            depths += [0] * (qubit_count - len(depths))
        self._deepen(instructions)

    def _deepen(self, instructions: list[Instruction]) -> None:
        depths, pair_depths, pairs = self._depths, self._pair_depths, 0
        for name, qubits, action, bit, guards in instructions:
            if action and not guards:  # the two common cases, written out for speed
                if len(qubits) == 1:
                    depths[qubits[0]] += 1
                    continue
                if len(qubits) == 2:
                    first, second = qubits
                    one, other = depths[first], depths[second]
                    depths[first] = depths[second] = (one if one > other else other) + 1
                    one, other = pair_depths[first], pair_depths[second]
                    pair_depths[first] = pair_depths[second] = (one if one > other else other) + 1
                    pairs += 1
                    continue
            bits: tuple[int, ...] = () if bit is None else (bit,)
            for condition, _ in guards:
                bits += condition.bits
            self._line_up(qubits, bits, takes_time=bool(qubits) and name != BARRIER)
        self._pairs += pairs

    def _line_up(self, qubits: tuple[int, ...], bits: tuple[int, ...], takes_time: bool) -> None:
        depths, pair_depths, bit_depths = self._depths, self._pair_depths, self._bit_depths
        depth = pair_depth = 0
        for qubit in qubits:
            if depths[qubit] > depth:
                depth = depths[qubit]
            if pair_depths[qubit] > pair_depth:
                pair_depth = pair_depths[qubit]
        for bit in bits:
            one, other = bit_depths.get(bit, (0, 0))
            depth, pair_depth = max(depth, one), max(pair_depth, other)
        depth += takes_time
        if takes_time and len(qubits) == 2:
            pair_depth += 1
            self._pairs += 1
        for qubit in qubits:
            depths[qubit], pair_depths[qubit] = depth, pair_depth
        for bit in bits:
            bit_depths[bit] = depth, pair_depth

    def stats(self) -> Stats:
        gates = {name: count for name, count in self._names.most_common() if name not in (CLEAR_BIT, SET_BIT)}
        depths, pair_depths, kinds = self._depths, self._pair_depths, self._kinds
        costs = kinds["toffoli"], kinds["t"], kinds["rotation"]
        return Stats(len(depths), gates, max(depths), self._pairs, max(pair_depths), *costs)
