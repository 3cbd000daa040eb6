"""One path through a program. It runs until the end, or until a qubit's two values need a path each."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from qasmgen.progress import report_progress
from qasmgen.reader.program import MEASURE, RESET, SET_BIT, Condition, Guards, Instruction
from qasmgen.simulation.plan import Plan
from qasmgen.simulation.state import State

TASK = "Simulating"

_EFFORT_OF_A_FORK = 150
_EFFORT_OF_A_TEST = 30
_EFFORT_BETWEEN_REPORTS = 50_000


@dataclass
class Branch:
    plan: Plan
    state: State
    splits_early: bool  # rather than entangle a qubit that can no longer interfere
    weight: float = 1.0  # its probability, or its share of the shots
    position: int = 0
    steps_done: int = 0  # of the instruction at that position
    bits: defaultdict[int, int] = field(default_factory=lambda: defaultdict(int))
    decisions: dict[Condition, bool] = field(default_factory=dict)
    _paid: int = 0  # the position plus the state's effort, when the plan was last charged

    @property
    def is_at_gate(self) -> bool:
        return bool(self.plan.instructions[self.position].action)

    def fork(self) -> "Branch":
        return replace(self, state=self.state.copy(), bits=self.bits.copy(), decisions=self.decisions.copy())

    def take_overhead(self) -> int:
        """The effort since the last call, beyond one for each instruction."""
        effort, self.state.effort = self.state.effort, 0
        self.plan.spend(_EFFORT_OF_A_FORK + self.plan.qubit_count)
        return effort + _EFFORT_OF_A_FORK + self.plan.qubit_count

    def advance(self) -> int | None:
        """Returns the qubit to collapse before going on, or None at the end."""
        self._paid = self.position
        qubit = self._advance()
        self._pay()
        return qubit

    def _pay(self) -> None:
        paid, self._paid = self._paid, self.position + self.state.effort
        self.plan.spend(self._paid - paid)

    def _advance(self) -> int | None:
        instructions, state = self.plan.instructions, self.state
        apply, can_split = state.apply, self._can_split
        skipped, next_report = self.steps_done, 0
        for position in range(self.position, len(instructions)):
            self.position = position
            if position + state.effort >= next_report:
                next_report = position + state.effort + _EFFORT_BETWEEN_REPORTS
                self._pay()
                if self.weight == 1:
                    report_progress(TASK, position, len(instructions))
            instruction = instructions[position]
            if instruction.guards and not self._passes(instruction.guards):
                continue
            if not instruction.action and (qubit := self._run_other(instruction)) is not None:
                return qubit
            done = skipped
            for controls, target, matrix in instruction.action[skipped:]:
                if (qubit := apply(controls, target, matrix, can_split)) is not None:
                    self.steps_done = done
                    return qubit
                done += 1
            if skipped:
                self.steps_done = skipped = 0
        self.position = len(instructions)
        return None

    def _can_split(self, qubit: int) -> bool:
        return self.splits_early and self.plan.last_mixed[qubit] < self.position

    def _passes(self, guards: Guards) -> bool:
        for condition, answer in guards:
            if (holds := self.decisions.get(condition)) is None:
                holds = condition.holds(self.bits)
                self.state.effort += _EFFORT_OF_A_TEST + len(condition.bits)
                if condition.is_kept:
                    self.decisions[condition] = holds
            if holds != answer:
                return False
        return True

    def _run_other(self, instruction: Instruction) -> int | None:
        name, qubits, _, bit, _ = instruction
        value = int(name == SET_BIT)
        if name == RESET:
            if self.state.is_entangled(qubits[0]):
                return qubits[0]
            self.state.collapse(qubits[0], 0)
        elif name == MEASURE:
            if self.position in self.plan.deferred:
                return None
            if 0 < (chance := self.state.chance_of_one(qubits[0])) < 1:
                return qubits[0]
            value = int(chance)
            self.state.collapse(qubits[0], value)
        if bit is not None:
            self.bits[bit] = value
        return None
