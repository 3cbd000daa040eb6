"""Runs a program's branches, heaviest first, by whichever method fits."""

import heapq
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count

from qasmgen.errors import NoAnswerError
from qasmgen.limits import MAX_ENTANGLED_QUBITS
from qasmgen.progress import report_progress
from qasmgen.reader.program import Matrix
from qasmgen.simulation.branch import TASK, Branch
from qasmgen.simulation.distribution import FAINTEST, Distribution
from qasmgen.simulation.forecast import forecast
from qasmgen.simulation.layout import Layout
from qasmgen.simulation.plan import Plan
from qasmgen.simulation.state import State, TooEntangledError

_CHEAP_CLUSTER = 18  # qubits
_SCOUTED_CLUSTER = 14

_MOST_EFFORT = 50_000_000  # for the branches of one method
_BRANCHES_ALWAYS_RUN = 64


class _TooManyBranchesError(Exception):
    pass


@dataclass
class Endings:
    distributions: list[Distribution] = field(default_factory=list)
    may_overlap: bool = False  # whether two of them can give the same outcome


@dataclass(frozen=True)
class Explorer:
    plan: Plan
    layout: Layout
    preparation: Mapping[int, Matrix]  # a first gate for each qubit that has an input
    share: Callable[[float, float], tuple[float, float]]  # a weight between 0 and 1, given the chance of 1
    wanted: int | None = None  # how many of the likeliest outcomes must be found; None for all
    shots: int | None = None

    def explore(self) -> Endings:
        try:
            return self._by_any_method()
        except TooEntangledError as error:
            raise NoAnswerError(
                f"This circuit entangles at least {error.size} qubits with these inputs, and the simulator's "
                f"limit is {MAX_ENTANGLED_QUBITS}. Give plain values as inputs, or use fewer bits."
            ) from None
        except _TooManyBranchesError:
            raise NoAnswerError(
                "The measurements and resets in the middle of this circuit give too many branches to follow. "
                "Sample a few of them with --shots."
            ) from None
        except MemoryError:
            raise NoAnswerError("The entangled qubits do not fit in this machine's memory.") from None
        finally:
            report_progress(TASK, 1, 1)

    def _by_any_method(self) -> Endings:
        """Small clusters are quickest; then a branch for each input; and large clusters are the last hope."""
        with suppress(TooEntangledError):
            return self._run(_CHEAP_CLUSTER, splits_early=False, budget=_MOST_EFFORT)
        budget = _MOST_EFFORT
        if self.plan.qubit_count <= MAX_ENTANGLED_QUBITS:
            budget = min(budget, len(self.plan.instructions) << self.plan.qubit_count >> 8)
        outlook = forecast(lambda: self._root(_SCOUTED_CLUSTER, splits_early=True), self.shots)
        if outlook.effort <= budget:
            with suppress(_TooManyBranchesError):
                return self._run(MAX_ENTANGLED_QUBITS, splits_early=True, budget=budget)
        if outlook.entangled > MAX_ENTANGLED_QUBITS:
            raise TooEntangledError(outlook.entangled)
        return self._run(MAX_ENTANGLED_QUBITS, splits_early=False, budget=_MOST_EFFORT)

    def _root(self, largest_cluster: int, splits_early: bool) -> Branch:
        state = State(self.plan.qubit_count, largest_cluster)
        for qubit, matrix in self.preparation.items():
            state.apply((), qubit, matrix)
        return Branch(self.plan, state, splits_early)

    def _run(self, largest_cluster: int, splits_early: bool, budget: int) -> Endings:
        order = count()
        waiting = [(-1.0, next(order), self._root(largest_cluster, splits_early))]
        endings = Endings()
        peaks: list[float] = []  # a heap of the endings' highest probabilities, `wanted` at most
        spent, finished, highest, heaviest = 0, 0.0, 0.0, 0.0
        for runs in count():
            if not waiting or self._is_enough(-waiting[0][0], highest, peaks, endings):
                break
            branch = heapq.heappop(waiting)[2]
            weight, start = branch.weight, branch.position
            if (qubit := branch.advance()) is None:
                ending = Distribution(branch, self.layout)
                endings.distributions.append(ending)
                heapq.heappush(peaks, ending.highest)
                if len(peaks) > (self.wanted or 0):
                    heapq.heappop(peaks)
                finished += weight
                highest, heaviest = max(highest, ending.highest), max(heaviest, weight)
                report_progress(TASK, int(finished * 999), 1000)
            else:
                endings.may_overlap |= not branch.is_at_gate
                for child in self._children(branch, qubit):
                    heapq.heappush(waiting, (-child.weight, next(order), child))
            overhead = branch.take_overhead()
            spent += overhead + branch.position - start
            # No waiting branch is heavier than this one, and none of about its weight will be passed over.
            like_it = (1 - finished) / weight if 2 * weight >= heaviest else 0
            ahead = like_it * (overhead + len(self.plan.instructions) - start)
            if waiting and runs >= _BRANCHES_ALWAYS_RUN and spent + ahead > budget:
                raise _TooManyBranchesError
        return endings

    def _is_enough(self, weight: float, highest: float, peaks: list[float], endings: Endings) -> bool:
        """Whether branches of this weight or less cannot change what is listed."""
        if self.wanted is None:
            return False
        if len(peaks) == self.wanted and not endings.may_overlap and weight < 0.999 * peaks[0]:
            return True
        return weight < FAINTEST * highest

    def _children(self, branch: Branch, qubit: int) -> list[Branch]:
        weights = self.share(branch.weight, branch.state.chance_of_one(qubit))
        values = [value for value in (0, 1) if weights[value]]
        children = [branch, branch.fork()] if len(values) == 2 else [branch]
        for child, value in zip(children, values, strict=True):
            child.weight = weights[value]
            child.state.collapse(qubit, value)
        return children
