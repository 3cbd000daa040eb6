"""The textbook Fourier transform, which turns claims about superpositions into claims about numbers."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from qasmgen.arithmetic.operation import Transform
from qasmgen.arithmetic.registers import CONTROL
from qasmgen.reader.matrices import H, X
from qasmgen.reader.program import Primitive
from qasmgen.verification.claim.body import inverted
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.symbolic.matrices import phase_matrix

_ROTATIONS = [phase_matrix(-(0.5**order)) for order in range(2, 66)]  # doubles do not resolve finer ones


def undoing_transform(claim: Claim) -> list[Primitive]:
    """Gates that restore the input of a right `qft`. Other operations need none."""
    function = claim.operation.function
    if not isinstance(function, Transform):
        return []
    wires = claim.wires[claim.operation.result]
    controls = tuple(claim.wires.get(CONTROL, ()))
    swaps = [
        Primitive((*controls, control), target, X)
        for low, high in zip(wires[: len(wires) // 2 * function.swaps], reversed(wires), strict=False)
        for control, target in ((low, high), (high, low), (low, high))
    ]
    return [*swaps, *_from_fourier_basis(wires, controls)]


def adding_fraction(wires: Sequence[int], amount: Fraction | int) -> list[Primitive]:
    """Gates that move the centre of an estimate by this amount."""
    back = list(_from_fourier_basis(wires, ()))
    turns = [float(amount / (2 << place)) for place in range(len(wires))]
    phases = [Primitive((), wire, phase_matrix(turn)) for wire, turn in zip(wires, turns, strict=True)]
    return [*inverted(back), *phases, *back]


def _from_fourier_basis(wires: Sequence[int], controls: tuple[int, ...]) -> Iterator[Primitive]:
    """Reads y from a register whose wire j has the phase y / 2^(j+1)."""
    for place, wire in enumerate(wires):
        for lower, matrix in zip(reversed(wires[:place]), _ROTATIONS, strict=False):
            yield Primitive((*controls, lower), wire, matrix)
        yield Primitive(controls, wire, H)
