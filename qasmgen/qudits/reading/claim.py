"""What a qudit file is held to: the states before and after an operation, from plain arithmetic."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qasmgen.arithmetic.operation import Formula, Operation, Transform
from qasmgen.errors import InputError, quoted
from qasmgen.qudits.limits import MAX_AMPLITUDES
from qasmgen.qudits.operation import qudit_operation
from qasmgen.qudits.reading.program import Program
from qasmgen.qudits.reading.state import Cluster, TooEntangled
from qasmgen.qudits.reading.steps import Levels, turned
from qasmgen.qudits.types import dimension_of, levels_of, value_count
from qasmgen.request.inputs import resolve_inputs
from qasmgen.request.options import Request
from qasmgen.request.request import make_request
from qasmgen.request.words import parse_request

Numbers = NDArray[np.object_]  # Python's integers, one for each run
Inputs = Mapping[str, Numbers]


class FalseHeader(Exception):
    """The header contradicts itself or the file. The message says how."""


class Side(NamedTuple):
    """A state of all the qudits, for each run."""

    levels: dict[int, Levels]
    clusters: list[Cluster]


@dataclass(frozen=True)
class Claim:
    operation: Operation
    wires: Mapping[str, range]  # by the operation's registers
    work: range  # the qudits left over, which must come back to 0

    @property
    def ranges(self) -> dict[str, tuple[int, int]]:
        """The lowest value of each operand, and how many it has."""
        return {
            r.name: (r.before.lowest, r.below or value_count(r.before))
            for r in self.operation.registers
            if r.before
        }

    def sides(self, inputs: Inputs, runs: int) -> tuple[Side, Side]:
        """The state that the file starts from, and the one that it must reach."""
        operation, zeros = self.operation, np.zeros(runs, dtype=np.intp)
        before = dict.fromkeys(range(self.work.stop), zeros)
        for register in operation.registers:
            if register.before:
                before |= self._spelled(
                    register.name, levels_of(register, register.before, inputs[register.name])
                )
        others = {wire: level for wire, level in before.items() if wire not in self.wires[operation.result]}
        result = self._result(inputs, runs)
        sides = Side(before, []), Side(others | result.levels, result.clusters)
        return (sides[1], sides[0]) if operation.inverse else sides

    def _result(self, inputs: Inputs, runs: int) -> Side:
        operation, function = self.operation, self.operation.function
        register, wires = operation.result_register, self.wires[operation.result]
        dimension, count = dimension_of(register), operation.modulus or value_count(operation.result_type)
        if isinstance(function, Transform):  # exp(2πi x k / d^n) is a product over the digits of k
            if runs * dimension * len(wires) > MAX_AMPLITUDES:
                raise TooEntangled
            periods = [count // dimension**digit for digit in range(len(wires))]
            waves = [_wave(inputs[register.name], period, dimension) / dimension**0.5 for period in periods]
            places = wires if function.swaps else wires[::-1]
            return Side({}, [Cluster([wire], wave) for wire, wave in zip(places, waves, strict=True)])
        assert isinstance(function, Formula)
        denominator, total = function.polynomial.denominator, np.zeros(runs, dtype=object)
        for monomial, coefficient in function.polynomial.terms.items():
            total = total + int(coefficient * denominator) * math.prod(inputs[v] ** n for v, n in monomial)
        if function.rounding == "exact":
            levels = levels_of(register, operation.result_type, total // denominator % count)
            return Side(self._spelled(register.name, levels), [])
        if runs * count > MAX_AMPLITUDES:
            raise TooEntangled
        estimate = np.fft.fft(_wave(total, count * denominator, count)) / count
        return Side({}, [Cluster(list(wires[::-1]), estimate.reshape(runs, *[dimension] * len(wires)))])

    def _spelled(self, name: str, levels: list[Any]) -> dict[int, Levels]:
        return {wire: level.astype(np.intp) for wire, level in zip(self.wires[name], levels, strict=True)}


def _wave(numbers: Numbers, period: int, length: int) -> Any:
    """exp(2πi x k / period), for each number x and each k below the length."""
    return turned(np.outer((numbers % period / period).astype(float), np.arange(length)))


def read_claim(program: Program, text: str | None) -> Claim:
    """The claim that `--as` gives as text, or else that of the header."""
    header, name = program.header, quoted(program.source, 200)
    if text is None and not (header and header.request):
        raise InputError(
            f"{name} has no qasmgen header that says what it computes. "
            "State the operation, as in --as 'add --dimension 5'."
        )
    try:
        request = make_request(header.request) if header and text is None else parse_request(text or "")
        if request.dimension is None:
            raise InputError(f"{name} is a qudit file, so its operation needs --dimension. Add it.")
        if text is not None and request.input:
            raise InputError("every input is covered, so --input has no meaning here. Leave it out.")
        operation = qudit_operation(request)
        if text is not None:
            return _in_order(program, operation)
        _check_header(program, request, operation)
    except InputError as error:
        origin = f"The header of {name} holds a bad request" if text is None else "--as"
        raise InputError(f"{origin}: {error}") from None
    return Claim(operation, program.quantum, range(len(program.dimensions), len(program.dimensions)))


def _in_order(program: Program, operation: Operation) -> Claim:
    needed: list[int] = []
    wires = {}
    for register in operation.registers:
        wires[register.name] = range(len(needed), len(needed) + register.size)
        needed += [dimension_of(register)] * register.size
    if program.dimensions[: len(needed)] != needed:
        raise InputError(
            f"{operation.equation} needs qudits of the dimensions {quoted(needed)}, but the file has "
            f"{quoted(program.dimensions)}. Check --dimension, --digits and --modulus."
        )
    return Claim(operation, wires, range(len(needed), len(program.dimensions)))


def _check_header(program: Program, request: Request, operation: Operation) -> None:
    header = program.header
    assert header
    if (header.result, list(header.registers)) != (operation.result, operation.file_registers):
        raise FalseHeader("its registers are not those of its request")
    if dict(header.prepared) != resolve_inputs(request.input, header.registers):
        raise FalseHeader("its prepared values are not the inputs of its request")
    for name in program.quantum if request.measure_all else [operation.result] * request.measure:
        if program.classical.get(header.measured.get(name, "")) != list(program.quantum[name]):
            raise FalseHeader(f"it says that {name} is measured, but the file does not measure it in order")
