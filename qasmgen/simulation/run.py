"""Simulates a program on given inputs, and lists its outcomes."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.arithmetic.registers import Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError, NoAnswerError
from qasmgen.reader.matrices import H, X
from qasmgen.reader.program import Matrix, Program
from qasmgen.request.inputs import ALL, prepared_places, resolve_inputs
from qasmgen.simulation.distribution import FAINTEST, Distribution
from qasmgen.simulation.explore import Endings, Explorer
from qasmgen.simulation.lanes import equally_likely_keys, sampled_keys
from qasmgen.simulation.layout import Layout
from qasmgen.simulation.plan import Plan

DEFAULT_TOP = 20
MAX_LISTED = 1 << 20
MAX_SHOTS = 10_000_000

_TOO_MANY = (
    f"There are over {MAX_LISTED:,} outcomes, which is the most that are listed. Give a smaller --top."
)


@dataclass(frozen=True)
class Outcome:
    probability: float  # with shots, the share of them
    values: dict[str, str]  # every quantum and classical register, as an exact number
    count: int | None = None  # only with shots


@dataclass(frozen=True)
class Simulation:
    outcomes: tuple[Outcome, ...]  # likeliest first


def simulate_program(
    program: Program,
    inputs: Iterable[str] = (),
    top: int = DEFAULT_TOP,
    shots: int | None = None,
    seed: int | None = None,
) -> Simulation:
    """Inputs are written as for `--input`. A `top` of 0 lists every outcome."""
    check_options(top, shots, seed)
    preparation = _preparation(program, inputs)
    plan = Plan(program, preparation)
    layout = Layout(program, plan.scratch)
    keys = equally_likely_keys(plan, layout, preparation)
    if shots is None:
        wanted = min(top or MAX_LISTED + 1, MAX_LISTED + 1)
        if keys:
            found = [(_rounded(1 / len(keys)), key) for key in heapq.nsmallest(wanted, keys)]
        else:
            found = _likeliest(Explorer(plan, layout, preparation, _share_exactly, wanted).explore(), wanted)
        return Simulation(tuple(Outcome(probability, layout.values(key)) for probability, key in found))

    from qasmgen.simulation.sampling import Sampler  # imports numpy

    sampler = Sampler(shots, seed)
    if keys:
        counts = sampler.counts_among(keys)
    elif keys := sampled_keys(plan, layout, preparation, shots, sampler.random_bits):
        counts = Counter(keys)
    else:
        endings = Explorer(plan, layout, preparation, sampler.share, shots=shots).explore()
        counts = sampler.counts(endings.distributions)
    ranked = sorted(counts.items(), key=lambda entry: (-entry[1], entry[0]))[: top or None]
    return Simulation(tuple(Outcome(count / shots, layout.values(key), count) for key, count in ranked))


def check_options(top: int, shots: int | None, seed: int | None) -> None:
    if top < 0:
        raise InputError(f"--top cannot be {brief_number(top)}. Give a number of outcomes, or 0 for all.")
    if shots is not None and not 1 <= shots <= MAX_SHOTS:
        raise InputError(f"--shots cannot be {brief_number(shots)}. Give 1 to {MAX_SHOTS:,}.")
    if seed is not None and shots is None:
        raise InputError(
            "--seed needs --shots: without shots nothing is random. Add --shots, or drop --seed."
        )
    if seed is not None and seed < 0:
        raise InputError(f"--seed cannot be {brief_number(seed)}. Give 0 or more.")


def _preparation(program: Program, inputs: Iterable[str]) -> dict[int, Matrix]:
    header = program.header
    unsigned = (Register(name, NumberType(len(qubits)), None) for name, qubits in program.quantum.items())
    registers = header.registers if header else tuple(unsigned)
    starts = resolve_inputs(inputs, registers)
    gates: dict[int, Matrix] = {}
    for register in registers:
        if register.name not in starts:
            continue
        if header and register.name in header.prepared:
            raise InputError(
                f"--input cannot set {register.name}: {program.source} already prepares it. "
                "Leave it out, or generate the file without that --input."
            )
        start, qubits = starts[register.name], program.quantum[register.name]
        gates |= {qubits[place]: H if start == ALL else X for place in prepared_places(register, start)}
    return gates


def _share_exactly(weight: float, chance_of_one: float) -> tuple[float, float]:
    return weight * (1 - chance_of_one), weight * chance_of_one


def _likeliest(endings: Endings, wanted: int) -> list[tuple[float, int]]:
    groups: defaultdict[int, list[Distribution]] = defaultdict(list)
    for index, ending in enumerate(endings.distributions):
        groups[ending.record if endings.may_overlap else index].append(ending)
    highest = max(sum(ending.highest for ending in group) for group in groups.values())
    if wanted > MAX_LISTED and highest * MAX_LISTED < 0.999:
        raise InputError(_TOO_MANY)
    streams = [group[0].likeliest(wanted) if len(group) == 1 else _summed(group) for group in groups.values()]
    rounded = (((_rounded(chance), key) for chance, key in stream) for stream in streams)
    found = list(islice(heapq.merge(*rounded, key=_rank), wanted))
    if len(found) > MAX_LISTED:
        raise InputError(_TOO_MANY)
    return sorted((entry for entry in found if entry[0] >= FAINTEST * found[0][0]), key=_rank)


def _rounded(chance: float) -> float:
    return float(f"{chance:.12g}")


def _rank(entry: tuple[float, int]) -> tuple[float, int]:
    return -entry[0], entry[1]


def _summed(group: list[Distribution]) -> list[tuple[float, int]]:
    """The outcomes of branches that no classical bit tells apart."""
    totals: defaultdict[int, float] = defaultdict(float)
    room = MAX_LISTED
    for ending in group:
        fits = ending.highest * room >= 0.999 * ending.weight
        for probability, key in ending.likeliest(room + 1) if fits else ():
            totals[key] += probability
            room -= 1
        if not fits or room < 0:
            raise NoAnswerError(
                f"After its resets and repeated measurements, this circuit has over {MAX_LISTED:,} outcomes "
                "to add up. Sample them with --shots."
            )
    return sorted(((probability, key) for key, probability in totals.items()), key=_rank)
