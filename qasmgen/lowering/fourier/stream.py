"""Turns planned stages into a stream of gates."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from math import lcm

from qasmgen.circuit.gates import FLIPS, INVERSE_QFT, PHASES, QFT, Gate, flip, inverted
from qasmgen.lowering.fourier.cutoff import Cutoff
from qasmgen.lowering.fourier.leaves import Fourier, Xors
from qasmgen.lowering.fourier.merge import merge_phases
from qasmgen.lowering.fourier.networks import Owner
from qasmgen.lowering.fourier.phases import controlled_phases, repayment, walked_phases
from qasmgen.lowering.fourier.stages import Stage, Style, Window
from qasmgen.lowering.fourier.textbook import textbook_fourier, textbook_phases, without_controlled_phases
from qasmgen.lowering.fourier.transform import controlled_walked_fourier, walked_fourier

Directed = tuple[Stage, bool]  # a stage, and whether it runs backwards
_Part = tuple[str, bool, Iterable[Gate]]  # its mark, whether it runs backwards, and its gates


def common_turn(stages: Sequence[Stage]) -> int:
    """A number of steps in 2π that makes every angle of these stages whole."""
    windows = [stage for stage in stages if isinstance(stage, Window)]
    widest = max((len(stage.wires) for stage in stages if not isinstance(stage, Xors)), default=0)
    degree = max((len(bits) for w in windows if not w.parities for bits in w.terms), default=0)
    return lcm(*{window.unit for window in windows}) << widest + degree + 3


@dataclass(frozen=True)
class Stream:
    style: Style
    turn: int
    cutoff: Cutoff
    owner: Owner

    def gates(self, stages: Iterable[Directed]) -> Iterator[Gate]:
        gates: Iterator[Gate] = chain.from_iterable(self._parts(stages))
        if self.style.goal != "none":
            return merge_phases(gates, self.turn)
        return without_controlled_phases(gates, self.turn) if self.style.basis == "cx" else gates

    def _parts(self, stages: Iterable[Directed]) -> Iterator[Iterable[Gate]]:
        for stage, backwards in stages:
            wires = [target for _, target in stage.gates] if isinstance(stage, Xors) else stage.wires
            for mark, reverse, gates in self._parts_of(stage)[:: -1 if backwards else 1]:
                reverse ^= backwards
                yield [(INVERSE_QFT if mark == QFT and reverse else mark, wires[0], wires[-1], 0)]
                yield inverted(gates) if reverse else gates

    def _parts_of(self, stage: Stage) -> list[_Part]:
        if isinstance(stage, Xors):
            return [(FLIPS, False, (flip(*pair) for pair in stage.gates))]
        if isinstance(stage, Fourier):
            return [(QFT, False, self._fourier(stage, None))]
        before, after = repayment(stage, self.turn)
        return [
            (QFT, False, chain(before, self._fourier(stage.opening, stage.switch))),
            (PHASES, False, self._phases(stage)),
            (QFT, True, chain(inverted(after), self._fourier(stage.closing, stage.switch))),
        ]

    def _fourier(self, block: Fourier, switch: int | None) -> Iterator[Gate]:
        if not self.style.walks:
            return textbook_fourier(block, self.turn, self.cutoff, switch)
        if block.control is not None:
            return controlled_walked_fourier(block, self.turn, self.cutoff)
        return walked_fourier(block, self.turn, self.cutoff, switch)

    def _phases(self, window: Window) -> Iterator[Gate]:
        if self.style.goal == "none":
            return textbook_phases(window, self.turn, self.cutoff)
        lower = walked_phases if self.style.walks else controlled_phases
        return lower(window, self.turn, self.cutoff, self.owner)
