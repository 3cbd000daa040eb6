"""What the wires hold, for all inputs of a case at once: each is one bit of a number."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import repeat
from typing import NamedTuple

from qasmgen.verification.budget import spend
from qasmgen.verification.proof.composition.algebra import Algebra
from qasmgen.verification.proof.composition.number import ONE, ZERO, Number
from qasmgen.verification.proof.statements import Wires, Word
from qasmgen.verification.proof.tree import Unproved

Bit = tuple[Number, int]  # a number and a place in its two's complement
Contents = Mapping[int, Bit]

_OFF, _ON = (ZERO, 0), (ONE, 0)


class Result(NamedTuple):
    """The wires hold the number's residue. With no modulus, it wraps at their width."""

    wires: Wires
    number: Number
    modulus: int | None = None


class State:
    def __init__(self, algebra: Algebra, singles: Collection[int] = ()) -> None:
        """An input on one of the `singles` is an atom of its own, so that it is known to be its square."""
        self.algebra, self._singles = algebra, singles
        self._bits: dict[int, Bit] = {}  # the other wires are 0
        self._inputs: set[int] = set()

    def take(self, word: Word) -> Number:
        """Lets the word start with any value that it may have. All inputs are taken before any step."""
        pieces: list[list[int]] = []
        places, follows = [], None
        for place, wire in enumerate(word.wires):
            if wire not in self._inputs:
                self._inputs.add(wire)
                if place != follows or wire in self._singles:
                    pieces.append([])
                    places.append(place)
                pieces[-1].append(wire)
                follows = None if wire in self._singles else place + 1
        for place, piece in zip(places, pieces, strict=True):
            lowest, highest = 0, (1 << len(piece)) - 1
            if word.below is not None:
                highest = min(highest, max(word.below - 1, 0) >> place)
            elif word.signed and place + len(piece) == len(word.wires) and len(piece) > 1:
                lowest, highest = ~(highest >> 1), highest >> 1
            self.write(Result(tuple(piece), self.algebra.unknown(lowest, highest)))
        number = self._spelled(word.wires, word.signed)
        if word.below is not None:
            self.algebra.assume(number)
            self.algebra.assume(number.complement + word.below)
        return self.read(word)

    def take_all(self, wires: Iterable[int]) -> None:
        if rest := tuple(wire for wire in wires if wire not in self._inputs):
            self.take(Word(rest))

    def take_either(self, wire: int) -> Number:
        """Lets the wire start at 0 in one case, and at 1 in another."""
        bit = ONE if self.algebra.either() else ZERO
        self.start_with(Result((wire,), bit))
        return bit

    def start_with(self, result: Result) -> None:
        self._inputs.update(result.wires)
        self.write(result)

    def read(self, word: Word) -> Number:
        number = self._spelled(word.wires, word.signed)
        if word.below is None:
            return number
        if not self.algebra.is_between(number, 0, word.below - 1):
            raise Unproved("a number may be outside the range that a step needs")
        return number.within(0, word.below - 1)

    def write(self, result: Result) -> None:
        wires, number, modulus = result
        spend(len(wires) >> 2)
        if modulus is not None:
            number = self.algebra.residue(number, modulus)
        self.clear(wires)
        if number.is_constant:
            self._bits.update((wire, _ON) for place, wire in enumerate(wires) if number.constant >> place & 1)
        else:
            size = number.highest.bit_length() if number.lowest >= 0 else len(wires)
            self._bits.update(zip(wires, zip(repeat(number), range(size)), strict=False))

    def holds(self, result: Result) -> bool:
        wires, number, modulus = result
        if modulus is not None:
            found = self._spelled(wires, False)
            is_residue = self.algebra.is_between(found, 0, modulus - 1)
            return is_residue and self.algebra.is_multiple(found - number, modulus)
        gaps = (self._spelled(wires, signed) - number for signed in (False, True))
        return any(self.algebra.is_multiple(gap, 1 << len(wires)) for gap in gaps)

    def flip(self, control: int | None, target: int) -> None:
        source, old = _ON if control is None else self._bits.get(control, _OFF), self._bits.get(target, _OFF)
        if _OFF in (source, old):
            new = old if source == _OFF else source
        elif source == old:
            new = _OFF
        elif _ON in (source, old):
            number, place = old if source == _ON else source
            new = (number.complement, place)
        else:
            left, right = self._run(*source, 1), self._run(*old, 1)
            new = _OFF if left.terms == right.terms else (left + right, 0)
        self.restore({target: new})

    def contents(self, wires: Iterable[int]) -> Contents:
        return {wire: self._bits.get(wire, _OFF) for wire in wires}

    def restore(self, contents: Contents) -> None:
        self.clear(contents)
        self._bits.update((wire, bit) for wire, bit in contents.items() if bit != _OFF)

    def clear(self, wires: Iterable[int]) -> None:
        for wire in wires:
            self._bits.pop(wire, None)

    def still_has(self, contents: Contents) -> bool:
        spend(len(contents) >> 2)
        moved = (wire for wire, bit in contents.items() if self._bits.get(wire, _OFF) != bit)
        return all(self.holds(Result((wire,), self._run(*contents[wire], 1))) for wire in moved)

    def are_zero(self, wires: Iterable[int]) -> bool:
        doubtful = tuple(filter(self._bits.__contains__, wires))
        if doubtful and not self.holds(Result(doubtful, ZERO)):
            return False
        self.clear(doubtful)
        return True

    def in_use(self) -> list[int]:
        """The wires that may not be 0."""
        return list(self._bits)

    def _spelled(self, wires: Wires, signed: bool) -> Number:
        spend(3 + (len(wires) >> 1))
        if len(wires) == 1:
            return self._run(*self._bits.get(wires[0], _OFF), 1, signed)
        bits = [self._bits.get(wire, _OFF) for wire in wires]
        while signed and len(bits) > 1 and bits[-1] == bits[-2]:
            bits.pop()
        parts = [
            self._run(*bits[start], stop - start, signed and stop == len(bits)) * (1 << start)
            for start, stop in _runs(bits)
        ]
        return parts[0] if len(parts) == 1 else self.algebra.tightened(Number.sum(parts))

    def _run(self, number: Number, place: int, size: int, signed: bool = False) -> Number:
        """The number that some consecutive bits of a number spell."""
        half = signed << size - 1
        if not place and -half <= number.lowest and number.highest + half < 1 << size:
            return number
        shifted = self.algebra.floor(number, 1 << place)
        above = self.algebra.floor(number + (half << place), 1 << place + size)
        return (shifted - above * (1 << size)).within(-half, (1 << size) - 1 - half)


def _runs(bits: list[Bit]) -> Iterator[tuple[int, int]]:
    """Where the bits are consecutive ones of one number, other than 0."""
    start = 0
    while start < len(bits):
        (number, place), stop = bits[start], start + 1
        if number is not ZERO:
            while stop < len(bits) and bits[stop] == (number, place + stop - start):
                stop += 1
            yield start, stop
        start = stop
