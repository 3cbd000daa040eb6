"""Leaves to gates: choose a plan for each sum, spend the error budget, and lower."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf, lcm

from qasmgen.circuit.gates import Gate, two_qubit_cost
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.fourier.cutoff import Cutoff, spend_budget, without_tiny_phases
from qasmgen.lowering.fourier.lazy import Store
from qasmgen.lowering.fourier.leaves import Fourier, PhaseSum, Toffolis, Xors
from qasmgen.lowering.fourier.networks import Owner, Tactics
from qasmgen.lowering.fourier.plans import plans
from qasmgen.lowering.fourier.stages import Plan, Stage, Style, Window
from qasmgen.lowering.fourier.stream import Directed, Stream, common_turn
from qasmgen.lowering.fourier.textbook import textbook_window
from qasmgen.lowering.steps import Leaf
from qasmgen.progress import report_progress

# Estimates are rough, so plans that come close are built and measured, if that is quick.
_SMALL_PLAN = 1_000
_CLOSE = 1.15
_LARGEST_MEASURED = 50_000
_LARGEST_DEEP_PLAN = 5_000  # beyond this, narrow windows add little depth or none
_DEEPER = 1.04
_LARGEST_SHALLOW_PLAN = MAX_GATES // 8
_TACTICS = (Tactics(), Tactics(rows=False), Tactics(teams=2), Tactics(teams=4))

Run = Sequence[tuple[Leaf, bool]]  # leaves in the order in which they run, each with whether backwards


class Lowering:
    """Plans all of a circuit's leaves at once, and then gives the gates of any run of them."""

    def __init__(self, leaves: Run, style: Style, epsilon: float, owner: Owner) -> None:
        self._planner, self._leaf_count = _Planner(style, not epsilon, owner), len(leaves)
        self.turn = common_turn([])
        for done, (leaf, _) in enumerate(leaves):
            report_progress("Planning", done, len(leaves))
            self.turn = lcm(self.turn, common_turn(self._planner.stages(leaf)))
        cutoff, self.error_bound = spend_budget((stage for stage, _ in self._stages(leaves)), style, epsilon)
        self._stream = Stream(style, self.turn, cutoff, owner)

    def gates(self, run: Run) -> Iterator[Gate]:
        """No phase is left waiting at the end, so any gate may follow."""
        gates = self._stream.gates(self._stages(run))
        slack = self._stream.cutoff.slack * len(run) / max(1, self._leaf_count)
        return without_tiny_phases(gates, self.turn, slack) if slack else gates

    def _stages(self, run: Run) -> Iterator[Directed]:
        for leaf, backwards in run:
            for stage in self._planner.stages(leaf)[:: -1 if backwards else 1]:
                yield stage, backwards


class _Planner:
    def __init__(self, style: Style, exact: bool, owner: Owner) -> None:
        self.style, self.exact, self.owner = style, exact, owner
        self.store = Store()
        self.planned: dict[PhaseSum, list[Stage]] = {}  # a sum that is later undone is planned once

    def stages(self, leaf: Leaf) -> list[Stage]:
        match leaf:
            case PhaseSum():
                if leaf not in self.planned:
                    self.planned[leaf] = self._best(leaf, self.store)
                return self.planned[leaf]
            case Toffolis():  # quick to plan again, and too many to keep
                return [stage for each in leaf.sums() for stage in self._best(each, Store())]
            case Fourier():
                return [replace(leaf, live=len(leaf.wires)) if self.style.goal == "none" else leaf]
        assert isinstance(leaf, Xors)
        return [leaf] if leaf.gates else []

    def _best(self, addition: PhaseSum, store: Store) -> list[Stage]:
        if self.style.goal == "none":
            return [textbook_window(addition)]
        offered = list(plans(addition, self.style, self.exact))
        if self.style.goal == "depth" and offered[0].estimate <= _LARGEST_SHALLOW_PLAN:
            return self._shallowest(offered, store)
        best = self._smallest([plan for plan in offered if not plan.is_narrow])
        narrow = (plan for plan in offered if plan.is_narrow and self._improves(plan, best))
        return next(narrow, best).build(store)

    def _improves(self, narrow: Plan, other: Plan) -> bool:
        if other.estimate > _LARGEST_DEEP_PLAN:
            return narrow.estimate < other.estimate
        (count, depth), (old_count, old_depth) = (self._measure(p.build(Store())) for p in (narrow, other))
        return count < old_count and depth <= old_depth * _DEEPER

    def _smallest(self, offered: list[Plan]) -> Plan:
        best = min(offered, key=lambda plan: plan.estimate)
        close = [plan for plan in offered if plan.estimate <= max(_SMALL_PLAN, best.estimate * _CLOSE)]
        if len(close) == 1 or best.estimate > _LARGEST_MEASURED:
            return best
        costs = [self._measure(plan.build(Store())) for plan in close]
        one_window = costs[0][0] if close[0] is offered[0] else inf
        # Gates come first, but one more in a hundred is worth three layers fewer in a hundred.
        scores = [(count > one_window, count**3 * depth) for count, depth in costs]
        return close[scores.index(min(scores))]

    def _shallowest(self, offered: list[Plan], store: Store) -> list[Stage]:
        """Windows run one after another, so unless a measurement says otherwise, one is best."""
        if offered[0].estimate > _LARGEST_MEASURED:
            return _with_tactics(offered[0].build(store), Tactics(rows=False))
        best = min(offered, key=lambda plan: self._depth_first(plan.build(Store()))).build(store)
        return min((_with_tactics(best, tactics) for tactics in _TACTICS), key=self._depth_first)

    def _depth_first(self, stages: list[Stage]) -> tuple[int, ...]:
        return self._measure(stages)[::-1]

    def _measure(self, stages: list[Stage]) -> tuple[int, int]:
        stream = Stream(self.style, common_turn(stages), Cutoff(), self.owner)
        return two_qubit_cost(stream.gates((stage, False) for stage in stages))


def _with_tactics(stages: list[Stage], tactics: Tactics) -> list[Stage]:
    return [replace(stage, tactics=tactics) if isinstance(stage, Window) else stage for stage in stages]
