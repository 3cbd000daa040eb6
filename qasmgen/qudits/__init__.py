"""The paper's circuits on qudits, as DITQASM or Cirq's JSON.

These functions are the way in. Each loads its code when called, so qubit commands start without it.
"""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qasmgen.qudits.reading.program import Program
    from qasmgen.qudits.writing.job import QuditJob
    from qasmgen.reader.stats import Stats
    from qasmgen.request.options import Request
    from qasmgen.simulation.run import Simulation
    from qasmgen.verification.report import Verification

_OPENING = r'(?s)(?:[\s\ufeff]|//[^\r\n]*+|/\*.*?\*/)*+(?:(?i:DITQASM)\b|(?P<json>\{\s*"))'


def recognises(text: str) -> bool:
    """Whether a file that opens with this text is a qudit file, and not OpenQASM."""
    return re.match(_OPENING, text) is not None


def prepare(request: "Request") -> "QuditJob":
    """Makes every check on a request that has a dimension."""
    from qasmgen.qudits.writing.job import job_for

    return job_for(request)


def read(text: str, source: str) -> "Program":
    """`source` names the text in messages."""
    text = text.lstrip("\ufeff")
    if (opening := re.match(_OPENING, text)) and opening["json"]:
        from qasmgen.qudits.reading.cirq import read_cirq

        return read_cirq(text, source)
    from qasmgen.qudits.reading.ditqasm import read_ditqasm

    return read_ditqasm(text, source)


def stats(text: str, source: str) -> "Stats":
    from qasmgen.qudits.reading.stats import program_stats

    return program_stats(read(text, source))


def simulate(
    text: str, source: str, inputs: Iterable[str], top: int, shots: int | None, seed: int | None
) -> "Simulation":
    from qasmgen.qudits.reading.simulate import simulate_program

    return simulate_program(read(text, source), inputs, top, shots, seed)


def verify(text: str, source: str, claim: str | None, tolerance: float) -> "Verification":
    from qasmgen.qudits.reading.verify import verify_program

    return verify_program(read(text, source), claim, tolerance)
