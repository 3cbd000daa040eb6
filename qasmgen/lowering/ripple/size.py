"""How many gates a step takes, estimated in a moment: of many like parts, only a sample is counted."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.circuit.blocks import Addition, Compare, Inverse, ModularAddition, Statement, Within
from qasmgen.circuit.words import Value
from qasmgen.lowering.ripple.count import Counting
from qasmgen.lowering.ripple.logic import PARTNERS, Logic
from qasmgen.lowering.steps import Method, Node, Step

_STRATA = 8  # a pair of parts stands for each, as rows of two kinds may take turns
_MOST_PARTS = 64
_MOST_TERMS = 1000


class Estimate:
    """`sizes` has the gates in each cell. A table counts as the dearest. It stops once past `enough`."""

    def __init__(self, measures: bool, sizes: Mapping[str, int], method: Method, enough: float) -> None:
        self._counting, self._method, self._enough = Counting(measures), method, enough
        # An AND is nearly always undone, so a direction makes little difference.
        self._sizes = {kind: (sizes[kind] + sizes[partner]) / 2 for kind, partner in PARTNERS.items()}
        self._known: dict[object, float] = {}

    def gates(self, nodes: Sequence[Node]) -> float:
        weight, total = 1.0, 0.0
        if len(nodes) > _MOST_PARTS:
            middles = [len(nodes) * (2 * stratum + 1) // (2 * _STRATA) for stratum in range(_STRATA)]
            weight = len(nodes) / (2 * _STRATA)
            nodes = [node for middle in middles for node in nodes[middle : middle + 2]]
        for node in nodes:
            if (total := total + weight * self._one(node)) > self._enough:
                break
        return total

    def _one(self, node: Node) -> float:
        if isinstance(node, Inverse):
            return self.gates(node.parts)
        if isinstance(node, Within):
            return 2 * self.gates(node.compute) + self.gates(node.use)
        if isinstance(node, Logic):
            counts = self._counting.tally([node]).gates
            return sum(count * self._sizes.get(kind, 1) for kind, count in counts.items())
        assert isinstance(node, Step)
        if node.shape is None or node.shape not in self._known:
            sample, stride = _with_fewer_terms(node.does)
            parts = node.parts() if stride == 1 else [self._method(sample, node.free)]
            self._known[node.shape] = stride * self.gates(parts)
        return self._known[node.shape]


def _with_fewer_terms(block: Statement) -> tuple[Statement, int]:
    """The block with one term in so many of a long sum."""
    if not isinstance(block, Addition | ModularAddition | Compare):
        return block, 1
    value = block.difference if isinstance(block, Compare) else block.value
    stride = len(value.polynomial.terms) // _MOST_TERMS
    if stride < 2:
        return block, 1
    terms = dict(islice(value.polynomial.terms.items(), stride // 2, None, stride))
    words = {name: value.words[name] for monomial in terms for name, _ in monomial}
    sample = Value(Polynomial(terms), words)
    if isinstance(block, Compare):  # the sample might be too small to leave the answer in doubt
        return replace(block, difference=replace(sample, found_span=value.span)), stride
    return replace(block, value=sample), stride
