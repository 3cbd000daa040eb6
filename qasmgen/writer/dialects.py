"""How each family of loaders wants its text."""

from collections.abc import Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Dialect:
    opening: tuple[str, ...]
    names: Mapping[str, str]  # for the gates that it spells in its own way
    qubits: str  # these four are format strings
    bits: str
    measure: str
    is_set: str = "{name} == 1"  # a condition on one measured bit
    widest_bits: int | None = None  # a wider result is split over several classical registers
    one_bit_register: bool = False
    measures_whole_registers: bool = False
    drops_idle_qubits: bool = False  # so each gets an empty rotation, in order

    def name(self, gate: str) -> str:
        return self.names.get(gate, gate)


_VERSION_3 = Dialect(
    ("OPENQASM 3.0;", 'include "stdgates.inc";'),
    names={},
    qubits="qubit[{size}] {name};",
    bits="bit[{size}] {name};",
    measure="{bit} = measure {qubit};",
)

# By the dialect's name and the OpenQASM version.
DIALECTS = {
    ("portable", "2"): Dialect(
        ("OPENQASM 2.0;", 'include "qelib1.inc";'),
        names={"p": "u1", "cp": "cu1"},
        qubits="qreg {name}[{size}];",
        bits="creg {name}[{size}];",
        measure="measure {qubit} -> {bit};",
        widest_bits=32,
    ),
    ("portable", "3"): _VERSION_3,
    ("braket", "3"): replace(
        _VERSION_3,
        opening=("OPENQASM 3.0;",),
        names={
            "cx": "cnot",
            "p": "phaseshift",
            "cp": "cphaseshift",
            "ccx": "ccnot",
            "sdg": "si",
            "tdg": "ti",
        },
        is_set="{name}[{place}]",
        one_bit_register=True,
        drops_idle_qubits=True,
    ),
    ("pennylane", "3"): replace(
        _VERSION_3, opening=("OPENQASM 3.0;",), measures_whole_registers=True, drops_idle_qubits=True
    ),
}
