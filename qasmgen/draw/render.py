"""Turns a diagram into text, SVG, PNG or PDF with Qiskit's drawer, which is an optional dependency."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from qasmgen.draw.diagram import Box, Diagram
from qasmgen.errors import InputError

_COLOURS = {"fourier": "#bcd9f5", "phase": "#fde3a7", "other": "#e2e2e2", "not": "#333333"}
_PICTURE_COLUMNS = 40
_DOTS_PER_INCH = 110
_MOST_PICTURE_CELLS = 10_000  # wires times boxes


def as_text(diagram: Diagram, width: int) -> str:
    with _needing_the_extra():
        drawing = _circuit(diagram).draw("text", fold=width, justify=_justify(diagram))
    lines = [*diagram.caption, *drawing.lines()]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def as_picture(diagram: Diagram, kind: str) -> bytes:
    """`kind` is svg, png or pdf. The same diagram gives the same bytes."""
    if len(diagram.wires) * len(diagram.boxes) > _MOST_PICTURE_CELLS:
        raise InputError(
            f"{len(diagram.boxes):,} gates on {len(diagram.wires)} qubits are too many for a picture: the "
            f"limit is {_MOST_PICTURE_CELLS:,} for their product. Draw them as text, or draw the blocks."
        )
    # Matplotlib takes $ for the start of a formula, and Qiskit fits boxes too tightly.
    diagram = replace(
        diagram,
        wires=[name.replace("$", r"\$") for name in diagram.wires],
        boxes=[box._replace(label=f" {box.label} ") for box in diagram.boxes],
    )
    with _needing_the_extra():
        import matplotlib
        from matplotlib import pyplot

        matplotlib.use("agg")  # needs no display
        colours = {shape: (colour, "#000000") for shape, colour in _COLOURS.items()}
        style = {"name": "bw", "displaycolor": colours | {"cx": (_COLOURS["not"], "#ffffff")}}
        figure = _circuit(diagram).draw("mpl", fold=_PICTURE_COLUMNS, style=style, justify=_justify(diagram))
    figure.axes[0].set_title("\n".join(diagram.caption), loc="left", fontsize=12, parse_math=False)
    picture, undated = io.BytesIO(), {"CreationDate" if kind == "pdf" else "Date": None}
    with matplotlib.rc_context({"svg.hashsalt": "qasmgen"}):
        figure.savefig(picture, format=kind, dpi=_DOTS_PER_INCH, bbox_inches="tight", metadata=undated)
    pyplot.close(figure)
    return picture.getvalue()


def _justify(diagram: Diagram) -> str:
    """Blocks keep their order, one to a column. Gates close up."""
    return "none" if diagram.caption else "left"


@contextmanager
def _needing_the_extra() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise InputError(
            f"Drawing needs Qiskit's drawer, and {error.name or 'part of it'} is not installed. "
            "Install it with: pip install 'qiskit[visualization]'"
        ) from None


def _circuit(diagram: Diagram) -> Any:
    from qiskit.circuit import ClassicalRegister, QuantumCircuit, QuantumRegister

    circuit = QuantumCircuit(
        *(QuantumRegister(1, name) for name in diagram.wires),
        *(ClassicalRegister(len(bits), name) for name, bits in diagram.classical.items()),
    )
    for box in diagram.boxes:
        if box.shape == "measure" and box.bit is not None:
            circuit.measure(box.targets[0], box.bit)
        elif box.shape == "reset":
            circuit.reset(box.targets[0])
        elif box.shape == "barrier":
            circuit.barrier(*box.targets)
        elif box.shape == "stage":
            circuit.barrier(*box.targets, label=box.label)
        elif box.shape == "not" and box.controls:
            circuit.mcx(list(box.controls), box.targets[0])
        else:
            circuit.append(_gate(box), [*box.controls, *box.targets])
    return circuit


def _gate(box: Box) -> Any:
    from qiskit.circuit import ControlledGate, Gate

    name = box.shape if box.shape in ("fourier", "phase") else "other"
    gate = Gate(name, len(box.targets), [], label=box.label)
    if not box.controls:
        return gate
    width = len(box.controls) + len(box.targets)
    return ControlledGate(name, width, [], num_ctrl_qubits=len(box.controls), base_gate=gate)
