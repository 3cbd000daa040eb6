"""Reads Cirq's JSON: matrix gates, powers of X and Z, controls, sub-circuits and measurements."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from qasmgen.errors import InputError, quoted
from qasmgen.qudits.limits import MAX_AMPLITUDES, MAX_DIMENSION
from qasmgen.qudits.reading.program import Gate, Program, located
from qasmgen.qudits.reading.steps import NEGLIGIBLE, Amplitudes, Diagonal, Step, steps_of, turned

_Node = dict[str, Any]
_Controls = dict[int, list[int]]  # the levels at which each control wire acts

_QIDS = ("NamedQid", "NamedQubit", "LineQid", "LineQubit")
_MOST_ROWS = 4096
_UNITARY_WITHIN = 1e-9


class _Part(NamedTuple):
    controls: _Controls
    wires: tuple[int, ...]
    table: Amplitudes | int  # a matrix, the diagonal of one, or a shift


def read_cirq(text: str, source: str) -> Program:
    reader = _Reader(source)
    try:
        reader.read(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}: the JSON is damaged ({error.msg}). Write it again."
        ) from None
    except InputError as error:
        raise located(error, source) from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
        fault = f"it lacks {quoted(error.args[0])}" if isinstance(error, KeyError) else quoted(error)
        raise InputError(f"{source} is not a Cirq circuit ({fault}). Write it with cirq.to_json.") from None
    return reader.program


class _Reader:
    def __init__(self, source: str) -> None:
        self.program = Program(source)
        self._dimensions: defaultdict[str, dict[int, int]] = defaultdict(dict)  # by register and index
        self._wires: dict[tuple[str, int], int] = {}
        self._shared: dict[int, _Node] = {}
        self._room = 0

    def read(self, text: str) -> None:
        circuit = json.loads(text, object_hook=self._decoded)
        self._room = 100_000 + len(text) // 10  # references can repeat sub-circuits without end
        for name, dimensions in sorted(self._dimensions.items()):
            indices = sorted(dimensions)
            self.program.declare(name, [dimensions[index] for index in indices])
            self._wires |= {
                (name, i): wire for i, wire in zip(indices, self.program.quantum[name], strict=True)
            }
        for operation in _operations(circuit):
            self._add(operation)
        self.program.finish([tag for tag in circuit.get("tags", ()) if isinstance(tag, str)])

    def _decoded(self, node: _Node) -> Any:
        """A qudit becomes its register and index: a_0 is digit 0 of a, and a line is the register q."""
        kind = node.get("cirq_type")
        if kind == "complex":
            if not all(isinstance(node[part], int | float) for part in ("real", "imag")):
                raise InputError(f"{quoted(node, 90)} has a part that is not a number. Correct it")
            return complex(node["real"], node["imag"])
        if kind in ("VAL", "REF"):
            return (
                self._shared.setdefault(node["key"], node["val"])
                if kind == "VAL"
                else self._shared[node["key"]]
            )
        if kind not in _QIDS:
            return node
        name, index = ("q", _whole(node["x"])) if "x" in node else (node["name"], -1)
        if "x" not in node and (match := re.fullmatch(r"(.+)_(0|[1-9][0-9]{0,8})", name)):
            name, index = match[1], int(match[2])
        if not name.isprintable():
            raise InputError(f"the qudit {quoted(name)} has a name that cannot be shown. Rename it")
        dimension = _whole(node.get("dimension", 2))
        if self._dimensions[name].setdefault(index, dimension) != dimension:
            raise InputError(f"a qudit of {quoted(name)} has two dimensions. Give it one")
        return name, index

    def _add(self, operation: _Node) -> None:
        gate = operation.get("gate", operation)
        if gate["cirq_type"] == "MeasurementGate":
            if any(gate.get("invert_mask", ())) or gate.get("confusion_map"):
                raise InputError(
                    "a measurement with an invert_mask or a confusion_map is not read. Remove that"
                )
            if not gate["key"].isprintable():
                raise InputError(f"the key {quoted(gate['key'])} cannot be shown. Rename it")
            wires = self._wires_of(operation["qubits"])
            self.program.declare_classical(gate["key"], len(wires))
            for digit, wire in enumerate(wires):
                self.program.measure(wire, gate["key"], digit)
            return
        parts = list(self._parts(operation, {}))
        wires = tuple(dict.fromkeys(wire for part in parts for wire in (*part.controls, *part.wires)))
        shape = tuple(self.program.dimensions[wire] for wire in wires)
        if all(np.ndim(part.table) == 1 for part in parts):
            _refuse_past(MAX_AMPLITUDES, shape)
            steps = partial(_diagonal_steps, wires, shape, parts)
            is_rotation = bool(wires) and not _is_whole(_phases(wires, shape, parts))
        else:
            for part in parts:
                _refuse_past(_MOST_ROWS, [self.program.dimensions[w] for w in (*part.controls, *part.wires)])
            steps, is_rotation = partial(_matrix_steps, self.program.dimensions, parts), False
        if wires:
            self.program.add(Gate(_name(gate), wires, steps, is_rotation))

    def _parts(self, operation: _Node, controls: _Controls) -> Iterator[_Part]:
        kind = operation["cirq_type"]
        self._room -= 1
        if self._room < 0:
            raise InputError("its sub-circuits repeat too often. Unroll them with cirq.unroll_circuit_op")
        if kind == "CircuitOperation":
            if operation["repetitions"] != 1 or operation["qubit_map"] or operation.get("repeat_until"):
                raise InputError("a repeated or remapped sub-circuit is not read. Use cirq.unroll_circuit_op")
            for inner in _operations(operation["circuit"]):
                yield from self._parts(inner, controls)
        elif kind == "ControlledOperation":
            wires = self._wires_of(operation["controls"], controls)
            yield from self._parts(
                _untagged(operation["sub_operation"]), controls | self._controls(wires, operation)
            )
        elif kind == "GateOperation":
            gate, wires = operation["gate"], self._wires_of(operation["qubits"], controls)
            while gate["cirq_type"] == "ControlledGate":
                count = len(gate["control_qid_shape"])
                controls, wires, gate = (
                    controls | self._controls(wires[:count], gate),
                    wires[count:],
                    gate["sub_gate"],
                )
            yield _Part(controls, wires, _table(gate, [self.program.dimensions[wire] for wire in wires]))
        else:
            raise _unsupported(kind)

    def _wires_of(self, qids: Sequence[tuple[str, int]], taken: _Controls | None = None) -> tuple[int, ...]:
        wires = tuple(self._wires[qid] for qid in qids)
        if not wires or len(set(wires).difference(taken or ())) < len(wires):
            raise InputError("an operation names no qudit, or one twice. Give it different ones")
        return wires

    def _controls(self, wires: Sequence[int], node: _Node) -> _Controls:
        values = node["control_values"]
        if isinstance(values, dict):
            if values["cirq_type"] != "ProductOfSums":
                raise _unsupported(values["cirq_type"])
            values = values["data"]
        controls = {}
        for wire, levels in zip(wires, values, strict=True):
            controls[wire] = sorted(set(map(_whole, levels if isinstance(levels, list) else [levels])))
            if controls[wire][0] < 0 or controls[wire][-1] >= self.program.dimensions[wire]:
                raise InputError(
                    f"the control value {quoted(levels)} is not a level of its qudit. Correct it"
                )
        return controls


def _operations(circuit: _Node) -> Iterator[_Node]:
    return (_untagged(operation) for moment in circuit["moments"] for operation in moment["operations"])


def _untagged(operation: _Node) -> _Node:
    return _untagged(operation["sub_operation"]) if operation["cirq_type"] == "TaggedOperation" else operation


def _name(gate: _Node) -> str:
    """A matrix gate goes by its own name, without any parameter."""
    match = re.match(r"[\w^-]{1,20}", gate.get("name") or "", re.ASCII)
    return match[0] if match else str(gate["cirq_type"])


def _table(gate: _Node, shape: list[int]) -> Amplitudes | int:
    kind, size = gate["cirq_type"], math.prod(shape)
    if kind not in ("MatrixGate", "IdentityGate", "XPowGate", "ZPowGate"):
        raise _unsupported(kind)
    if (
        gate.get("qid_shape", [gate.get("dimension", 2)] * (len(shape) if kind == "IdentityGate" else 1))
        != shape
    ):
        raise InputError(f"a {kind} does not have the dimensions of its qudits, {quoted(shape)}. Correct it")
    _refuse_past(_MOST_ROWS if kind == "MatrixGate" else MAX_DIMENSION, shape)
    if kind == "IdentityGate":
        return np.ones(size, dtype=complex)
    if kind == "MatrixGate":
        return _unitary(np.array(gate["matrix"]), size)
    exponent, global_shift = gate["exponent"], gate.get("global_shift", 0)
    if not all(isinstance(number, int | float) and abs(number) < 1e15 for number in (exponent, global_shift)):
        raise InputError(f"a {kind} has an exponent or a shift that is not a number. Resolve its parameters")
    if kind == "ZPowGate":
        return turned(exponent * (np.arange(size) / size + global_shift / 2))
    if exponent % 1 or global_shift:
        raise InputError("an XPowGate is read only with a whole exponent and no shift. Use a MatrixGate")
    return int(exponent)


def _unitary(matrix: Any, size: int) -> Amplitudes:
    if matrix.shape == (size, size) and matrix.dtype.kind in "ifc" and (np.abs(matrix) < 2).all():
        diagonal = matrix.diagonal().astype(complex)
        if np.count_nonzero(matrix) == np.count_nonzero(diagonal):
            table, products = diagonal, np.abs(diagonal) ** 2 - 1
        else:
            table, products = matrix.astype(complex), matrix @ matrix.conj().T - np.eye(size)
        if np.abs(products).max() < _UNITARY_WITHIN:
            return np.asarray(table)
    raise InputError(f"a MatrixGate does not hold a unitary of {size} rows of numbers. Correct it")


def _phases(wires: tuple[int, ...], shape: tuple[int, ...], parts: Sequence[_Part]) -> Amplitudes:
    phases = np.ones(shape, dtype=complex)
    for controls, targets, table in parts:
        view = np.moveaxis(
            phases,
            [wires.index(wire) for wire in (*controls, *targets)],
            range(-len(controls) - len(targets), 0),
        )
        factor = np.reshape(table, view.shape[-len(targets) :])
        for levels in product(*controls.values()):
            place: Any = (..., *levels, *[slice(None)] * len(targets))
            view[place] *= factor
    return phases


def _diagonal_steps(wires: tuple[int, ...], shape: tuple[int, ...], parts: Sequence[_Part]) -> list[Step]:
    return [Diagonal(wires, _phases(wires, shape, parts))]


def _matrix_steps(dimensions: Sequence[int], parts: Sequence[_Part]) -> list[Step]:
    steps = []
    for controls, targets, table in parts:
        wires = (*controls, *targets)
        shape = tuple(dimensions[wire] for wire in wires)
        size = math.prod(shape[len(controls) :])
        if isinstance(table, int):
            table = np.roll(np.eye(size, dtype=complex), table, axis=0)
        matrix = np.eye(math.prod(shape), dtype=complex)
        for levels in product(*controls.values()):
            start = size * int(np.ravel_multi_index(levels, shape[: len(controls)])) if controls else 0
            matrix[start : start + size, start : start + size] = np.diag(table) if table.ndim == 1 else table
        steps += steps_of(wires, shape, matrix)
    return steps


def _is_whole(phases: Amplitudes) -> bool:
    """Whether a phase gate is a whole power of Z or of CZ."""
    unit = np.angle(phases[(1,) * phases.ndim]) / math.tau
    if phases.ndim > 2 or all(
        abs(math.remainder(unit * size, 1)) > NEGLIGIBLE * size for size in phases.shape
    ):
        return False
    return bool(np.allclose(phases, turned(unit * np.indices(phases.shape).prod(axis=0)), rtol=0, atol=1e-8))


def _whole(number: object) -> int:
    if not isinstance(number, int | float) or number % 1:
        raise InputError(f"{quoted(number)} is not a whole number. Write one, without quotes")
    return int(number)


def _refuse_past(most: int, shape: Sequence[int]) -> None:
    if math.prod(shape) > most:
        raise InputError(
            f"an operation acts on over {most:,} levels, which is the limit for its kind. Split it"
        )


def _unsupported(kind: object) -> InputError:
    return InputError(
        f"{quoted(kind)} is not read. Use MatrixGate, XPowGate, ZPowGate and IdentityGate, with or without "
        "controls, and measurements at the end"
    )
