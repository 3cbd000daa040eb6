"""The valid inputs of a claim, and what each must give."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from qasmgen.arithmetic.operation import Composite, Function, Power, Transform
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.request.inputs import ALL
from qasmgen.verification.budget import spend
from qasmgen.verification.claim.claim import Claim

Patterns = Mapping[str, int]  # the inputs of the forward operation


class Trial(NamedTuple):
    """Basis states of the file's wires, with wire 0 as the lowest bit."""

    patterns: Patterns
    start: int
    end: int
    fraction: Fraction | int  # how far the centre of an estimate is from the result here
    flips_sign: bool


def trials_of(claim: Claim, inputs: Iterable[Patterns]) -> list[Trial]:
    operation, inputs = claim.operation, list(inputs)
    spend(len(inputs) * trial_cost(claim))
    starts = {name: wires.start for name, wires in claim.wires.items()}
    sizes = {name: 1 << len(claim.wires[name]) for name in operation.changed}
    is_transform, is_oracle = isinstance(operation.function, Transform), operation.phase
    trials = []
    for patterns in inputs:
        before = after = sum([pattern << starts[name] for name, pattern in patterns.items()])
        fraction: Fraction | int = 0
        for name, outcome in () if is_transform else operation.outcomes(patterns).items():
            nearest = outcome.numerator
            if outcome.denominator > 1:
                nearest = round(outcome)
                fraction = outcome - nearest
            after += nearest % sizes[name] - patterns.get(name, 0) << starts[name]
        start, end = (after, before) if operation.inverse else (before, after)
        trials.append(Trial(patterns, start, end, fraction, is_oracle and operation.flips_sign(patterns)))
    return trials


def trial_cost(claim: Claim) -> float:
    """The steps that it takes to work out what one input must give."""
    function, registers = claim.operation.function, claim.operation.registers
    cost = 12 + len(registers) * (0.5 + claim.work.start / 10_000)
    if isinstance(function, Power):
        cost += len(claim.wires[function.exponent]) * (
            0.1 + len(claim.wires[claim.operation.result]) ** 2 / 3e5
        )
    return cost + sum(
        2 + len(each.terms) * (0.5 + claim.work.start / 1000) for each in _polynomials(function)
    )


def _polynomials(function: Function) -> Iterator[Polynomial]:
    if isinstance(function, Composite):
        yield from (argument for node in function.nodes.values() for argument in node.arguments)
        function = function.top
    yield from (part for part in vars(function).values() if isinstance(part, Polynomial))


def domains_of(claim: Claim) -> dict[str, int]:
    """How many patterns each operand may start with."""
    return {
        register.name: min(1 << register.before.bits, register.below or 1 << register.before.bits)
        for register in claim.operation.registers
        if register.before
    }


def input_count(claim: Claim) -> int:
    return prod(domains_of(claim).values())


def every_input(claim: Claim) -> Iterator[Patterns]:
    domains = domains_of(claim)
    return (dict(zip(domains, values, strict=True)) for values in product(*map(range, domains.values())))


def prepared_input(claim: Claim) -> list[Patterns]:
    """The input that the file sets for itself, if it does so by the operation's own operands."""
    if not claim.prepared or not claim.from_header or claim.operation.inverse:
        return []
    starts = {name: start for name, start in claim.prepared.items() if start != ALL}
    return [dict.fromkeys(domains_of(claim), 0) | starts]
