"""Boxes for the steps that a file's outline names."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from qasmgen.draw.diagram import Box
from qasmgen.header import STEP_MARKER

_ENTRY = re.compile(rf"^// {STEP_MARKER} ([0-9]{{1,4}}) (\w+) ?([a-z-]*)(.*)", re.MULTILINE)
_CHANGED = re.compile(r'"(?:target|dividend|radicand|low|wire)": "([^"]*)"')
_REGISTER = re.compile(r"(\w+)\[")
_FLIPPED = re.compile(r"(\w+)\[[0-9]+\];")


class _Step(NamedTuple):
    label: str
    fields: str  # for flips, which have none, their gates
    start: int


def step_label(entry: str) -> str:
    """The name of the step that an outline's comment opens, or nothing."""
    verb, kind = [*entry.split(maxsplit=3), "", ""][1:3]
    name = kind.replace("-", " ")
    return {"do": name, "undo": f"undo {name}"}.get(verb, "")


def step_boxes(text: str, wires: Mapping[str, int], most: int) -> list[Box]:
    """The outermost steps, or those inside the only one. Nothing, if they are too many."""
    steps = _outermost(text, 0, most)
    if len(steps) == 1 and 1 < len(inner := _outermost(text, steps[0].start + 1, most)) <= most:
        steps = inner
    boxes = (_box(step, wires) for step in steps if step.label.removeprefix("undo ") != "holds")
    return [box for box in boxes if box.targets] if len(steps) <= most else []


def _outermost(text: str, start: int, most: int) -> list[_Step]:
    steps: list[_Step] = []
    inside = None  # the depth of the step whose parts are being passed over
    for entry in _ENTRY.finditer(text, start):
        depth = int(entry[1])
        if inside is not None and depth > inside:
            continue
        inside = None
        if label := step_label(entry[0].partition(STEP_MARKER)[2]):
            inside, fields = depth, entry[4]
            if entry[3] == "flips":
                following = _ENTRY.search(text, entry.end())
                fields = text[entry.end() : following.start() if following else len(text)]
            steps.append(_Step(label, fields, entry.start()))
            if len(steps) > most:
                break
    return steps


def _box(step: _Step, wires: Mapping[str, int]) -> Box:
    is_flips = step.label.endswith("flips")
    changed = (
        _FLIPPED.findall(step.fields)
        if is_flips
        else _REGISTER.findall(" ".join(_CHANGED.findall(step.fields)))
    )
    read = set(_REGISTER.findall(step.fields)).difference(changed)
    targets, controls = (
        tuple(wire for name, wire in wires.items() if name in some) for some in (changed, read)
    )
    return Box("phase" if step.label.endswith("sign flip") else "other", step.label, targets, controls)
