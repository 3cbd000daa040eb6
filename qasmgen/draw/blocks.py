"""The paper's kind of diagram: one wire for each register, and a box for each block."""

import re
from fractions import Fraction
from itertools import islice

from qasmgen.arithmetic.numbers import brief_number
from qasmgen.arithmetic.operation import Comparison, Formula, Operation, Power, Transform
from qasmgen.arithmetic.registers import CONTROL, WORK, Register
from qasmgen.circuit.gates import FLIPS, INVERSE_QFT, MARKS, PHASES, QFT
from qasmgen.draw.diagram import MOST_WIRES, Box, Diagram, Shape, refuse_past
from qasmgen.draw.steps import step_boxes
from qasmgen.errors import InputError
from qasmgen.header import Header
from qasmgen.request.commands import operation_for
from qasmgen.request.request import make_request

_MOST_TERMS = 12
_MOST_STAGES = 24
_LONGEST_LABEL = 40
STAGE = re.compile(rf"^// ({'|'.join(MARKS)}) on (.*)", re.MULTILINE)
_TWO_QUBIT_GATE = re.compile(r" (\w+)\[[0-9]+\], (\w+)\[")
_ARGUMENT = re.compile(r"_([0-9]+)(?=[,;.\n])")
_PAPERS = (Formula, Comparison, Power, Transform)  # what the Fourier method does as one block
_SHAPES: dict[str, Shape] = {QFT: "fourier", INVERSE_QFT: "fourier", PHASES: "phase", FLIPS: "other"}

_Wires = dict[str, int]


def block_diagram(header: Header, text: str) -> Diagram:
    """The header says what is computed, and the text's comments say how."""
    refuse_past(MOST_WIRES, len(header.registers), "registers")
    operation = operation_for(make_request(header.request))
    wires = {register.name: wire for wire, register in enumerate(header.registers)}
    if wires.keys() - {WORK} != {register.name for register in operation.registers}:
        raise InputError("the header's registers are not those of its request. Generate the file again.")
    if "gate" in header.request:
        text = _ARGUMENT.sub(r"[\1]", text)
    if "ripple" in header.method or operation.phase or not isinstance(operation.function, _PAPERS):
        boxes, note = step_boxes(text, wires, _MOST_STAGES) or [_whole(operation, wires)], ""
    else:
        boxes, note = _boxes(header, operation, wires, text)
    caption = (operation.equation, note) if note else (operation.equation,)
    return Diagram([wire_label(register) for register in header.registers], boxes, {}, caption)


def wire_label(register: Register) -> str:
    return f"{register.name} ({' → '.join(register.type_names)})"


def _boxes(header: Header, operation: Operation, wires: _Wires, text: str) -> tuple[list[Box], str]:
    function = operation.function
    if isinstance(function, Transform):
        label = INVERSE_QFT if operation.inverse else QFT
        return [_whole(operation, wires)._replace(shape="fourier", label=label)], ""
    additions = text.count(f"\n// {PHASES} on ")
    if isinstance(function, Formula) and additions and _is_one_sum(operation, function, wires):
        note = f"The file does this in {additions} windows, each with its own QFT, phases and inverse QFT."
        return sum_boxes(operation, function, wires), note if additions > 1 else ""
    stages = list(islice(STAGE.finditer(text), _MOST_STAGES + 1))
    if additions and not header.line and len(stages) <= _MOST_STAGES:
        ends = [stage.start() for stage in stages[1:]] + [len(text)]
        return [_stage(stage, end, wires) for stage, end in zip(stages, ends, strict=True)], ""
    note = f"The box holds {additions:,} rounds of QFT, phases and inverse QFT."
    return [_whole(operation, wires)], note if additions else ""


def _is_one_sum(operation: Operation, formula: Formula, wires: _Wires) -> bool:
    """Whether the circuit is the paper's: no reduction under a modulus, no division and no scaling."""
    wraps = operation.modulus in (None, 1 << operation.result_type.bits)
    is_scaled = operation.in_place and abs(formula.polynomial.coefficient(operation.result)) != 1
    return wraps and not is_scaled and formula.rounding != "floor" and WORK not in wires


def sum_boxes(operation: Operation, formula: Formula, wires: _Wires) -> list[Box]:
    target = (wires[operation.result],)
    switch = (wires[CONTROL],) if operation.controlled else ()
    negation, terms = [], []
    for monomial, coefficient in sorted(formula.polynomial.terms.items()):
        if monomial == ((operation.result, 1),):
            negation = [Box("other", "negate", target, switch)] if coefficient < 0 else []
            continue
        places = sum(operation.operand_types[name].fraction * power for name, power in monomial)
        weight = coefficient * Fraction(2) ** (places - operation.result_type.fraction)
        factors = [name if power == 1 else f"{name}^{power}" for name, power in monomial]
        if abs(weight) != 1 or not factors:
            factors.insert(0, brief_number(abs(weight)))
        sign = "+" if (weight > 0) != operation.inverse else "−"
        controls = tuple(wires[name] for name, _ in monomial) + switch
        terms.append(Box("phase", _shortened(f"{sign} {'·'.join(factors)}"), target, controls))
    if len(terms) > _MOST_TERMS:
        terms = [
            Box("phase", PHASES, target, tuple(sorted({wire for box in terms for wire in box.controls})))
        ]
    boxes = [Box("fourier", QFT, target), *terms, Box("fourier", INVERSE_QFT, target)]
    return boxes + negation if operation.inverse else negation + boxes


def _stage(stage: re.Match[str], end: int, wires: _Wires) -> Box:
    """A box on the registers that a stage changes, under the control of the others that it reads."""
    pairs = set(_TWO_QUBIT_GATE.findall(stage.string, stage.end(), end))
    changed = set(re.findall(r"(\w+)\[", stage[2])) | {target for _, target in pairs if stage[1] == FLIPS}
    read = {name for pair in pairs for name in pair} - changed
    targets, controls = (
        tuple(wire for name, wire in wires.items() if name in some) for some in (changed, read)
    )
    if not targets:
        raise InputError("a stage comment names no register of the header. Generate the file again.")
    return Box(_SHAPES[stage[1]], stage[1], targets, controls)


def _whole(operation: Operation, wires: _Wires) -> Box:
    changed = (*operation.changed, WORK) if operation.changed else tuple(wires)
    targets = tuple(wire for name, wire in wires.items() if name in changed)
    controls = tuple(wire for name, wire in wires.items() if name not in changed)
    return Box("other", _shortened(operation.equation), targets, controls)


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"
