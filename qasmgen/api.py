"""The commands as Python functions."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from qasmgen.errors import InputError, quoted
from qasmgen.pipeline import prepare
from qasmgen.reader.program import Program
from qasmgen.reader.read import parse_program, read_program
from qasmgen.reader.stats import Stats, program_stats
from qasmgen.request.request import make_request
from qasmgen.request.values import read_assignments, read_number, read_string, read_whole
from qasmgen.simulation.run import DEFAULT_TOP, Simulation, simulate_program
from qasmgen.verification.report import Verification
from qasmgen.verification.verifier import DEFAULT_TOLERANCE, verify_program


def generate(operation: str, text: str | None = None, /, **options: object) -> str:
    """The OpenQASM that the command writes. Keywords are its long options, with _ for -.

    generate("mul", bits=8, out_bits=12)
    generate("expr", "a*b + 1", var={"a": "u4", "b": "s4"})
    """
    positional = {"operation": operation} if text is None else {"operation": operation, "text": text}
    if twice := positional.keys() & options.keys():
        raise InputError(f"{min(twice)} is given twice. Keep one.")
    return "".join(prepare(make_request(options | positional, Path())).text())


def simulate(
    circuit: str | os.PathLike[str],
    /,
    input: Mapping[str, object] | Iterable[str] = (),
    *,
    top: int = DEFAULT_TOP,
    shots: int | None = None,
    seed: int | None = None,
) -> Simulation:
    """Runs OpenQASM text, or the file at a Path. `input` is like {"a": 3, "b": "all"}."""
    whole = read_whole()
    shots, seed = (None if number is None else whole(number) for number in (shots, seed))
    return simulate_program(_program(circuit), read_assignments(input), whole(top), shots, seed)


def verify(
    circuit: str | os.PathLike[str], /, *, as_: str | None = None, tolerance: float = DEFAULT_TOLERANCE
) -> Verification:
    """Checks a circuit against its header, or against `as_`, such as "mul --bits 4".

    A wrong circuit is a verdict, not an exception.
    """
    claim = None if as_ is None else read_string(as_)
    return verify_program(_program(circuit), claim, float(read_number(tolerance)))


def stats(circuit: str | os.PathLike[str], /) -> Stats:
    """Counts the qubits, gates and depth of OpenQASM text, or of the file at a Path."""
    return program_stats(_program(circuit))


def _program(circuit: object) -> Program:
    if isinstance(circuit, os.PathLike):
        return read_program(circuit)
    if not isinstance(circuit, str):
        raise InputError(f"A circuit cannot be a {type(circuit).__name__}. Give OpenQASM text, or a Path.")
    if ";" not in circuit:
        raise InputError(f"{quoted(circuit)} is not OpenQASM text. For a file, give a pathlib.Path.")
    return parse_program(circuit, "the text")
