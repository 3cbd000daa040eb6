"""What a statement leaves on its wires, as functions of what they start with."""

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from operator import and_, xor

import numpy as np

from qasmgen.verification.proof.logic.functions import Bit, Functions, TruthTables
from qasmgen.verification.proof.logic.numbers import Number, extended, holding_width, plus, with_value
from qasmgen.verification.proof.statements import (
    Addition,
    Ands,
    Compare,
    LeadingZeros,
    Lookup,
    QuotientBit,
    SignFlip,
    Statement,
    Term,
)
from qasmgen.verification.proof.tree import Unproved

LOGIC_KINDS = (Addition, Ands, Compare, LeadingZeros, Lookup, QuotientBit, SignFlip)

# The multiples of a difference of which one must be below 0, and whether that is then negated.
_RELATIONS = {
    "lt": ([1], False),
    "ge": ([1], True),
    "gt": ([-1], False),
    "le": ([-1], True),
    "ne": ([1, -1], False),
    "eq": ([1, -1], True),
}


def expected(does: Statement, wires: Sequence[Bit], functions: Functions) -> Number:
    """The final bits of the wires that it changes."""
    zero, one = functions.zero, functions.one
    match does:
        case Addition() if does.is_whole:
            return _sum(does, wires, functions)
        case Compare(target, _, _, _, control):
            answer = _answer(does, wires, functions) & (one if control is None else wires[control])
            return plus(_old(does, wires, functions), [answer] + [zero] * (len(target) - 1), functions)
        case Lookup(_, address, _):
            return _looked_up(does, [wires[wire] for wire in address], functions)
        case Ands(_, left, right):
            return [wires[first] & wires[second] for first, second in zip(left, right, strict=True)]
        case LeadingZeros(_, number):
            return list(accumulate((wires[wire] ^ one for wire in reversed(number)), and_, initial=one))[::-1]
        case QuotientBit(_, flags, signs):
            flag, sign = (reduce(xor, (wires[wire] for wire in each)) for each in (flags, signs))
            return [flag & (sign ^ one)]
        case SignFlip():
            return []
    raise Unproved("there is no prover for this kind of step, unless it has smaller ones")


def input_order(does: Statement, inputs: Sequence[int]) -> list[int]:
    """Controls first, and then bits from the highest down, so that a carry is a few nodes above the last.

    The opposite order takes quadratic time.
    """
    heights: dict[int, int] = {}
    if isinstance(does, Addition | Compare):
        heights = {wire: place for place, wire in enumerate(does.target)}
        controls = set()
        for coefficient, factors in does.value if isinstance(does, Addition) else does.difference:
            size = abs(coefficient.numerator)
            for word, _ in factors:
                if len(word.wires) == 1 and (len(factors) > 1 or size.bit_count() > 1):
                    controls.add(word.wires[0])
                heights.update((wire, place) for place, wire in enumerate(word.wires, size.bit_length() - 1))
        heights = {wire: height for wire, height in heights.items() if wire not in controls}
    elif isinstance(does, LeadingZeros):
        heights = {wire: -place for place, wire in enumerate(does.number)}
    return sorted(inputs, key=lambda wire: (wire in heights, -heights.get(wire, 0)))


def _old(does: Addition | Compare, wires: Sequence[Bit], functions: Functions) -> Number:
    bits = [wires[wire] for wire in does.target[: does.old.bits if does.old else 0]]
    return extended(bits, bool(does.old and does.old.signed), len(does.target), functions)


def _sum(does: Addition, wires: Sequence[Bit], functions: Functions) -> Number:
    old = _old(does, wires, functions)
    new = with_value([functions.zero] * len(old) if does.negates else old, does.value, wires, functions)
    if does.negates:
        new = plus(new, old, functions, subtracts=True)
    if does.control is None:
        return new
    return [before ^ (wires[does.control] & (before ^ after)) for before, after in zip(old, new, strict=True)]


def _answer(does: Compare, wires: Sequence[Bit], functions: Functions) -> Bit:
    width = holding_width(does.difference)

    def is_below_zero(sign: int) -> Bit:
        functions.pay(8 * width)
        value = tuple(Term(sign * coefficient, factors) for coefficient, factors in does.difference)
        return with_value([functions.zero] * width, value, wires, functions)[-1]

    signs, is_negated = _RELATIONS[does.relation]
    return reduce(xor, map(is_below_zero, signs), functions.one if is_negated else functions.zero)


def _looked_up(does: Lookup, address: Sequence[Bit], functions: Functions) -> Number:
    width = len(does.target)
    if isinstance(functions, TruthTables) and tuple(address) == functions.variables:
        functions.pay(width + len(does.table) * width // 64)
        return _transposed(does.table, width)
    bits = [functions.zero] * width
    for index, entry in enumerate(does.table):
        functions.pay(width + len(address))
        literals = (bit if index >> place & 1 else bit ^ functions.one for place, bit in enumerate(address))
        is_here = reduce(and_, literals)
        bits = [bit ^ is_here if entry >> place & 1 else bit for place, bit in enumerate(bits)]
    return bits


def _transposed(rows: Sequence[int], width: int) -> list[int]:
    size = (width + 7) // 8
    packed = np.frombuffer(b"".join([row.to_bytes(size, "little") for row in rows]), np.uint8)
    bits = np.unpackbits(packed.reshape(-1, size), axis=1, count=width, bitorder="little")
    columns = np.packbits(bits.T, axis=1, bitorder="little")
    data, step = columns.tobytes(), columns.shape[1]
    return [int.from_bytes(data[start : start + step], "little") for start in range(0, len(data), step)]
