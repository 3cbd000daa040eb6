"""Gates as lines of text."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache

from qasmgen.circuit.gates import CCX, CP, CX, CZ_IF, MARKS, MEASURE, Cells, Gate, P
from qasmgen.writer.angles import angle_text
from qasmgen.writer.dialects import Dialect


class Names(dict[int, str]):
    """Each wire's name, made when it is first asked for."""

    def __init__(self, name: Callable[[int], str]) -> None:
        self._name = name

    def __missing__(self, wire: int) -> str:
        return self.setdefault(wire, self._name(wire))


class Lines:
    """`outcome` is the classical register and the place in it that a measured AND goes to."""

    def __init__(
        self, dialect: Dialect, turn: int, with_pi: bool, outcome: tuple[str, int], cells: Cells
    ) -> None:
        self._dialect, self._outcome = dialect, outcome
        self._angle = lru_cache(maxsize=1 << 14)(lambda angle: angle_text(angle, turn, with_pi))
        self._cells: dict[str, Callable[..., str]] = {}
        slots = {wire: f"{{{wire}}}" for wire in range(3)}
        self._cells = {kind: "".join(self.of(cell, slots)).format for kind, cell in cells.items()}

    def of(self, gates: Iterable[Gate], names: Mapping[int, str]) -> Iterator[str]:
        dialect, written, cells = self._dialect, self._angle, self._cells
        cx, phase, controlled_phase = map(dialect.name, (CX, P, CP))
        for kind, control, target, more in gates:
            if kind == CX:
                yield f"{cx} {names[control]}, {names[target]};\n"
            elif kind == P:
                if text := written(more):
                    yield f"{phase}({text}) {names[target]};\n"
            elif kind in cells:
                yield cells[kind](names[max(control, 0)], names[target], names[more])
            elif kind == CP:
                if text := written(more):
                    yield f"{controlled_phase}({text}) {names[control]}, {names[target]};\n"
            elif kind in MARKS:
                yield f"// {kind} on {names[control]}{'' if control == target else f'..{names[target]}'}\n"
            elif kind in (CCX, MEASURE, CZ_IF):
                yield self._rare(kind, control, target, more, names)
            else:
                yield f"{dialect.name(kind)} {names[target]};\n"

    def _rare(self, kind: str, control: int, target: int, second: int, names: Mapping[int, str]) -> str:
        dialect, (register, place) = self._dialect, self._outcome
        if kind == CCX:
            return f"{dialect.name(CCX)} {names[control]}, {names[second]}, {names[target]};\n"
        if kind == MEASURE:
            return dialect.measure.format(bit=f"{register}[{place}]", qubit=names[target]) + "\n"
        condition = dialect.is_set.format(name=register, place=place)
        return f"if ({condition}) cz {names[control]}, {names[target]};\n"
