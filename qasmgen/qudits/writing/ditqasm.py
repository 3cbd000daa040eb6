"""DITQASM, the OpenQASM dialect of MQT Qudits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from qasmgen.header import MARKER, Header
from qasmgen.qudits.limits import MAX_FILE_GATES
from qasmgen.qudits.types import dimension_of
from qasmgen.qudits.writing.gates import Gate, Wire, wires_of
from qasmgen.qudits.writing.spelling import Spelled, Speller, estimated_gates, refuse
from qasmgen.writer.angles import angle_text


class DitqasmWriter:
    """Raises InputError, when it is made, for a circuit that the format cannot say."""

    def __init__(
        self, equation: str, header: Header, gates: Sequence[Gate], *, merge: bool, with_pi: bool
    ) -> None:
        self._equation, self._header, self._merge, self._with_pi = equation, header, merge, with_pi
        speller = Speller(wire for register in header.registers for wire in wires_of(register))
        self._spelled: list[Spelled] = []
        _refuse_past_limit(sum(map(estimated_gates, gates)))
        count = 0
        for gate in gates:
            for wires, statements in chain(speller.spell(gate), () if merge else speller.settle()):
                self._spelled.append((wires, statements))
                count += sum(1 if name == "ls" else abs(int(times)) for name, _, times in statements)
            _refuse_past_limit(count)
        self._spelled += speller.settle()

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

    def _gate_lines(self) -> Iterator[str]:
        """A one-qudit gate waits for the next gate on its qudit, so that its like can merge with it.

        A phase gate that is built from `ls` stands between blank lines, so that a proof can take it whole.
        """
        waiting: defaultdict[Wire, list[tuple[str, int]]] = defaultdict(list)

        def release(wire: Wire) -> Iterator[str]:
            return (
                f"{name} {wire.register}[{wire.digit}];\n" * times for name, times in waiting.pop(wire, ())
            )

        was_apart = False
        for wires, statements in self._spelled:
            if is_apart := any(name == "ls" for name, _, _ in statements):
                before = [*chain.from_iterable(map(release, wires))]
                yield from (*before, "\n") if before or not was_apart else ()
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
            if is_apart or not self._merge:
                yield from chain.from_iterable(map(release, wires))
            yield "\n" * is_apart
            was_apart = is_apart
        for wire in list(waiting):
            yield from release(wire)


def _wait(queue: list[tuple[str, int]], name: str, times: int, dimension: int) -> None:
    if queue and queue[-1][0] == name:
        times += queue.pop()[1]
    if times := times % (4 if name == "h" and dimension > 2 else dimension):
        queue.append((name, times))


def _refuse_past_limit(gates: int) -> None:
    if gates > MAX_FILE_GATES:
        refuse(f"this circuit in {MAX_FILE_GATES:,} gates by estimate, which is the limit")
