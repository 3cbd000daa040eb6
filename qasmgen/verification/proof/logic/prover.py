"""Runs a leaf's gates on functions of its inputs, and holds the wires and the phase to its statement."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from qasmgen.reader.program import Matrix
from qasmgen.verification.proof.logic.cells import Cell, Cells
from qasmgen.verification.proof.logic.expected import expected, input_order
from qasmgen.verification.proof.logic.functions import (
    MOST_TABLE_INPUTS,
    Bit,
    Diagrams,
    Functions,
    TruthTables,
    nodes_for,
)
from qasmgen.verification.proof.logic.numbers import plus
from qasmgen.verification.proof.rows import CCX, CX, ERASE, NOT, Rows
from qasmgen.verification.proof.statements import SignFlip
from qasmgen.verification.proof.tree import Leaf, Unproved

_GATES_PER_PAYMENT = 128
_MOST_STRAY = 0.1  # eighths; finer phases might cancel in a way that rounding each one hides


class LogicProver:
    def __init__(self, matrices: Sequence[Matrix]) -> None:
        self._cells = Cells(matrices)
        self._diagrams: Diagrams | None = None

    def prove(self, leaf: Leaf, rows: Rows, wire_count: int) -> tuple[tuple[int, ...], float]:
        """The truth tables of its garbage, and its error bound. Wires are numbered from 0."""
        zeros = {*leaf.does.filled, *leaf.scratch, *leaf.garbage}
        inputs = input_order(leaf.does, [wire for wire in range(wire_count) if wire not in zeros])
        if len(inputs) <= MOST_TABLE_INPUTS:
            return _Run(TruthTables(len(inputs)), inputs, wire_count, self._cells).prove(leaf, rows)
        if leaf.garbage:
            raise Unproved("the garbage depends on too many wires")
        capacity = nodes_for(len(inputs))
        if not self._diagrams or self._diagrams.capacity < capacity:
            self._diagrams = Diagrams(capacity)
        with self._diagrams.over(len(inputs)) as functions:
            return _Run(functions, inputs, wire_count, self._cells).prove(leaf, rows)


class _Run:
    def __init__(self, functions: Functions, inputs: Sequence[int], wire_count: int, cells: Cells) -> None:
        functions.pay(wire_count)
        self._functions, self._inputs, self._cells = functions, inputs, cells
        self._wires: list[Bit] = [functions.zero] * wire_count
        for wire, variable in zip(inputs, functions.variables, strict=False):
            self._wires[wire] = variable
        self._phases: dict[Bit, float] = defaultdict(int)  # the eighths of a turn where each function is 1

    def prove(self, leaf: Leaf, rows: Rows) -> tuple[tuple[int, ...], float]:
        does, wires, wanted = leaf.does, self._wires, self._wires[:]
        if isinstance(does, SignFlip):
            self._phases[wires[does.wire]] += 4
        self._apply(rows)
        for wire, bit in zip(does.changed, expected(does, wanted, self._functions), strict=True):
            wanted[wire] = bit
        for wire in leaf.garbage:
            wanted[wire] = wires[wire]
        if wires != wanted:  # before the phases, which are slow to sum where the gates are faulty
            gap = next(bit ^ right for bit, right in zip(wires, wanted, strict=True) if bit != right)
            raise self._fault("the gates do not give the stated result", gap)
        return tuple(wires[wire] for wire in leaf.garbage), self._phase_error()

    def _apply(self, rows: Rows) -> None:
        wires, zero, one = self._wires, self._functions.zero, self._functions.one
        following = zip(*rows.T.tolist(), strict=True)
        for done in range(0, len(rows), _GATES_PER_PAYMENT):
            self._functions.pay(min(_GATES_PER_PAYMENT, len(rows) - done))
            for kind, target, first, second in islice(following, _GATES_PER_PAYMENT):
                if kind == CX:
                    wires[target] ^= wires[first]
                elif kind == CCX:
                    wires[target] ^= wires[first] & wires[second]
                elif kind == NOT:
                    wires[target] ^= one
                elif kind != ERASE:
                    self._apply_cell(self._cells.opened_by((kind, target, first, second), following))
                elif wires[target] != zero:
                    raise self._fault("a measurement leaves a sign that is not corrected", wires[target])

    def _apply_cell(self, cell: Cell) -> None:
        wires, one = self._wires, self._functions.one
        if len(cell.phases) + len(cell.flips) > 8:
            self._functions.pay(4 * (len(cell.phases) + len(cell.flips)))
        for ones, zeros, eighths in cell.phases:
            product = one
            for wire in ones:
                product &= wires[wire]
            for wire in zeros:
                product ^= product & wires[wire]
            self._phases[product] += eighths
        flips = []
        for target, factors in cell.flips:
            product = one
            for wire in factors:
                product &= wires[wire]
            flips.append((target, product))
        for target, product in flips:
            wires[target] ^= product

    def _phase_error(self) -> float:
        """Whole eighths must sum to one phase for all inputs. What is beyond them counts as error."""
        functions, constants = self._functions, (self._functions.zero, self._functions.one)
        total, stray = [functions.zero] * 3, 0.0
        for function, eighths in self._phases.items():
            if eighths % 8 and function not in constants:
                whole = round(eighths)
                stray += abs(eighths - whole)
                total = plus(
                    total, [function if whole >> i & 1 else functions.zero for i in range(3)], functions
                )
        if stray > _MOST_STRAY:
            raise Unproved("a phase is not a whole number of eighths of a turn")
        for bit in total:
            if bit not in constants:
                raise self._fault("two inputs get different phases", bit)
        return stray * math.pi / 4

    def _fault(self, obstacle: str, where: Bit) -> Unproved:
        return Unproved(obstacle, frozenset(self._inputs[index] for index in self._functions.example(where)))
