"""What a program costs: its qubits, gates and depth."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from operator import itemgetter

from qasmgen.reader.kinds import gate_kind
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


class _Depths:
    """As Qiskit counts: a barrier adds no depth but lines its qubits up, and a bit is a wire too."""

    def __init__(self) -> None:
        self.qubits: list[int] = []
        self._bits: defaultdict[int, int] = defaultdict(int)

    def line_up(self, qubits: tuple[int, ...], bits: tuple[int, ...], added: int) -> None:
        depth = 0
        for qubit in qubits:
            depth = max(depth, self.qubits[qubit])
        for bit in bits:
            depth = max(depth, self._bits[bit])
        for qubit in qubits:
            self.qubits[qubit] = depth + added
        for bit in bits:
            self._bits[bit] = depth + added


class _Tally:
    def __init__(self) -> None:
        self._names: Counter[str] = Counter()
        self._kinds: Counter[str] = Counter()
        self._pairs = 0
        self._depths, self._pair_depths = _Depths(), _Depths()

    def add(self, instructions: list[Instruction], qubit_count: int) -> None:
        self._names.update(map(itemgetter(0), instructions))
        distinct = dict(zip(map(id, instructions), instructions, strict=True))
        for key, count in Counter(map(id, instructions)).items():
            instruction = distinct[key]
            self._kinds[gate_kind(instruction)] += count
            if len(instruction.qubits) == 2 and instruction.name != BARRIER:
                self._pairs += count
        for each in (self._depths, self._pair_depths):
            each.qubits += [0] * (qubit_count - len(each.qubits))
        self._deepen(instructions)

    def _deepen(self, instructions: list[Instruction]) -> None:
        depths, pair_depths = self._depths.qubits, self._pair_depths.qubits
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
                    continue
            bits = () if bit is None else (bit,)
            for condition, _ in guards:
                bits += condition.bits
            takes_time = bool(qubits) and name != BARRIER
            self._depths.line_up(qubits, bits, takes_time)
            self._pair_depths.line_up(qubits, bits, takes_time and len(qubits) == 2)

    def stats(self) -> Stats:
        gates = {name: count for name, count in self._names.most_common() if name not in (CLEAR_BIT, SET_BIT)}
        depths, pair_depths, kinds = self._depths.qubits, self._pair_depths.qubits, self._kinds
        costs = kinds["toffoli"], kinds["t"], kinds["rotation"]
        return Stats(len(depths), gates, max(depths), self._pairs, max(pair_depths), *costs)
