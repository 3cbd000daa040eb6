"""A sum into a fresh register on a line: 13 CX a bit for two words, and 6 for a word and a constant.

Each carry is made on the next bit of the result, which then becomes the sum. So nothing is undone, and there
are no work wires. The line has each bit of the result, and then the bits that are added to it.
"""

from collections.abc import Iterator, Sequence

from qasmgen.circuit.blocks import Addition
from qasmgen.circuit.gates import Gate, flip, phase
from qasmgen.circuit.words import Word
from qasmgen.lowering.line.cells import Gates, carry_cell, full_adder, on_line
from qasmgen.lowering.steps import Step


class FreshSum:
    """Complements make each signed or subtracted word an unsigned one to add, and the constant makes up."""

    def __init__(self, block: Addition, terms: Sequence[tuple[Word, int]], free: int) -> None:
        self._block, self._free = block, free
        self._constant = int(block.value.polynomial.terms.get((), 0))
        self._flipped: list[int] = []
        self._columns: list[list[int]] = [[] for _ in block.target]
        for word, sign in terms:
            for place, (wire, column) in enumerate(zip(word.wires, self._columns, strict=False)):
                column.append(wire)
                if sign * word.kind.bit_weight(place) < 0:
                    self._flipped.append(wire)
                    self._constant -= 1 << place
        self.order = [
            wire for pair in zip(block.target, self._columns, strict=True) for wire in (pair[0], *pair[1])
        ]
        self.work, self.estimated_gates = 0, 8 * len(self.order)

    @classmethod
    def of(cls, block: Addition, free: int) -> "FreshSum | None":
        """None unless each place has at most two bits to add, besides its carry."""
        terms = []
        for monomial, coefficient in block.value.polynomial.terms.items():
            match monomial:
                case ((name, 1),) if abs(coefficient) == 1:
                    terms.append((block.value.words[name], int(coefficient)))
                case _ if monomial or coefficient.denominator > 1:
                    return None
        if block.old or block.control is not None or len(terms) not in (1, 2):
            return None
        fresh = cls(block, terms, free)
        fits = all(
            len(column) + fresh._constant_bit(place) < 3 for place, column in enumerate(fresh._columns)
        )
        return fresh if fits else None

    def step(self) -> Step:
        return Step(self._block, lambda: [Gates(self._gates)], self._free, method="ripple")

    def _constant_bit(self, place: int) -> int:
        """The lowest is the first carry instead."""
        return self._constant >> place & 1 if place else 0

    def _gates(self) -> Iterator[Gate]:
        complements = [flip(None, wire) for wire in self._flipped]
        yield from complements + [flip(None, self.order[0])] * (self._constant & 1)
        low = 0
        for place, column in enumerate(self._columns):
            cell = _cell(low, len(column), self._constant_bit(place), carries=place + 1 < len(self._columns))
            yield from on_line(cell, self.order)
            low += 1 + len(column)
        yield from complements


def _cell(c: int, bits: int, constant: int, carries: bool) -> list[Gate]:
    """Adds the constant, and the bits at the places after c, to the carry at c."""
    above = c + bits + 1
    ones = [flip(None, c)] * constant
    if not carries:
        gather = [flip(c + 2, c + 1)] * (bits == 2)
        return [*gather, *[flip(c + 1, c)] * (bits > 0), *gather, *ones]
    if bits == 2:
        return full_adder(c)
    if bits == 0:
        return [flip(c, above)] * constant + ones
    complement = [flip(None, place) for place in (c, c + 1, above)] * constant  # makes an OR of the AND
    return [
        *complement[:2],
        *carry_cell(c, 1, links=False),
        phase(above, -2),
        *complement,
        flip(c + 1, c),
        *ones,
    ]
