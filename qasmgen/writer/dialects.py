"""How each family of loaders wants its text."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Dialect:
    opening: tuple[str, ...]
    cx: str
    phase: str
    controlled_phase: str
    qubits: str  # these three are format strings
    bits: str
    measure: str
    widest_bits: int | None = None  # a wider result is split over several classical registers
    one_bit_register: bool = False
    measures_whole_registers: bool = False
    drops_idle_qubits: bool = False  # so each gets an empty rotation, in order


_VERSION_3 = Dialect(
    ("OPENQASM 3.0;", 'include "stdgates.inc";'),
    cx="cx",
    phase="p",
    controlled_phase="cp",
    qubits="qubit[{size}] {name};",
    bits="bit[{size}] {name};",
    measure="{bit} = measure {qubit};",
)

# By the dialect's name and the OpenQASM version.
DIALECTS = {
    ("portable", "2"): Dialect(
        ("OPENQASM 2.0;", 'include "qelib1.inc";'),
        cx="cx",
        phase="u1",
        controlled_phase="cu1",
        qubits="qreg {name}[{size}];",
        bits="creg {name}[{size}];",
        measure="measure {qubit} -> {bit};",
        widest_bits=32,
    ),
    ("portable", "3"): _VERSION_3,
    ("braket", "3"): replace(
        _VERSION_3,
        opening=("OPENQASM 3.0;",),
        cx="cnot",
        phase="phaseshift",
        controlled_phase="cphaseshift",
        one_bit_register=True,
        drops_idle_qubits=True,
    ),
    ("pennylane", "3"): replace(
        _VERSION_3, opening=("OPENQASM 3.0;",), measures_whole_registers=True, drops_idle_qubits=True
    ),
}
