"""Holds the phases of the paper's circuits against the claim.

A Fourier gate opens a path k on a digit, and the next closes it on a new variable. With the digits so far
spelling Z, and P the number of their patterns, the phase on k must be k·(G − Z)/P. Summing over k then makes
the variable the next digit of the number G, or gives the paper's estimate of it if G is not whole.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from qasmgen.arithmetic.operation import Formula, Transform
from qasmgen.qudits.reading.claim import Claim
from qasmgen.qudits.reading.proof.numbers import INTEGER_WORK, Number, Operands, products, spelled
from qasmgen.qudits.reading.proof.rewriting import rewritten
from qasmgen.qudits.reading.proof.trace import NoProof, Phase, Table, Trace, aligned
from qasmgen.qudits.reading.state import Effort
from qasmgen.qudits.reading.steps import Dense, Permutation, Step
from qasmgen.qudits.types import dimension_of

_Place = tuple[int, ...]  # the wires of one digit


def proved_bound(
    paragraphs: Iterable[Iterable[Step]], dimensions: Sequence[int], claim: Claim, allowed: float
) -> float:
    """A bound on the distance from the claim, for every state of the inputs. Raises NoProof."""
    trace, function = Trace(dimensions, Effort()), claim.operation.function
    steps = rewritten(paragraphs, dimensions, claim.operation, trace.effort)
    operands = Operands(trace, claim)
    starts = list(trace.levels)
    if isinstance(function, Transform):
        _prove_transform(steps, trace, operands, claim, function.swaps)
        restored = []
    else:
        assert isinstance(function, Formula)
        restored = _Digits(trace, allowed).prove(steps, operands.result(function.polynomial), operands)
    written = {wire for name in (claim.operation.result, *restored) for wire in claim.wires[name]}
    if not all(wire in written or start.is_like(trace.levels[wire]) for wire, start in enumerate(starts)):
        raise NoProof("a qudit outside the result is not seen to come back as it was")
    return trace.error + trace.phase.size()


def _prove_transform(
    steps: Sequence[Step], trace: Trace, operands: Operands, claim: Claim, swaps: bool
) -> None:
    """The paths stay open, and are the digits of the result y. This takes the phase x·y/dⁿ off the trace."""
    register, paths = claim.operation.result_register, []
    wires, dimension = claim.wires[register.name], dimension_of(register)
    for step in steps:
        if isinstance(step, Dense):
            paths.append((trace.spread(step)[0],))
        else:
            trace.apply(step)
    digits = [trace.levels[wire] for wire in (wires if swaps else wires[::-1])]
    is_one_each = sorted(digit.variables for digit in digits) == paths
    if not is_one_each or any(sorted(digit.values) != list(range(dimension)) for digit in digits):
        raise NoProof("its Fourier gates are not those of one transform")
    for variables, values in products(operands.patterns[register.name], spelled(digits, dimension, -1)):
        trace.phase.add(variables, _turns(values, dimension ** len(wires)))


class _Digits:
    def __init__(self, trace: Trace, allowed: float) -> None:
        self._trace, self._allowed = trace, allowed
        self._open: dict[_Place, int] = {}  # how many values each path has

    def prove(self, steps: Sequence[Step], result: Number, operands: Operands) -> list[str]:
        """That the wires end on the result. Returns the operands that are seen to be restored."""
        numbers: dict[_Place, list[tuple[Number, int]]] = defaultdict(list)
        for number in (result, *operands.raised.values(), *operands.restored.values()):
            for index, place in enumerate(number.places):
                numbers[place].append((number, index))
        for step in steps:
            place = tuple(sorted(step.wires))
            if isinstance(step, Permutation) and len(place) > 1:
                raise NoProof("a gate moves levels between qudits")
            if not isinstance(step, Dense):
                self._trace.apply(step)
            elif place in self._open:
                self._close(step, self._open.pop(place), numbers[place])
            elif any(not set(place).isdisjoint(other) for other in self._open if len(place + other) > 2):
                raise NoProof("its Fourier gates overlap")
            else:
                _, self._open[place] = self._trace.spread(step)
        if self._open or not self._is_spelled(result):
            raise NoProof("its result is not seen to be right")
        return [name for name, number in operands.restored.items() if self._is_spelled(number)]

    def _close(self, step: Dense, size: int, numbers: Sequence[tuple[Number, int]]) -> None:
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

    def _knows(self, number: Number, count: int) -> bool:
        """Whether just that many digits are known. One with no path of its own is read off its wire."""
        while len(number.digits) < count:
            idle = Table((self._trace.variable(),), np.arange(number.radix))
            if number.places[len(number.digits)] in self._open or not self._add_digit(number, idle, []):
                return False
        return len(number.digits) == count

    def _is_spelled(self, number: Number) -> bool:
        ends = map(self._trace.number, number.places)
        return self._knows(number, len(number.places)) and all(map(Table.is_like, ends, number.digits))

    def _add_digit(self, number: Number, path: Table, phases: Sequence[Table]) -> bool:
        """Takes the next place for the number's next digit, if the phases on the path make it so."""
        trace, numerator = self._trace, number.numerator()
        digits = [*number.digits, trace.number(number.places[len(number.digits)])]
        if numerator is None or digits[-1].values.max() >= number.radix or path.values[0]:
            return False
        period, excess = number.denominator * number.radix ** len(digits), Phase(trace.effort)
        for table in phases:
            excess.add(*table)
        for variables, values in (*numerator, *spelled(digits, number.radix, -number.denominator)):
            trace.effort.spend(INTEGER_WORK * values.size)
            if (turns := _turns(values, period)).any():
                variables, (rates, multiples) = aligned([Table(variables, turns), path])
                excess.add(variables, -rates * multiples)
        if (error := excess.size()) > self._allowed:
            return False
        number.digits, trace.error = digits, trace.error + error
        return True


def _turns(numerators: Any, period: int) -> Any:
    return np.asarray(numerators % period / period, float)
