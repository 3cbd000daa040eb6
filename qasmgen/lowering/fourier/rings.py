"""A product's two factors, held so that they need no relinking from one window to the next.

A *ring* is a chain of differences (networks.py) closed by a spare wire, which holds a copy of its last bit:

    wires    x₃   x₃⊕x₄   x₄⊕x₅   x₅⊕x₆        spare    x₆

Both end bits are then one CX away, and so is each bit from its neighbour.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from qasmgen.arithmetic.expansion import Bits

Flip = tuple[int, int]  # a CX, as its control and its target
_NEAR_AN_END = 3


@dataclass(frozen=True)
class Ring:
    wires: range  # empty while no bit is linked
    spare: int

    def moved_to(self, wires: range) -> tuple["Ring", list[Flip]]:
        """Neither end moves down. A bit costs two CX to take in, and one to let go."""
        old, spare = self.wires, self.spare
        flips = []
        if wires and not old:
            old = wires[:1]
            flips.append((old[0], spare))
        for wire in range(old.stop, wires.stop):
            flips += [(spare, wire), (wire, spare)]
        flips += pairwise(range(old.start, wires.start + 1) if wires else old)
        if old and not wires:
            flips.append((old[-1], spare))
        return Ring(wires, spare), flips

    def holders(self, bits: Iterable[int]) -> list[int]:
        """The fewest wires that XOR to those of the bits that are in the ring. All its wires XOR to 0."""
        mask, size = 0, len(self.wires)
        for bit in bits:
            if bit in self.wires:
                mask ^= (2 << bit - self.wires.start) - 1
        if 2 * mask.bit_count() > size + 1:
            mask ^= (2 << size) - 1
        found = []
        while mask:
            place = mask.bit_length() - 1
            found.append(self.wires[place] if place < size else self.spare)
            mask ^= 1 << place
        return found


@dataclass(frozen=True)
class Rings:
    first: Ring
    second: Ring
    odd_terms: int  # a spare wire, which holds the XOR of the window's terms whose coefficients are odd

    def holders(self, bits: Iterable[int]) -> list[int]:
        """Wires that XOR to the XOR of these bits."""
        bits = list(bits)
        plain = [bit for bit in bits if bit not in self.first.wires and bit not in self.second.wires]
        return [*plain, *self.first.holders(bits), *self.second.holders(bits)]

    def step(self, start: Bits, stop: Bits) -> list[int]:
        return self.holders(set(start).symmetric_difference(stop))

    def laps(self, levels: Mapping[Bits, int]) -> list[list[Bits]]:
        """A *lap* is a route that zigzags along two levels' diagonals. Single bits go in near its ends."""
        pairs: dict[int, list[Bits]] = defaultdict(list)
        for bits, level in levels.items():
            pairs[level // 2].append(bits)
        laps = []
        for _, members in sorted(pairs.items()):
            lap = [(), *sorted((b for b in members if len(b) > 1), key=lambda b: b[0] - b[1]), ()]
            for single in (bits for bits in members if len(bits) == 1):
                places = [*range(1, len(lap))[:_NEAR_AN_END], *range(1, len(lap))[-_NEAR_AN_END:]]
                detours = [self._detour(lap[place - 1], single, lap[place]) for place in places]
                lap.insert(places[detours.index(min(detours))], single)
            laps.append(lap[1:-1])
        return laps

    def _detour(self, start: Bits, stop: Bits, end: Bits) -> int:
        return len(self.step(start, stop)) + len(self.step(stop, end)) - len(self.step(start, end))
