"""Temporaries that are computed in turn, kept while they are used, and undone together."""

from collections.abc import Mapping, Sequence

from qasmgen.arithmetic.numbers import is_power_of_two, trailing_zeros
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import search_share, whole_range
from qasmgen.arithmetic.registers import numbered_names
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Block, Within
from qasmgen.circuit.words import Value, Wires, Word, fresh
from qasmgen.synthesis.logic import ONE, Bit, Parity, as_wires, bits_of, written


class Scope:
    """Blocks go to `compute` until `finish`, and then to `use`. Every word is on consecutive wires."""

    def __init__(self, words: Mapping[str, Word], free: int) -> None:
        self._registers = words
        self.held: dict[str, Word] = {}
        self._first = self.free = free
        self._compute: list[Block] = []
        self._use: list[Block] = []
        self.blocks = self._compute
        self.destination: Wires = ()  # where the next result goes, if not to work wires
        self._values = 0

    def keep(self, count: int) -> Wires:
        self.free += count
        return fresh(self.free - count, count)

    def result(self, kind: NumberType) -> Word:
        """Wires at 0 for a node, once all else that it needs is computed."""
        if not self.destination:
            return Word(self.keep(kind.bits), kind.signed)
        wires, self.destination = self.destination[: kind.bits], ()
        self.finish()
        return Word(wires, kind.signed)

    def finish(self) -> None:
        self.blocks = self._use

    def closed(self) -> list[Block]:
        if self.free == self._first:
            return self._compute + self._use
        return [Within(fresh(self._first, self.free - self._first), self._compute, self._use)]

    def word(self, name: str) -> Word:
        return self.held.get(name) or self._registers[name]

    def number(self, argument: Polynomial) -> Word | int:
        """A constant or a single name."""
        return self.word(argument.name) if argument.name else int(argument.constant_term)

    def copy(self, bits: Sequence[Bit]) -> Wires:
        wires = self.keep(len(bits))
        self.blocks += written(wires, bits, self.free)
        return wires

    def logic(self, bits: Sequence[Bit], kind: NumberType) -> Word:
        """A word with these bits. A slice of another word takes no gates."""
        if wires := as_wires(bits):
            return Word(wires, kind.signed)
        word = self.result(kind)
        self.blocks += written(word.wires, bits, self.free)
        return word

    def total(self, polynomial: Polynomial, kind: NumberType) -> Word:
        """A word with the low bits of a polynomial."""
        if bits := self.shifted(polynomial, kind.bits):
            return self.logic([Bit(bit) for bit in bits], kind)
        value = self.value(polynomial)
        word = self.result(kind)
        self.blocks.append(Addition(tuple(word.wires), value))
        return word

    def shifted(self, polynomial: Polynomial, count: int) -> list[Parity] | None:
        """Its low bits, if it takes no carries: one word or its complement, moved up over a constant."""
        if polynomial.denominator > 1 or len(names := polynomial.variables) > 1:
            return None
        low = int(polynomial.constant_term)
        if not names:
            return bits_of(low, count)
        factor = int(polynomial.coefficient(names[0]))
        if len(polynomial.terms) > 1 + bool(low) or not is_power_of_two(abs(factor)):
            return None
        bits = bits_of(self.word(names[0]), count)
        if factor < 0:
            bits, low = [bit ^ ONE for bit in bits], low - factor
        if low % (1 << count) >= abs(factor):
            return None
        return [*bits_of(low, min(count, trailing_zeros(factor))), *bits][:count]

    def value(self, polynomial: Polynomial) -> Value:
        """Of two words that share wires, one is copied. They are named in the order of their wires."""
        words: dict[str, Word] = {}
        end = 0
        for name in sorted(polynomial.variables, key=lambda name: self.word(name).wires[0]):
            word = self.word(name)
            if word.wires[0] < end:
                word = Word(self.copy([Bit(bit) for bit in bits_of(word, len(word.wires))]), word.signed)
            else:
                end = word.wires[-1] + 1
            words[name] = word
        ordered = sorted(words, key=lambda name: words[name].wires[0])
        labels = dict(zip(ordered, numbered_names("x", len(ordered)), strict=True))
        polynomial, words = polynomial.renamed(labels), {labels[name]: words[name] for name in ordered}
        kinds = {name: word.kind for name, word in words.items()}
        self._values += 1
        return Value(polynomial, words, whole_range(polynomial, kinds, search_share(self._values + 2)))
