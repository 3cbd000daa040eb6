"""Hadamards and controlled phases on a line, in 2 CX for each rotation, with no qubit moved.

Take the bits in a row, with a constant 0 among them, and let each wire hold the XOR of two neighbours. A
ladder of CX gates from any bit then shows its parity with each of the others in turn, and a controlled phase
is a phase on such a parity and on the two bits. Phases wait until one of their bits meets a Hadamard, so that
one ladder serves many. The bits that meet Hadamards lie before the 0.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from math import inf

from qasmgen.circuit.gates import CP, CX, MARKS, NO_WIRE, Gate, H, P, inverted, phase
from qasmgen.lowering.line.ladders import differences, ladder, root_of_x

_Bit = tuple[int, int]  # its place in the row, and how many Hadamards it has met


class Parities:
    def __init__(self, gates: Iterable[Gate], turn: int) -> None:
        """The gates decide the order: those bits that meet the most others lie nearest to the 0."""
        closed: dict[int, int] = {}
        meetings: Counter[int] = Counter()
        for time, (kind, control, target, _) in enumerate(gates):
            if kind == H:
                closed[target] = time
            elif kind in (CP, CX):
                meetings.update((control, target))
        self.order = sorted(closed, key=lambda wire: -closed[wire])
        self.order += [wire for wire, _ in meetings.most_common() if wire not in closed]
        self._turn, self.zero = turn, len(closed)
        self._places = {wire: place + (wire not in closed) for place, wire in enumerate(self.order)}

    def of(self, gates: Iterable[Gate]) -> Iterator[Gate]:
        """Other gates find plain bits, and are left to the router."""
        for is_run, group in groupby((gate for gate in gates if gate[0] not in MARKS), self._belongs):
            if is_run:
                run = list(group)
                ways = (list(self._run(run)), list(inverted(self._run(inverted(run)))))
                yield from min(ways, key=len)
            else:
                yield from group

    def _belongs(self, gate: Gate) -> bool:
        return gate[0] in (H, P, CP)

    def _run(self, gates: Iterable[Gate]) -> Iterator[Gate]:
        turn, places, zero = self._turn, self._places, self.zero
        ages: Counter[int] = Counter()
        hadamards: dict[_Bit, None] = {}
        singles: Counter[_Bit] = Counter()
        pairs: Counter[tuple[_Bit, _Bit]] = Counter()
        for gate in gates:
            kind, control, target, angle = gate
            if target not in places:
                yield gate
                continue
            bit = places[target], ages[places[target]]
            if kind == H:
                hadamards[bit] = None
                ages[bit[0]] += 1
            elif kind == P:
                singles[bit] += angle
            elif angle % turn:
                other = places[control], ages[places[control]]
                singles.update({bit: angle // 2, other: angle // 2})
                pairs[min(bit, other), max(bit, other)] -= angle // 2

        # A wire's gates before its first meeting and after its last are done on plain bits.
        met = sorted({bit for pair in pairs for bit in pair})
        first, last = dict(reversed(met)), dict(met)
        inner = [(place, age) for place, age in hadamards if first.get(place, inf) <= age < last[place]]
        for place, age in inner:
            singles.update({(place, age): turn // 4, (place, age + 1): turn // 4})
        touched = sorted({place for place, _ in singles} | ages.keys())
        for place in touched:
            yield from self._plain(place, range(first.get(place, ages[place]) + 1), singles)
        if not met:
            return

        times = {bit: time for time, bit in enumerate(inner)}
        fans: dict[_Bit, dict[int, int]] = defaultdict(dict)
        for pair, angle in pairs.items():
            bit, other = sorted(pair, key=lambda each: times.get(each, inf))
            fans[bit][other[0]] = angle
        low, high = min(met[0][0], zero), max(met[-1][0], zero)
        sides = (self.order[low:zero][::-1], self.order[zero:high])
        yield from differences(sides[0]) + differences(sides[1])
        for bit in inner:
            alone = singles.pop(bit, 0) % turn
            yield from self._fan(bit[0], fans.pop(bit, {}) | ({zero: alone} if alone else {}))
            gather = ladder(self.order[max(low, bit[0] - 1) : bit[0] + 1][::-1])  # leaves it on one wire
            yield from (*gather, root_of_x(self.order[bit[0]], range(bit[0] + 1, zero)), *gather)
        for bit, angles in fans.items():
            yield from self._fan(bit[0], angles)
        yield from ladder(sides[0]) + ladder(sides[1])
        for place, age in last.items():
            yield from self._plain(place, range(age, ages[place] + 1), singles)

    def _plain(self, place: int, ages: range, singles: Counter[_Bit]) -> Iterator[Gate]:
        wire = self.order[place - (place > self.zero)]
        for age in ages:
            if age > ages.start:
                yield H, NO_WIRE, wire, 0
            if angle := singles.pop((place, age), 0) % self._turn:
                yield phase(wire, angle)

    def _fan(self, place: int, angles: Mapping[int, int]) -> Iterator[Gate]:
        """Phases on the parities of one bit with those at other places."""
        lowest, highest = min(angles, default=place), max(angles, default=place)
        yield from _climb(self.order[place:highest], [angles.get(i) for i in range(place + 1, highest + 1)])
        yield from _climb(self.order[lowest:place][::-1], [angles.get(i) for i in range(lowest, place)][::-1])


def _climb(wires: Sequence[int], angles: Sequence[int | None]) -> list[Gate]:
    phases = [phase(wire, angle) for wire, angle in zip(wires, angles, strict=True) if angle]
    return ladder(wires) + phases + differences(wires)
