"""A few random branches show what all would cost, and how much is entangled, before either is paid for."""

import math
import random
import statistics
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from qasmgen.reader.program import Instruction
from qasmgen.simulation.branch import Branch
from qasmgen.simulation.state import TooEntangledError

_PATHS = 9


@dataclass(frozen=True)
class Forecast:
    """Both are 0 where nothing is known."""

    effort: float = 0  # of running every branch
    entangled: int = 0  # the most qubits that one cluster would need in place of the branches


def forecast(new_root: Callable[[], Branch], shots: int | None) -> Forecast:
    chooser = random.Random(0)
    efforts: list[float] = []
    seen: set[tuple[int, float]] = set()  # the certain values that each qubit ended with
    for _ in range(_PATHS):
        branch, effort, alike = new_root(), 0.0, 1.0
        while True:
            start = branch.position
            try:
                qubit = branch.advance()
            except TooEntangledError:
                return Forecast()
            effort += min(alike, shots or math.inf) * (branch.position - start + branch.take_overhead())
            if qubit is None:
                break
            if not branch.is_at_gate:  # what a measurement correlates is not entangled
                return Forecast()
            chance = branch.state.chance_of_one(qubit)
            value = chooser.random() < chance
            alike /= max(chance, 1 - chance)  # the unlikely side of a lopsided split is seldom run
            branch.weight = 1 / alike
            branch.state.collapse(qubit, int(value))
        efforts.append(effort)
        chances = map(branch.state.chance_of_one, range(branch.plan.qubit_count))
        seen |= {(qubit, chance) for qubit, chance in enumerate(chances) if chance in (0, 1)}
    varying = {qubit for qubit, value in seen if (qubit, 1 - value) in seen}
    return Forecast(statistics.median(efforts), _largest_group(varying, branch.plan.instructions))


def _largest_group(qubits: set[int], instructions: Iterable[Instruction]) -> int:
    """The most of these qubits that gates link to each other."""
    parents = {qubit: qubit for qubit in qubits}

    def root(qubit: int) -> int:
        while parents[qubit] != qubit:
            parents[qubit] = parents[parents[qubit]]
            qubit = parents[qubit]
        return qubit

    for operands in {instruction.qubits for instruction in instructions if instruction.action}:
        linked = [qubit for qubit in operands if qubit in qubits]
        for qubit in linked[1:]:
            parents[root(qubit)] = root(linked[0])
    return max(Counter(map(root, qubits)).values(), default=0)
