"""Sums and multiples under a modulus."""

from math import gcd

from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.proof.composition.number import Number
from qasmgen.verification.proof.reductions.remainder import as_residue, clean_remainder, remainder
from qasmgen.verification.proof.reductions.run import Run, Write
from qasmgen.verification.proof.reductions.sums import as_whole, changed
from qasmgen.verification.proof.statements import ModularAddition, Scaling, Value, Wires, Word
from qasmgen.verification.proof.tree import Unproved


def modular_addition(does: ModularAddition, run: Run) -> None:
    target, modulus = does.target, does.modulus
    old = run.number(target)
    if does.old and (word := _residue_word(does.value, modulus)):
        addend = run.number(word.wires[: len(target)], word.signed and len(word.wires) <= len(target))
        if does.negates:
            _subtract_from(run, target, does.old.bits, addend, modulus)
        else:
            _add_residue(run, target, modulus, (old, addend), old)
        return
    number = as_whole(does.value, run.read)
    if not does.old:
        clean_remainder(run, number, modulus, target)
        return
    if does.negates:
        raise Unproved("it subtracts from what may not be a residue")
    number = changed(number, lambda coefficient: coefficient if coefficient % modulus else 0)
    if not number.terms:
        run.do(Write(target, old))
    elif (residue := as_residue(number, modulus)) is not None:
        _add_residue(run, target, modulus, (old, residue), old)
    else:
        found = remainder(run, number, modulus, Number.of(0))
        _add_residue(run, target, modulus, (old, found.number), None)
        run.undo(found.done)


def scaling(does: Scaling, run: Run) -> None:
    """The product goes to spare wires, which swap with the target. Mirrored, the rest would refill them."""
    target, factor, modulus = does.target, does.factor, does.modulus
    size = 1 << len(target)
    old = run.number(target[: does.old.bits], does.old.signed and modulus == size)
    if modulus == size or factor % modulus == 1:
        run.do(Write(target, old * (factor % modulus), old))
        return
    if gcd(factor, modulus) > 1:
        raise Unproved("its factor has no inverse")
    product = clean_remainder(run, old * factor, modulus)
    spare = run.upcoming()[len(target) :]
    if len(spare) != len(target):
        raise Unproved("it does not swap its target with spare qubits")
    run.do(Write(target + spare, product + old * size, old + product * size))
    run.release(spare)
    end = run.contents()
    run.turn_round()
    clean_remainder(run, run.number(target) * pow(factor, -1, modulus), modulus, spare)
    run.release(spare)
    if run.contents() != end:
        raise Unproved("clearing its spare qubits may change others")


def _residue_word(value: Value, modulus: int) -> Word | None:
    match value:
        case ((1, ((word, 1),)),) if word.below is not None and word.below <= modulus:
            return word
    return None


def _subtract_from(run: Run, target: Wires, live: int, minuend: Number, modulus: int) -> None:
    """a − y is (M − 1 − y) + (a + 1), and flipping the bits of y gives the first but for a constant."""
    old = run.number(target)
    run.do(Write(target[:live], old.complement + (1 << live), old))
    flipped = run.number(target)
    _add_residue(run, target, modulus, (flipped + modulus - (1 << live), minuend + 1), flipped)


def _add_residue(
    run: Run, target: Wires, modulus: int, summands: tuple[Number, Number], otherwise: Number | None
) -> None:
    """The target becomes y + a mod M, for y below M and a at most M. With the control off, y is `otherwise`.

    On w + 1 wires, y + a − M has the sign s = [y + a < M]. Then the target becomes y, or else y − M + 2^w,
    so adding a + 2^w gives the residue and clears s.
    """
    (old, addend), sign = summands, run.upcoming()[-1:]
    wires = target + sign

    def add(written: Wires, always: Number, change: Number) -> None:
        run.do(Write(written, always + change, None if otherwise is None else always))

    lowered = None if otherwise is None else otherwise - modulus
    run.do(Write(wires, old + addend - modulus, lowered, NumberType(len(wires), True)))
    add(target, run.number(target) + run.number(sign) * modulus, addend * -1)
    add(wires, run.number(wires) + (1 << len(target)), addend)
    run.release(sign)
