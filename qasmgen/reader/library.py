"""The gates that need no definition: the standard ones, and those of Qiskit, Braket and pytket."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from qasmgen.reader.matrices import (
    IDENTITY,
    SX,
    H,
    S,
    X,
    Y,
    Z,
    euler,
    inverse,
    phase,
    rx,
    ry,
    rz,
    shifted,
    turned,
    unit,
)
from qasmgen.reader.program import Matrix, Primitive

GLOBAL_PHASE, DELAY = "gphase", "delay"

Action = tuple[Primitive, ...]


@dataclass(frozen=True, eq=False)
class Builtin:
    name: str
    parameter_count: int
    width: int
    action: Callable[..., Action]  # from the angles, on qubits numbered from 0


_Row = tuple[int, int, Callable[..., Action]]


def _rotation(matrix: Callable[..., Matrix], parameters: int = 1, controls: int = 0) -> _Row:
    on = tuple(range(controls))
    return parameters, controls + 1, lambda *angles: (Primitive(on, controls, matrix(*angles)),)


def _fixed(matrix: Matrix, controls: int = 0) -> _Row:
    return _rotation(lambda: matrix, 0, controls)


def _sequence(width: int, *action: Primitive) -> _Row:
    return 0, width, lambda: action


def _swap(*controls: int) -> _Row:
    first, second = len(controls), len(controls) + 1
    outer = Primitive((second,), first, X)
    return _sequence(second + 1, outer, Primitive((*controls, first), second, X), outer)


def _between(outer: Primitive, inner: Primitive) -> Action:
    return outer, inner, outer


def _xx(angle: float) -> Action:
    return _between(Primitive((0,), 1, X), Primitive((), 0, rx(angle)))


def _yy(angle: float) -> Action:
    return _between(Primitive((0,), 1, Y), Primitive((), 0, ry(angle)))


def _zz(angle: float) -> Action:
    return _between(Primitive((0,), 1, X), Primitive((), 1, rz(angle)))


def _exchange(matrix: Matrix) -> Action:
    """The matrix on the states 01 and 10."""
    return _between(Primitive((1,), 0, X), Primitive((0,), 1, matrix))


def _phase_at_zero(control: int, angle: float) -> Primitive:
    """A phase where the control is 1 and the other qubit is 0."""
    return Primitive((control,), 1 - control, (unit(angle), 0, 0, 1))


def _molmer_sorensen(first: float, second: float, angle: float) -> Action:
    def axes(sign: int) -> Action:
        return Primitive((), 0, phase(sign * first)), Primitive((), 1, phase(sign * second))

    return (*axes(-1), *_xx(angle), *axes(1))


_I_X: Matrix = (0, 1j, 1j, 0)
_I_Z: Matrix = (1j, 0, 0, -1j)

_COMMON: dict[str, _Row] = {
    GLOBAL_PHASE: (1, 0, lambda angle: (Primitive((), 0, shifted(IDENTITY, angle)),)),
    "id i": _fixed(IDENTITY),
    "u0": _rotation(lambda _: IDENTITY),
    "x": _fixed(X),
    "y": _fixed(Y),
    "z": _fixed(Z),
    "h": _fixed(H),
    "s": _fixed(S),
    "sdg si": _fixed(inverse(S)),
    "t": _fixed(phase(math.pi / 4)),
    "tdg ti": _fixed(phase(-math.pi / 4)),
    "sx v": _fixed(SX),
    "sxdg vi": _fixed(inverse(SX)),
    "p u1 phase phaseshift": _rotation(phase),
    "rx": _rotation(rx),
    "ry": _rotation(ry),
    "rz Rz": _rotation(rz),
    "prx U1q": _rotation(lambda angle, axis: turned(rx(angle), axis), 2),
    "gpi": _rotation(lambda axis: turned(X, axis)),
    "gpi2": _rotation(lambda axis: turned(rx(math.pi / 2), axis)),
    "U u u3": _rotation(euler, 3),
    "u2": _rotation(lambda phi, lam: euler(math.pi / 2, phi, lam), 2),
    "cx CX cnot": _fixed(X, 1),
    "cy": _fixed(Y, 1),
    "cz": _fixed(Z, 1),
    "ch": _fixed(H, 1),
    "cs": _fixed(S, 1),
    "csdg": _fixed(inverse(S), 1),
    "csx cv": _fixed(SX, 1),
    "cp cu1 cphase cphaseshift": _rotation(phase, 1, 1),
    "crx": _rotation(rx, 1, 1),
    "cry": _rotation(ry, 1, 1),
    "crz": _rotation(rz, 1, 1),
    "cu3": _rotation(euler, 3, 1),
    "cu": _rotation(euler, 4, 1),
    "swap": _swap(),
    "cswap": _swap(0),
    "rxx xx": (1, 2, _xx),
    "ryy yy": (1, 2, _yy),
    "rzz zz RZZ": (1, 2, _zz),
    "ZZ": _sequence(2, *_zz(math.pi / 2)),
    "Rxxyyzz": (3, 2, lambda x, y, z: (*_xx(x), *_yy(y), *_zz(z))),
    "xy": (1, 2, lambda angle: _exchange(rx(-angle))),
    "iswap": _sequence(2, *_exchange(_I_X)),
    "pswap": (1, 2, lambda angle: _exchange(shifted(X, angle))),
    "ecr": _sequence(2, Primitive((), 1, rx(math.pi / 2)), Primitive((0,), 1, _I_X), Primitive((), 0, X)),
    "ms": (3, 2, _molmer_sorensen),
    "cphaseshift00": (1, 2, lambda angle: _between(Primitive((), 0, X), _phase_at_zero(0, angle))),
    "cphaseshift01": (1, 2, lambda angle: (_phase_at_zero(1, angle),)),
    "cphaseshift10": (1, 2, lambda angle: (_phase_at_zero(0, angle),)),
    "ccx ccnot": _fixed(X, 2),
    "ccz": _fixed(Z, 2),
    "c3x": _fixed(X, 3),
    "c4x": _fixed(X, 4),
    "c3sqrtx": _fixed(SX, 3),
    "rccx": _sequence(3, Primitive((0,), 2, Z), Primitive((0, 1), 2, _I_X)),
    "rc3x": _sequence(4, Primitive((0, 1), 3, _I_Z), Primitive((0, 1, 2), 3, _I_X)),
}

# OpenQASM 3 gives these a global phase of their own, which shows under `ctrl @`.
_VERSION_3: dict[str, _Row] = {
    "U": _rotation(lambda theta, phi, lam: euler(theta, phi, lam, theta / 2), 3),
    "u3": _rotation(lambda theta, phi, lam: euler(theta, phi, lam, -phi / 2 - lam / 2), 3),
    "u2": _rotation(lambda phi, lam: euler(math.pi / 2, phi, lam, -phi / 2 - lam / 2), 2),
}


def builtin_gates(version: int) -> dict[str, Builtin]:
    rows = _COMMON | _VERSION_3 if version == 3 else _COMMON | {DELAY: _COMMON["u0"]}
    return {name: Builtin(name, *row) for names, row in rows.items() for name in names.split()}
