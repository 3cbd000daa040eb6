"""Each basis's gates for the Toffolis of reversible logic, on the wires 0, 1 and 2.

The Toffoli with relative phases takes 3 CX and 4 T (Maslov, arXiv:1508.03273). Onto a wire at 0, an S gate
makes it exact. Measuring that wire in the X basis empties it with no T gate (Gidney, arXiv:1709.06648).
"""

from qasmgen.circuit.gates import (
    AND,
    CCX,
    CLOSE,
    CZ_IF,
    EIGHTHS,
    MEASURE,
    NO_WIRE,
    OPEN,
    RESET,
    SIGN,
    UNAND,
    Cells,
    Gate,
    H,
    flip,
    phase,
)

_FIRST, _TARGET, _SECOND = range(3)  # in the order of a gate's own wires


def cells_of(basis: str, measures: bool, turn: int) -> Cells:
    def on_target(name: str) -> Gate:
        if name in EIGHTHS and basis in ("cx", "cp"):
            return phase(_TARGET, EIGHTHS[name] * turn // 8)
        return (name, NO_WIRE, _TARGET, 0)

    if basis == "ccx":
        cells = {kind: [(CCX, _FIRST, _TARGET, _SECOND)] for kind in (AND, UNAND, OPEN, CLOSE)}
    else:
        h, t, tdg, second = on_target(H), on_target("t"), on_target("tdg"), flip(_SECOND, _TARGET)
        loose = [h, t, second, tdg, flip(_FIRST, _TARGET), t, second, tdg, h]
        cells = {OPEN: loose, CLOSE: loose, AND: [*loose, on_target("sdg")], UNAND: [on_target("s"), *loose]}
    if measures:
        cells[UNAND] = [on_target(H), on_target(MEASURE), (CZ_IF, _FIRST, _SECOND, 0), on_target(RESET)]
    return cells | {SIGN: [on_target("z")]}
