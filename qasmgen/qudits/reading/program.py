"""A qudit file, once it is read. Wires number the qudits, register by register."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from qasmgen.errors import InputError, quoted
from qasmgen.header import MARKER, Header
from qasmgen.qudits.limits import MAX_DIMENSION
from qasmgen.qudits.reading.steps import Step
from qasmgen.qudits.types import QuditType, dimension_of

MEASURE = "measure"


class Gate(NamedTuple):
    name: str
    wires: tuple[int, ...]
    steps: Callable[[], Sequence[Step]]  # made when they are needed, since tables can be large
    is_rotation: bool = False  # a phase gate other than a whole power of Z or CZ


@dataclass
class Program:
    source: str
    dimensions: list[int] = field(default_factory=list)
    quantum: dict[str, range] = field(default_factory=dict)
    classical: dict[str, list[int | None]] = field(default_factory=dict)  # the wire measured into each digit
    gates: list[Gate] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)  # the gates that follow a blank line
    header: Header | None = None
    _measured: set[int] = field(default_factory=set)

    def declare(self, name: str, dimensions: Sequence[int]) -> None:
        self._claim(name)
        for dimension in dimensions:
            if not 2 <= dimension <= MAX_DIMENSION:
                raise InputError(
                    f"{quoted(name)} has a qudit of {dimension} levels. Use 2 to {MAX_DIMENSION:,}"
                )
        self.quantum[name] = range(len(self.dimensions), len(self.dimensions) + len(dimensions))
        self.dimensions += dimensions

    def declare_classical(self, name: str, size: int) -> None:
        self._claim(name)
        self.classical[name] = [None] * size

    def add(self, gate: Gate) -> None:
        if len(set(gate.wires)) < len(gate.wires):
            raise InputError(f"{gate.name} names one qudit twice. Give it different ones")
        if not self._measured.isdisjoint(gate.wires):
            raise InputError(f"{gate.name} acts on a measured qudit. Put the measurements last")
        self.gates.append(gate)

    def measure(self, wire: int, name: str, digit: int) -> None:
        self.classical[name][digit] = wire
        self._measured.add(wire)
        self.gates.append(Gate(MEASURE, (wire,), tuple))

    def finish(self, comments: Sequence[str]) -> None:
        """Takes the header from among the file's comments."""
        if not self.dimensions:
            raise InputError("there are no qudits. Check that this is the file you mean")
        headers = [text.strip().removeprefix(MARKER) for text in comments if text.strip().startswith(MARKER)]
        if len(headers) > 1:
            raise InputError("there are two qasmgen headers. Keep one circuit in a file")
        if not headers:
            return
        self.header = header = Header.from_json(headers[0], QuditType.parse)
        stated = [(r.name, [dimension_of(r)] * r.size) for r in header.registers]
        declared = [(name, self.dimensions[w.start : w.stop]) for name, w in self.quantum.items()]
        if sorted(stated) != sorted(declared) or self.quantum.keys() & header.measured.values():
            raise InputError(
                "the header's registers are not those of the file. Generate it again, or delete the header"
            )

    def _claim(self, name: str) -> None:
        if name in self.quantum or name in self.classical:
            raise InputError(f"{quoted(name)} is declared twice. Rename one")


def located(error: InputError, place: str) -> InputError:
    text = str(error)
    return InputError(f"{place}: {text}{'' if text.endswith(('.', '?')) else '.'}")
