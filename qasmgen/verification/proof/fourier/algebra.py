"""Takes the digits of a circuit's blocks out of a sum, which leaves a sum over its inputs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.verification.proof.fourier.blocks import Block
from qasmgen.verification.proof.fourier.overflow import integer_identities
from qasmgen.verification.symbolic.parities import (
    FRACTION_BITS,
    ONE,
    Exact,
    Parity,
    Turns,
    add_multiple,
    centre,
)

_FINE_BITS = 3  # an identity over 2^m is looked for in steps of an eighth
_DOUBLE_BITS = 60
_CLOSE_MATCH = 1 / 64  # turns


class _Match(NamedTuple):
    """multiple·relation / 2^bits, which comes within `miss` of a phase on each digit of a block."""

    miss: float
    relation: Exact
    multiple: int
    bits: int


class Relations:
    """Only multiples that are known to vanish are ever subtracted, so a bad choice just fails a proof."""

    def __init__(self, blocks: Sequence[Block], first_digit: int, sums: Iterable[Iterable[Parity]]) -> None:
        """`sums` are the parities of all that will be reduced."""
        self._blocks = sorted(blocks, key=lambda block: block.digits[-1])
        self._identities = integer_identities(self._blocks)
        self._holders: dict[int, set[Parity]] = defaultdict(set)
        for parities in (*sums, *(block.relation for block in blocks)):
            for parity in parities:
                for variable in parity:
                    if variable >= first_digit:
                        self._holders[variable].add(parity)

    def reduce_number(self, total: Exact, bits: int) -> Exact:
        """The same sum modulo 2^bits."""
        return self._reduced(total, bits, self._identities)

    def _reduced(self, total: Exact, bits: int | None, identities: Mapping[int, Exact]) -> Exact:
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
            elif index in identities:
                add_multiple(total, identities[index], -factor)
        return total

    def reduce_phase(self, phase: Turns, identity: Exact | None) -> Turns:
        """The same phase modulo a turn. `identity` is a further sum that is exactly 0."""
        phase = dict(phase)
        for index in reversed(range(len(self._blocks))):
            matches = []
            for match in self._matches(phase, index, identity):
                matches.append(match)
                if match.miss < _CLOSE_MATCH:
                    break
            _, relation, multiple, bits = min(matches, key=lambda match: match.miss)
            for parity, coefficient in relation.items() if multiple else ():
                phase[parity] = phase.get(parity, 0.0) - _turns(multiple * coefficient, bits)
        return phase

    def _matches(self, phase: Turns, index: int, identity: Exact | None) -> Iterator[_Match]:
        """A relation vanishes only in whole multiples of 2^-m. An identity does in any multiple."""
        block = self._blocks[index]
        if block.is_undone and index in self._identities:
            yield self._carry_match(phase, block, self._identities[index])
        yield self._match(phase, block, block.relation, len(block.digits) + FRACTION_BITS, 0)
        if identity and index == len(self._blocks) - 1:
            others = {other: terms for other, terms in self._identities.items() if other != index}
            share = self._reduced(identity, None, others)
            if lowest := self._slope(share, block.digits[0]):
                yield self._match(phase, block, share, len(block.digits) + trailing_zeros(lowest), _FINE_BITS)
        if index in self._identities:
            yield self._match(
                phase, block, self._identities[index], len(block.digits) + FRACTION_BITS, _FINE_BITS
            )

    def _carry_match(self, phase: Turns, block: Block, identity: Exact) -> _Match:
        """The phase on a carry may be any fraction of a turn, so the multiple starts from that."""
        carry = centre(self._wanted(phase, block.digits[-1]))
        bits, turn = len(block.digits) + FRACTION_BITS + _DOUBLE_BITS, 2 << _DOUBLE_BITS
        return self._fitted(phase, block, identity, bits, round(-carry * turn), range(0, turn, turn))

    def _match(self, phase: Turns, block: Block, relation: Exact, bits: int, fine_bits: int) -> _Match:
        return self._fitted(phase, block, relation, bits + fine_bits, 0, range(2 << fine_bits))

    def _fitted(
        self, phase: Turns, block: Block, relation: Exact, bits: int, multiple: int, choices: range
    ) -> _Match:
        """The top digit gives the multiple's lowest bits, and each lower digit gives one bit more."""
        worst = 0.0
        for digit in reversed(block.digits):
            slope = self._slope(relation, digit)
            wanted = self._wanted(phase, digit)
            miss, step = min((abs(centre(wanted - _turns((multiple + n) * slope, bits))), n) for n in choices)
            multiple, worst = multiple + step, max(worst, miss)
            choices = range(0, 2 * choices.stop, choices.stop)
        return _Match(worst, relation, multiple, bits)

    def _wanted(self, phase: Turns, digit: int) -> float:
        return sum(phase.get(parity, 0.0) for parity in self._holders[digit])

    def _slope(self, terms: Mapping[Parity, int], digit: int) -> int:
        """What a sum gains when this digit alone is 1."""
        return sum(terms.get(parity, 0) for parity in self._holders[digit])


def _turns(numerator: int, bits: int) -> float:
    return numerator % (1 << bits) / (1 << bits)
