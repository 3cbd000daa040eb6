"""Numbers on wires: what a block reads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import Span, whole_range
from qasmgen.arithmetic.types import NumberType

Wires = tuple[int, ...]  # lowest bit first


def fresh(free: int, size: int) -> Wires:
    """Work wires, from the first that is free."""
    return tuple(range(free, free + size))


@dataclass(frozen=True, slots=True)
class Word:
    """Wires that spell one whole number."""

    wires: Sequence[int]  # a range will do, as operands may be many
    signed: bool = False
    below: int | None = None  # it is known to be in 0 .. below-1

    @property
    def kind(self) -> NumberType:
        return NumberType(len(self.wires), self.signed)

    def wrapped(self, bits: int) -> "Word":
        """The same number modulo 2^bits."""
        return self if len(self.wires) <= bits else Word(self.wires[:bits])


@dataclass(frozen=True, eq=False)
class Value:
    """A polynomial in words that share no wire."""

    polynomial: Polynomial
    words: Mapping[str, Word]
    found_span: Span | None = None  # saves finding it again

    @classmethod
    def of(cls, word: Word) -> "Value":
        return cls(Polynomial.variable("x"), {"x": word})

    @property
    def word(self) -> Word | None:
        """Where it is just one word."""
        if len(self.polynomial.terms) == 1:
            match next(iter(self.polynomial.terms.items())):
                case (((name, 1),), 1):
                    return self.words[name]
        return None

    def is_residue(self, modulus: int) -> bool:
        """Whether it is just one word, known to be below the modulus."""
        return self.word is not None and (self.word.below or modulus + 1) <= modulus

    @cached_property
    def span(self) -> Span:
        """Its whole values lie in here, whatever the words' wires hold."""
        return self.found_span or whole_range(self.polynomial, {n: w.kind for n, w in self.words.items()})
