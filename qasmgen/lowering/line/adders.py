"""An adder's cells for a line ordered carry, x, y: 13 CX and 8 T a bit, with no swap.

On the way up, the cell's Toffoli is fused with a swap, which puts the new carry beside the next x: 6 CX. On
the way down, one cell of 7 CX undoes the Toffoli and that swap, restores the carry and writes the sum.
"""

from collections.abc import Sequence

from qasmgen.circuit.gates import (
    AND,
    CLOSE,
    CX,
    NO_WIRE,
    OPEN,
    Cells,
    Gate,
    H,
    flip,
    inverted,
    phase,
)
from qasmgen.lowering.line.cells import in_basis
from qasmgen.lowering.line.moves import SWAP
from qasmgen.lowering.ripple.logic import undone

_SUM, _UNSUM = "sum", "unsum"


def adder_cells(basis: str, turn: int) -> Cells:
    carry, x, y = range(3)
    cell = [(SWAP, x, y, 0), (H, NO_WIRE, y, 0), flip(y, x), phase(x, -1), flip(carry, x), flip(x, y)]
    cell += [phase(x, 1), flip(y, x), phase(x, 1), flip(carry, x), phase(x, -1), (H, NO_WIRE, x, 0)]
    cell += [flip(x, y), flip(x, carry)]
    return {_SUM: list(in_basis(cell, basis, turn)), _UNSUM: list(in_basis(inverted(cell), basis, turn))}


def with_adder_cells(gates: list[Gate]) -> list[Gate]:
    """Finds the adders in some reversible logic, whichever way they run."""
    return _with_sums(undone(_with_last_carries(undone(_with_last_carries(gates)))))


def _with_last_carries(gates: Sequence[Gate]) -> list[Gate]:
    """The last carry is made like the others and then copied, as its wire cannot be beside three others."""
    result: list[Gate] = []
    for gate in gates:
        if gate[0] == CX and len(result) > 2 and result[-1][0] == AND:
            (_, x, out, _), (_, carry, _, y) = gate, result[-1]
            if result[-3:] == [flip(x, y), flip(x, carry), (AND, carry, out, y)]:
                result[-1:] = (OPEN, carry, x, y), gate, (CLOSE, carry, x, y)
                continue
        result.append(gate)
    return result


def _with_sums(gates: Sequence[Gate]) -> list[Gate]:
    result: list[Gate] = []
    for gate in gates:
        result.append(gate)
        if len(result) > 2:
            for (kind, carry, x, y), wanted, step, cell in (
                (result[-3], CLOSE, 1, _SUM),
                (gate, OPEN, -1, _UNSUM),
            ):
                if kind == wanted and result[-3:][::step][1:] == [flip(x, carry), flip(carry, y)]:
                    result[-3:] = [(cell, carry, x, y)]
                    break
    return result
