"""A seeded sample, which leans to where arithmetic goes wrong: edges, equal operands and carries."""

import random
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, count, islice, product

from qasmgen.arithmetic.registers import CONTROL
from qasmgen.verification.budget import spend
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.trials.inputs import Patterns, domains_of, input_count

SEED = 0x51F7

_MOST_SUSPECTS = 14
_CORNER_REGISTERS = 3


def sampled_inputs(
    claim: Claim, size: int, first: Iterable[Patterns] = (), suspects: Collection[int] = ()
) -> Iterator[Patterns]:
    """No input comes twice. `first` are extra, and up to a third are the settings of the suspected wires."""
    domains, generator, first = domains_of(claim), random.Random(SEED), list(first)
    total, seen = min(size + len(first), input_count(claim)), set()
    for patterns in chain(
        first,
        islice(_edges(claim, domains), size // 4 + 2),
        islice(_settings(claim, domains, suspects), size // 3),
        islice(_chains(domains, generator), size // 4),
        (random_input(domains, generator) for _ in count()),
    ):
        spend(2 + len(domains))
        key = tuple(patterns[name] for name in domains)
        if key not in seen and is_valid(patterns, domains):
            seen.add(key)
            yield patterns
            if len(seen) == total:
                return


def random_input(domains: Mapping[str, int], generator: random.Random) -> dict[str, int]:
    return {name: generator.randrange(size) for name, size in domains.items()}


def is_valid(patterns: Patterns, domains: Mapping[str, int]) -> bool:
    return all(patterns[name] < size for name, size in domains.items())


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


def _chains(domains: Mapping[str, int], generator: random.Random) -> Iterator[Patterns]:
    """Operands made from one number, so that they agree, or carry or borrow, up to each place in turn."""
    width = (max(domains.values(), default=2) - 1).bit_length() or 1
    for turn in count():
        bit = 1 << turn % width
        x = generator.choice([generator.getrandbits(width), bit - 1, -bit])
        kin = [x, x, x + 1, x - 1, x ^ bit, ~x, -x, -x ^ bit, bit - x, 1, generator.getrandbits(width)]
        patterns = {name: generator.choice(kin) % size for name, size in domains.items()}
        lead = generator.choice(list(domains) or [""])
        yield patterns | {
            name: value % domains[name] for name, value in ((lead, x), (CONTROL, 1)) if name in domains
        }
