"""An outcome as one integer, its *key*, and the registers' values in it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from qasmgen.arithmetic.numbers import format_number
from qasmgen.arithmetic.types import NumberType
from qasmgen.reader.program import Program


@dataclass(frozen=True)
class _Field:
    name: str
    start: int
    size: int
    types: tuple[NumberType, ...]  # it reads as the first that covers all its ones, or else as unsigned

    def text(self, key: int) -> str:
        pattern = key >> self.start & (1 << self.size) - 1
        for kind in self.types:
            if not pattern >> kind.bits:
                return format_number(kind.value(pattern))
        return format_number(pattern)


class Layout:
    """The first register is highest in the key, so that keys sort as rows of a table would."""

    def __init__(self, program: Program, scratch: Collection[int]) -> None:
        """Scratch bits read as 0, and a register of nothing else is left out."""
        types: dict[str, tuple[NumberType, ...]] = {}
        if header := program.header:
            for register in header.registers:
                types[register.name] = tuple(kind for kind in (register.after, register.before) if kind)
            types |= {bits: types[name] for name, bits in header.measured.items()}
        self.width = start = program.qubit_count + program.bit_count
        self._fields = []
        self.qubit_places: list[int] = []
        self.bit_places: list[int] = []
        for registers, places in ((program.quantum, self.qubit_places), (program.classical, self.bit_places)):
            for name, wires in registers.items():
                start -= len(wires)
                self._fields.append(_Field(name, start, len(wires), types.get(name, ())))
                places += range(start, start + len(wires))
        hidden = {name for name, bits in program.classical.items() if all(bit in scratch for bit in bits)}
        self._fields = [field for field in self._fields if field.name not in hidden]

    def key(self, places: Iterable[int]) -> int:
        """The key with ones at these places."""
        data = bytearray(self.width // 8 + 1)
        for place in places:
            data[place >> 3] |= 1 << (place & 7)
        return int.from_bytes(data, "little")

    def values(self, key: int) -> dict[str, str]:
        return {field.name: field.text(key) for field in self._fields}
