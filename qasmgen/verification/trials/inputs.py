"""The inputs to try, and what each must give."""

import random
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from itertools import chain, islice, product
from math import prod
from typing import NamedTuple

from qasmgen.arithmetic.operation import Transform
from qasmgen.arithmetic.registers import CONTROL
from qasmgen.request.inputs import ALL
from qasmgen.verification.claim.claim import Claim

Patterns = Mapping[str, int]  # the inputs of the forward operation

_SEED = 0x51F7
_MOST_SUSPECTS = 14
_CORNER_REGISTERS = 3


class Trial(NamedTuple):
    """Basis states of the file's wires, with wire 0 as the lowest bit."""

    patterns: Patterns
    start: int
    end: int
    fraction: Fraction  # how far the centre of an estimate is from the result here


def trial_of(claim: Claim, patterns: Patterns) -> Trial:
    operation, wires = claim.operation, claim.wires
    before = after = sum(pattern << wires[name].start for name, pattern in patterns.items())
    fraction = Fraction(0)
    if not isinstance(operation.function, Transform):
        outcome, result = operation.outcome(patterns), wires[operation.result]
        nearest = outcome.numerator
        if outcome.denominator > 1:
            nearest = round(outcome)
            fraction = outcome - nearest
        after += nearest % (1 << len(result)) - patterns.get(operation.result, 0) << result.start
    start, end = (after, before) if operation.inverse else (before, after)
    return Trial(patterns, start, end, fraction)


def input_count(claim: Claim) -> int:
    return prod(_domains(claim).values())


def every_input(claim: Claim) -> Iterator[Patterns]:
    domains = _domains(claim)
    return (dict(zip(domains, values, strict=True)) for values in product(*map(range, domains.values())))


def sampled_inputs(claim: Claim, suspects: Collection[int], count: int) -> Iterator[Patterns]:
    """Edge cases, then seeded random inputs. Up to half are the settings of the suspected wires."""
    domains, count = _domains(claim), min(count, input_count(claim))
    settings = islice(_settings(claim, domains, suspects), count // 2)
    edges = islice(_edges(claim, domains), count // 4 + 2)
    seen = set()
    for patterns in chain(edges, settings, _random(domains)):
        key = tuple(patterns.values())
        if key not in seen and all(patterns[name] < size for name, size in domains.items()):
            seen.add(key)
            yield patterns
            if len(seen) == count:
                return


def prepared_input(claim: Claim) -> list[Patterns]:
    """The input that the file sets for itself, if it does so by the operation's own operands."""
    if not claim.prepared or not claim.from_header or claim.operation.inverse:
        return []
    starts = {name: start for name, start in claim.prepared.items() if start != ALL}
    return [dict.fromkeys(_domains(claim), 0) | starts]


def _domains(claim: Claim) -> dict[str, int]:
    return {
        register.name: min(1 << register.before.bits, register.below or 1 << register.before.bits)
        for register in claim.operation.registers
        if register.before
    }


def _edges(claim: Claim, domains: Mapping[str, int]) -> Iterator[Patterns]:
    modulus = claim.operation.modulus or 1
    edges = {
        size: [
            value % size for value in (0, -1, 1, size // 2, size // 2 - 1, modulus - 1, modulus, size // 3)
        ]
        for size in set(domains.values())
    }
    choices = range(len(edges[min(edges)])) if edges else range(1)
    mixed = product(choices, repeat=_CORNER_REGISTERS)
    for picks in chain(((choice,) for choice in choices), mixed):
        yield {
            name: edges[size][picks[-1 - index % len(picks)]]
            for index, (name, size) in enumerate(domains.items())
        }


def _settings(claim: Claim, domains: Mapping[str, int], wires: Collection[int]) -> Iterator[Patterns]:
    places = [
        (name, place)
        for name, size in domains.items()
        for place, wire in enumerate(claim.wires[name])
        if wire in wires and 1 << place < size
    ][:_MOST_SUSPECTS]
    for bits in product((1, 0), repeat=len(places)):
        patterns = {name: int(name == CONTROL) for name in domains}
        for (name, place), bit in zip(places, bits, strict=True):
            patterns[name] = patterns[name] & ~(1 << place) | bit << place
        yield patterns


def _random(domains: Mapping[str, int]) -> Iterator[Patterns]:
    generator = random.Random(_SEED)
    while True:
        yield {name: generator.randrange(size) for name, size in domains.items()}
