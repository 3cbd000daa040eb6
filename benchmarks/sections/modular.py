"""Modular arithmetic beside Qrisp."""

from benchmarks.comparison import compare, report
from benchmarks.costs import Peer
from benchmarks.processes import Runner


def _with_each_adder(builder: str) -> tuple[Peer, Peer]:
    return (
        Peer("Qrisp", "fourier_adder", builder, ("fourier_adder",)),
        Peer("Qrisp", "gidney_adder", builder, ("gidney_adder",), ripple=True),
    )


_SCALERS = (
    Peer("Qrisp", "inpl_mult", "fourier_scale"),
    Peer("Qrisp", "inpl_q_int_mult", "ripple_scale", ripple=True),
)
_REQUESTS = (
    ("add --modulus 251", (251,), _with_each_adder("modular_add")),
    ("mul --modulus 65521", (65521,), _with_each_adder("modular_multiply")),
    ("mul --const 171 --modulus 256 --in-place", (171, 8), _SCALERS),
    ("modexp --base 7 --modulus 251 --bits 8", (7, 251, 8), _with_each_adder("modular_power")),
)


def measure(runner: Runner) -> str:
    return report([compare(runner, *request) for request in _REQUESTS])
