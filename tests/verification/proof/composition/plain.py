"""Steps run on one input at a time, in plain integers. A state is an integer with a bit for each wire."""

import math
import operator

from qasmgen.verification.proof import statements as kinds
from qasmgen.verification.proof.tree import Flips, Inverse, Within


class Undefined(Exception):
    """A step met a state of which its statement says nothing."""


def require(condition):
    if not condition:
        raise Undefined


def number(state, wires, signed=False, below=None):
    value = sum((state >> wire & 1) << place for place, wire in enumerate(wires))
    if signed and state >> wires[-1] & 1:
        value -= 1 << len(wires)
    require(below is None or 0 <= value < below)
    return value


def put(state, wires, value):
    for place, wire in enumerate(wires):
        state = state & ~(1 << wire) | (value >> place & 1) << wire
    return state


def states(wires, others=0):
    wires = sorted(set(wires))
    return (put(others, wires, value) for value in range(1 << len(wires)))


def starts(does):
    """Each state that the statement covers, with its work wires at 0, and what becomes of it."""
    for state in states({*does.read, *does.changed}.difference(does.filled)):
        try:
            yield state, done(does, state)
        except Undefined:
            continue


def done(does, state):
    require(not number(state, does.filled))
    for wires, value in _finals(does, state):
        state = put(state, wires, value)
    return state


def ran(parts, state):
    for part in parts:
        if isinstance(part, Flips):
            for control, target in part.gates:
                state ^= (control is None or state >> control & 1) << target
        elif isinstance(part, Within):
            state = _undone(part.compute, ran(part.use, ran(part.compute, state)))
        elif isinstance(part, Inverse):
            state = _undone([part.part], state)
        else:
            require(not number(state, part.scratch + part.garbage))
            state = put(done(part.does, state), part.garbage, _garbage(part, state))
    return state


def _undone(parts, state):
    for part in reversed(parts):
        if isinstance(part, Flips):
            state = ran([Flips(part.gates[::-1])], state)
        elif isinstance(part, Within):
            state = _undone(part.compute, _undone(part.use, ran(part.compute, state)))
        elif isinstance(part, Inverse):
            state = ran([part.part], state)
        else:
            state = _source(part, state)
    return state


def _source(leaf, state):
    cleared = put(state, leaf.does.filled + leaf.garbage, 0)
    for source in states(set(leaf.does.changed).difference(leaf.does.filled), cleared):
        try:
            if ran([leaf], source) == state:
                return source
        except Undefined:
            continue
    raise Undefined


def _garbage(leaf, state):
    return number(state, leaf.does.read) * 0x9E3779B97F4A7C15 + 1


def _finals(does, state):
    def value(terms):
        products = (c * math.prod(number(state, *word) ** n for word, n in factors) for c, factors in terms)
        return math.floor(sum(products))

    def read(wires, below=None):
        return number(state, wires, False, below)

    acts = getattr(does, "control", None) is None or state >> does.control & 1
    kind, modulus = getattr(does, "old", None), getattr(does, "modulus", None)
    is_free = isinstance(does, kinds.Scaling) and modulus == 1 << len(does.target)
    old = number(state, does.target[: kind.bits], kind.signed, None if is_free else modulus) if kind else 0
    match does:
        case kinds.Addition() | kinds.ModularAddition():
            new = value(does.value) + (-old if does.negates else old)
        case kinds.Scaling():
            new = old * does.factor
        case kinds.Compare():
            new = old + getattr(operator, does.relation)(value(does.difference), 0)
        case kinds.Exponentiation():
            new = pow(does.base, read(does.exponent), modulus)
        case kinds.PowerScaling():
            new = read(does.target, modulus) * does.factor ** read(does.exponent)
        case kinds.ScaledCopy():
            new = read(does.source) * does.factor ** read(does.exponent)
        case kinds.Inversion():
            new = next((y for y in range(modulus) if y * read(does.number) % modulus == 1), 0)
        case kinds.Lookup():
            new = does.table[read(does.address)]
        case kinds.Ands():
            new = read(does.left) & read(does.right)
        case kinds.LeadingZeros():
            new = -1 << read(does.number).bit_length()
        case kinds.QuotientBit():
            return [((does.wire,), read(does.flags).bit_count() & ~read(does.signs).bit_count())]
        case kinds.Reduction():
            require(modulus % 2)
            total, shift = read(does.low + does.target, modulus << len(does.low)), len(does.low)
            return [(does.target, total * pow(2, -shift, modulus) % modulus), ((does.wire,), total >> shift)]
        case kinds.Division() | kinds.ConstantDivision():
            divisor = does.divisor if isinstance(does.divisor, int) else read(does.divisor)
            pair = divmod(read(does.dividend), divisor) if divisor else ()
            return list(zip((does.target, does.dividend), pair, strict=False))
        case kinds.Root():
            root = math.isqrt(read(does.radicand))
            return [(does.target, root), (does.radicand, read(does.radicand) - root**2)]
    new = new if acts else old
    return [(does.target, new % modulus if modulus else new)]
