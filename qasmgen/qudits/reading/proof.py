"""Proves the paper's circuits for all inputs at once.

A Fourier gate opens a path k on a digit, and the next closes it on a new variable. With the digits so far
spelling Z, and P the number of their patterns, the phase on k must be k·(G − Z)/P. Summing over k then makes
the variable the next digit of the number G, or gives the paper's estimate of it if G is not whole.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, product
from typing import Any

import numpy as np

from qasmgen.arithmetic.operation import Formula, Transform
from qasmgen.arithmetic.registers import Register
from qasmgen.qudits.reading.claim import Claim
from qasmgen.qudits.reading.fusion import fused, multiplied
from qasmgen.qudits.reading.paths import NoProof, Phase, Table, Trace, Variables, aligned
from qasmgen.qudits.reading.state import Effort
from qasmgen.qudits.reading.steps import Dense, Permutation, Step, inverse
from qasmgen.qudits.reading.sums import with_sums, without_sums
from qasmgen.qudits.types import dimension_of, levels_of, value_count

Sum = list[Table]  # of Python's integers
_OBJECT_WORK = 10  # for each of those


def proved_bound(
    paragraphs: Iterable[Iterable[Step]], dimensions: Sequence[int], claim: Claim, allowed: float
) -> float:
    """A bound on the distance from the claim, for every state of the inputs. Raises NoProof."""
    effort, function = Effort(), claim.operation.function
    if isinstance(function, Transform):
        paragraphs = (with_sums(steps, dimensions) for steps in paragraphs)
    steps = chain.from_iterable(multiplied(steps, dimensions, effort) for steps in paragraphs)
    ready = fused(
        steps if isinstance(function, Transform) else without_sums(steps, dimensions), dimensions, effort
    )
    if claim.operation.inverse:
        ready = [inverse(step) for step in reversed(ready)]
    ready = _with_early_shifts(ready)
    prover = _Prover(Trace(dimensions, effort), claim, allowed)
    assert isinstance(function, Transform | Formula)
    return (
        prover.transform(ready, function) if isinstance(function, Transform) else prover.sum(ready, function)
    )


def _with_early_shifts(steps: Sequence[Step]) -> list[Step]:
    """A digit with no path of its own must be on its wire by the time that the next digit closes."""
    latest: dict[int, int] = {}
    places = []
    for index, step in enumerate(steps):
        if len(step.wires) > 1 or isinstance(step, Dense):
            latest |= dict.fromkeys(step.wires, index)
        places.append(latest.get(step.wires[0], -1))
    return [steps[index] for index in sorted(range(len(steps)), key=places.__getitem__)]


@dataclass
class _Number:
    """A number that some wires may come to spell. Each place has the wires of one digit."""

    places: Sequence[tuple[int, ...]]
    radix: int
    numerator: Callable[[], Sum | None]  # None until the variables that it needs are known
    denominator: int = 1
    digits: list[Table] = field(default_factory=list)  # those that are known

    def spelled(self) -> Sum | None:
        return _spelled(self.digits, self.radix) if len(self.digits) == len(self.places) else None


class _Prover:
    def __init__(self, trace: Trace, claim: Claim, allowed: float) -> None:
        self._trace, self._claim, self._allowed = trace, claim, allowed
        self._patterns: dict[str, Sum] = {}
        self._values: dict[str, Sum] = {}  # where they are sums of tables of the inputs
        self._raised: dict[str, _Number] = {}  # a signed operand, less its lowest value
        self._restored: dict[str, _Number] = {}  # its pattern once more
        self._paths: dict[tuple[int, ...], tuple[int, int]] = {}  # each open one and its size, by its wires
        for register in claim.operation.registers:
            self._take_in(register)
        self._starts = list(trace.levels)

    def transform(self, steps: Sequence[Step], function: Transform) -> float:
        """The paths stay open, and are the digits of the result y. The phase must be x·y/dⁿ."""
        trace, register = self._trace, self._claim.operation.result_register
        wires, dimension = self._claim.wires[register.name], dimension_of(register)
        paths = []
        for step in steps:
            if isinstance(step, Dense):
                paths.append(trace.spread(step))
            else:
                trace.apply(step)
        digits = [trace.levels[wire] for wire in (wires if function.swaps else wires[::-1])]
        if sorted(digit.variables for digit in digits) != [(path,) for path, _ in paths] or any(
            sorted(digit.values) != list(range(dimension)) for digit in digits
        ):
            raise NoProof("its Fourier gates are not those of one transform")
        for variables, values in _products(self._patterns[register.name], _spelled(digits, dimension, -1)):
            trace.phase.add(variables, _turns(values, dimension ** len(wires)))
        return self._bound(set(wires))

    def sum(self, steps: Sequence[Step], function: Formula) -> float:
        trace, operation = self._trace, self._claim.operation
        result = self._result(function)
        numbers: dict[tuple[int, ...], list[tuple[_Number, int]]] = defaultdict(list)
        for number in (result, *self._raised.values(), *self._restored.values()):
            for index, place in enumerate(number.places):
                numbers[place].append((number, index))
        for step in steps:
            place = tuple(sorted(step.wires))
            if isinstance(step, Permutation) and len(place) > 1:
                raise NoProof("a gate moves levels between qudits")
            if not isinstance(step, Dense):
                trace.apply(step)
            elif path := self._paths.pop(place, None):
                self._close(step, path[1], numbers[place])
            elif any(not set(place).isdisjoint(other) for other in self._paths if len(place + other) > 2):
                raise NoProof("its Fourier gates overlap")
            else:
                self._paths[place] = trace.spread(step)
        if self._paths or not self._is_spelled(result):
            raise NoProof("its result is not seen to be right")
        restored = [name for name, number in self._restored.items() if self._is_spelled(number)]
        return self._bound(
            {wire for name in (operation.result, *restored) for wire in self._claim.wires[name]}
        )

    def _take_in(self, register: Register) -> None:
        """One variable for each digit, or one for all where only some patterns are valid."""
        kind, name, trace = register.before, register.name, self._trace
        if not kind:
            return
        wires, dimension = self._claim.wires[name][: kind.bits], dimension_of(register)
        if kind.bits == 1 or register.below:
            variable, values = trace.variable(), np.arange(register.below or value_count(kind)) + kind.lowest
            for wire, levels in zip(wires, levels_of(register, kind, values), strict=False):
                trace.levels[wire] = Table((variable,), levels)
            self._values[name] = [Table((variable,), values.astype(object))]
        else:
            for wire in wires:
                trace.levels[wire] = Table((trace.variable(),), np.arange(dimension))
        digits = [trace.levels[wire] for wire in wires]
        pattern = self._patterns[name] = _spelled(digits, dimension)
        if name in self._values or not kind.signed:
            self._values.setdefault(name, pattern)
        elif dimension % 2 == 0:  # the top digit alone has the sign
            top = Table(
                digits[-1].variables, (digits[-1].values + dimension // 2) % dimension - dimension // 2
            )
            self._values[name] = _spelled([*digits[:-1], top], dimension)
        else:
            places = [(wire,) for wire in wires]
            raised = self._raised[name] = _Number(places, dimension, lambda: _plus(pattern, -kind.lowest))
            self._restored[name] = _Number(places, dimension, lambda: _plus(raised.spelled(), kind.lowest))

    def _result(self, function: Formula) -> _Number:
        operation, polynomial = self._claim.operation, function.polynomial
        wires, dimension = self._claim.wires[operation.result], dimension_of(operation.result_register)
        count, denominator = operation.modulus or value_count(operation.result_type), polynomial.denominator
        found: Sum = []

        def value(name: str) -> Sum | None:
            kind = operation.operand_types[name]
            if name in self._values:
                return self._values[name]
            if denominator == 1 and value_count(kind) % count == 0:  # a residue is as good as the value
                return self._patterns[name]
            return _plus(self._raised[name].spelled(), kind.lowest)

        def numerator() -> Sum | None:
            if not found:
                terms = [_constant(0)]
                for monomial, coefficient in polynomial.terms.items():
                    factors = [value(name) for name, power in monomial for _ in range(power)]
                    if None in factors:
                        return None
                    terms += self._multiplied([*filter(None, factors)], int(coefficient * denominator))
                found.extend(terms)
            return found

        if count == dimension ** len(wires):
            return _Number([(wire,) for wire in wires], dimension, numerator, denominator)
        return _Number([tuple(wires)], count, numerator, denominator)

    def _multiplied(self, factors: Sequence[Sum], coefficient: int) -> Sum:
        terms = [_constant(coefficient)]
        for factor in factors:
            merged: dict[Variables, Any] = {}
            for variables, values in _products(terms, factor):
                self._trace.effort.spend(_OBJECT_WORK * values.size)
                merged[variables] = merged.get(variables, 0) + values
            terms = [Table(variables, np.asarray(values, object)) for variables, values in merged.items()]
        return terms

    def _close(self, step: Dense, size: int, numbers: Sequence[tuple[_Number, int]]) -> None:
        """The path may count up or down."""
        variables, levels = self._trace.number(sorted(step.wires))
        _, new_size = self._trace.spread(step)
        phases = [table for variable in variables for table in self._trace.phase.take(variable)]
        paths = [Table(variables, sign * levels % size) for sign in (1, -1)]
        for number, index in numbers:
            is_next = size == new_size == number.radix > levels.max() and self._knows(number, index)
            if is_next and any(self._add_digit(number, path, phases) for path in paths):
                return
        raise NoProof("the phases of a digit are not those of the operation")

    def _knows(self, number: _Number, count: int) -> bool:
        """Whether just that many digits are known. One with no path of its own is read off its wire."""
        while len(number.digits) < count:
            if number.places[len(number.digits)] in self._paths:
                return False
            if not self._add_digit(number, Table((self._trace.variable(),), np.arange(number.radix)), []):
                return False
        return len(number.digits) == count

    def _is_spelled(self, number: _Number) -> bool:
        ends = map(self._trace.number, number.places)
        return self._knows(number, len(number.places)) and all(map(Table.is_like, ends, number.digits))

    def _add_digit(self, number: _Number, path: Table, phases: Sequence[Table]) -> bool:
        trace, numerator = self._trace, number.numerator()
        digits = [*number.digits, trace.number(number.places[len(number.digits)])]
        if numerator is None or digits[-1].values.max() >= number.radix or path.values[0]:
            return False
        period = number.denominator * number.radix ** len(digits)
        excess = Phase(trace.effort)
        for table in phases:
            excess.add(*table)
        for variables, values in (*numerator, *_spelled(digits, number.radix, -number.denominator)):
            trace.effort.spend(_OBJECT_WORK * values.size)
            if (turns := _turns(values, period)).any():
                variables, (rates, multiples) = aligned([Table(variables, turns), path])
                excess.add(variables, -rates * multiples)
        if (error := excess.size()) > self._allowed:
            return False
        number.digits, trace.error = digits, trace.error + error
        return True

    def _bound(self, written: set[int]) -> float:
        trace = self._trace
        if not all(
            start.is_like(trace.levels[w]) for w, start in enumerate(self._starts) if w not in written
        ):
            raise NoProof("a qudit outside the result is not seen to come back as it was")
        return trace.error + trace.phase.size()


def _constant(number: int) -> Table:
    return Table((), np.array(number, object))


def _plus(terms: Sum | None, number: int) -> Sum | None:
    return terms and [*terms, _constant(number)]


def _spelled(digits: Sequence[Table], radix: int, factor: int = 1) -> Sum:
    return [
        Table(variables, np.asarray(levels.astype(object) * (factor * radix**place), object))
        for place, (variables, levels) in enumerate(digits)
    ]


def _products(first: Sum, second: Sum) -> Iterator[Table]:
    for pair in product(first, second):
        variables, (left, right) = aligned(pair)
        yield Table(variables, np.asarray(left * right, object))


def _turns(numerators: Any, period: int) -> Any:
    return np.asarray(numerators % period / period, float)
