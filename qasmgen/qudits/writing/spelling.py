"""The paper's gates in those that the loader of MQT Qudits reads right."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NoReturn

from qasmgen.arithmetic.numbers import centred, common_denominator
from qasmgen.errors import InputError
from qasmgen.qudits.writing.gates import Fourier, Gate, Phase, Wire
from qasmgen.qudits.writing.statements import Statement, levelled, sums, sweep

Spelled = tuple[tuple[Wire, ...], list[Statement]]

_MOST_LEVELS = 4096  # of all the qudits of a phase gate that is built from `ls`


class Speller:
    """Phases on one qudit commute with other phases, so they are owed until its next gate of another kind."""

    def __init__(self, wires: Iterable[Wire]) -> None:
        self._alike: defaultdict[int, list[Wire]] = defaultdict(list)
        for wire in wires:
            self._alike[wire.dimension].append(wire)
        self._owed: dict[Wire, list[list[Fraction]]] = defaultdict(list)  # turns for each level, to be summed
        self._global = Fraction(0)

    def spell(self, gate: Gate) -> Iterator[Spelled]:
        """Raises InputError for a gate that the format cannot say."""
        wires, dimension = gate.wires, gate.wires[-1].dimension
        if isinstance(gate, Phase):
            yield wires, self._phase(gate)
            return
        if isinstance(gate, Fourier) and (gate.levels != dimension or len(wires) > 1):
            total = dimension ** len(wires)
            refuse(f"a Fourier gate over {gate.levels} of the {total} levels of {wires[0].register}")
        yield from self._pay(wires[0])
        name, times = ("h", gate.sign) if isinstance(gate, Fourier) else ("x", gate.amount)
        yield wires, [Statement(name, (0,), times)]

    def settle(self) -> Iterator[Spelled]:
        """Every phase that is owed, the global one included."""
        for wire in list(self._owed):
            yield from self._pay(wire)
        if turns := self._global % 1:
            pair = min(
                (wires[:2] for wires in self._alike.values() if wires[1:]), key=lambda w: w[0].dimension
            )
            yield tuple(pair), list(sweep(0, 1, [turns] * pair[0].dimension))
        self._global = Fraction(0)

    def _phase(self, gate: Phase) -> list[Statement]:
        wires, powers, turns = gate
        dimensions = [wire.dimension for wire in wires]
        dimension = dimensions[-1]
        if powers in ((1,), (1, 1)) and dimension % turns.denominator == 0:
            return _whole_phase(len(wires) - 1, int(turns * dimension), dimension)
        if len(wires) == 1:
            self._owed[wires[0]].append([turns * level for level in range(dimension)])
            return []
        if len(set(dimensions)) > 1 or dimension ** len(wires) > _MOST_LEVELS:
            refuse(f"this circuit's phase gate on qudits of {' × '.join(map(str, dimensions[:9]))} levels")
        from qasmgen.qudits.writing.linear_forms import split_phase  # imports numpy

        split = split_phase(dimension, powers, turns)
        for place, angles in split.alone.items():
            self._owed[wires[place]].append(angles)
        self._global += split.constant
        return split.statements

    def _pay(self, wire: Wire) -> Iterator[Spelled]:
        """`ls` needs a partner, which is left as it was: it exceeds partner − x by x."""
        if wire not in self._owed:
            return
        partner = next((other for other in self._alike[wire.dimension] if other != wire), None)
        if partner is None:
            refuse(f"a fractional phase on {wire.register}, the only qudit of {wire.dimension} levels")
        angles, commonest = levelled([_total(turns) for turns in zip(*self._owed.pop(wire), strict=True)])
        self._global += commonest
        raised = [(angle + self._global) % 1 for angle in angles]
        if raised.count(Fraction(0)) >= angles.count(Fraction(0)):
            angles, self._global = raised, Fraction(0)
        if any(angles):
            mirror = [Statement("h", (1,), 2), *sums(0, 1, 1)]
            yield (partner, wire), [*mirror, *sweep(0, 1, angles), *mirror]


def _total(turns: Sequence[Fraction]) -> Fraction:
    """Much quicker than adding them one by one."""
    denominator = common_denominator(turns)
    return Fraction(sum(each.numerator * (denominator // each.denominator) for each in turns), denominator)


def estimated_gates(gate: Gate) -> int:
    """Without spelling it: a fractional phase takes about a gate for each combination of its levels."""
    dimension = gate.wires[-1].dimension
    is_fractional = isinstance(gate, Phase) and dimension % gate.turns.denominator
    return min(int(dimension ** len(gate.wires)), _MOST_LEVELS) if is_fractional else 0


def _whole_phase(target: int, times: int, dimension: int) -> list[Statement]:
    """Z = F X F⁻¹ and CZ = F CSUM F⁻¹, in any two dimensions."""
    middle = sums(0, 1, centred(times, dimension)) if target else [Statement("x", (0,), times)]
    return [Statement("h", (target,), -1), *middle, Statement("h", (target,), 1)]


def refuse(what: str) -> NoReturn:
    raise InputError(
        f"DITQASM, with the gates that MQT Qudits reads right, cannot say {what}. Add --dialect cirq."
    )
