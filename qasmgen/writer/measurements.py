"""The classical registers that measured qubits go to."""

from collections.abc import Sequence

from qasmgen.arithmetic.registers import WORK, Register, numbered_names
from qasmgen.writer.dialects import Dialect


class Measurements:
    """With `erases`, one more bit takes the outcome of each measured AND in turn."""

    def __init__(
        self, measured: Sequence[Register], dialect: Dialect, erases: bool, taken: Sequence[str]
    ) -> None:
        self.final = _final(
            measured, dialect, erases
        )  # for each classical register, its qubits by name and index
        self.sizes = {name: len(qubits) for name, qubits in self.final.items()}
        shared = "c_all" if "c_all" in self.final else f"c_{WORK}" if "m" in taken else "m"
        self.outcome = (shared, self.sizes.get(shared, 0))
        if erases:
            self.sizes[shared] = self.outcome[1] + 1
        # The registers that have a classical register to themselves.
        self.whole = {r.name: f"c_{r.name}" for r in measured if self.sizes.get(f"c_{r.name}") == r.size}


def _final(registers: Sequence[Register], dialect: Dialect, erases: bool) -> dict[str, list[tuple[str, int]]]:
    whole = {f"c_{r.name}": [(r.name, index) for index in range(r.size)] for r in registers}
    if dialect.one_bit_register and len(whole) + erases > 1:
        return {"c_all": [qubit for qubits in whole.values() for qubit in qubits]}
    measurements: dict[str, list[tuple[str, int]]] = {}
    for name, qubits in whole.items():
        size = dialect.widest_bits or len(qubits)
        parts = [qubits[start : start + size] for start in range(0, len(qubits), size)]
        names, stem = [name], name
        while len(parts) > 1 and any(taken in whole or taken in measurements for taken in names):
            stem += "_"
            names = numbered_names(stem, len(parts))
        measurements.update(zip(names, parts, strict=True))
    return measurements
