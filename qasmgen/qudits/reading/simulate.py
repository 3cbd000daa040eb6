"""Runs a qudit program on given inputs, and lists its outcomes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from qasmgen.arithmetic.numbers import format_number
from qasmgen.arithmetic.registers import Register
from qasmgen.errors import InputError
from qasmgen.qudits.limits import MAX_AMPLITUDES
from qasmgen.qudits.reading.fusion import fused
from qasmgen.qudits.reading.program import Program
from qasmgen.qudits.reading.state import Cluster, Effort, State
from qasmgen.qudits.reading.steps import Dense, Levels, Step, fourier_matrix, shift
from qasmgen.qudits.types import QuditType, dimension_of, levels_of, value_count, value_of
from qasmgen.request.inputs import ALL, Start, resolve_inputs
from qasmgen.simulation.run import MAX_LISTED, Outcome, Simulation, check_options

_FAINTEST = 1e-15  # outcomes less likely than this share of the likeliest are left out

_Chances = NDArray[np.float64]


def simulate_program(
    program: Program, inputs: Iterable[str], top: int, shots: int | None, seed: int | None
) -> Simulation:
    check_options(top, shots, seed)
    effort = Effort()
    state = State(program.dimensions, 1, effort)
    steps = chain(_inputs(program, inputs), program_steps(program))
    for step in fused(steps, program.dimensions, effort):
        state.apply(step)
    clusters = _clusters(program, state)
    chances = [np.abs(cluster.tensor.ravel()) ** 2 for cluster in clusters]
    chances = [chance / chance.sum() for chance in chances]
    picks, weights = _likeliest(chances, top) if shots is None else _sampled(chances, shots, seed)
    ranked = np.argsort(-weights, kind="stable")[: top or None]
    if len(ranked) > MAX_LISTED:
        raise _too_many()
    readout = _Readout(program)
    rows = sorted(
        (-float(weights[row]), readout.patterns(_levels(state, clusters, picks[row]))) for row in ranked
    )
    return Simulation(
        tuple(
            Outcome(-weight / (shots or 1), readout.values(row), shots and int(-weight))
            for weight, row in rows
        )
    )


def program_steps(program: Program) -> Iterator[Step]:
    return (step for gate in program.gates for step in gate.steps())


def preparation(register: Register, wires: range, start: Start, *, undo: bool = False) -> list[Step]:
    """The gates that take a register from 0 to an --input, or their inverse."""
    kind, dimension, sign = register.before, dimension_of(register), -1 if undo else 1
    assert kind
    spread: list[Step] = []
    if start == ALL:
        matrix = fourier_matrix(dimension, min(dimension, value_count(kind)))
        spread = [Dense((wire,), matrix.conj() if undo else matrix) for wire in wires[: kind.bits]]
        value = kind.lowest if value_count(kind) < dimension else 0
    else:
        value = kind.units(start)
    levels = zip(wires, levels_of(register, kind, value), strict=True)
    return [*spread, *(shift(wire, dimension, sign * level) for wire, level in levels if level)][::sign]


def likeliest_levels(program: Program, state: State) -> dict[int, int]:
    """In the first run."""
    clusters = _clusters(program, state)
    return _levels(state, clusters, [int(np.abs(cluster.tensor[0]).argmax()) for cluster in clusters])


class _Readout:
    """Reads registers as the header says, or else as unsigned numbers with digit 0 lowest."""

    def __init__(self, program: Program) -> None:
        self._dimensions = program.dimensions
        self._columns: dict[str, Sequence[int | None]] = {**program.quantum, **program.classical}
        self._registers: dict[str, Register] = {}
        if header := program.header:
            self._registers = {register.name: register for register in header.registers}
            self._registers |= {key: self._registers[name] for name, key in header.measured.items()}

    def patterns(self, levels: Mapping[int, int]) -> list[int]:
        patterns = []
        for wires in self._columns.values():
            pattern = 0
            for wire in reversed(wires):  # a digit that nothing is measured into is a bit at 0
                pattern = 2 * pattern if wire is None else pattern * self._dimensions[wire] + levels[wire]
            patterns.append(pattern)
        return patterns

    def values(self, patterns: Sequence[int]) -> dict[str, str]:
        return {
            name: format_number(
                value_of(self._registers[name], pattern) if name in self._registers else pattern
            )
            for name, pattern in zip(self._columns, patterns, strict=True)
        }


def _inputs(program: Program, inputs: Iterable[str]) -> Iterator[Step]:
    header, dimensions = program.header, program.dimensions
    unsigned = (
        Register(name, QuditType(len(wires), dimension=dimensions[wires[0]]), None)
        for name, wires in program.quantum.items()
    )
    registers = header.registers if header else tuple(unsigned)
    starts = resolve_inputs(inputs, registers)
    for register in registers:
        name, wires = register.name, program.quantum[register.name]
        if name not in starts:
            continue
        if header and name in header.prepared:
            raise InputError(
                f"--input cannot set {name}: {program.source} already prepares it. "
                "Leave it out, or generate the file without that --input."
            )
        if len({dimensions[wire] for wire in wires}) > 1:
            raise InputError(
                f"--input cannot set {name}, whose qudits differ in dimension. Declare them apart."
            )
        yield from preparation(register, wires, starts[name])


def _clusters(program: Program, state: State) -> list[Cluster]:
    """In the order of a table's columns, so that outcomes which are equally likely come in order."""
    columns = {
        wire: place for place, wire in enumerate(w for wires in program.quantum.values() for w in wires[::-1])
    }
    groups = [
        sorted(cluster.wires, key=columns.__getitem__) for cluster in dict.fromkeys(state.clusters.values())
    ]
    return [state.joined(wires) for wires in sorted(groups, key=lambda wires: columns[wires[0]])]


def _levels(state: State, clusters: Sequence[Cluster], picks: Iterable[int]) -> dict[int, int]:
    levels = {wire: int(level[0]) for wire, level in state.levels.items()}
    for cluster, pick in zip(clusters, map(int, picks), strict=True):
        for wire in reversed(cluster.wires):
            pick, levels[wire] = divmod(pick, state.dimensions[wire])
    return levels


def _likeliest(chances: Sequence[_Chances], top: int) -> tuple[Levels, _Chances]:
    """Outcomes, as an index into each cluster, and their probabilities."""
    picks, shares, scale = np.zeros((1, 0), dtype=np.intp), np.ones(1), 1.0
    for chance in chances:
        scale *= chance.max()  # kept apart, since it may underflow
        options = _best(chance / chance.max(), top)
        if len(shares) * len(options) > (4 * MAX_AMPLITUDES if 0 < top <= MAX_LISTED else MAX_LISTED):
            raise _too_many()
        products = np.outer(shares, chance[options] / chance.max()).ravel()
        kept = _best(products, top)
        rows, columns = np.divmod(kept, len(options))
        picks, shares = np.column_stack([picks[rows], options[columns]]), products[kept]
    return picks, np.array([float(f"{share * scale:.12g}") for share in shares])


def _best(shares: _Chances, top: int) -> Levels:
    """The places of the `top` largest, in their own order. Rounding keeps ties in that order too."""
    places = np.flatnonzero(shares >= _FAINTEST)
    return np.sort(places[np.argsort(-np.log(shares[places]).round(9), kind="stable")[: top or None]])


def _sampled(chances: Sequence[_Chances], shots: int, seed: int | None) -> tuple[Levels, _Chances]:
    """The distinct outcomes of the shots, and how many each had."""
    random = np.random.default_rng(seed)
    picks, which = np.zeros((1, 0), dtype=np.intp), np.zeros(shots, dtype=np.intp)
    for chance in chances:
        draws = which * len(chance) + random.choice(len(chance), size=shots, p=chance)
        distinct, which = np.unique(draws, return_inverse=True)
        if len(distinct) * len(chances) > 8 * MAX_AMPLITUDES:
            raise InputError("These shots have too many different outcomes to hold. Give fewer --shots.")
        picks = np.column_stack([picks[distinct // len(chance)], distinct % len(chance)])
    return picks, np.bincount(which).astype(float)


def _too_many() -> InputError:
    return InputError(
        f"There are over {MAX_LISTED:,} outcomes to rank, which is the limit. Give a smaller --top."
    )
