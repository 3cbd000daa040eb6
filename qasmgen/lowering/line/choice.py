"""Builds a circuit in each way that the settings allow, and takes the one that is cheapest on the line."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from qasmgen.circuit.blocks import Circuit
from qasmgen.circuit.gates import Gate, Passage, two_qubit_cost
from qasmgen.circuit.outline import Entry
from qasmgen.errors import InputError
from qasmgen.limits import MAX_GATES
from qasmgen.lowering.line.built import built_for_line, built_sums
from qasmgen.lowering.line.routed import Routed
from qasmgen.lowering.methods import lower
from qasmgen.lowering.settings import Settings

_SMALL = 5_000  # gates; a longer circuit that is cheaper by carries is so on a line too
_CLOSE = 1.25  # a first route that is dearer than the best by more than this is not improved
_CLOSE_IF_REORDERED = 1.6
_MOST_IMPROVED = 3


class OnLine:
    """What `Lowered` is for qubits that may all meet. `order` has the wires from one end to the other."""

    def __init__(self, circuit: Circuit, settings: Settings, limited: bool) -> None:
        self._routed = _cheapest(list(_offers(circuit, settings, limited)), settings.goal)
        source = self._routed.source
        self.order, self.turn, self.cells = self._routed.order, source.turn, source.cells
        self.work, self.methods, self.error_bound = source.work, source.methods, source.error_bound
        self.erases = source.erases
        self.estimated_gates = source.estimated_gates * 2 // 3 + round(self._routed.cost)
        if limited and self.estimated_gates > MAX_GATES:
            raise InputError(
                f"On a line this circuit needs an estimated {self.estimated_gates // 10**6:,} million gates, "
                f"and the limit is {MAX_GATES // 10**6} million. Use fewer bits, or leave out --layout."
            )

    def passages(self) -> Iterator[Passage | Entry]:
        return self._routed.passages()

    def gates(self) -> Iterator[Gate]:
        return _gates(self._routed)


def _cheapest(offers: Sequence[Routed], goal: str) -> Routed:
    if goal == "depth" and all(each.is_whole for each in offers):
        for each in offers:
            each.placement.improve()
        return min(offers, key=lambda each: two_qubit_cost(_gates(each))[::-1])
    placed: list[Routed] = []
    for each in sorted(offers, key=lambda each: each.least_cost):
        if all(each.least_cost < other.cost for other in placed):
            placed.append(each)
    lowest = min(each.cost for each in placed)
    placed += [each.reordered() for each in placed if each.cost <= _CLOSE_IF_REORDERED * lowest]
    best, *others = sorted(dict.fromkeys(placed), key=lambda each: each.cost)[:_MOST_IMPROVED]
    best.placement.improve()
    for each in others:
        if each.cost <= _CLOSE * best.cost:
            each.placement.improve()
            best = min(best, each, key=lambda each: each.cost)
    return best


def _gates(routed: Routed) -> Iterator[Gate]:
    for passage in routed.passages():
        if not isinstance(passage, Entry):
            yield from passage


def _offers(circuit: Circuit, settings: Settings, limited: bool) -> Iterator[Routed]:
    wires = circuit.starts[-1]
    if built := built_for_line(circuit, settings):
        yield Routed(built, wires, settings, built.order)
        if built.estimated_gates > _SMALL and settings.goal == "count" and not settings.epsilon:
            return
    yield Routed(lowered := lower(circuit, settings, limited), wires, settings)
    suits_fourier = "fourier" in lowered.methods or lowered.estimated_gates < _SMALL
    if settings.method != "ripple" and suits_fourier and (sums := built_sums(circuit, settings)):
        yield Routed(sums, wires, settings, sums.order)
    if settings.method == "auto":
        for method in ("fourier", "ripple"):
            is_worthwhile = method == "ripple" or lowered.estimated_gates < _SMALL
            if is_worthwhile and lowered.methods not in ([], [method]):
                with suppress(InputError):  # it has no such form, or too many gates
                    yield Routed(lower(circuit, replace(settings, method=method), limited), wires, settings)
