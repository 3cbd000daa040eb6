"""Runs one request in qasmgen and its peers, and says who won."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from benchmarks import markdown
from benchmarks.costs import COUNT_TITLES, Costs, Method, Peer, Product
from benchmarks.processes import OverCap, Runner

_PRODUCTS = (Product(), Product("--optimize depth"))


@dataclass(frozen=True)
class Comparison:
    request: str
    outcomes: dict[Method, Costs | OverCap]

    def winners(self, count: str) -> list[Method]:
        """The methods that tie for the lowest count, among those that finished."""
        counts = {
            method: getattr(costs, count)
            for method, costs in self.outcomes.items()
            if isinstance(costs, Costs)
        }
        return [method for method, value in counts.items() if value == min(counts.values())]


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
    titles = ["request", "method", *COUNT_TITLES.values(), "finest angle", "time", "memory"]
    rows = [row for comparison in comparisons for row in _rows(comparison)]
    wins = [
        f"- `{comparison.request}`: {'; '.join(found)}."
        for comparison in comparisons
        if (found := list(_peer_wins(comparison)))
    ]
    summary = "No peer that finished wins on CX, CX depth or qubits."
    if wins:
        summary = "\n".join(["Where a peer wins:", "", *wins])
    return f"{markdown.table(titles, rows, text_columns=2)}\n\n{summary}"


def _rows(comparison: Comparison) -> Iterator[list[str]]:
    for index, (method, costs) in enumerate(comparison.outcomes.items()):
        names = ["" if index else f"`{comparison.request}`", method.label]
        if isinstance(costs, OverCap):
            yield [*names, f"*{costs}*"]
            continue
        yield [
            *names,
            *(_count(costs, count, method in comparison.winners(count)) for count in COUNT_TITLES),
            markdown.angle(costs.finest_angle),
            *markdown.usage(costs),
        ]


def _count(costs: Costs, count: str, is_lowest: bool) -> str:
    text = f"{'≈' if costs.inexact and count != 'qubits' else ''}{getattr(costs, count):,}"
    return f"**{text}**" if is_lowest else text


def _peer_wins(comparison: Comparison) -> Iterator[str]:
    for count, title in COUNT_TITLES.items():
        winners = comparison.winners(count)
        if winners and all(isinstance(method, Peer) for method in winners):
            yield f"{' and '.join(method.label for method in winners)} on {title}"
