"""Comparisons: compute a difference in work wires, copy one bit of it, and undo the rest."""

from collections import defaultdict
from functools import reduce
from math import gcd

from qasmgen.arithmetic.expansion import Bits
from qasmgen.arithmetic.numbers import ceil_log2, is_power_of_two
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Compare, Inverse
from qasmgen.lowering.fourier.constructions.workspace import Workspace
from qasmgen.lowering.fourier.leaves import PhaseSum
from qasmgen.lowering.fourier.terms import Terms, constant_of, scaled, total, whole_terms, without_constant
from qasmgen.lowering.steps import Node

_Test = tuple[list[Node], Terms]  # parts to compute, and then a sum that is 1 if the test holds, else 0
_ALWAYS: Terms = {(): 1}
_NEVER: Terms = {}


def compare(block: Compare, work: Workspace) -> list[Node]:
    """target += [f < 0], the sign bit of f (Draper, arXiv:quant-ph/0008033, for the sum); or [f = 0].

    It costs the sum f twice, on as many work wires as f needs. An equality also counts bits, twice.
    """
    relation, sign = block.relation, -1 if block.relation in ("gt", "le") else 1
    terms = scaled(whole_terms(block.difference), sign)
    constant = constant_of(terms)
    common = reduce(gcd, (c for bits, c in terms.items() if bits), 0) or 1
    # Dividing through, and rounding the constant down, keeps the sign.
    terms = scaled(total(terms, {(): -(constant % common)}), 1, common)
    lowest, highest = sorted(sign * bound // common for bound in block.difference.span)
    if relation not in ("eq", "ne"):
        compute, answer = _is_negative(work, terms, lowest, highest)
    elif constant % common or not lowest <= 0 <= highest:
        compute, answer = [], _NEVER
    else:
        compute, answer = _is_zero(work, terms, max(-lowest, highest))
    if relation in ("ge", "le", "ne"):
        answer = total(_ALWAYS, scaled(answer, -1))
    target = block.target if block.old else block.target[:1]
    record = PhaseSum(target, answer, live=len(target) if block.old else 0, control=block.control)
    return [*compute, record, Inverse(compute)]


def _is_negative(work: Workspace, terms: Terms, lowest: int, highest: int) -> _Test:
    if highest < 0 or lowest >= 0:
        return [], _ALWAYS if highest < 0 else _NEVER
    held = work.keep(NumberType.holding(lowest, highest).bits)
    return [PhaseSum(held, terms, fits=True, signed=True)], {held[-1:]: 1}


def _is_zero(work: Workspace, terms: Terms, largest: int) -> _Test:
    """Counts the bits that are not as they must be, down from a power of two."""
    compute: list[Node] = []
    required = _required_parities(terms)
    if required is None:
        held = work.keep(max(1, largest.bit_length()))
        compute.append(PhaseSum(held, terms))
        required = {(wire,): 0 for wire in held}
    if not required:
        return compute, _ALWAYS
    counter = work.keep(ceil_log2(len(required)) + 1)
    faults = {bits: 1 if value else -1 for bits, value in required.items()}
    faults[()] = (1 << len(counter) - 1) - sum(required.values())
    return [*compute, PhaseSum(counter, faults, parities=True, fits=True)], {counter[-1:]: 1}


def _required_parities(terms: Terms) -> dict[Bits, int] | None:
    """Where the sum is 0 for just one setting of some bits and pairs of bits, as in a == b: that setting."""
    places: dict[int, dict[int, int]] = defaultdict(dict)  # for each size, its wires and their coefficients
    for bits, coefficient in without_constant(terms).items():
        if len(bits) > 1 or not is_power_of_two(abs(coefficient)) or len(places[abs(coefficient)]) == 2:
            return None
        places[abs(coefficient)][bits[0]] = coefficient
    required: dict[Bits, int] = {}
    rest = constant_of(terms)
    for size, wires in sorted(places.items()):
        weight = sum(wires.values())
        if len(wires) == 1:
            required[tuple(wires)] = rest // size % 2
            rest += weight * required[tuple(wires)]
        elif len(wires) == 2 and weight == 0 and rest // size % 2 == 0:
            required[tuple(sorted(wires))] = 0
        else:
            return None
    return None if rest else required
