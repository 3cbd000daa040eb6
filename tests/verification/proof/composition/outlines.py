"""The steps of generated files, and small changes to them."""

from dataclasses import fields, replace
from fractions import Fraction
from functools import cache

from qasmgen.arithmetic.types import NumberType
from qasmgen.reader.read import parse_program
from qasmgen.verification.claim.body import body_of
from qasmgen.verification.claim.claim import read_claim
from qasmgen.verification.proof.statements import Term, Word
from qasmgen.verification.proof.stretches import proved_tree
from qasmgen.verification.proof.tree import Flips, Inverse, Leaf, Step, Within
from tests.support import written


@cache
def outline(command):
    """The steps of a ripple circuit, and its program."""
    program = parse_program(written(f"{command} --basis ccx"), "test")
    claim = read_claim(program, None)
    return proved_tree(program, body_of(program, claim), claim)[0], program


def steps_in(nodes):
    for node in nodes:
        if isinstance(node, Step):
            yield node
            yield from steps_in(node.parts)
        elif isinstance(node, Inverse):
            yield from steps_in([node.part])
        elif isinstance(node, Within):
            yield from steps_in(node.compute + node.use)


def changed_parts(parts, wires, rng):
    """One change, after which the parts are still such as the proof of the gates hands over."""
    parts, index = list(parts), rng.randrange(len(parts))
    part = parts[index]
    if rng.random() < 0.75:
        parts[index] = _changed_part(part, wires, rng)
    else:
        flip = Flips((_gate(wires, rng),))
        others = [[], [part, part], [part, flip], [flip, part, flip], [Within((flip,), (part,))]]
        parts[index : index + 1] = rng.choice(others)
        if rng.random() < 0.3:
            parts[index : index + 2] = parts[index : index + 2][::-1]
    return tuple(parts)


def changed_statement(does, wires, rng):
    field = rng.choice([field.name for field in fields(does) if field.name != "rounding"])
    new = replace(does, **{field: _changed_field(field, getattr(does, field), wires, rng)})
    old = getattr(new, "old", None)
    is_apart = len({*new.changed}.difference(new.read)) == len(new.changed)
    return new if is_apart and new.is_well_formed and (not old or old.bits <= len(new.target)) else does


def _changed_part(part, wires, rng):
    match part:
        case Flips(gates):
            index = rng.randrange(len(gates) + 1)
            return Flips((*gates[:index], *[_gate(wires, rng)] * rng.randrange(2), *gates[index + 1 :]))
        case Within(compute, use) if compute and (not use or rng.random() < 0.4):
            return Within(changed_parts(compute, wires, rng), use)
        case Within(compute, use) if use:
            return Within(compute, changed_parts(use, wires, rng))
        case Inverse(leaf):
            new = _changed_part(leaf, wires, rng)
            return Inverse(new) if isinstance(new, Leaf) else leaf
        case Leaf(garbage=()) if rng.random() < 0.1:
            return Inverse(part)
        case Leaf(does, scratch, garbage):
            if rng.random() < 0.15:
                scratch += (rng.choice(wires),)
            else:
                does = changed_statement(does, wires, rng)
            named = {*does.read, *does.changed}
            free = set(scratch).difference(named, garbage)
            return Leaf(does, tuple(free), tuple(wire for wire in garbage if wire not in named))
    return part


def _gate(wires, rng):
    control, target = rng.sample(wires, 2)
    return rng.choice([control, None]), target


def _changed_field(name, given, wires, rng):
    if name in ("value", "difference"):
        return _changed_value(given, wires, rng)
    if name == "table":
        index = rng.randrange(len(given))
        return (*given[:index], given[index] ^ 1 << rng.randrange(3), *given[index + 1 :])
    if name == "old":
        bits = max(1, (given.bits if given else 1) + rng.randint(-1, 1))
        return NumberType(bits, rng.random() < 0.5)
    if isinstance(given, tuple):
        return _changed_wires(given, wires, rng)
    others = {
        "control": [None, rng.choice(wires)],
        "wire": wires,
        "negates": [not given],
        "relation": ["lt", "le", "gt", "ge", "eq", "ne"],
    }
    return rng.choice(others[name]) if name in others else max(1, given + rng.choice([-2, -1, 1, 2]))


def _changed_wires(given, wires, rng):
    index, other = rng.randrange(len(given)), rng.choice(wires)
    swapped = (*given[:index], other, *given[index + 1 :])
    return rng.choice([given[1:], given[:-1], (*given, other), given[::-1], swapped]) or given


def _changed_value(value, wires, rng):
    if not value or rng.random() < 0.2:
        return (*value, Term(Fraction(rng.choice([-1, 1, 2, 4, 8, 16])), ()))
    index = rng.randrange(len(value))
    coefficient, factors = value[index]
    if not factors or rng.random() < 0.4:
        coefficient = rng.choice([-coefficient, coefficient + 1, coefficient - 1, coefficient / 2])
    else:
        (word, power), *rest = rng.sample(factors, len(factors))
        others = [
            (word, power + 1),
            (word._replace(signed=not word.signed), power),
            (word._replace(below=rng.choice([None, rng.randint(1, 1 << len(word.wires))])), power),
            (Word(_changed_wires(word.wires, wires, rng), word.signed), power),
        ]
        factors = (rng.choice(others), *rest)
    return (*value[:index], Term(coefficient, factors), *value[index + 1 :])
