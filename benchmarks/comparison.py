"""Runs one request in qasmgen and its peers, and says who won."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from benchmarks import markdown
from benchmarks.costs import COUNT_TITLES, Costs, Method, Peer, Product
from benchmarks.processes import OverCap, Runner

_PRODUCTS: tuple[Method, ...] = (Product(), Product("--optimize depth"), Product("--method ripple"))


@dataclass(frozen=True)
class Comparison:
    request: str
    outcomes: dict[Method, Costs | OverCap]

    def counts(self, count: str) -> dict[Method, int]:
        """One count of each method that finished."""
        return {
            method: getattr(costs, count)
            for method, costs in self.outcomes.items()
            if isinstance(costs, Costs)
        }


def compare(
    runner: Runner, request: str, peer_arguments: tuple[object, ...], peers: Sequence[Peer]
) -> Comparison:
    outcomes: dict[Method, Costs | OverCap] = {}
    for method in (*_PRODUCTS, *peers):
        try:
            if isinstance(method, Product):
                outcomes[method] = method.measure(runner, request)
            else:
                outcomes[method] = method.measure(runner, peer_arguments)
        except OverCap as cap:
            outcomes[method] = cap
    return Comparison(request, outcomes)


def report(comparisons: Sequence[Comparison]) -> str:
    """A table of every outcome, then the requests on which a peer beats qasmgen."""
    titles = ["request", "method", *COUNT_TITLES.values(), "finest angle"]
    rows = [row for comparison in comparisons for row in _rows(comparison)]
    wins = _peer_wins(comparisons)
    summary = "No peer that finished wins on CX, CX depth or qubits."
    if wins:
        summary = "\n".join(["Where a peer wins:", "", *wins])
    return f"{markdown.table(titles, rows, text_columns=2)}\n\n{summary}"


def _rows(comparison: Comparison) -> Iterator[list[str]]:
    for index, (method, costs) in enumerate(comparison.outcomes.items()):
        if method in _PRODUCTS[1:] and costs == comparison.outcomes[_PRODUCTS[0]]:
            continue
        names = ["" if index else f"`{comparison.request}`", method.label]
        if isinstance(costs, OverCap):
            yield [*names, f"*{costs}*"]
            continue
        yield [
            *names,
            *(_count(comparison, costs, count) for count in COUNT_TITLES),
            markdown.angle(costs.finest_angle),
        ]


def _count(comparison: Comparison, costs: Costs, count: str) -> str:
    value = getattr(costs, count)
    text = f"{'≈' if costs.inexact and count != 'qubits' else ''}{value:,}"
    return f"**{text}**" if value == min(comparison.counts(count).values()) else text


def _peer_wins(comparisons: Sequence[Comparison]) -> list[str]:
    """A line for each peer and count on which it beats all of qasmgen's circuits."""
    requests: dict[str, list[str]] = defaultdict(list)
    for comparison in comparisons:
        for count, title in COUNT_TITLES.items():
            counts = comparison.counts(count)
            ours = min(counts.get(product, math.inf) for product in _PRODUCTS)
            for method, value in counts.items():
                if value < ours:
                    requests[f"{method.label}, on {title}"].append(f"`{comparison.request}`")
    return [f"- {win}: {', '.join(where)}." for win, where in requests.items()]
