"""Finds the integer that each run of closing Hadamards writes.

A Hadamard turns |0⟩ + exp(2πi·φ)|1⟩ into the bit s where φ = s/2 modulo a turn. That is certain when 2φ
is whole, either in itself or because 2φ is the φ − s/2 of an earlier wire. Wires linked in that way form
a block, whose m digits spell some sum F of parities, modulo 2^m.

Where the gates miss the nearest such φ, they are corrected, and the distance is added to the error.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from qasmgen.verification.proof.fourier.echoes import known_digit
from qasmgen.verification.symbolic.parities import (
    CONSTANT,
    NEGLIGIBLE,
    Exact,
    Parity,
    Turns,
    add_multiple,
    centre,
    exact,
    nearest_multiple,
)
from qasmgen.verification.symbolic.trace import (
    TRUE,
    CannotFollow,
    Closing,
    Trace,
    fourier_phase,
    reframed,
    shortest_frame,
)

_FORGOTTEN = 2.0**-70  # turns: far below what doubles resolve, and it keeps the cost linear in the gates
_CLEAR_FIT = 1 / 64  # turns: no other reading of a wire comes as close as this


@dataclass
class Block:
    digits: list[int] = field(default_factory=list)  # variables, lowest first
    relation: Exact = field(default_factory=dict)  # F − Σ 2^j·digit_j, which is a multiple of 2^m
    turns: Turns = field(default_factory=dict)  # the relation over 2^m, without its vanishing terms
    is_undone: bool = False  # an echo has taken it back


class Fit(NamedTuple):
    """A wire's phase as half of a block's relation, plus whole half-turns, plus what must be corrected."""

    block: Block
    frame: Parity
    phases: Turns
    half_turns: Turns
    corrections: Turns  # phases to add on k ⊕ parity

    @property
    def size(self) -> float:
        return sum(map(abs, self.corrections.values()))

    @property
    def is_clear(self) -> bool:
        return max(map(abs, self.corrections.values())) < _CLEAR_FIT

    def is_plain(self, rest: Parity) -> bool:
        """The digit below appears alone, and is XORed onto the wire both before and after, or neither."""
        if not self.block.digits:
            return True
        below = self.block.digits[-1]
        uses = {
            parity: turns % 1 for parity, turns in self.half_turns.items() if below in parity and turns % 1
        }
        return uses == ({frozenset((below,)): 0.5} if below in self.frame ^ rest else {})


class BlockFinder:
    """Closes the paths of a trace. With `only`, every wire must extend that block.

    With `echoes`, a block that starts as an echo of the one before it must be one throughout.
    """

    def __init__(self, only: Block | None = None, echoes: bool = False) -> None:
        self.echo: Block | None = None  # the latest
        self._echoes = echoes
        self.blocks = [only] if only else []
        self.error = 0.0
        self.longest_correction = CONSTANT
        self._only = only
        self._was_linked = False  # the last wire was framed with the digit below it
        self._by_top_digit: dict[int, Block] = {}

    def close(self, trace: Trace, phases: Turns, rest: Parity, variable: int) -> Closing:
        fit = self._best_fit(phases, rest)
        self._was_linked = fit.frame != rest
        angle = math.pi * fit.size  # a phase gate is within half its angle of a constant phase
        self.error += angle + angle**2 / 2
        trace.add_constant(-math.fsum(fit.corrections.values()) / 2)
        corrected = dict(fit.phases)
        for parity, turns in fit.corrections.items():
            corrected[parity] = corrected.get(parity, 0.0) + turns
            if abs(turns) > NEGLIGIBLE and len(parity) > len(self.longest_correction):
                self.longest_correction = parity
        return Closing(fit.frame, corrected, self._extend(fit.block, fit.half_turns, variable))

    def _best_fit(self, phases: Turns, rest: Parity) -> Fit:
        """A block's lowest two digits fit in any frame, so there the plainest fit is the one to take."""
        fits = []
        for block in self._candidates(phases):
            for frame in _frames(phases, rest, block, self._was_linked):
                fits.append(fit := self._fit(block, frame, reframed(phases, frame)))
                if fit.is_clear and fit.is_plain(rest):
                    return fit
            if clear := [fit for fit in fits if fit.is_clear]:
                return min(clear, key=lambda fit: sum(map(len, fit.half_turns)))
        return min(fits, key=lambda fit: fit.size)

    def _fit(self, block: Block, frame: Parity, phases: Turns) -> Fit:
        excess = {parity: centre(turns) for parity, turns in fourier_phase(phases)[1].items()}
        for parity, turns in block.turns.items():
            excess[parity] = excess.get(parity, 0.0) - turns / 2
        inherited = excess.pop(CONSTANT, 0.0)
        return corrected_fit(block, frame, phases, excess, inherited, nearest_multiple(excess, 1))

    def _candidates(self, phases: Turns) -> list[Block]:
        if self._only:
            return [self._only]
        large = (parity for parity, turns in phases.items() if abs(centre(2 * turns)) > _CLEAR_FIT)
        variables = set(chain.from_iterable(large))
        echo = [self.echo] if self.echo and self.echo.digits[-1] in variables else []
        tops = self._by_top_digit.keys() & variables
        return [*echo, *(self._by_top_digit[top] for top in sorted(tops, reverse=True)[:2]), Block()]

    def _extend(self, block: Block, half_turns: Turns, digit: int) -> Parity:
        """Adds a digit to a block, and returns what the wire holds."""
        if not (block.digits or self._only or any(turns % 1 for turns in half_turns.values())):
            return CONSTANT  # the wire is simply 0
        # A half-turn on a lower digit only XORs that digit onto the wire.
        content: set[int] = set()
        for parity, turns in list(half_turns.items()):
            if len(parity) == 1 and turns % 0.5 == 0 and _is_digit_of(block, min(parity)):
                del half_turns[parity]
                content ^= parity if turns % 1 else CONSTANT
        if (known := self._echoed_digit(block, half_turns)) is not None:
            digit, self.echo = known, block
            self._by_top_digit.pop(self.blocks[-1].digits[-1], None)
            self.blocks[-1].is_undone = True
        else:
            if block.digits:
                self._by_top_digit.pop(block.digits[-1])
            elif not self._only:
                self.blocks.append(block)
            self._by_top_digit[digit] = block
        half_turns[frozenset((digit,))] = half_turns.get(frozenset((digit,)), 0.0) - 0.5
        block.digits.append(digit)
        add_multiple(block.relation, exact(half_turns), 1 << len(block.digits))
        block.turns = {parity: turns / 2 for parity, turns in block.turns.items() if abs(turns) > _FORGOTTEN}
        for parity, turns in half_turns.items():
            block.turns[parity] = block.turns.get(parity, 0.0) + turns
        return frozenset(content ^ {digit})

    def _echoed_digit(self, block: Block, half_turns: Turns) -> int | None:
        if not (self._echoes and self.blocks) or (block.digits and block is not self.echo):
            return None
        source, place = self.blocks[-1], len(block.digits)
        total = dict(block.relation)
        add_multiple(total, exact(half_turns), 2 << place)
        known = known_digit(total, place, source.relation) if place < len(source.digits) else None
        if known is None and place:
            raise CannotFollow("a block only partly undoes another")
        return known


def _is_digit_of(block: Block, variable: int) -> bool:
    return bool(block.digits) and variable >= block.digits[0] and variable in block.digits


def _frames(phases: Turns, rest: Parity, block: Block, was_linked: bool) -> Iterator[Parity]:
    """A path is defined only up to an XOR with classical bits. These are the likely ones, in order."""
    likeliest = [rest, *(rest ^ {digit} for digit in block.digits[-1:])]
    yield from reversed(likeliest) if was_linked and len(block.digits) > 2 else likeliest
    common = shortest_frame(phases)
    for frame in dict.fromkeys(each ^ flip for each in (*likeliest, common) for flip in (CONSTANT, {TRUE})):
        if frame not in likeliest:
            yield frame


def corrected_fit(
    block: Block, frame: Parity, phases: Turns, excess: Turns, inherited: float, half_turns: Turns
) -> Fit:
    """`excess` is what each parity adds beyond the block's share, and `half_turns` is close to it.

    `inherited` is the block's constant share, negated.
    """
    corrections = {parity: (turns - half_turns.get(parity, 0.0)) / 2 for parity, turns in excess.items()}
    constant = centre(math.fsum(phases.values()) + math.fsum(corrections.values())) + inherited
    half_turns[CONSTANT] = round(2 * constant) / 2
    corrections[CONSTANT] = half_turns[CONSTANT] - constant
    return Fit(block, frame, phases, half_turns, corrections)
