"""The limits on what a file may ask for, each with its message."""

from qasmgen.errors import InputError
from qasmgen.limits import MAX_GATES, MAX_NESTING

MAX_DECLARED = 2_000_000  # qubits in a file, and likewise classical bits

TOO_DEEP = f"this nests over {MAX_NESTING} deep, which is the limit. Flatten it"

# The work of reading, in units of about a third of a microsecond.
GATE_WORK = 3
TERM_WORK = 4
CALL_WORK = 15
STATEMENT_WORK = 30
_FREE_WORK = 60_000_000
_WORK_PER_CHARACTER = 100


class Budget:
    """Keeps a short file from unfolding for minutes. A longer file may do more."""

    def __init__(self) -> None:
        self.repeats = 1  # how often the enclosing loops will come here
        self._left = _FREE_WORK

    def earn(self, characters: int) -> None:
        self._left += _WORK_PER_CHARACTER * characters

    def foresee(self, work: int) -> None:
        """Refuses before the work is done, counting on every enclosing loop to run to its end."""
        if work * self.repeats > self._left:
            self.spend(work * self.repeats)

    def spend(self, work: int) -> None:
        self._left -= work
        if self._left < 0:
            raise InputError(
                f"this unfolds too far. The limit for a short file is about {_FREE_WORK // GATE_WORK:,} "
                "gates from definitions, or 500,000 statements from loops. Use a smaller circuit"
            )


def check_gate_count(count: int) -> None:
    if count > MAX_GATES:
        raise InputError(
            f"this expands to over {MAX_GATES:,} steps, which is the limit. Use a smaller circuit"
        )


def check_depth(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(TOO_DEEP)
