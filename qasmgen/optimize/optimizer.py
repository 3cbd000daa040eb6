"""Blocks to gates: choose a plan for each addition, spend the error budget, and lower."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from qasmgen.circuit.blocks import Addition, Block, Circuit, Flips, Fourier, Inverse
from qasmgen.circuit.gates import two_qubit_cost
from qasmgen.optimize.lowering import Directed, Lowering
from qasmgen.optimize.reach import Reach, spend_budget
from qasmgen.optimize.steps import Step, Style
from qasmgen.optimize.tours import Owner
from qasmgen.optimize.windows import Plan, plans, textbook_window

# Estimates are rough, so plans that come close are built and measured, if that is quick.
_SMALL_PLAN = 1_000
_CLOSE = 1.15
_LARGEST_MEASURED = {"count": 50_000, "depth": 400_000}


def optimize(circuit: Circuit, style: Style, epsilon: float) -> tuple[Lowering, float]:
    """The gates, ready to stream, and their distance from the exact circuit."""
    steps = list(_Planner(style, circuit.owner).steps(circuit.blocks))
    reach, error = spend_budget((step for step, _ in steps), style, epsilon)
    return Lowering(steps, style, reach, circuit.owner), error


class _Planner:
    def __init__(self, style: Style, owner: Owner) -> None:
        self.style, self.owner = style, owner
        self.planned: dict[Addition, list[Step]] = {}  # a block that is later undone is planned once

    def steps(self, blocks: Iterable[Block]) -> Iterator[Directed]:
        for block in blocks:
            match block:
                case Inverse():
                    yield from ((step, not back) for step, back in reversed(list(self.steps(block.blocks))))
                case Addition():
                    if block not in self.planned:
                        self.planned[block] = self._best(block)
                    yield from ((step, False) for step in self.planned[block])
                case Fourier():
                    yield replace(block, live=len(block.wires)) if self.style.goal == "none" else block, False
                case Flips() if block.gates:
                    yield block, False

    def _best(self, addition: Addition) -> list[Step]:
        goal = self.style.goal
        if goal == "none":
            return [textbook_window(addition)]
        best, *others = sorted(plans(addition, self.style), key=lambda plan: plan.estimate)
        limit = _LARGEST_MEASURED[goal]
        if goal == "count":
            limit = min(limit, max(_SMALL_PLAN, int(best.estimate * _CLOSE)))
        rivals = [plan for plan in others if plan.estimate <= limit]
        return (min([best, *rivals], key=self._measure) if rivals else best).steps

    def _measure(self, plan: Plan) -> tuple[int, int]:
        lowering = Lowering([(step, False) for step in plan.steps], self.style, Reach(), self.owner)
        count, depth = two_qubit_cost(lowering.gates())
        return (depth, count) if self.style.goal == "depth" else (count, depth)
