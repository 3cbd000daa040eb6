"""What an outline can say of some gates. A statement changes only what it names.

It does nothing where its `control` is 0, but for extending a signed `old` to the whole target. `old` is the
type of the number that the target starts with, on its low wires; its other wires start at 0.
The wires that a statement changes are distinct, and it reads none of them under another name.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cache, cached_property
from typing import Any, ClassVar, NamedTuple, NewType, Self

from qasmgen.arithmetic.operation import Rounding
from qasmgen.arithmetic.types import NumberType

Wire = NewType("Wire", int)
Wires = tuple[int, ...]  # lowest bit first
Table = NewType("Table", tuple[int, ...])


class Word(NamedTuple):
    wires: Wires  # at least one
    signed: bool = False
    below: int | None = None  # a condition of the statement: the word is in 0 .. below-1


class Term(NamedTuple):
    coefficient: Fraction
    factors: tuple[tuple[Word, int], ...]  # each with its power, from 1


Value = tuple[Term, ...]  # their sum; words may share wires


@dataclass(frozen=True)
class Statement:
    CHANGES: ClassVar[tuple[str, ...]] = ("target",)  # the fields whose wires it changes, the result first

    @cached_property
    def changed(self) -> Wires:
        return self._wires_in(self.CHANGES)

    @cached_property
    def read(self) -> Wires:
        """The wires that it leaves alone. Some may repeat."""
        return self._wires_in(name for name in self._roles() if name not in self.CHANGES)

    @property
    def filled(self) -> Wires:
        """The changed wires that must start at 0."""
        old = getattr(self, "old", None)
        return self._wires_in(self.CHANGES[:1])[old.bits if old else 0 :]

    @property
    def is_well_formed(self) -> bool:
        """Whether its sizes fit one another."""
        return True

    def renumbered(self, number: Callable[[int], int]) -> Self:
        """The same statement on other wires."""

        def word(old: Word) -> Word:
            return old._replace(wires=tuple(map(number, old.wires)))

        moved: dict[str, Any] = {}
        for name, role in self._roles().items():
            if (given := getattr(self, name)) is None:
                continue
            if role is Value:
                moved[name] = tuple(Term(c, tuple((word(w), n) for w, n in factors)) for c, factors in given)
            else:
                moved[name] = (
                    tuple(map(number, given))
                    if role is Wires
                    else word(given)
                    if role is Word
                    else number(given)
                )
        return replace(self, **moved)

    def _wires_in(self, names: Iterable[str]) -> Wires:
        wires: list[int] = []
        for name in names:
            given, role = getattr(self, name), self._roles()[name]
            if role is Value:
                for word in dict.fromkeys(word for term in given for word, _ in term.factors):
                    wires += word.wires
            elif given is not None:
                wires += given if role is Wires else given.wires if role is Word else [given]
        return tuple(wires)

    @classmethod
    @cache
    def _roles(cls) -> dict[str, object]:
        """The type of each field that names wires."""
        naming = (Wires, Value, Word, Wire, Wire | None)
        return {field.name: field.type for field in fields(cls) if field.type in naming}


@dataclass(frozen=True)
class Addition(Statement):
    """target = old + value, or value - old if it `negates`, wrapping at the target's width.

    A value with fractions is rounded down, unless it is an estimate.
    """

    target: Wires
    value: Value
    old: NumberType | None = None
    control: Wire | None = None
    negates: bool = False
    rounding: Rounding = "exact"

    @property
    def is_whole(self) -> bool:
        return all(term.coefficient.denominator == 1 for term in self.value)


@dataclass(frozen=True)
class ModularAddition(Statement):
    """The same under a modulus. The old number must be below it."""

    target: Wires
    value: Value
    modulus: int
    old: NumberType | None = None
    control: Wire | None = None
    negates: bool = False


@dataclass(frozen=True)
class Scaling(Statement):
    """target = factor · old mod modulus. The old number must be below the modulus."""

    target: Wires
    factor: int
    modulus: int
    old: NumberType
    control: Wire | None = None


@dataclass(frozen=True)
class Compare(Statement):
    """target = old + 1 if `difference relation 0`, wrapping."""

    target: Wires
    difference: Value
    relation: str
    old: NumberType | None = None
    control: Wire | None = None

    @property
    def is_well_formed(self) -> bool:
        is_whole = all(term.coefficient.denominator == 1 for term in self.difference)
        return is_whole and self.relation in ("lt", "le", "gt", "ge", "eq", "ne")


@dataclass(frozen=True)
class Exponentiation(Statement):
    """target = base^exponent mod modulus, from 0."""

    target: Wires
    base: int
    exponent: Wires
    modulus: int
    control: Wire | None = None


@dataclass(frozen=True)
class PowerScaling(Statement):
    """target = target · factor^exponent mod modulus. The target must be below the modulus."""

    target: Wires
    factor: int
    exponent: Wires
    modulus: int

    @property
    def filled(self) -> Wires:
        return ()


@dataclass(frozen=True)
class ScaledCopy(Statement):
    """target = source · factor^exponent mod modulus, from 0."""

    target: Wires
    source: Wires
    factor: int
    exponent: Wires
    modulus: int


@dataclass(frozen=True)
class Reduction(Statement):
    """Montgomery's step, for a number T on the m wires of `low` and then `target`, below modulus·2^m.

    The target becomes T / 2^m mod modulus, and `wire`, from 0, becomes bit m of T.
    """

    CHANGES = ("target", "wire")

    target: Wires
    low: Wires
    wire: Wire
    modulus: int

    @property
    def filled(self) -> Wires:
        return (self.wire,)


@dataclass(frozen=True)
class Division(Statement):
    """target = dividend // divisor, from 0, and the dividend becomes the remainder. 0 changes nothing."""

    CHANGES = ("target", "dividend")

    target: Wires
    dividend: Wires
    divisor: Wires


@dataclass(frozen=True)
class ConstantDivision(Statement):
    """The same for a known divisor."""

    CHANGES = ("target", "dividend")

    target: Wires
    dividend: Wires
    divisor: int

    @property
    def is_well_formed(self) -> bool:
        return self.divisor > 0


@dataclass(frozen=True)
class LeadingZeros(Statement):
    """target[i] = 1 if the number is below 2^i, from 0."""

    target: Wires
    number: Wires

    @property
    def is_well_formed(self) -> bool:
        return len(self.target) == len(self.number) + 1


@dataclass(frozen=True)
class QuotientBit(Statement):
    """wire = 1 if the XOR of `flags` is 1 and that of `signs` is 0, from 0."""

    CHANGES = ("wire",)

    wire: Wire
    flags: Wires
    signs: Wires


@dataclass(frozen=True)
class Root(Statement):
    """target = ⌊√radicand⌋, from 0, and the radicand becomes the remainder."""

    CHANGES = ("target", "radicand")

    target: Wires
    radicand: Wires


@dataclass(frozen=True)
class Inversion(Statement):
    """target = the inverse of the number under the modulus, from 0, or 0 where it has none."""

    target: Wires
    number: Wires
    modulus: int


@dataclass(frozen=True)
class Lookup(Statement):
    """target = table[address], from 0."""

    target: Wires
    address: Wires
    table: Table

    @property
    def is_well_formed(self) -> bool:
        fits = min(self.table) >= 0 and max(self.table).bit_length() <= len(self.target)
        return fits and len(self.table) == 1 << len(self.address)


@dataclass(frozen=True)
class Ands(Statement):
    """target[i] = left[i] and right[i], from 0."""

    target: Wires
    left: Wires
    right: Wires

    @property
    def is_well_formed(self) -> bool:
        return len(self.target) == len(self.left) == len(self.right)


@dataclass(frozen=True)
class SignFlip(Statement):
    """The state changes its sign where this wire is 1."""

    CHANGES = ()

    wire: Wire


@dataclass(frozen=True)
class Holds(Statement):
    """A hint, with no gates: from here on, this word holds a formula's node."""

    CHANGES = ()

    word: Word
    node: str


@dataclass(frozen=True)
class FourierTransform(Statement):
    target: Wires
    swaps: bool
    control: Wire | None = None

    @property
    def filled(self) -> Wires:
        return ()


@dataclass(frozen=True)
class Update(Statement):
    """The target takes a new number. Which one follows from the Fourier step that this is a part of."""

    target: Wires


KINDS = {kind.__name__.lower(): kind for kind in Statement.__subclasses__()}  # by name, without hyphens
