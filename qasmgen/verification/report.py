"""What `verify` found. The fields are the keys of its JSON."""

from dataclasses import dataclass
from typing import Literal

from qasmgen.errors import InputError

Verdict = Literal["proved", "exhaustive", "sampled", "wrong", "inconclusive"]
PASSES = ("proved", "exhaustive", "sampled")


@dataclass(frozen=True)
class Counterexample:
    """Values are exact strings, by register. A phase fault also has `other_inputs` and `phase`."""

    inputs: dict[str, str]
    expected: dict[str, str]
    found: dict[str, str]  # the likeliest outcome
    error: float  # the circuit is at least this far from the operation
    other_inputs: dict[str, str] | None = None
    phase: float | None = None  # radians that `inputs` gains over `other_inputs`


@dataclass(frozen=True)
class Verification:
    verdict: Verdict
    reason: str  # what was established, as a sentence
    error_bound: float | None = None  # a 2-norm distance, up to one global phase; None where there is none
    counterexample: Counterexample | None = None
    inputs_tried: int = 0  # run one by one; a proof runs none


def check_tolerance(tolerance: float) -> None:
    if not 0 <= tolerance < 1:
        raise InputError(f"--tolerance cannot be {tolerance:g}. Give 0 or more and less than 1, as in 1e-6.")
