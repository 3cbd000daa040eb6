"""`inv @`, `pow(k) @`, `ctrl @` and `negctrl @`, on a gate's instructions."""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from typing import NamedTuple

from qasmgen.errors import InputError
from qasmgen.reader import matrices
from qasmgen.reader.bounds import GATE_WORK, Budget
from qasmgen.reader.library import Action
from qasmgen.reader.program import BARRIER, Instruction, Primitive

_LONGEST_MERGED = 1000  # instructions that a fractional power may multiply out


class Controls(NamedTuple):
    number: int
    negated: bool

    def __str__(self) -> str:
        return f"{'negctrl' if self.negated else 'ctrl'}{f'({self.number})' if self.number > 1 else ''}"


def each_once(
    instructions: Sequence[Instruction], change: Callable[[Instruction], Instruction]
) -> list[Instruction]:
    """Changes every instruction. Equal ones come to share an object, which keeps long expansions small."""
    change = cache(change)
    distinct = dict(zip(map(id, instructions), instructions, strict=True))
    changed = {key: change(instruction) for key, instruction in distinct.items()}
    return list(map(changed.__getitem__, map(id, instructions)))


def controlled(
    instructions: list[Instruction], controls: Sequence[Controls], qubits: tuple[int, ...]
) -> list[Instruction]:
    prefix = "".join(f"{control} @ " for control in controls)
    negated = (control.negated for control in controls for _ in range(control.number))
    flips = tuple(Primitive((), qubit, matrices.X) for qubit in qubits if next(negated))

    def control(instruction: Instruction) -> Instruction:
        if instruction.name == BARRIER:
            return instruction
        if instruction.qubits:
            action = [step._replace(controls=qubits + step.controls) for step in instruction.action]
        else:  # a global phase becomes a phase gate on the last control
            action = [Primitive(qubits[:-1], qubits[-1], (1, 0, 0, instruction.action[0].matrix[0]))]
        return Instruction(prefix + instruction.name, qubits + instruction.qubits, (*flips, *action, *flips))

    return each_once(instructions, control)


def raised(
    instructions: list[Instruction], exponent: float, name: str, width: int, budget: Budget
) -> list[Instruction]:
    """A power of a gate whose qubits are numbered from 0. `inv @` is the power −1."""
    if not instructions:
        return []
    whole = exponent == int(exponent)
    if abs(exponent) != 1 and len(instructions) <= (1 if whole else _LONGEST_MERGED):
        steps = tuple(step for instruction in instructions for step in instruction.action)
        if action := _closed_power(steps, exponent):
            return [Instruction(f"pow({exponent:g}) @ {name}", tuple(range(width)), action)]
    if not whole:
        raise InputError(
            f"pow({exponent:g}) of the gate {name} is not supported. Write that power as a gate of its own"
        )
    budget.foresee(GATE_WORK * len(instructions) * abs(int(exponent)))
    if exponent < 0:
        instructions = each_once(instructions[::-1], _inverted)
    return instructions * abs(int(exponent))


def _inverted(instruction: Instruction) -> Instruction:
    if instruction.name == BARRIER:
        return instruction
    return Instruction(f"inv @ {instruction.name}", instruction.qubits, _undone(instruction.action))


def _undone(action: Action) -> Action:
    return tuple(step._replace(matrix=matrices.inverse(step.matrix)) for step in reversed(action))


def _closed_power(action: Action, exponent: float) -> Action:
    """The power of A·M·A⁻¹ where M is one matrix on one qubit; empty for any other action."""
    outer = 0
    while 2 * outer + 2 < len(action) and _undone(action[outer : outer + 1]) == (action[-1 - outer],):
        outer += 1
    middle = action[outer : len(action) - outer]
    if len({(step.controls, step.target) for step in middle}) > 1:
        return ()
    matrix = reduce(matrices.product, (step.matrix for step in reversed(middle)), matrices.IDENTITY)
    step = middle[0] if middle else Primitive((), 0, matrix)
    return (*action[:outer], step._replace(matrix=matrices.power(matrix, exponent)), *_undone(action[:outer]))
