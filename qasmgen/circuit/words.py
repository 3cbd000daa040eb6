"""Numbers on wires: what a block reads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import Span, whole_range
from qasmgen.arithmetic.types import NumberType

Wires = tuple[int, ...]  # lowest bit first


@dataclass(frozen=True, slots=True)
class Word:
    """Wires that spell one whole number."""

    wires: Sequence[int]  # a range will do, as operands may be many
    signed: bool = False
    below: int | None = None  # it is known to be in 0 .. below-1

    @property
    def kind(self) -> NumberType:
        return NumberType(len(self.wires), self.signed)


@dataclass(frozen=True, eq=False)
class Value:
    """A polynomial in words that share no wire."""

    polynomial: Polynomial
    words: Mapping[str, Word]
    found_span: Span | None = None  # saves finding it again

    @classmethod
    def of(cls, word: Word) -> "Value":
        return cls(Polynomial.variable("x"), {"x": word})

    def is_residue(self, modulus: int) -> bool:
        """Whether it is just one word, known to be below the modulus."""
        match list(self.polynomial.terms.items()):
            case [(((name, 1),), coefficient)] if coefficient == 1:
                return (self.words[name].below or modulus + 1) <= modulus
        return False

    @cached_property
    def span(self) -> Span:
        """Its whole values lie in here, whatever the words' wires hold."""
        return self.found_span or whole_range(self.polynomial, {n: w.kind for n, w in self.words.items()})
