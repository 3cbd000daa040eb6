"""Comparisons: compute a difference in work wires, copy one bit of it, and undo the rest."""

from collections import defaultdict
from math import gcd

from qasmgen.arithmetic.expansion import Bits, Terms
from qasmgen.arithmetic.numbers import ceil_log2, is_power_of_two
from qasmgen.arithmetic.operation import Comparison
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Block, Inverse
from qasmgen.circuit.terms import scaled, total
from qasmgen.synthesis.sums import whole_range, whole_terms
from qasmgen.synthesis.wiring import Wiring

_Test = tuple[list[Block], Terms]  # blocks to compute, and then a sum that is 1 if the test holds, else 0
_ALWAYS: Terms = {(): 1}
_NEVER: Terms = {}


def compare(wiring: Wiring, comparison: Comparison) -> list[Block]:
    relation = comparison.relation
    difference = comparison.difference.scaled(-1 if relation in ("gt", "le") else 1)
    terms = whole_terms(wiring, difference)
    constant = terms.pop((), 0)
    common = gcd(*terms.values()) or 1
    # Dividing through, and rounding the constant down, keeps the sign.
    terms = total({bits: c // common for bits, c in terms.items()}, {(): constant // common})
    lowest, highest = (bound // common for bound in whole_range(wiring, difference))
    if relation not in ("eq", "ne"):
        compute, answer = _is_negative(wiring, terms, lowest, highest)
    elif constant % common or not lowest <= 0 <= highest:
        compute, answer = [], _NEVER
    else:
        compute, answer = _is_zero(wiring, terms, max(-lowest, highest))
    if relation in ("ge", "le", "ne"):
        answer = total(_ALWAYS, scaled(answer, -1))
    if wiring.operation.accumulate:
        record = Addition(wiring.target, answer, live=len(wiring.target), control=wiring.control)
    else:
        record = Addition(wiring.target[:1], answer, control=wiring.control)
    return [*compute, record, Inverse(compute)]


def _is_negative(wiring: Wiring, terms: Terms, lowest: int, highest: int) -> _Test:
    if highest < 0 or lowest >= 0:
        return [], _ALWAYS if highest < 0 else _NEVER
    work = wiring.keep(NumberType.holding(lowest, highest).bits)
    return [Addition(work, terms, fits=True, signed=True)], {work[-1:]: 1}


def _is_zero(wiring: Wiring, terms: Terms, largest: int) -> _Test:
    """Counts the bits that are not as they must be, down from a power of two."""
    compute: list[Block] = []
    required = _required_parities(terms)
    if required is None:
        work = wiring.keep(max(1, largest.bit_length()))
        compute.append(Addition(work, terms))
        required = {(wire,): 0 for wire in work}
    if not required:
        return compute, _ALWAYS
    counter = wiring.keep(ceil_log2(len(required)) + 1)
    faults = {bits: 1 if value else -1 for bits, value in required.items()}
    faults[()] = (1 << len(counter) - 1) - sum(required.values())
    return [*compute, Addition(counter, faults, parities=True, fits=True)], {counter[-1:]: 1}


def _required_parities(terms: Terms) -> dict[Bits, int] | None:
    """Where the sum is 0 for just one setting of some bits and pairs of bits, as in a == b: that setting."""
    places: dict[int, list[int]] = defaultdict(list)
    for bits, coefficient in terms.items():
        if len(bits) > 1 or (bits and not is_power_of_two(abs(coefficient))):
            return None
        places[abs(coefficient)] += bits
    required: dict[Bits, int] = {}
    rest = terms.get((), 0)
    for size, wires in sorted(places.items()):
        weight = sum(terms[(wire,)] for wire in wires)
        if len(wires) == 1:
            required[tuple(wires)] = rest // size % 2
            rest += weight * required[tuple(wires)]
        elif len(wires) == 2 and weight == 0 and rest // size % 2 == 0:
            required[tuple(sorted(wires))] = 0
        elif wires:
            return None
    return None if rest else required
