"""Weighted sums and dot products beside Qiskit and Qrisp."""

from benchmarks.comparison import compare, report
from benchmarks.costs import Peer
from benchmarks.processes import Runner

_WEIGHTED_SUMS = (
    Peer("Qiskit", "QuadraticForm", "fourier_weighted_sum"),
    Peer("Qiskit", "WeightedSumGate", "ripple_weighted_sum", ripple=True),
    Peer("Qrisp", "polynomial_encoder", "weighted_sum"),
)
_DOT_PRODUCTS = (
    Peer("Qiskit", "QuadraticForm", "dot_product"),
    Peer("Qrisp", "polynomial_encoder", "dot_product"),
)
_REQUESTS = (
    ("wsum --weights 3,5,7,11 --bits 8", ([3, 5, 7, 11], 8), _WEIGHTED_SUMS),
    ("dot --count 4 --bits 4", (4, 4), _DOT_PRODUCTS),
)


def measure(runner: Runner) -> str:
    return report([compare(runner, *request) for request in _REQUESTS])
