"""The commands as Python functions."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from qasmgen import qudits
from qasmgen.costing import Cost, request_cost
from qasmgen.errors import InputError, quoted
from qasmgen.pipeline import prepare
from qasmgen.reader.read import Text, program_of
from qasmgen.reader.stats import Stats, text_stats
from qasmgen.request.options import Request
from qasmgen.request.request import make_request
from qasmgen.request.values import read_assignments, read_flag, read_number, read_string, read_whole
from qasmgen.request.words import parse_request
from qasmgen.simulation.run import DEFAULT_TOP, Simulation, simulate_program
from qasmgen.verification.report import Verification
from qasmgen.verification.verifier import DEFAULT_TOLERANCE, verify_program


def generate(operation: str, text: str | None = None, /, **options: object) -> str:
    """The OpenQASM that the command writes. Keywords are its long options, with _ for -.

    generate("mul", bits=8, out_bits=12)
    generate("expr", "a*b + 1", var={"a": "u4", "b": "s4"})
    """
    return "".join(prepare(_request(operation, text, options)).text())


def cost(operation: str, text: str | None = None, /, **options: object) -> Cost:
    """The counts of a circuit, even one too large to write. It takes what `generate` does, or a command line.

    cost("mul", bits=2048, basis="ccx")
    cost("mul --bits 2048 --basis ccx")
    """
    is_line = text is None and not options and isinstance(operation, str)
    return request_cost(parse_request(operation) if is_line else _request(operation, text, options))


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
    text = _text(circuit)
    if qudits.recognises(text.opening):
        return qudits.simulate(text.whole(), text.name, read_assignments(input), whole(top), shots, seed)
    return simulate_program(program_of(text), read_assignments(input), whole(top), shots, seed)


def verify(
    circuit: str | os.PathLike[str],
    /,
    *,
    as_: str | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    map: Mapping[str, object] | Iterable[str] = (),
    ends: Mapping[str, object] | Iterable[str] = (),
    skip_inputs: bool = False,
) -> Verification:
    """Checks a circuit against its header, or against `as_`, such as "mul --bits 4".

    `map` and `ends` are like {"b": "q[1],q[3],top"}. A wrong circuit is a verdict, not an exception.
    """
    text = _text(circuit)
    claim, allowed = None if as_ is None else read_string(as_), float(read_number(tolerance))
    if qudits.recognises(text.opening):
        if map or ends or skip_inputs:
            raise InputError("map, ends and skip_inputs are for qubit files. Leave them out.")
        return qudits.verify(text.whole(), text.name, claim, allowed)
    return verify_program(
        program_of(text),
        claim,
        allowed,
        starts=read_assignments(map),
        ends=read_assignments(ends),
        skip_inputs=read_flag(skip_inputs),
    )


def stats(circuit: str | os.PathLike[str], /) -> Stats:
    """Counts the qubits, gates and depth of OpenQASM text, or of the file at a Path."""
    text = _text(circuit)
    return qudits.stats(text.whole(), text.name) if qudits.recognises(text.opening) else text_stats(text)


def _request(operation: str, text: str | None, options: dict[str, object]) -> Request:
    positional = {"operation": operation} if text is None else {"operation": operation, "text": text}
    if twice := positional.keys() & options.keys():
        raise InputError(f"{min(twice)} is given twice. Keep one.")
    return make_request(options | positional, Path())


def _text(circuit: object) -> Text:
    if isinstance(circuit, os.PathLike):
        return Text.from_file(circuit)
    if not isinstance(circuit, str):
        raise InputError(f"A circuit cannot be a {type(circuit).__name__}. Give OpenQASM text, or a Path.")
    if ";" not in circuit and "{" not in circuit:  # an empty gate and Cirq's JSON have no semicolon
        raise InputError(f"{quoted(circuit)} is not OpenQASM text. For a file, give a pathlib.Path.")
    return Text.from_string(circuit, "the text")
