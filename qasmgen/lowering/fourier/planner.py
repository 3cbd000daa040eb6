"""Blocks to gates: choose a plan for each addition, spend the error budget, and lower."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import inf

from qasmgen.circuit.blocks import Addition, Block, Circuit, Flips, Fourier, Inverse
from qasmgen.circuit.gates import two_qubit_cost
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.fourier.cutoff import Cutoff, spend_budget
from qasmgen.lowering.fourier.networks import Owner, Tactics
from qasmgen.lowering.fourier.steps import Step, Style, Window
from qasmgen.lowering.fourier.stream import Directed, Lowering
from qasmgen.lowering.fourier.windows import Plan, plans, textbook_window

# Estimates are rough, so plans that come close are built and measured, if that is quick.
_SMALL_PLAN = 1_000
_CLOSE = 1.15
_LARGEST_MEASURED = 50_000
_LARGEST_SHALLOW_PLAN = MAX_GATES // 8
_TACTICS = (Tactics(), Tactics(rows=False), Tactics(teams=2), Tactics(teams=4))


def optimize(circuit: Circuit, style: Style, epsilon: float) -> tuple[Lowering, float]:
    """The gates, ready to stream, and their distance from the exact circuit."""
    steps = list(_Planner(style, circuit.owner).steps(circuit.blocks))
    cutoff, error = spend_budget((step for step, _ in steps), style, epsilon)
    return Lowering(steps, style, cutoff, circuit.owner), error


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
        if self.style.goal == "none":
            return [textbook_window(addition)]
        offered = list(plans(addition, self.style))
        if self.style.goal == "depth" and offered[0].estimate <= _LARGEST_SHALLOW_PLAN:
            return self._shallowest(offered)
        return self._smallest(offered)

    def _smallest(self, offered: list[Plan]) -> list[Step]:
        best = min(offered, key=lambda plan: plan.estimate)
        close = [plan for plan in offered if plan.estimate <= max(_SMALL_PLAN, best.estimate * _CLOSE)]
        if len(close) == 1 or best.estimate > _LARGEST_MEASURED:
            return best.steps
        costs = [self._measure(plan.steps) for plan in close]
        one_window = costs[0][0] if close[0] is offered[0] else inf
        # Gates come first, but one more in a hundred is worth three layers fewer in a hundred.
        scores = [(count > one_window, count**3 * depth) for count, depth in costs]
        return close[scores.index(min(scores))].steps

    def _shallowest(self, offered: list[Plan]) -> list[Step]:
        """Windows run one after another, so unless a measurement says otherwise, one is best."""
        if offered[0].estimate > _LARGEST_MEASURED:
            return _with_tactics(offered[0].steps, Tactics(rows=False))
        best = min((plan.steps for plan in offered), key=self._depth_first)
        return min((_with_tactics(best, tactics) for tactics in _TACTICS), key=self._depth_first)

    def _depth_first(self, steps: list[Step]) -> tuple[int, ...]:
        return self._measure(steps)[::-1]

    def _measure(self, steps: list[Step]) -> tuple[int, int]:
        return two_qubit_cost(
            Lowering([(step, False) for step in steps], self.style, Cutoff(), self.owner).gates()
        )


def _with_tactics(steps: list[Step], tactics: Tactics) -> list[Step]:
    return [replace(step, tactics=tactics) if isinstance(step, Window) else step for step in steps]
