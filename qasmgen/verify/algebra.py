"""Takes the digits of a circuit's blocks out of a sum, which leaves a sum over its inputs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.verify.blocks import Block
from qasmgen.verify.overflow import integer_identities
from qasmgen.verify.parities import FRACTION_BITS, ONE, Exact, Parity, Turns, add_multiple, centre

_MULTIPLE_BITS = 3  # a phase may hold a relation over 2^m any whole number of eighths of times


class Relations:
    """Only multiples that are known to vanish are ever subtracted, so a bad choice just fails a proof."""

    def __init__(self, blocks: Sequence[Block], first_digit: int, sums: Iterable[Iterable[Parity]]) -> None:
        """`sums` are the parities of all that will be reduced."""
        self._blocks = sorted(blocks, key=lambda block: block.digits[-1])
        self._holders: dict[int, set[Parity]] = defaultdict(set)
        for parities in (*sums, *(block.relation for block in blocks)):
            for parity in parities:
                for variable in parity:
                    if variable >= first_digit:
                        self._holders[variable].add(parity)

    @cached_property
    def _identities(self) -> dict[int, Exact]:
        return integer_identities(self._blocks)

    def reduce_number(self, total: Exact, bits: int | None) -> Exact:
        """The same sum modulo 2^bits, or with no `bits` the very same."""
        total = dict(total)
        for index, block in reversed(list(enumerate(self._blocks))):
            wanted, unit = (self._slope(terms, block.digits[0]) for terms in (total, block.relation))
            if not wanted or wanted % ONE or unit % (2 * ONE) != ONE:
                continue
            factor = wanted // unit
            if bits and abs(unit) != ONE:
                factor = wanted // ONE * pow(unit // ONE, -1, 1 << bits)
            if bits and (factor << len(block.digits)) % (1 << bits) == 0:
                add_multiple(total, block.relation, -factor)
            elif index in self._identities:
                add_multiple(total, self._identities[index], -factor)
        return total

    def reduce_phase(self, phase: Turns, identity: Exact | None) -> Turns:
        """The same phase modulo a turn. `identity` is a sum that is exactly 0, for a block that may wrap."""
        phase = dict(phase)
        for index, block in reversed(list(enumerate(self._blocks))):
            eighths, bits = self._multiple(phase, block, block.relation)
            relation = block.relation
            if eighths % (1 << _MULTIPLE_BITS):
                if index in self._identities:
                    relation = self._identities[index]
                elif identity:
                    relation = self.reduce_number(identity, None)
                else:
                    continue
                eighths, bits = self._multiple(phase, block, relation)
            elif bits != len(block.digits) + FRACTION_BITS + _MULTIPLE_BITS:
                continue
            for parity, coefficient in relation.items() if eighths else ():
                phase[parity] = phase.get(parity, 0.0) - _turns(eighths * coefficient, bits)
        return phase

    def _multiple(self, phase: Turns, block: Block, relation: Exact) -> tuple[int, int]:
        """The n and b for which n·relation / 2^b best matches the phase on the block's digits.

        As in phase estimation, the top digit gives the lowest bits of n, and each lower one a bit more.
        """
        slopes = [self._slope(relation, digit) for digit in block.digits]
        if not slopes[0]:
            return 0, 0
        bits = trailing_zeros(slopes[0]) + len(slopes) + _MULTIPLE_BITS
        multiple, choices = 0, range(2 << _MULTIPLE_BITS)
        for digit, slope in zip(reversed(block.digits), reversed(slopes), strict=True):
            wanted = sum(phase.get(parity, 0.0) for parity in self._holders[digit])
            misses = {n: abs(centre(wanted - _turns((multiple + n) * slope, bits))) for n in choices}
            multiple += min(misses, key=misses.__getitem__)
            choices = range(0, 2 * choices.stop, choices.stop)
        return multiple, bits

    def _slope(self, terms: Mapping[Parity, int], digit: int) -> int:
        """What a sum gains when this digit alone is 1."""
        return sum(terms.get(parity, 0) for parity in self._holders[digit])


def _turns(numerator: int, bits: int) -> float:
    return numerator % (1 << bits) / (1 << bits)
