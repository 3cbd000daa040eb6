"""Gate definitions and calls, and their expansion into built-in gates."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from qasmgen.errors import InputError
from qasmgen.reader.bounds import CALL_WORK, Budget, check_depth
from qasmgen.reader.library import GLOBAL_PHASE, Action, Builtin
from qasmgen.reader.modifiers import Controls, controlled, each_once, raised
from qasmgen.reader.program import Instruction, Primitive

Angles = tuple[float, ...]
Argument = float | Callable[[Angles], float]  # a number, or a function of the enclosing gate's parameters

_REMEMBERED_EXPANSIONS = 64
_LARGEST_PART = 512  # instructions


@dataclass(frozen=True)
class Call:
    """A gate with its arguments and modifiers, but no qubits yet."""

    gate: "Builtin | Definition"
    arguments: tuple[Argument, ...]
    controls: tuple[Controls, ...] = ()
    exponents: tuple[Argument, ...] = ()  # innermost first; they commute with the controls

    def check(self, operand_count: int) -> None:
        gate = self.gate
        if len(self.arguments) != gate.parameter_count:
            raise InputError(
                f"{gate.name} takes {_some(gate.parameter_count, 'angle')}, not {len(self.arguments)}"
            )
        width = gate.width + self._control_count
        if operand_count < width or (operand_count > width and gate.name != GLOBAL_PHASE):
            raise InputError(f"this {gate.name} takes {_some(width, 'qubit')}, not {operand_count}")

    @property
    def _control_count(self) -> int:
        return sum(control.number for control in self.controls) if self.controls else 0

    @property
    def size(self) -> int:
        """The steps that expanding it takes, as far as that is known beforehand."""
        if isinstance(self.gate, Builtin):
            return 1
        size = max(1, self.gate.size)
        for exponent in self.exponents:
            if size > 1 and not callable(exponent) and exponent == int(exponent):
                size *= max(1, abs(int(exponent)))
        return size

    def expand(self, qubits: tuple[int, ...], budget: Budget, parameters: Angles = ()) -> list[Instruction]:
        budget.spend(CALL_WORK)
        gate, split = self.gate, self._control_count
        angles = tuple([_value(argument, parameters) for argument in self.arguments])
        if isinstance(gate, Definition):
            instructions = gate.expand(angles, budget)
        else:
            instructions = [Instruction(gate.name, tuple(range(gate.width)), _action(gate, angles))]
        for exponent in self.exponents:
            instructions = raised(instructions, _value(exponent, parameters), gate.name, gate.width, budget)
        targets = qubits[split:]

        def place(instruction: Instruction) -> Instruction:
            budget.spend(CALL_WORK + len(instruction.qubits) + split * len(instruction.action))
            return placed(instruction, targets)

        if len(instructions) == 1:
            instructions = [place(instructions[0])]
        else:
            budget.spend(len(instructions) // 2)
            instructions = each_once(instructions, place)
        return controlled(instructions, self.controls, qubits[:split]) if split else instructions

    def expand_in_parts(
        self, qubits: tuple[int, ...], budget: Budget, parameters: Angles = ()
    ) -> Iterator[list[Instruction]]:
        """The same instructions in little memory, for a reader that does not keep them."""
        gate = self.gate
        if isinstance(gate, Builtin) or gate.size <= _LARGEST_PART or self.controls or self.exponents:
            yield self.expand(qubits, budget, parameters)
            return
        angles = tuple(_value(argument, parameters) for argument in self.arguments)
        for step in gate.body:
            budget.spend(CALL_WORK)
            if isinstance(step, Instruction):
                yield [placed(step, qubits)]
            else:
                yield from step[0].expand_in_parts(tuple(qubits[wire] for wire in step[1]), budget, angles)


@dataclass
class Definition:
    """A gate that the file defines. Its body is on qubits numbered from 0."""

    name: str
    parameter_count: int
    width: int
    depth: int = 1
    body: list[tuple[Call, tuple[int, ...]] | Instruction] = field(default_factory=list)
    _growth: int = 0  # the steps that its calls add when they are expanded
    _expansions: dict[Angles, list[Instruction]] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.body) + self._growth

    def add_call(self, call: Call, qubits: tuple[int, ...]) -> None:
        self.body.append((call, qubits))
        self._growth += call.size - 1
        if isinstance(call.gate, Definition):
            self.depth = max(self.depth, call.gate.depth + 1)
            check_depth(self.depth)

    def expand(self, angles: Angles, budget: Budget) -> list[Instruction]:
        if angles not in self._expansions:
            instructions: list[Instruction] = []
            budget.spend(len(self.body))
            for step in self.body:
                if isinstance(step, Instruction):
                    instructions.append(step)
                else:
                    instructions += step[0].expand(step[1], budget, angles)
            if len(self._expansions) == _REMEMBERED_EXPANSIONS:
                self._expansions.clear()
            self._expansions[angles] = instructions
        return self._expansions[angles]


def _value(argument: Argument, parameters: Angles) -> float:
    return argument(parameters) if callable(argument) else argument


@lru_cache(maxsize=1 << 14)
def _action(gate: Builtin, angles: Angles) -> Action:
    return gate.action(*angles)


def placed(instruction: Instruction, qubits: Sequence[int] | Mapping[int, int]) -> Instruction:
    if not instruction.qubits:
        return instruction
    place = qubits.__getitem__
    action = [
        Primitive(tuple(map(place, controls)), place(target), matrix)
        for controls, target, matrix in instruction.action
    ]
    name, operands, _, bit, guards = instruction
    return Instruction(name, tuple(map(place, operands)), tuple(action), bit, guards)


def _some(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
