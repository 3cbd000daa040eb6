"""DITQASM, the OpenQASM dialect of MQT Qudits, in the gates that its loader reads right."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NoReturn

from qasmgen.arithmetic.numbers import centred
from qasmgen.errors import InputError
from qasmgen.header import MARKER, Header
from qasmgen.qudits.limits import MAX_FILE_GATES
from qasmgen.qudits.types import dimension_of
from qasmgen.qudits.writing.gates import Fourier, Gate, Phase, Wire, wires_of
from qasmgen.qudits.writing.statements import Statement, sums
from qasmgen.writer.angles import angle_text

_MOST_LEVELS = 4096  # of all the qudits of a phase gate that is built from `ls`


class DitqasmWriter:
    """Raises InputError, when it is made, for a circuit that the format cannot say."""

    def __init__(
        self, equation: str, header: Header, gates: Sequence[Gate], *, merge: bool, with_pi: bool
    ) -> None:
        self._equation, self._header, self._merge, self._with_pi = equation, header, merge, with_pi
        self._alike: defaultdict[int, list[Wire]] = defaultdict(list)
        for register in header.registers:
            self._alike[dimension_of(register)] += wires_of(register)
        self._spelled = []
        room = MAX_FILE_GATES
        for gate in gates:
            wires, statements = self._spell(gate)
            self._spelled.append((wires, statements))
            if (room := room - len(statements)) < 0:
                _refuse(f"this circuit in {MAX_FILE_GATES:,} gates, which is the limit")

    def lines(self) -> Iterator[str]:
        header = self._header
        yield f"DITQASM 2.0;\n// {self._equation}\n// {MARKER} {header.to_json()}\n"
        for register in header.registers:  # the loader needs the space
            dimensions = ",".join([str(dimension_of(register))] * register.size)
            yield f"qreg {register.name} [{register.size}][{dimensions}];\n"
        measured = [(r, header.measured[r.name]) for r in header.registers if r.name in header.measured]
        yield from (f"creg {name}[{register.size}];\n" for register, name in measured)
        yield from self._gate_lines()
        for register, name in measured:
            yield from (f"measure {register.name}[{i}] -> {name}[{i}];\n" for i in range(register.size))

    def _spell(self, gate: Gate) -> tuple[tuple[Wire, ...], list[Statement]]:
        wires, dimension = gate.wires, gate.wires[-1].dimension
        if isinstance(gate, Fourier):
            if gate.levels != dimension or len(wires) > 1:
                total = dimension ** len(wires)
                _refuse(f"a Fourier gate over {gate.levels} of the {total} levels of {wires[0].register}")
            return wires, [Statement("h", (0,), gate.sign)]
        if not isinstance(gate, Phase):
            return wires, [Statement("x", (0,), gate.amount)]
        powers = gate.powers
        if powers in ((1,), (1, 1)) and dimension % gate.turns.denominator == 0:
            return wires, _whole_phase(len(wires), int(gate.turns * dimension), dimension)
        if len(wires) == 1:  # `ls` needs a second qudit, which it leaves as it was
            partner = next((wire for wire in self._alike[dimension] if wire != wires[0]), None)
            if partner is None:
                _refuse(f"a fractional phase on {wires[0].register}, the only qudit of {dimension} levels")
            wires, powers = (partner, *wires), (0, *powers)
        dimensions = [wire.dimension for wire in wires]
        if len(set(dimensions)) > 1 or dimension ** len(wires) > _MOST_LEVELS:
            _refuse(
                f"the phase gate that this takes on qudits of {' × '.join(map(str, dimensions[:9]))} levels"
            )
        return wires, _fractional_phase(dimension, powers, gate.turns)

    def _gate_lines(self) -> Iterator[str]:
        """A one-qudit gate waits for the next gate on its qudit, so that its like can merge with it."""
        waiting: defaultdict[Wire, list[tuple[str, int]]] = defaultdict(list)

        def release(wire: Wire) -> Iterator[str]:
            return (
                f"{name} {wire.register}[{wire.digit}];\n" * times for name, times in waiting.pop(wire, ())
            )

        for wires, statements in self._spelled:
            for name, places, amount in statements:
                if len(places) == 1:
                    _wait(waiting[wires[places[0]]], name, int(amount), wires[places[0]].dimension)
                    continue
                first, second = (wires[place] for place in places)
                yield from release(first)
                yield from release(second)
                operands = f"{first.register}[{first.digit}], {second.register}[{second.digit}];\n"
                if name == "csum":
                    yield f"csum {operands}" * int(amount)
                elif angle := angle_text(-amount.numerator, amount.denominator, self._with_pi):
                    yield f"ls ({angle}) {operands}"
            for wire in () if self._merge else wires:
                yield from release(wire)
        for wire in list(waiting):
            yield from release(wire)


def _wait(queue: list[tuple[str, int]], name: str, times: int, dimension: int) -> None:
    if queue and queue[-1][0] == name:
        times += queue.pop()[1]
    if times := times % (4 if name == "h" and dimension > 2 else dimension):
        queue.append((name, times))


def _whole_phase(width: int, times: int, dimension: int) -> list[Statement]:
    """Z = F X F⁻¹ and CZ = F CSUM F⁻¹, in any two dimensions."""
    target = width - 1
    middle = sums(0, 1, centred(times, dimension)) if target else [Statement("x", (0,), times)]
    return [Statement("h", (target,), -1), *middle, Statement("h", (target,), 1)]


@lru_cache(maxsize=1024)
def _fractional_phase(dimension: int, powers: tuple[int, ...], turns: Fraction) -> list[Statement]:
    from qasmgen.qudits.writing.linear_forms import phase_statements  # imports numpy

    return phase_statements(dimension, powers, turns)


def _refuse(what: str) -> NoReturn:
    raise InputError(
        f"DITQASM, with the gates that MQT Qudits reads right, cannot say {what}. Add --dialect cirq."
    )
