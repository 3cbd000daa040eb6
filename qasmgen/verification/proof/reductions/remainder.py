"""A number modulo M on wires that were 0: at once, or by Montgomery's reduction."""

from typing import NamedTuple

from qasmgen.arithmetic.numbers import centred, trailing_zeros
from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.proof.composition.number import ZERO, Number
from qasmgen.verification.proof.reductions.run import Done, Run, Write
from qasmgen.verification.proof.reductions.sums import bounds, changed, in_parities
from qasmgen.verification.proof.statements import Wires
from qasmgen.verification.proof.tree import Unproved
from qasmgen.verification.symbolic.parities import CONSTANT, FRACTION_BITS, ONE, Exact


class Remainder(NamedTuple):
    number: Number  # in the bits that were written
    done: list[Done]  # every update so far, which leaves garbage
    quotient: "_Quotient | None" = None
    unreduced: tuple[Done, ...] = ()


class _Quotient(NamedTuple):
    """Once `parity` is written, the work wires hold the quotient."""

    parity: Write
    held: Write


def clean_remainder(run: Run, number: Number, modulus: int, out: Wires | None = None) -> Number:
    """The remainder, or 0 where the control is off. If given, `out` is shown to hold it."""
    found = remainder(run, number, modulus, ZERO)
    if found.quotient:
        run.do(found.quotient.parity)
        run.clear(found.quotient.held)
    run.undo(found.unreduced)
    if out is not None and run.number(out).terms != found.number.terms:
        raise Unproved("its remainder is not on its target")
    return found.number


def remainder(run: Run, number: Number, modulus: int, otherwise: Number | None) -> Remainder:
    """`otherwise` is 0 where the step's control applies, and None where it does not."""
    wires, twos = run.upcoming(), trailing_zeros(modulus)
    if (residue := as_residue(number, modulus)) is not None:
        done = run.do(Write(wires, residue, otherwise, fitting(residue, wires)))
        return Remainder(run.number(wires), [done])
    if not _is_montgomery(run, 1 if twos else 0):
        done = run.do(Write(wires, number, otherwise, fitting(number, wires)))
        inner = remainder(run, run.number(wires, number.lowest < 0), modulus, None)
        return inner._replace(done=[done, *inner.done], unreduced=(done, *inner.unreduced))
    if not twos:
        return _montgomery(run, number, modulus, otherwise)
    if len(wires) != twos:
        raise Unproved("its remainder does not start with the modulus's power of two")
    done, odd = run.do(Write(wires, number, otherwise)), modulus >> twos
    low = run.number(wires)
    high = _montgomery(run, (number - low) * pow(2, -twos, odd), odd, otherwise)
    return high._replace(number=low + high.number * (1 << twos), done=[done, *high.done])


def as_residue(number: Number, modulus: int) -> Number | None:
    """A congruent number whose coefficients keep it in 0 .. modulus-1, if one is at hand."""
    forms = (changed(number, lambda coefficient: coefficient % modulus), changed(number, int))
    return next((form for form in forms if form.lowest >= 0 and form.highest < modulus), None)


def fitting(number: Number, wires: Wires) -> NumberType:
    """The type in which the wires hold the number with no wrapping."""
    if NumberType.holding(number.lowest, number.highest).bits > len(wires):
        raise Unproved("a sum may not fit its qubits")
    return NumberType(len(wires), number.lowest < 0)


def _is_montgomery(run: Run, ahead: int) -> bool:
    """Its second update is on the wires just below the top one of its first."""
    whole, high = run.upcoming(ahead), run.upcoming(ahead + 1)
    return bool(high) and whole[-1 - len(high) : -1] == high


def _montgomery(run: Run, number: Number, modulus: int, otherwise: Number | None) -> Remainder:
    """For an odd M, a sum T ≡ 2^m·number in 0 .. 2^m·M − 1 is u·M + 2^m·r, with u on m wires and |r| < M.

    So r ≡ number, and M is added where r is negative. T/M is u + 2^m·r modulo 2^(m+1), and the parity of r is
    that of its sign and the remainder together.
    """
    wires, high = run.upcoming(), run.upcoming(1)
    shift, sign = len(wires) - len(high) - 1, wires[-1:]
    total = _least_sum(number, shift, modulus)
    if bounds(total)[1] >= modulus * ONE << shift or modulus > 1 << len(high):
        raise Unproved("a sum may be too large for its reduction")
    done = [run.do(Write(wires, total, otherwise, NumberType(len(wires), True), modulus, shift))]
    done.append(run.do(Write(high, run.number(high) + run.number(sign) * modulus)))
    inverse = pow(modulus, -1, 2 << shift)
    quotient = _Quotient(
        Write(sign, run.number(sign) + run.number(high[:1])),
        Write(wires[:shift] + sign, {parity: c * inverse for parity, c in total.items()}, otherwise),
    )
    return Remainder(run.number(high), done, quotient)


def _least_sum(number: Number, shift: int, modulus: int) -> Exact:
    """2^shift·number modulo M, with the least coefficients on parities and a lower bound in 0 .. M-1."""
    factor = pow(2, shift - FRACTION_BITS, modulus)
    terms = {parity: centred(c * factor, modulus) for parity, c in in_parities(number).items()}
    terms[CONSTANT] = terms.get(CONSTANT, 0) - bounds(terms)[0] // modulus * modulus
    return {parity: coefficient * ONE for parity, coefficient in terms.items() if coefficient}
