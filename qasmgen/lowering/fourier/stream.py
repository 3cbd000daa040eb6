"""Turns planned steps into a stream of gates."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from math import lcm

from qasmgen.circuit.blocks import Flips, Fourier
from qasmgen.circuit.gates import FLIPS, INVERSE_QFT, PHASES, QFT, Gate, flip, inverted
from qasmgen.lowering.fourier.cutoff import Cutoff, without_tiny_phases
from qasmgen.lowering.fourier.merge import merge_phases
from qasmgen.lowering.fourier.networks import Owner
from qasmgen.lowering.fourier.phases import controlled_phases, repayment, walked_phases
from qasmgen.lowering.fourier.steps import Step, Style, Window
from qasmgen.lowering.fourier.textbook import textbook_fourier, textbook_phases, without_controlled_phases
from qasmgen.lowering.fourier.transform import controlled_walked_fourier, walked_fourier

Directed = tuple[Step, bool]  # a step, and whether it runs backwards
_Stage = tuple[str, bool, Iterable[Gate]]  # its mark, whether it runs backwards, and its gates


class Lowering:
    def __init__(self, steps: Sequence[Directed], style: Style, cutoff: Cutoff, owner: Owner) -> None:
        self.steps, self.style, self.cutoff, self.owner = steps, style, cutoff, owner
        windows = [step for step, _ in steps if isinstance(step, Window)]
        widest = max((len(step.wires) for step, _ in steps if not isinstance(step, Flips)), default=0)
        degree = max((len(bits) for w in windows if not w.parities for bits in w.terms), default=0)
        self.turn = lcm(*{window.unit for window in windows}) << widest + degree + 3

    def gates(self) -> Iterator[Gate]:
        stream: Iterator[Gate] = chain.from_iterable(self._parts())
        if self.style.goal != "none":
            stream = merge_phases(stream, self.turn)
        elif self.style.basis == "cx":
            stream = without_controlled_phases(stream, self.turn)
        return without_tiny_phases(stream, self.turn, self.cutoff.slack) if self.cutoff.slack else stream

    def estimated_gates(self) -> int:
        return self.style.gates_per_rotation * sum(self._rotations(step) for step, _ in self.steps)

    def _parts(self) -> Iterator[Iterable[Gate]]:
        for step, backwards in self.steps:
            wires = [target for _, target in step.gates] if isinstance(step, Flips) else step.wires
            for mark, reverse, gates in self._stages(step)[:: -1 if backwards else 1]:
                reverse ^= backwards
                yield [(INVERSE_QFT if mark == QFT and reverse else mark, wires[0], wires[-1], 0)]
                yield inverted(gates) if reverse else gates

    def _stages(self, step: Step) -> list[_Stage]:
        if isinstance(step, Flips):
            return [(FLIPS, False, (flip(*pair) for pair in step.gates))]
        if isinstance(step, Fourier):
            return [(QFT, False, self._fourier(step, None))]
        before, after = repayment(step, self.turn)
        return [
            (QFT, False, chain(before, self._fourier(step.opening, step.switch))),
            (PHASES, False, self._phases(step)),
            (QFT, True, chain(inverted(after), self._fourier(step.closing, step.switch))),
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

    def _rotations(self, step: Step) -> int:
        if isinstance(step, Flips):
            return len(step.gates)
        if isinstance(step, Fourier):
            reached = (min(j, step.live) - self.cutoff.lowest_bit(step, j) for j in range(len(step.wires)))
            return sum(max(0, count) + 1 for count in reached) * (1 if step.control is None else 2)
        wires = {c: len(self.cutoff.span(step, c)) for c in set(step.terms.values())}
        phases = sum(
            wires[c] * (1 if step.parities else 2 ** len(bits) - 1) for bits, c in step.terms.items()
        )
        return phases + self._rotations(step.opening) + self._rotations(step.closing)
