"""The claim on symbols: each number that the wires may come to spell, as a sum of tables."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import Register
from qasmgen.qudits.reading.claim import Claim
from qasmgen.qudits.reading.proof.trace import Table, Trace, Variables, aligned
from qasmgen.qudits.types import dimension_of, levels_of, value_count

Sum = list[Table]  # of Python's integers
INTEGER_WORK = 10  # for each of those


@dataclass
class Number:
    places: Sequence[tuple[int, ...]]  # the wires of each digit
    radix: int
    numerator: Callable[[], Sum | None]  # None until the variables that it needs are known
    denominator: int = 1
    digits: list[Table] = field(default_factory=list)  # those that are known

    def plus(self, constant: int) -> Sum | None:
        is_known = len(self.digits) == len(self.places)
        return [*spelled(self.digits, self.radix), _constant(constant)] if is_known else None


class Operands:
    """Puts a variable on each digit of the inputs, or one on a whole register if few patterns are valid.

    In an odd dimension, a signed value is no sum over its digits. It is one over those of the value less its
    lowest, so the circuit may first raise the operand to that, and later restore it.
    """

    def __init__(self, trace: Trace, claim: Claim) -> None:
        self._trace, self._claim = trace, claim
        self._values: dict[str, Sum] = {}
        self.patterns: dict[str, Sum] = {}
        self.raised: dict[str, Number] = {}
        self.restored: dict[str, Number] = {}
        for register in claim.operation.registers:
            self._take_in(register)

    def result(self, polynomial: Polynomial) -> Number:
        operation = self._claim.operation
        wires, dimension = self._claim.wires[operation.result], dimension_of(operation.result_register)
        modulus = operation.modulus or value_count(operation.result_type)
        terms: Sum | None = None

        def numerator() -> Sum | None:
            nonlocal terms
            terms = self._numerator(polynomial, modulus) if terms is None else terms
            return terms

        if modulus == dimension ** len(wires):
            return Number([(wire,) for wire in wires], dimension, numerator, polynomial.denominator)
        return Number([tuple(wires)], modulus, numerator, polynomial.denominator)

    def _take_in(self, register: Register) -> None:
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
        *lower, top = digits = [trace.levels[wire] for wire in wires]
        pattern = self.patterns[name] = spelled(digits, dimension)
        if name in self._values or not kind.signed:
            self._values.setdefault(name, pattern)
        elif dimension % 2 == 0:
            signed = (top.values + dimension // 2) % dimension - dimension // 2
            self._values[name] = spelled([*lower, Table(top.variables, signed)], dimension)
        else:
            places, lowest = [(wire,) for wire in wires], kind.lowest
            raised = self.raised[name] = Number(places, dimension, lambda: [*pattern, _constant(-lowest)])
            self.restored[name] = Number(places, dimension, lambda: raised.plus(lowest))

    def _numerator(self, polynomial: Polynomial, modulus: int) -> Sum | None:
        values, denominator = dict(self._values), polynomial.denominator
        for name, raised in self.raised.items():
            kind = self._claim.operation.operand_types[name]
            if denominator == 1 and value_count(kind) % modulus == 0:  # a residue is as good as the value
                values[name] = self.patterns[name]
            elif value := raised.plus(kind.lowest):
                values[name] = value
        if any(name not in values for monomial in polynomial.terms for name, _ in monomial):
            return None
        total: Sum = []
        for monomial, coefficient in polynomial.terms.items():
            term = [_constant(int(coefficient * denominator))]
            for name in (name for name, power in monomial for _ in range(power)):
                term = self._product(term, values[name])
            total += term
        return total

    def _product(self, first: Sum, second: Sum) -> Sum:
        merged: dict[Variables, Any] = {}
        for variables, values in products(first, second):
            self._trace.effort.spend(INTEGER_WORK * values.size)
            merged[variables] = merged.get(variables, 0) + values
        return [Table(variables, np.asarray(values, object)) for variables, values in merged.items()]


def spelled(digits: Sequence[Table], radix: int, factor: int = 1) -> Sum:
    return [
        Table(variables, np.asarray(levels.astype(object) * (factor * radix**place), object))
        for place, (variables, levels) in enumerate(digits)
    ]


def products(first: Sum, second: Sum) -> Iterator[Table]:
    for pair in product(first, second):
        variables, (left, right) = aligned(pair)
        yield Table(variables, np.asarray(left * right, object))


def _constant(number: int) -> Table:
    return Table((), np.array(number, object))
