"""Clifford+T circuits, where each fine rotation is a long word: every run on one qubit becomes one gate."""

import cmath
import math
from collections.abc import Sequence
from functools import cache, reduce

from qasmgen.reader.matrices import H, Z, product
from qasmgen.reader.program import Matrix, Primitive
from qasmgen.verification.budget import spend
from qasmgen.verification.symbolic.erasure import ERASURES
from qasmgen.verification.symbolic.trace import Form

_FARTHEST = 0.15  # radians; the tilts of a controlled Hadamard, at π/8, must stay as they are


def has_words(gates: Sequence[Primitive]) -> bool:
    """Whether some qubit takes three Hadamards with no gate on another between them."""
    wire, hadamards = None, 0
    for controls, target, matrix in gates:
        if controls or target != wire:
            wire, hadamards = target, 0
        if matrix == H and (hadamards := hadamards + 1) > 2:
            return True
    return False


def multiplied_out(gates: Sequence[Primitive], allowed: float) -> Form:
    """A run within `allowed` of a phase, a flip, or a Hadamard between phases becomes that, with a gap.

    Its phases are still a little off, which is for the reader of the form to count.
    """
    spend(3 * len(gates))
    runs: dict[int, list[Matrix]] = {}
    kept: list[Primitive] = []
    gaps: list[float] = []

    @cache
    def nearest(run: tuple[Matrix, ...]) -> tuple[Matrix, float]:
        return _straightened(reduce(lambda done, gate: product(gate, done), run), min(allowed, _FARTHEST))

    def finish(wire: int) -> None:
        if run := runs.pop(wire, None):
            matrix, gap = nearest(tuple(run))
            kept.append(Primitive((), wire, matrix))
            gaps.append(gap)

    for gate in gates:
        if gate.controls or gate.matrix in ERASURES:
            for wire in (*gate.controls, gate.target):
                finish(wire)
            kept.append(gate)
        else:
            if gate.matrix == H and _is_between_transforms(runs.get(gate.target, [])):
                finish(gate.target)
            runs.setdefault(gate.target, []).append(gate.matrix)
    for wire in list(runs):
        finish(wire)
    return Form(kept, gap=math.fsum(gaps))


def _is_between_transforms(run: list[Matrix]) -> bool:
    """No word has H·H or H·Z·H. The lowest wire of a sum may, and its proof needs both Hadamards."""
    return run[-1:] == [H] or run[-2:] == [H, Z]


def _straightened(matrix: Matrix, slack: float) -> tuple[Matrix, float]:
    """The matrix is a real rotation between phases. Changing its angle moves it by at most as much."""
    tilt = math.atan2(abs(matrix[1]), abs(matrix[0]))
    eighths = round(tilt / (math.pi / 4))
    if (gap := abs(tilt - eighths * math.pi / 4)) > slack:
        return matrix, 0.0
    stays, moves = ((1.0, 0.0), (0.5**0.5, 0.5**0.5), (0.0, 1.0))[eighths]
    a, b, c, d = map(cmath.rect, (stays, moves, moves, stays), map(cmath.phase, matrix))
    return (a, b, c, d), gap
