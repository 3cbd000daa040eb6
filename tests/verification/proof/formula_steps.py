"""A formula's outermost steps with no gates under them: made, changed, and run in plain integers."""

import dataclasses
import math
import operator
from collections import defaultdict
from itertools import product

from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit import blocks, words
from qasmgen.request.commands import operation_for
from qasmgen.request.words import parse_request
from qasmgen.synthesis.synthesize import synthesize
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.claim.layout import Layout
from qasmgen.verification.proof import statements as does
from qasmgen.verification.proof.tree import Flips, Inverse, Leaf, Step, Within


def claim_of(command):
    operation = operation_for(parse_request(command))
    size = sum(register.size for register in operation.registers)
    return Claim(operation, Layout.of((), (), size), 0, {}, (), from_header=True)


def steps_of(claim):
    return tuple(_nodes(synthesize(claim.operation).blocks))


def _nodes(parts):
    for part in parts:
        if isinstance(part, blocks.Within):
            yield Within(tuple(_nodes(part.compute)), tuple(_nodes(part.use)))
        elif isinstance(part, blocks.Inverse):
            for node in reversed(list(_nodes(part.parts))):
                yield Flips(node.gates[::-1]) if isinstance(node, Flips) else Inverse(node)
        elif isinstance(part, blocks.Flips):
            yield Flips(tuple(part.gates))
        else:
            statement = getattr(does, type(part).__name__)(**{k: _plain(v) for k, v in vars(part).items()})
            yield Step(statement, ()) if isinstance(statement, does.Holds) else Leaf(statement)


def _plain(value):
    if isinstance(value, words.Value):
        terms = value.polynomial.terms.items()
        return tuple(does.Term(c, tuple((_plain(value.words[v]), n) for v, n in key)) for key, c in terms)
    if isinstance(value, words.Word):
        return does.Word(tuple(value.wires), value.signed)
    return tuple(value) if isinstance(value, list) else value


def mutated(thing, rng):
    """A copy with one small change somewhere inside."""
    if dataclasses.is_dataclass(thing) and not isinstance(thing, NumberType):
        name = rng.choice([f.name for f in dataclasses.fields(thing) if getattr(thing, f.name) != ()] or [""])
        return dataclasses.replace(thing, **{name: mutated(getattr(thing, name), rng)}) if name else thing
    if isinstance(thing, NumberType):
        return NumberType(thing.bits, not thing.signed)
    if isinstance(thing, tuple) and thing:
        items, at = list(thing), rng.randrange(len(thing))
        is_record = hasattr(thing, "_make") or not isinstance(thing[0], type(thing[-1])) or thing[0] is None
        if is_record or len(thing) < 3 or rng.random() < 0.8:
            items[at] = mutated(items[at], rng)
        elif rng.random() < 0.5:
            del items[at]
        else:
            items.insert(rng.randrange(len(items)), items.pop(at))
        return getattr(thing, "_make", tuple)(items)
    if isinstance(thing, str):
        kinds = [["lt", "le", "gt", "ge", "eq", "ne"], ["_0", "_1", "_2", "_3"]]
        return rng.choice(next((kind for kind in kinds if thing in kind), [thing]))
    if isinstance(thing, bool):
        return not thing
    return thing if thing in (None, ()) else max(1, thing + rng.choice([-1, 1])) if thing >= 0 else thing - 1


def is_well_formed(nodes):
    """What reading an outline makes sure of."""
    for node in nodes:
        if isinstance(node, Within):
            is_fine = is_well_formed(node.compute + node.use)
        elif isinstance(node, Flips):
            is_fine = all(control != target for control, target in node.gates)
        else:
            step = (node.part if isinstance(node, Inverse) else node).does
            changed = set(step.changed)
            is_fine = (
                step.is_well_formed and len(changed) == len(step.changed) and changed.isdisjoint(step.read)
            )
            is_fine &= not getattr(step, "old", None) or step.old.bits <= len(step.target)
        if not is_fine:
            return False
    return True


class _Undefined(Exception):
    """A step was run on a state of which its statement says nothing."""


def is_right(nodes, claim):
    operation = claim.operation
    operands = [register for register in operation.registers if register.before]
    for row in product(*(range(r.below or 2**r.before.bits) for r in operands)):
        patterns = {register.name: pattern for register, pattern in zip(operands, row, strict=True)}
        state, expected = defaultdict(int), defaultdict(int, sign=int(operation.flips_sign(patterns)))
        for name, pattern in patterns.items():
            _put(state, claim.wires[name], pattern)
        for name, pattern in (patterns | operation.outcomes(patterns)).items():
            _put(expected, claim.wires[name], pattern)
        try:
            _run(nodes, state)
        except _Undefined:
            return False
        if any(state[wire] != expected[wire] for wire in [*state, *expected]):
            return False
    return True


def _run(nodes, state):
    """Returns the wires that were touched."""
    touched = set()
    for node in nodes:
        if isinstance(node, Flips):
            for control, target in node.gates:
                state[target] ^= 1 if control is None else state[control]
                touched |= {control, target} - {None}
        elif isinstance(node, Within):
            before = state.copy()
            wires = _run(node.compute, state)
            computed = [state[wire] for wire in wires]
            touched |= wires | _run(node.use, state)
            _require(computed == [state[wire] for wire in wires])
            state.update({wire: before[wire] for wire in wires})
        elif isinstance(node, Inverse):
            step, filled = node.part.does, _get(state, node.part.does.target)
            _put(state, step.target, 0)
            _do(step, state)
            _require(_get(state, step.target) == filled)
            _put(state, step.target, 0)
            touched |= {*step.changed, *step.read}
        elif isinstance(node, Leaf):
            _do(node.does, state)
            touched |= {*node.does.changed, *node.does.read}
    return touched


def _do(step, state):
    _require(not _get(state, step.filled))
    match step:
        case does.SignFlip(wire):
            state["sign"] ^= state[wire]
            return
        case does.Ands(_, left, right):
            result = _get(state, left) & _get(state, right)
        case does.Lookup(_, address, table):
            result = table[_get(state, address)]
        case does.Inversion(_, number, modulus):
            result = pow(x, -1, modulus) if math.gcd(x := _get(state, number), modulus) == 1 else 0
        case does.Root(_, wires):
            result = math.isqrt(_get(state, wires))
            _put(state, wires, _get(state, wires) - result**2)
        case does.Division(_, wires, divisor) | does.ConstantDivision(_, wires, divisor):
            divisor = divisor if isinstance(divisor, int) else _get(state, divisor)
            result = _get(state, wires) // divisor if divisor else 0
            _put(state, wires, _get(state, wires) - result * divisor)
        case _:
            result = _sum(step, state)
    _require(result < 2 ** len(step.target))
    _put(state, step.target, result)


def _sum(step, state):
    is_test = isinstance(step, does.Compare)
    terms = step.difference if is_test else step.value
    value = sum(
        c * math.prod(_get(state, w.wires, w.signed) ** n for w, n in factors) for c, factors in terms
    )
    value = getattr(operator, step.relation)(value, 0) if is_test else math.floor(value)
    old = _get(state, step.target[: step.old.bits], step.old.signed) if step.old else 0
    _require(not hasattr(step, "modulus") or 0 <= old < step.modulus)
    if step.control is None or state[step.control]:
        old = value + (-old if getattr(step, "negates", False) else old)
    return old % getattr(step, "modulus", 2 ** len(step.target))


def _require(condition):
    if not condition:
        raise _Undefined


def _get(state, wires, signed=False):
    pattern = sum(state[wire] << place for place, wire in enumerate(wires))
    return pattern - (state[wires[-1]] << len(wires) if signed else 0)


def _put(state, wires, pattern):
    state.update({wire: pattern >> place & 1 for place, wire in enumerate(wires)})
