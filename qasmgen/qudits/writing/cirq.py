"""Cirq's JSON, with one operation for each of the paper's gates."""

import cmath
import json
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, product

from qasmgen.errors import InputError
from qasmgen.header import MARKER, Header
from qasmgen.qudits.limits import MAX_AMPLITUDES, MAX_FILE_MEGABYTES
from qasmgen.qudits.writing.gates import Fourier, Gate, Phase, Wire, wires_of

_LARGEST_PHASE_MATRIX = 256  # rows; a larger one is mostly zeros, and is written level by level
_BYTES_PER_ENTRY, _BYTES_PER_WIRE = 80, 200


class CirqWriter:
    """Raises InputError, when it is made, for a file past the limit."""

    def __init__(self, equation: str, header: Header, gates: Sequence[Gate]) -> None:
        self._equation, self._header, self._gates = equation, header, gates
        if sum(map(_estimated_bytes, gates)) > MAX_FILE_MEGABYTES << 20:
            raise InputError(
                f"Cirq's JSON for this takes over {MAX_FILE_MEGABYTES} MB by estimate, which is the limit. "
                "Use a smaller dimension, fewer digits or fewer factors in a term."
            )
        if (levels := max(map(_levels, gates), default=0)) > MAX_AMPLITUDES:
            raise InputError(
                f"A gate here acts on {levels:,} levels, and the limit is {MAX_AMPLITUDES:,}. "
                "Use a smaller dimension, or fewer factors in a term."
            )

    def lines(self) -> Iterator[str]:
        header = self._header
        tags = json.dumps([self._equation, f"{MARKER} {header.to_json()}"])
        yield f'{{"cirq_type": "Circuit",\n"tags": {tags},\n"moments": ['
        # A circuit has only the qudits that its operations name.
        used = {wire for gate in self._gates for wire in gate.wires}
        idle = (wire for register in header.registers for wire in wires_of(register) if wire not in used)
        operations = chain(
            (_on([wire], "IdentityGate", num_qubits=1, qid_shape=[wire.dimension]) for wire in idle),
            map(_operation, self._gates),
            (
                _measurement(wires_of(r), header.measured[r.name])
                for r in header.registers
                if r.name in header.measured
            ),
        )
        for count, operation in enumerate(operations):
            yield f"{',' if count else ''}\n{_moment(operation)}"
        yield "\n]}\n"


def _levels(gate: Gate) -> int:
    return math.prod(wire.dimension for wire in gate.wires)


def _estimated_bytes(gate: Gate) -> int:
    levels, size = _levels(gate), _BYTES_PER_WIRE * len(gate.wires)
    if isinstance(gate, Fourier):
        return size + 2 * levels**2 + _BYTES_PER_ENTRY * gate.levels**2
    if not isinstance(gate, Phase):
        return size
    if levels <= _LARGEST_PHASE_MATRIX:
        return size + 2 * levels**2 + _BYTES_PER_ENTRY * levels
    return size * levels // gate.wires[-1].dimension


def _operation(gate: Gate) -> str:
    wires = gate.wires
    shape = [wire.dimension for wire in wires]
    if isinstance(gate, Fourier):  # Cirq's first qudit is the highest digit
        matrix = _fourier_matrix(_levels(gate), gate.levels, gate.sign)
        return _on(
            wires[::-1],
            "MatrixGate",
            name='"F"' if gate.sign > 0 else '"F^-1"',
            qid_shape=shape,
            matrix=matrix,
        )
    if not isinstance(gate, Phase):
        return _on(wires, "XPowGate", exponent=gate.amount, global_shift=0.0, dimension=shape[0])
    if len(wires) == 1:
        return _z_power(wires[0], float(gate.turns))
    if _levels(gate) <= _LARGEST_PHASE_MATRIX:
        matrix = _diagonal([_turns(gate, levels) for levels in product(*map(range, shape))])
        name = f'"{"C" * (len(wires) - 1)}Z({float(gate.turns * shape[-1]):.4g})"'
        return _on(wires, "MatrixGate", name=name, qid_shape=shape, matrix=matrix)
    controls = _qids(wires[:-1])
    parts = (
        _object(
            "ControlledOperation",
            controls=controls,
            control_values=list(levels),
            sub_operation=_z_power(wires[-1], turns),
        )
        for levels in product(*(range(1, dimension) for dimension in shape[:-1]))
        if (turns := _turns(gate, (*levels, 1)))
    )
    return _object(
        "CircuitOperation",
        circuit=_object("FrozenCircuit", moments=f"[{', '.join(map(_moment, parts))}]"),
        repetitions=1,
        qubit_map=[],
        measurement_key_map="{}",
        param_resolver=_object("ParamResolver", param_dict=[]),
        repetition_ids="null",
    )


def _turns(gate: Phase, levels: Sequence[int]) -> float:
    whole = gate.turns.denominator
    factor = math.prod(pow(level, power, whole) for level, power in zip(levels, gate.powers, strict=True))
    return factor * gate.turns.numerator % whole / whole


def _z_power(wire: Wire, turns: float) -> str:
    return _on(
        [wire], "ZPowGate", exponent=turns * wire.dimension, global_shift=0.0, dimension=wire.dimension
    )


def _measurement(wires: Sequence[Wire], key: str) -> str:
    shape = [wire.dimension for wire in wires]
    return _on(
        wires, "MeasurementGate", num_qubits=len(wires), key=f'"{key}"', invert_mask=[], qid_shape=shape
    )


@lru_cache(maxsize=4)
def _fourier_matrix(size: int, levels: int, sign: int) -> str:
    roots = [_number(sign * k / levels, levels**-0.5) for k in range(levels)]
    rows = [
        f"[{','.join(roots[x * k % levels] for x in range(levels))}{',0' * (size - levels)}]"
        for k in range(levels)
    ]
    return f"[{','.join([*rows, *(_row(size, place, '1') for place in range(levels, size))])}]"


def _diagonal(turns: Sequence[float]) -> str:
    return f"[{','.join(_row(len(turns), place, _number(turn)) for place, turn in enumerate(turns))}]"


def _row(size: int, place: int, entry: str) -> str:
    return f"[{'0,' * place}{entry}{',0' * (size - 1 - place)}]"


def _number(turns: float, size: float = 1.0) -> str:
    value = cmath.rect(size, math.tau * turns)
    return _object("complex", real=value.real, imag=value.imag)


def _on(wires: Sequence[Wire], gate: str, **fields: object) -> str:
    return _object("GateOperation", qubits=_qids(wires), gate=_object(gate, **fields))


def _qids(wires: Sequence[Wire]) -> str:
    qids = (
        _object("NamedQid", name=f'"{wire.register}_{wire.digit}"', dimension=wire.dimension)
        for wire in wires
    )
    return f"[{', '.join(qids)}]"


def _moment(operation: str) -> str:
    return _object("Moment", operations=f"[{operation}]")


def _object(kind: str, **fields: object) -> str:
    """A field that is text is JSON already, so that a large matrix is spelled only once."""
    return "".join(
        [f'{{"cirq_type": "{kind}"', *(f', "{name}": {value}' for name, value in fields.items()), "}"]
    )
