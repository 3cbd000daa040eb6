"""Inputs on both sides of each place where a claim's result jumps, which random ones would never meet."""

import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import gcd, prod

from qasmgen.arithmetic.nodes import FUNCTIONS, RELATION_SYMBOLS, Node, Nodes, quotient, root, with_nodes
from qasmgen.arithmetic.operation import (
    DIVIDEND,
    Comparison,
    Composite,
    Divide,
    Formula,
    Operation,
    SquareRoot,
)
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import value_range
from qasmgen.arithmetic.registers import CONTROL
from qasmgen.verification.budget import OutOfWork, spend
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.trials.inputs import Patterns, domains_of, trial_cost
from qasmgen.verification.trials.sample import SEED

_Values = Mapping[str, int]  # the units of the registers, and the nodes
_Margin = Callable[[_Values], Polynomial]  # 0 at a threshold near these values

_TRIES = 24
_ENOUGH_HITS = 4
_SOLVER_BITS, _SOLVER_STEPS = 160, 1_500_000
_SOLVER_UNITS_PER_STEP = 4


class Thresholds:
    """`inputs` are those found. `missed` says what was not reached, where the claim turns on it."""

    def __init__(self, claim: Claim) -> None:
        operation, function = claim.operation, claim.operation.function
        self.inputs: list[Patterns] = []
        self.missed = ""
        self._types, self._cost, self._random = (
            operation.operand_types,
            trial_cost(claim),
            random.Random(SEED),
        )
        self._nodes: Nodes = function.nodes if isinstance(function, Composite) else {}
        self._spans = {
            name: (1, 1)
            if name == CONTROL
            else (kind.lowest, kind.lowest + size - 1)
            if size == 1 << kind.bits
            else (0, size - 1)
            for (name, kind), size in zip(self._types.items(), domains_of(claim).values(), strict=True)
        }
        try:
            for difference, relation in _comparisons(operation):
                self._cross(difference, relation)
        except OutOfWork:
            self.missed = "the thresholds of its comparisons within the budget of work"
        with suppress(OutOfWork):
            margins = list(_jumps(operation, self._random))
            for attempt in range(_TRIES):
                for margin in margins:
                    start = self._start(attempt)
                    self._approach(margin(self._values(start)), start)

    def _cross(self, difference: Polynomial, relation: str) -> None:
        """Looks for the values of the difference that are nearest to 0, and for both answers."""
        kinds = self._types | {name: node.kind for name, node in self._nodes.items()}
        lowest, highest = map(int, value_range(difference, kinds))
        step = gcd(*(coefficient.numerator for term, coefficient in difference.terms.items() if term)) or 1
        offset, answers = int(difference.constant_term) % step, set()
        for level in (offset - step, offset, offset + step)[: 2 if offset else 3]:
            if lowest <= level <= highest:
                known = len(self.inputs)
                self._hit(difference - Polynomial.constant(level))
                for patterns in self.inputs[known:]:
                    units = {name: self._types[name].units(pattern) for name, pattern in patterns.items()}
                    answers.add(FUNCTIONS[relation].value(difference.evaluate(self._values(units))))
        is_solved = self._nodes.keys().isdisjoint(difference.variables)
        if not is_solved and answers != set(FUNCTIONS[relation].span((lowest, highest))):
            self.missed = "both answers of each comparison"

    def _hit(self, margin: Polynomial) -> None:
        hits = 0
        for attempt in range(_TRIES):
            if (hits := hits + self._approach(margin, self._start(attempt))) == _ENOUGH_HITS:
                break
        if not hits and self._nodes.keys().isdisjoint(margin.variables):
            self._solve(margin)

    def _start(self, attempt: int) -> dict[str, int]:
        """Every other one leans to small numbers and to the ends of the ranges."""
        pick = self._random
        return {
            name: pick.choice([pick.randint(low, high), *[low, high, min(1, high)] * (attempt % 2)])
            for name, (low, high) in self._spans.items()
        }

    def _values(self, units: _Values) -> _Values:
        spend(self._cost)
        return with_nodes(self._nodes, units)

    def _approach(self, margin: Polynomial, units: dict[str, int]) -> bool:
        """Moves one register at a time towards a margin of 0, and keeps where it ends. True if it is 0."""

        def at(name: str, value: int) -> Fraction:
            return margin.evaluate(self._values(units | {name: value}))

        names = [name for name in self._spans if name != CONTROL]
        for name in self._random.sample(names, len(names)):
            units[name] = _nearest_root(partial(at, name), units[name], *self._spans[name])
            if not at(name, units[name]):
                break
        self._keep(units)
        return not margin.evaluate(self._values(units))

    def _keep(self, units: _Values) -> None:
        """With its neighbours."""
        names = self._random.sample(list(units), min(len(units), 3))
        for near in (units, *({**units, name: units[name] + step} for name in names for step in (-1, 1))):
            if all(low <= near[name] <= high for name, (low, high) in self._spans.items()):
                self.inputs.append(
                    {name: value % (1 << self._types[name].bits) for name, value in near.items()}
                )

    def _solve(self, margin: Polynomial) -> None:
        """Asks Z3 for a root, on words too wide to wrap. It may show that there is none."""
        import z3  # slow to import

        whole = margin.scaled(margin.denominator)
        width = 2 + max(
            *(int(end).bit_length() for end in value_range(whole, self._types)),
            *(k.bits for k in self._types.values()),
        )
        answer, context = z3.unknown, z3.Context()
        if width <= _SOLVER_BITS:
            spend(_SOLVER_STEPS)
            words = {name: z3.BitVec(name, kind.bits, context) for name, kind in self._types.items()}
            wide = {
                name: (z3.SignExt if kind.signed else z3.ZeroExt)(width - kind.bits, words[name])
                for name, kind in self._types.items()
            }
            solver = z3.SolverFor("QF_BV", context)
            solver.set(rlimit=_SOLVER_STEPS * _SOLVER_UNITS_PER_STEP)
            solver.add(
                *(z3.And(low <= wide[name], wide[name] <= high) for name, (low, high) in self._spans.items())
            )
            terms = [
                prod(
                    (wide[name] for name, power in term for _ in range(power)),
                    start=z3.BitVecVal(int(c), width, context),
                )
                for term, c in whole.terms.items()
            ]
            if (answer := solver.check(z3.Sum(terms) == 0)) == z3.sat:
                model = solver.model()
                self._keep({name: model.eval(word, True).as_signed_long() for name, word in wide.items()})
        if answer == z3.unknown:
            self.missed = "the very threshold of each comparison"


def _nearest_root(function: Callable[[int], Fraction], here: int, lowest: int, highest: int) -> int:
    """Bisects, with a secant at every other step, where the sign changes. Otherwise it takes the best end."""
    values = {x: function(x) for x in dict.fromkeys((here, lowest, highest))}
    there = next((x for x in values if values[x] * values[here] < 0), here)
    (low, high), by_secant = sorted((here, there)), True
    while high - low > 1 and values[low] and values[high]:
        share = Fraction(values[low]) / (values[low] - values[high]) if by_secant else Fraction(1, 2)
        middle, by_secant = min(max(low + round((high - low) * share), low + 1), high - 1), not by_secant
        values[middle] = function(middle)
        low, high = (middle, high) if (values[middle] < 0) == (values[low] < 0) else (low, middle)
    return min(values, key=lambda x: abs(values[x]))


def _comparisons(operation: Operation) -> Iterator[tuple[Polynomial, str]]:
    function = operation.function
    if isinstance(function, Composite):
        nodes = function.nodes.values()
        yield from ((node.arguments[0], node.function) for node in nodes if node.function in RELATION_SYMBOLS)
        function = function.top
    if isinstance(function, Comparison):
        yield function.difference, function.relation


def _jumps(operation: Operation, generator: random.Random) -> Iterator[_Margin]:
    """Multiples of moduli and divisors, squares, wrapping, rounding, signs and the ends of tables."""
    function, nodes = operation.function, list[Node]()
    dividend = Polynomial.variable(DIVIDEND)
    if isinstance(function, Composite):
        nodes, function = list(function.nodes.values()), function.top
    if isinstance(function, Formula):
        total = function.polynomial + Polynomial.variable(operation.result).scaled(operation.accumulate)
        yield partial(
            _multiple, total, Polynomial.constant(operation.modulus or 1 << operation.result_type.bits)
        )
        if function.rounding == "floor":
            yield partial(_multiple, total, Polynomial.constant(1))
    elif isinstance(function, Divide):
        by = function.divisor
        nodes = [
            Node(
                "//",
                (dividend, Polynomial.variable(by) if isinstance(by, str) else Polynomial.constant(by)),
                0,
                0,
            )
        ]
    elif isinstance(function, SquareRoot):
        nodes = [Node("isqrt", (dividend,), 0, 0)]
    for node in nodes:
        first, last = node.arguments[0], node.arguments[-1]
        if node.function in ("//", "%", "inverse"):
            yield partial(_multiple, first, last)
        if node.function == "isqrt":
            yield partial(_square, first)
        if node.function == "table":
            yield partial(_entry, first, len(node.table), generator)
        if node.function in ("//", "%", "abs", "isqrt") and not last.is_constant:
            yield partial(_entry, last, 0, generator)


def _multiple(number: Polynomial, divisor: Polynomial, values: _Values) -> Polynomial:
    size = int(divisor.evaluate(values))
    return number - divisor.scaled(quotient(round(number.evaluate(values)) + size // 2, size))


def _square(number: Polynomial, values: _Values) -> Polynomial:
    return number - Polynomial.constant(root(int(number.evaluate(values))) ** 2)


def _entry(index: Polynomial, length: int, generator: random.Random, _: _Values) -> Polynomial:
    return index - Polynomial.constant(generator.choice([0, length, generator.randint(0, length)]))
