"""The limits on what a file may ask for, each with its message."""

from qasmgen.errors import InputError
from qasmgen.limits import MAX_GATES, MAX_NESTING

MAX_DECLARED = 2_000_000  # qubits in a file, and likewise classical bits

TOO_DEEP = f"this nests over {MAX_NESTING} deep, which is the limit. Flatten it"


def check_gate_count(count: int) -> None:
    if count > MAX_GATES:
        raise InputError(
            f"this expands to over {MAX_GATES:,} steps, which is the limit. Use a smaller circuit"
        )


def check_depth(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(TOO_DEEP)
