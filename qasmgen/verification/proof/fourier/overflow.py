"""Which blocks cannot overflow, so that their digits equal their sum as integers."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from qasmgen.verification.proof.fourier.blocks import Block
from qasmgen.verification.symbolic.parities import CONSTANT, FRACTION_BITS, ONE, Exact, add_multiple


def integer_identities(blocks: Sequence[Block]) -> dict[int, Exact]:
    """For each block that cannot overflow, by its index: a form of its relation that is exactly 0."""
    owners = {digit: index for index, block in enumerate(blocks) for digit in block.digits}
    largest = [(1 << len(block.digits)) - 1 for block in blocks]
    identities = {}
    for index, block in enumerate(blocks):
        digits = {frozenset((digit,)): ONE << place for place, digit in enumerate(block.digits)}
        total = dict(block.relation)
        add_multiple(total, digits, 1)
        total = _least_residues(total, len(block.digits), owners)
        lowest = highest = total.get(CONSTANT, 0)
        carries: dict[int, dict[int, int]] = defaultdict(dict)
        for parity, coefficient in total.items():
            if parity and coefficient < 0:
                lowest += coefficient
            elif len(parity) == 1 and min(parity) in owners:
                carries[owners[min(parity)]][min(parity)] = coefficient
            elif parity:
                highest += coefficient
        for owner, weights in carries.items():
            highest += _greatest([weights.get(digit, 0) for digit in blocks[owner].digits], largest[owner])
        if lowest > -ONE and highest < ONE << len(block.digits):
            largest[index] = highest >> FRACTION_BITS
            add_multiple(total, digits, -1)
            identities[index] = total
    return identities


def _least_residues(total: Exact, digits: int, owners: Mapping[int, int]) -> Exact:
    """The same sum modulo 2^digits, with the only coefficients that could keep it in range."""
    modulus = ONE << digits
    for parity, coefficient in list(total.items()):
        # The top wire may have opened on an XOR of carry bits, where a half-turn on each is the same.
        if coefficient % modulus == modulus // 2 and len(parity) > 1 and parity <= owners.keys():
            del total[parity]
            add_multiple(total, {frozenset((digit,)): 1 for digit in parity}, coefficient)

    constant = total.get(CONSTANT, 0) % modulus
    residues = {parity: (constant + c) % modulus - constant for parity, c in total.items() if c % modulus}
    return residues | {CONSTANT: constant}


def _greatest(weights: Sequence[int], limit: int) -> int:
    """The greatest weighted sum of the bits of any number up to `limit`. No weight is negative."""
    within = unlimited = 0
    for place, weight in enumerate(weights):
        if limit >> place & 1:
            within = max(within + weight, unlimited)
        unlimited += weight
    return within
