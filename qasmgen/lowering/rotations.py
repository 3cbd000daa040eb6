"""Phase gates in Clifford+T: exact at multiples of π/4, and otherwise by Ross and Selinger (arXiv:1403.2975).

Their word approximates Rz(θ), which is the phase gate less the global phase θ/2. No word on one qubit can
give that back, so all are summed, and one more rotation applies the sum to a work wire at 0.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import groupby
from math import pi
from typing import NamedTuple

from qasmgen.arithmetic.numbers import centred
from qasmgen.circuit.gates import NO_WIRE, Gate, H, P, X
from qasmgen.errors import InputError
from qasmgen.progress import report_progress

_BY_EIGHTHS = ((), ("t",), ("s",), ("s", "t"), ("z",), ("z", "t"), ("sdg",), ("tdg",))
_LETTER_EIGHTHS = {"T": 1, "S": 2}
_INVERSES = {"t": "tdg", "tdg": "t", "s": "sdg", "sdg": "s"}


class _Word(NamedTuple):
    gates: tuple[str, ...]
    lacks: Fraction  # the global phase, in turns, that would make it the phase gate


class Rotations:
    """Spends an error budget evenly on the phase gates of a stream."""

    def __init__(self, gates: Iterable[Gate], turn: int, budget: float) -> None:
        self._turn = turn
        uses: Counter[int] = Counter()
        for kind, _, _, angle in gates:
            if kind == P and 8 * angle % turn:
                if not budget:
                    raise InputError(
                        "This circuit has rotations finer than T, which Clifford+T can only approximate. "
                        "Give the error to allow, as in --epsilon 1e-3."
                    )
                uses[centred(angle, turn)] += 1
        self.error_bound = budget if uses else 0.0
        self._share = budget / (uses.total() + 1)
        self._words: dict[int, _Word] = {}
        for done, angle in enumerate(sizes := sorted({abs(angle) for angle in uses})):
            report_progress("Synthesising", done, len(sizes))
            word = self._words[angle] = _approximation(Fraction(angle, turn), self._share)
            self._words[-angle] = _Word(tuple(_INVERSES.get(g, g) for g in reversed(word.gates)), -word.lacks)
        self._owed = sum((self._words[angle].lacks * count for angle, count in uses.items()), Fraction(0)) % 1
        self.needs_wire = 8 * self._owed % 1 != 0

    def of(self, gates: Iterable[Gate]) -> Iterator[Gate]:
        turn = self._turn
        for gate in gates:
            kind, _, wire, angle = gate
            if kind != P:
                yield gate
            elif 8 * angle % turn:
                yield from _on(wire, self._words[centred(angle, turn)].gates)
            else:
                yield from _on(wire, _BY_EIGHTHS[8 * angle // turn % 8])

    def global_phase(self, wire: int) -> Iterator[Gate]:
        """The wire must be 0 if it `needs_wire`. There a word gives the opposite of the phase it lacks."""
        owed = self._owed
        if self.needs_wire:
            word = _approximation(-2 * owed, self._share)
            yield from _on(wire, word.gates)
            owed += word.lacks
        if eighths := int(8 * owed) % 8:
            yield from _on(wire, 2 * (X, *_BY_EIGHTHS[eighths]))


def _on(wire: int, names: Iterable[str]) -> Iterator[Gate]:
    return ((name, NO_WIRE, wire, 0) for name in names)


def _approximation(turns: Fraction, error: float) -> _Word:
    if pi * abs(turns) <= error:
        return _Word((), turns / 2)
    try:
        import mpmath
        from pygridsynth.gridsynth import gridsynth_gates
    except ImportError:
        raise InputError(
            "Rotations in Clifford+T need pygridsynth, which is not installed. "
            "Install it with: pip install pygridsynth"
        ) from None
    with mpmath.workdps(40 - int(mpmath.log10(error))):
        letters = gridsynth_gates(2 * mpmath.pi * turns.numerator / turns.denominator, mpmath.mpf(error))
    gates: list[str] = []
    # The letters are a product of matrices, so the last acts first. W is an eighth of a turn on everything.
    for is_phase, run in groupby(reversed(letters.replace("W", "")), _LETTER_EIGHTHS.__contains__):
        if is_phase:
            gates += _BY_EIGHTHS[sum(map(_LETTER_EIGHTHS.__getitem__, run)) % 8]
        else:
            gates += ({"H": H, "X": X}[letter] for letter in run)
    return _Word(tuple(gates), turns / 2 + Fraction(letters.count("W"), 8))
