"""Where a file keeps each register: by name, in order, or as `--map` and `--ends` say."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from qasmgen.arithmetic.operation import Operation
from qasmgen.arithmetic.registers import WORK, Register
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.reader.program import BARRIER, Program

Places = Mapping[str, Sequence[int]]  # the file's qubits for some registers, lowest bit first

_MOST_OWN_FLIPS = 256  # with which a circuit may open, after those that prepare its inputs


@dataclass(frozen=True)
class Layout:
    """The file's qubit for each wire. Wires run through the operation's registers, and then the work."""

    starts: tuple[int, ...]
    ends: tuple[int, ...]
    flipped: frozenset[int] = frozenset()  # the qubits whose opening `x` prepares an input
    skips_resets: bool = False  # an opening `reset` of an operand does so too

    @classmethod
    def of(cls, starts: Sequence[int], ends: Sequence[int], qubit_count: int) -> "Layout":
        """From the qubits of the registers alone. A work qubit ends where it starts, if that is free."""
        work, vacant = (set(range(qubit_count)).difference(taken) for taken in (starts, ends))
        moved = iter(sorted(vacant - work))
        work_ends = [qubit if qubit in vacant else next(moved) for qubit in sorted(work)]
        return cls((*starts, *sorted(work)), (*ends, *work_ends))


def read_layout(
    program: Program, operation: Operation, starts: Iterable[str] = (), ends: Iterable[str] = ()
) -> Layout:
    """`starts` and `ends` are the texts of `--map` and `--ends`."""
    registers = operation.registers
    needed = sum(register.size for register in registers)
    if program.qubit_count < needed:
        raise InputError(
            f"--as: {operation.equation} needs {needed:,} qubits, but {quoted(program.source, 200)} has "
            f"{program.qubit_count:,}. Check --bits, or give a result that wraps its width with --out-bits."
        )
    opening = _matched(program, registers, _read_places("--map", starts, program, registers))
    moved = _read_places("--ends", ends, program, registers)
    taken = set(chain.from_iterable(moved.values()))
    for name in opening:
        if name not in moved and (shared := taken.intersection(opening[name])):
            raise InputError(
                f"--ends names {qubit_names(program)[min(shared)]}, where {name} starts. "
                f"Say where {name} ends too."
            )
    first, last = ([q for r in registers for q in places[r.name]] for places in (opening, opening | moved))
    return Layout.of(first, last, program.qubit_count)


def opening_flips(program: Program, operands: Iterable[int]) -> list[frozenset[int]]:
    """Which operands may be prepared by an `x`, the likeliest reading first.

    The file's opening run of `x` gates comes first, up to a barrier. Then come all that open their qubit,
    as a compiler may scatter them, and then ever shorter parts of the run.
    """
    waiting, flips, run = set(operands), list[int](), None
    for name, qubits, action, _, guards in program.instructions:
        if name == "x" and not guards and qubits[0] in waiting:
            flips.append(qubits[0])
        elif run is None and (flips if name == BARRIER else action and name != "x"):
            run = len(flips)
        if action:
            waiting.difference_update(qubits)
        if not waiting:
            break
    run = len(flips) if run is None else run
    lengths = dict.fromkeys([run or len(flips), len(flips), *range(run, max(run - _MOST_OWN_FLIPS, -1), -1)])
    return [frozenset(flips[:length]) for length in lengths]


def qubit_names(program: Program) -> list[str]:
    return [f"{name}[{index}]" for name, qubits in program.quantum.items() for index in range(len(qubits))]


def layout_options(program: Program, operation: Operation, layout: Layout) -> str:
    """The options that give this layout, as a shell takes them."""
    names = qubit_names(program)
    whole = {qubits[0]: name for name, qubits in program.quantum.items() if qubits}

    def spelt(qubits: tuple[int, ...]) -> Iterator[str]:
        at = 0
        while at < len(qubits):
            register = tuple(program.quantum[whole[qubits[at]]]) if qubits[at] in whole else ()
            is_whole = bool(register) and qubits[at : at + len(register)] == register
            yield whole[qubits[at]] if is_whole else names[qubits[at]]
            at += len(register) if is_whole else 1

    def places(qubits: Iterable[int]) -> dict[str, tuple[int, ...]]:
        rest = iter(qubits)
        return {register.name: tuple(islice(rest, register.size)) for register in operation.registers}

    starts, ends = places(layout.starts), places(layout.ends)
    given = [("--ends", name, qubits) for name, qubits in ends.items() if qubits != starts[name]]
    if layout.starts != read_layout(program, operation).starts:
        given[:0] = [("--map", name, qubits) for name, qubits in starts.items()]
    options = [f"{flag} '{name}={','.join(spelt(qubits))}'" for flag, name, qubits in given]
    return " ".join(options + ["--skip-inputs"] * layout.skips_resets)


def _matched(program: Program, registers: Sequence[Register], given: Places) -> dict[str, Sequence[int]]:
    """A register starts in its namesake. What that cannot hold goes in the free qubits that come next."""
    places = {register.name: list(given.get(register.name, ())) for register in registers}
    order = sorted(program.quantum, key=lambda name: name == WORK)
    free = dict.fromkeys(qubit for name in order for qubit in program.quantum[name])
    for qubit in chain.from_iterable(given.values()):
        del free[qubit]

    def fill(register: Register, qubits: Iterable[int]) -> None:
        more = list(islice(qubits, register.size - len(places[register.name])))
        places[register.name] += more
        for qubit in more:
            del free[qubit]

    for register in registers:
        namesake = program.quantum.get(register.name) or program.quantum.get(
            register.variable or "", range(0)
        )
        fill(register, (qubit for qubit in namesake if qubit in free))
    for register in registers:
        if begun := places[register.name]:
            fill(register, (qubit for qubit in free if qubit > begun[-1]))
    for register in registers:
        fill(register, free)
    return dict(places)


def _read_places(
    option: str, texts: Iterable[str], program: Program, registers: Sequence[Register]
) -> dict[str, Sequence[int]]:
    by_name = {r.variable: r for r in registers if r.variable} | {r.name: r for r in registers}
    places: dict[str, Sequence[int]] = {}
    taken: set[int] = set()
    for text in texts:
        name, _, items = (part.strip() for part in text.partition("="))
        try:
            if not name or not items:
                raise InputError("write REGISTER=QUBITS, lowest bit first, as in b=q[1],q[3],top.")
            if name not in by_name:
                raise InputError(f"the operation has no register {quoted(name)}. {suggestion(name, by_name)}")
            register = by_name[name]
            if register.name in places:
                raise InputError(f"{name} is given twice. Keep one.")
            qubits = []
            for qubit in chain.from_iterable(_qubits(item.strip(), program) for item in items.split(",")):
                if qubit in taken:
                    raise InputError(f"{qubit_names(program)[qubit]} is named twice. Use each qubit once.")
                taken.add(qubit)
                qubits.append(qubit)
            if len(qubits) != register.size:
                raise InputError(
                    f"this names {len(qubits):,} of the qubits, but {name} has {register.size:,}."
                )
            places[register.name] = qubits
        except InputError as error:
            raise InputError(f"{option} {quoted(text)}: {error}") from None
    return places


def _qubits(item: str, program: Program) -> Sequence[int]:
    match = re.fullmatch(r"([^\s\[\]]+)\s*(?:\[\s*([0-9]{1,9})\s*\])?", item)
    if not match:
        raise InputError(
            f"{quoted(item)} is not a register, or a qubit such as q[3]. Separate them by commas."
        )
    name, index = match.groups()
    if name not in program.quantum:
        raise InputError(f"the file has no register {quoted(name)}. {suggestion(name, program.quantum)}")
    qubits = program.quantum[name]
    if index is None:
        return qubits
    if int(index) >= len(qubits):
        raise InputError(f"{name} has {len(qubits):,} qubits, numbered from 0, so there is no {item}.")
    return [qubits[int(index)]]
