"""Reads one inverse transform whose sum is known beforehand, which is quicker than finding the sum.

It also reads Montgomery's, whose lowest digits count an odd number of times.
"""

from qasmgen.verification.proof.fourier.blocks import Block, BlockFinder, Fit, corrected_fit
from qasmgen.verification.proof.fourier.target import Target
from qasmgen.verification.symbolic.parities import CONSTANT, ONE, Parity, Turns
from qasmgen.verification.symbolic.trace import TRUE, CannotFollow


class KnownDigits(BlockFinder):
    """The target must always be whole. Less its j lowest digits, it is then a multiple R of 2^j.

    So the next wire's phase must be R/2^(j+1), but for half-turns, which XOR their parities onto its digit.
    """

    def __init__(self, target: Target, allowed: float) -> None:
        super().__init__()
        self._target, self._allowed = target, allowed
        self._block = Block(relation=dict(target.whole))

    def _candidates(self, phases: Turns) -> list[Block]:
        if self.error > self._allowed:
            raise CannotFollow("the phases of a sum are not those of its step")
        return [self._block]

    def _fit(self, block: Block, frame: Parity, phases: Turns) -> Fit:
        turn = 2 * ONE << len(block.digits)
        excess = {parity: -(coefficient % turn) / turn for parity, coefficient in block.relation.items()}
        inherited = excess.pop(CONSTANT, 0.0)
        for parity, turns in phases.items():
            excess[parity] = excess.get(parity, 0.0) - 2 * turns
        excess.pop(CONSTANT, None)
        half_turns = {parity: halves / 2 for parity, turns in excess.items() if (halves := round(2 * turns))}
        return corrected_fit(block, frame, phases, excess, inherited, half_turns)

    def _extend(self, block: Block, half_turns: Turns, digit: int) -> Parity:
        place = len(block.digits)
        weight = self._target.factor if place < self._target.scaled else 1
        block.relation[frozenset((digit,))] = -weight * ONE << place
        block.digits.append(digit)
        self.blocks = [block]
        content = {digit}
        for parity, turns in half_turns.items():
            if turns % 1:
                content ^= parity or {TRUE}
        return frozenset(content)
