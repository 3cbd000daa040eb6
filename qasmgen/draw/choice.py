"""Chooses a file's diagram, reading no more of it than that needs."""

import warnings

from qasmgen import qudits
from qasmgen.draw.blocks import block_diagram
from qasmgen.draw.diagram import MOST_BOXES, Diagram, refuse_past
from qasmgen.draw.gates import gate_diagram
from qasmgen.errors import InputError, QasmgenWarning
from qasmgen.header import Header
from qasmgen.reader.read import parse_program
from qasmgen.reader.source import Source


def diagram_of(text: str, source: str, gates: bool) -> Diagram:
    if qudits.recognises(text):
        from qasmgen.draw.qudits import qudit_diagram

        return qudit_diagram(text, source, gates)
    if not gates and (headers := Source(text, source).headers):
        try:
            return block_diagram(Header.from_json(headers[0][1]), text)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
    refuse_past(10 * MOST_BOXES, text.count(";"), "statements")
    diagram = gate_diagram(parse_program(text, source))
    if not gates:
        warnings.warn(f"{source} has no qasmgen header, so its gates are drawn.", QasmgenWarning, 1)
    return diagram
