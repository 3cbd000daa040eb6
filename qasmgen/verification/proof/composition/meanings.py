"""What each kind of statement leaves on the wires that it changes.

A meaning states its conditions by the words that it reads. So one definition serves both to prove a step,
where they are assumed, and to use it, where they must be shown.
"""

from collections.abc import Sequence
from itertools import groupby
from math import gcd

from qasmgen.verification.budget import spend
from qasmgen.verification.proof import statements as kinds
from qasmgen.verification.proof.composition.algebra import Algebra
from qasmgen.verification.proof.composition.number import ONE, ZERO, Number
from qasmgen.verification.proof.composition.state import Result
from qasmgen.verification.proof.composition.values import Read, evaluated
from qasmgen.verification.proof.statements import Statement, Wires, Word
from qasmgen.verification.proof.tree import Unproved

WIDEST_INVERSION = 10  # bits; it is proved as a table


def results(does: Statement, read: Read, algebra: Algebra) -> list[Result]:
    """One for each of the changed wires."""
    modulus = getattr(does, "modulus", None)
    if modulus is not None and (modulus - 1).bit_length() > len(getattr(does, "target", ())):
        raise Unproved("a step's modulus does not fit its target")
    match does:
        case kinds.Addition(target, value, negates=negates) if does.rounding != "estimate":
            old, added = _old(does, read), evaluated(value, read, algebra)
            if old.highest + added.highest - old.lowest - added.lowest >> len(target):
                old = algebra.abridged(old)  # it wraps, so its terms would give no better bounds
            return [Result(target, _switched(does, read, old, added - old * 2 if negates else added))]
        case kinds.ModularAddition(target, value, modulus, negates=negates):
            old, added = algebra.abridged(_old(does, read, modulus)), evaluated(value, read, algebra)
            change = added - old * 2 if negates else added
            return [Result(target, _switched(does, read, old, change), modulus)]
        case kinds.Scaling(target, factor, modulus):
            bound = None if modulus == 1 << len(target) else modulus
            old = _old(does, read, bound)
            return [Result(target, _switched(does, read, old, old * (factor - 1)), bound)]
        case kinds.Compare(target, difference, relation):
            answer = compared(evaluated(difference, read, algebra), relation, algebra)
            return [Result(target, _switched(does, read, _old(does, read), answer))]
        case kinds.Exponentiation(target, base, exponent, modulus):
            answer = power(base, read(Word(exponent)), modulus, algebra)
            return [Result(target, _switched(does, read, ZERO, answer), modulus)]
        case kinds.PowerScaling(target, factor, exponent, modulus):
            scale = _tabled_power(factor, _bits(exponent, read), modulus, algebra)
            return [Result(target, read(Word(target, below=modulus)) * scale, modulus)]
        case kinds.ScaledCopy(target, source, factor, exponent, modulus):
            scale = _tabled_power(factor, _bits(exponent, read), modulus, algebra)
            return [Result(target, read(Word(source)) * scale, modulus)]
        case kinds.Reduction(target, low, wire, modulus) if modulus % 2:
            high = read(Word(target, below=modulus))
            quotient = high + read(Word(low)) * pow(2, -len(low), modulus)
            return [Result(target, quotient, modulus), Result((wire,), high)]
        case kinds.ConstantDivision(target, dividend, divisor):
            number = read(Word(dividend))
            return [Result(target, algebra.floor(number, divisor)), Result(dividend, number, divisor)]
        case kinds.Lookup(target, address, table):
            return [Result(target, algebra.entry(table, _bits(address, read)))]
        case kinds.Inversion(target, number, modulus) if len(number) <= WIDEST_INVERSION:
            spend(1 + (modulus.bit_length() >> 6) << len(number))
            inverses = [pow(x, -1, modulus) if gcd(x, modulus) == 1 else 0 for x in range(1 << len(number))]
            return [Result(target, algebra.entry(inverses, _bits(number, read)))]
        case kinds.QuotientBit(wire, flags, signs):
            flag, sign = (algebra.residue(Number.sum(_bits(wires, read)), 2) for wires in (flags, signs))
            return [Result((wire,), (ONE - sign) * flag)]
        case kinds.Ands():
            return _masked(does, read)
        case kinds.Holds():
            return []
    raise Unproved(f"a step of the kind {type(does).__name__} stands where no rule covers it")


def compared(difference: Number, relation: str, algebra: Algebra) -> Number:
    """1 if `difference relation 0`, and otherwise 0."""
    least = algebra.nonnegative(difference - 1 if relation in ("gt", "le") else difference)
    if relation in ("eq", "ne"):
        least = (least - algebra.nonnegative(difference - 1)).within(0, 1)
    return ONE - least if relation in ("lt", "le", "ne") else least


def power(base: int, exponent: Number, modulus: int, algebra: Algebra) -> Number:
    """Nothing is known of it but that it is a residue, and equals itself."""
    return algebra.named(("power", base, exponent.key, modulus), (0, modulus - 1))


def _old(does: Statement, read: Read, below: int | None = None) -> Number:
    old = getattr(does, "old", None)
    return read(Word(does.changed[: old.bits], old.signed, below)) if old else ZERO


def _switched(does: Statement, read: Read, old: Number, change: Number) -> Number:
    control = getattr(does, "control", None)
    return old + (change if control is None else change * read(Word((control,))))


def _bits(wires: Wires, read: Read) -> list[Number]:
    return [read(Word((wire,))) for wire in wires]


def _tabled_power(factor: int, exponent: Sequence[Number], modulus: int, algebra: Algebra) -> Number:
    spend(1 + (modulus.bit_length() ** 2 >> 16) << len(exponent))
    table = [1 % modulus]
    while len(table) < 1 << len(exponent):
        table.append(table[-1] * factor % modulus)
    return algebra.entry(table, exponent)


def _masked(does: kinds.Ands, read: Read) -> list[Result]:
    """A run of pairs with the same left wire is that bit times a word."""
    found = []
    for left, run in groupby(zip(does.left, does.right, does.target, strict=True), lambda wires: wires[0]):
        _, right, target = zip(*run, strict=True)
        found.append(Result(target, read(Word(right)) * read(Word((left,)))))
    return found
