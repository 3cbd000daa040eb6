"""Turns planned stages into a stream of gates."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from math import lcm
from typing import NamedTuple

from qasmgen.circuit.gates import FLIPS, INVERSE_QFT, PHASES, QFT, Gate, flip, inverted, phase
from qasmgen.lowering.fourier.cutoff import Cutoff
from qasmgen.lowering.fourier.leaves import Fourier, Xors
from qasmgen.lowering.fourier.merge import merge_phases
from qasmgen.lowering.fourier.networks import Owner
from qasmgen.lowering.fourier.phases import controlled_phases, phases_on_number, walked_phases
from qasmgen.lowering.fourier.stages import Carry, Stage, Style, Window
from qasmgen.lowering.fourier.textbook import textbook_fourier, textbook_phases, without_controlled_phases
from qasmgen.lowering.fourier.transform import controlled_walked_fourier, walked_fourier

Directed = tuple[Stage, bool]  # a stage, and whether it runs backwards


class _Part(NamedTuple):
    mark: str
    wires: Sequence[int]
    gates: Iterable[Gate]
    backwards: bool = False


def common_turn(stages: Sequence[Stage]) -> int:
    """A number of steps in 2π that makes every angle of these stages whole."""
    windows = [stage for stage in stages if isinstance(stage, Window)]
    widths = [len(stage.wires) for stage in stages if not isinstance(stage, Xors)]
    widest = max([0, *widths, *(len(window.wires) + window.above for window in windows)])
    degree = max((len(bits) for w in windows if not w.parities for bits, _ in w.terms.items()), default=0)
    return lcm(*{window.unit for window in windows}) << widest + degree + 3


@dataclass(frozen=True)
class Stream:
    style: Style
    turn: int
    cutoff: Cutoff
    owner: Owner

    def gates(self, stages: Iterable[Directed]) -> Iterator[Gate]:
        gates: Iterator[Gate] = chain.from_iterable(self._marked(stages))
        if self.style.goal != "none":
            return merge_phases(gates, self.turn)
        return without_controlled_phases(gates, self.turn) if self.style.basis == "cx" else gates

    def _marked(self, stages: Iterable[Directed]) -> Iterator[Iterable[Gate]]:
        for stage, is_undone in stages:
            for mark, wires, gates, backwards in self._parts(stage, is_undone):
                yield [(INVERSE_QFT if mark == QFT and backwards else mark, wires[0], wires[-1], 0)]
                yield inverted(gates) if backwards else gates

    def _parts(self, stage: Stage, backwards: bool = False) -> list[_Part]:
        if backwards:
            return [part._replace(backwards=not part.backwards) for part in reversed(self._parts(stage))]
        match stage:
            case Xors(pairs):
                return [_Part(FLIPS, [target for _, target in pairs], (flip(*pair) for pair in pairs))]
            case Fourier():
                return [_Part(QFT, stage.wires, self._fourier(stage, None))]
            case Carry():
                return self._carry(stage)
            case Window():
                return list(self._window(stage))

    def _window(self, window: Window) -> Iterator[_Part]:
        wires, switch = window.wires, window.switch
        before, after = phases_on_number(window, self.turn)
        if window.opening:
            yield _Part(QFT, wires, chain(before, self._fourier(window.opening, switch)))
        if window.opening or not window.closing:
            yield _Part(PHASES, wires, self._phases(window))
        if window.closing:
            yield _Part(QFT, wires, chain(inverted(after), self._fourier(window.closing, switch)), True)

    def _carry(self, carry: Carry) -> list[_Part]:
        wires = carry.wires
        take_in = [flip(carry.window.wires[-1], wire) for wire in wires]
        halves = [phase(wire, self.turn >> j + 2) for j, wire in enumerate(wires)]
        return [
            _Part(FLIPS, wires, [*halves, *take_in]),
            *self._parts(carry.window),
            _Part(PHASES, wires, [*take_in, *inverted(halves), *take_in]),
            *self._parts(carry.window, backwards=True),
            _Part(FLIPS, wires, take_in),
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
