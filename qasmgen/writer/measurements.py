"""The classical registers that measured qubits go to."""

from collections.abc import Sequence

from qasmgen.arithmetic.registers import Register, numbered_names
from qasmgen.writer.dialects import Dialect

Measurements = dict[str, list[tuple[str, int]]]  # for each classical register, its qubits by name and index


def plan_measurements(registers: Sequence[Register], dialect: Dialect) -> Measurements:
    whole = {f"c_{r.name}": [(r.name, index) for index in range(r.size)] for r in registers}
    if dialect.one_bit_register and len(whole) > 1:
        return {"c_all": [qubit for qubits in whole.values() for qubit in qubits]}
    measurements: Measurements = {}
    for name, qubits in whole.items():
        size = dialect.widest_bits or len(qubits)
        parts = [qubits[start : start + size] for start in range(0, len(qubits), size)]
        names, stem = [name], name
        while len(parts) > 1 and any(taken in whole or taken in measurements for taken in names):
            stem += "_"
            names = numbered_names(stem, len(parts))
        measurements.update(zip(names, parts, strict=True))
    return measurements


def measured_whole(registers: Sequence[Register], measurements: Measurements) -> dict[str, str]:
    """The registers that have a classical register to themselves."""
    return {r.name: f"c_{r.name}" for r in registers if len(measurements.get(f"c_{r.name}", ())) == r.size}
