"""The outline: which stretch of gates does which step. `verify` follows it, and trusts none of it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from qasmgen.circuit.blocks import Statement
from qasmgen.circuit.words import Wires

# Rows of CX gates, as their controls and their targets, as far as both go.
# One control serves a whole row, and none makes a row of X gates.
Frame = Sequence[tuple[Wires, Wires]]


class Entry(NamedTuple):
    """It covers the gates up to the next entry of the same or a lower depth."""

    depth: int
    verb: Literal["do", "undo", "compute", "use", "uncompute", "routed"]
    does: Statement | None = None
    method: str = ""
    frame: Frame = ()  # the step leaves XORs of bits on its wires, which these gates would decode
    garbage: Wires = ()  # work wires that the step leaves in use, until it is undone
    moves: str = ""  # for `routed`, which is no step: how the gates before it were laid on a line
