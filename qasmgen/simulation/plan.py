"""What the rest of a program means for each step: which measurements can wait, and which can come early."""

from collections.abc import Collection
from functools import cached_property

from qasmgen.errors import NoAnswerError
from qasmgen.reader.program import BARRIER, MEASURE, RESET, Instruction, Program
from qasmgen.simulation.erasures import Erasures

# Effort is counted in gates on a lone qubit. A short file gets about a minute, and a longer one more.
_FREE_EFFORT = 80_000_000
_EFFORT_PER_CHARACTER = 500


class Plan:
    def __init__(self, program: Program, given: Collection[int]) -> None:
        """`given` are the qubits that start with an input."""
        self.qubit_count = program.qubit_count
        erasures = Erasures(program)
        self.instructions = _without_opening_resets(erasures.instructions, given)
        self.scratch = erasures.scratch
        self._effort_left = _FREE_EFFORT + _EFFORT_PER_CHARACTER * program.length
        self.deferred: set[int] = set()  # the positions of measurements that can wait until the end
        self.copies: dict[int, list[int]] = {}  # for a qubit, the bits that those measurements copy it to
        self._defer_measurements()

    def spend(self, effort: int) -> None:
        self._effort_left -= effort
        if self._effort_left < 0:
            raise NoAnswerError(
                "This circuit would take many minutes to simulate with these inputs. Give plain values as "
                "inputs, or use fewer qubits or gates."
            )

    def _defer_measurements(self) -> None:
        instructions = self.instructions
        first = next((at for at, step in enumerate(instructions) if step.name == MEASURE), len(instructions))
        changed_qubits: set[int] = set()
        used_bits: set[int] = set()
        for position in reversed(range(first, len(instructions))):
            name, qubits, action, bit, guards = instructions[position]
            if name == MEASURE and not guards and qubits[0] not in changed_qubits and bit not in used_bits:
                self.deferred.add(position)
                if bit is not None and bit not in self.scratch:
                    self.copies.setdefault(qubits[0], []).append(bit)
            changed_qubits.update(qubits if name == RESET else (s.target for s in action if s.matrix[1]))
            used_bits.update(tested for condition, _ in guards for tested in condition.bits)
            if bit is not None:
                used_bits.add(bit)

    @cached_property
    def last_mixed(self) -> list[int]:
        """For each qubit, the position after which its value follows from the final outcome.

        Its two values can then no longer interfere, so each may be run by itself.
        """
        last = [-1] * self.qubit_count
        for position in reversed(range(len(self.instructions))):
            name, qubits, action, _, guards = self.instructions[position]
            if name == RESET and last[qubits[0]] < 0:
                last[qubits[0]] = position
            for controls, target, (stays, flips, _, _) in reversed(action):
                if flips and last[target] < 0 and (stays or guards or any(last[c] >= 0 for c in controls)):
                    last[target] = position
        return last


def _without_opening_resets(instructions: list[Instruction], given: Collection[int]) -> list[Instruction]:
    """Many files open by resetting their qubits. An input is meant to come after that."""
    untouched, opening = set(given), set()
    for position, instruction in enumerate(instructions):
        if not untouched:
            break
        if instruction.name == RESET and not instruction.guards:
            if instruction.qubits[0] in untouched:
                opening.add(position)
        elif instruction.name != BARRIER:
            untouched.difference_update(instruction.qubits)
    return [step for at, step in enumerate(instructions) if at not in opening] if opening else instructions
