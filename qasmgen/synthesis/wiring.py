"""The wires of an operation's registers, and its work wires."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from qasmgen.arithmetic.expansion import Terms, expand
from qasmgen.arithmetic.numbers import is_power_of_two, trailing_zeros
from qasmgen.arithmetic.operation import Operation
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import CONTROL, WORK, Register
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Block, Circuit, Wires, first_wires


class Wiring:
    def __init__(self, operation: Operation) -> None:
        self.operation = operation
        starts = first_wires(operation.registers)
        self._wires = {
            register.name: range(start, start + register.size)
            for register, start in zip(operation.registers, starts, strict=False)
        }
        self._first_work = self._free = self._end = starts[-1]
        self.target = self.wires(operation.result)
        self.control = self.wires(CONTROL)[0] if operation.controlled else None

    def wires(self, name: str) -> Wires:
        return tuple(self._wires[name])

    @contextmanager
    def work(self, size: int) -> Iterator[Wires]:
        """Lends wires that are 0. The blocks made meanwhile must leave them so."""
        first = self._free
        yield self.keep(size)
        self._free = first

    def keep(self, size: int) -> Wires:
        """Wires that are 0, and stay taken until the enclosing loan ends."""
        self._free += size
        self._end = max(self._end, self._free)
        return tuple(range(self._free - size, self._free))

    def terms(self, polynomial: Polynomial, wrap_bits: int | None = None) -> tuple[Terms, int]:
        """The polynomial in wires, and its denominator. Bits that vanish modulo 2^wrap_bits are left out."""
        denominator = polynomial.denominator
        most = wrap_bits + trailing_zeros(denominator) if wrap_bits and is_power_of_two(denominator) else None
        words = {
            name: [(wire, kind.bit_weight(i)) for i, wire in enumerate(self._wires[name][: kind.bits][:most])]
            for name, kind in self.operation.operand_types.items()
        }
        return expand(polynomial, words, denominator), denominator

    def circuit(self, blocks: Sequence[Block]) -> Circuit:
        size = self._end - self._first_work
        work = [Register(WORK, None, NumberType(size))] if size else []
        return Circuit([*self.operation.registers, *work], blocks)
