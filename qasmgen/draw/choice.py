"""Chooses a file's diagram, reading no more of it than that needs."""

import re
import warnings
from pathlib import Path

from qasmgen import qudits
from qasmgen.draw.blocks import STAGE, block_diagram
from qasmgen.draw.diagram import MOST_BOXES, Diagram, refuse_past
from qasmgen.draw.gates import gate_diagram
from qasmgen.errors import InputError, QasmgenWarning
from qasmgen.header import STEP_MARKER, Header
from qasmgen.reader.read import parse_program
from qasmgen.reader.source import Source

_DECLARATION = re.compile(r"^\s*(qreg|qubit)\b", re.MULTILINE)


def diagram_of(text: str, source: str, gates: bool, path: Path | None = None) -> Diagram:
    if qudits.recognises(text):
        from qasmgen.draw.qudits import qudit_diagram

        return qudit_diagram(text, source, gates)
    if not gates and (headers := Source(text, source).headers):
        try:
            header = Header.from_json(headers[0][1])
            if "gate" not in header.request or not _DECLARATION.search(text):  # else it was pasted in
                return block_diagram(header, text)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
    refuse_past(10 * MOST_BOXES, text.count(";"), "statements")
    # The reader keeps the places of the outline's comments, so the stages are passed as such.
    marked = STAGE.sub(lambda stage: f"// {STEP_MARKER} 0 do {stage[1].replace(' ', '-')}", text)
    diagram = gate_diagram(parse_program(marked, source, path))
    if not gates:
        warnings.warn(f"{source} has no qasmgen header, so its gates are drawn.", QasmgenWarning, 1)
    return diagram
