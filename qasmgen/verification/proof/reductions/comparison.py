"""Comparisons: the sign bit of a difference, or the top bit of a count of the bits that are amiss."""

from collections import defaultdict
from math import gcd

from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.proof.composition.number import ONE, ZERO, Number
from qasmgen.verification.proof.reductions.remainder import fitting
from qasmgen.verification.proof.reductions.run import Done, Run, Write
from qasmgen.verification.proof.reductions.sums import as_whole, changed, number_of, span_of
from qasmgen.verification.proof.statements import Compare
from qasmgen.verification.proof.tree import Unproved

_Test = tuple[Number, list[Done]]  # 1 if the test holds and else 0, and the updates that it took


def compare(does: Compare, run: Run) -> None:
    old = run.number(does.target[: does.old.bits], does.old.signed) if does.old else ZERO
    difference = as_whole(does.difference, run.read).within(*span_of(does.difference))
    difference *= -1 if does.relation in ("gt", "le") else 1
    # Dividing through, and rounding the constant down, keeps the sign.
    common = gcd(*(c for monomial, c in difference.terms.items() if monomial)) or 1
    quotient = changed(difference, lambda coefficient: coefficient // common)
    quotient = quotient.within(difference.lowest // common, difference.highest // common)
    if does.relation not in ("eq", "ne"):
        answer, done = _is_negative(run, quotient)
    elif difference.constant % common:
        answer, done = ZERO, []
    else:
        answer, done = _is_zero(run, quotient)
    if does.relation in ("ge", "le", "ne"):
        answer = ONE - answer
    run.do(Write(does.target, old + answer, old, None if does.old else NumberType(1)))
    run.undo(done)


def _is_negative(run: Run, number: Number) -> _Test:
    if run.parts_left == 1 and not number.lowest < 0 <= number.highest:
        return Number.of(number.highest < 0), []
    held = run.upcoming()
    signed = Number(number.terms, min(number.lowest, -1), number.highest)
    done = run.do(Write(held, number, fits=fitting(signed, held)))
    return run.number(held[-1:]), [done]


def _is_zero(run: Run, number: Number) -> _Test:
    if run.parts_left == 1 and (number.is_constant or not number.lowest <= 0 <= number.highest):
        return Number.of(not number.terms), []
    done = []
    if (faults := _faults(number)) is None:
        held = run.upcoming()
        if number.bits > len(held):
            raise Unproved("a difference may wrap to 0")
        done.append(run.do(Write(held, number)))
        faults = [run.number((wire,)) for wire in held]
    counter = run.upcoming()
    full = 1 << len(counter) >> 1
    if len(faults) > full:
        raise Unproved("a count may not fit its qubits")
    done.append(run.do(Write(counter, Number.of(full) - Number.sum(faults), fits=NumberType(len(counter)))))
    return run.number(counter[-1:]), done


def _faults(number: Number) -> list[Number] | None:
    """Bits that are all 0 just where the number is, if it has at most a bit or a difference of two per place.

    The lowest place must be even. That fixes its bit, or makes its two bits cancel; and so on upwards.
    """
    places: dict[int, list[Number]] = defaultdict(list)
    for monomial, coefficient in number.terms.items():
        if len(monomial) > 1 or (monomial and abs(coefficient).bit_count() > 1):
            return None
        if monomial:
            places[trailing_zeros(coefficient)].append(number_of([(monomial, coefficient)]))
    faults, rest = [], number.constant
    for place, terms in sorted(places.items()):
        bits, is_odd = [changed(term, bool) for term in terms], rest >> place & 1
        weight = sum(term.lowest + term.highest for term in terms)
        if len(bits) == 1:
            faults.append(ONE - bits[0] if is_odd else bits[0])
            rest += weight * is_odd
        elif len(bits) == 2 and not weight and not is_odd:
            faults.append((bits[0] - bits[1]) ** 2)
        else:
            return None
    return None if rest else faults
