"""`--gate NAME`: the circuit as one gate definition, to paste or include in a program."""

import re
from collections.abc import Iterator

from qasmgen.arithmetic.registers import safe_name
from qasmgen.errors import InputError, quoted
from qasmgen.header import Header
from qasmgen.request.options import Request
from qasmgen.writer.writer import Writer

_MOST_CIRQ_ARGUMENTS = 64


class GateWriter(Writer):
    def _opening(self) -> Iterator[str]:
        registers = self.header.registers
        yield from self._description()
        yield "// The arguments are these registers' qubits, in this order, each from its lowest bit."
        arguments = ", ".join(self._qubit(r.name, index) for r in registers for index in range(r.size))
        yield f"gate {self.header.request['gate']} {arguments} {{"

    def _qubit(self, register: str, index: int) -> str:
        return f"{register}_{index}"

    def _closing(self) -> Iterator[str]:
        yield "}"


def check_gate(request: Request, header: Header) -> list[str]:
    """What to warn of. Raises InputError for what a gate cannot be."""
    for option, is_given in (
        ("--measure", request.measure),
        ("--measure-all", request.measure_all),
        ("--uncompute measure", request.uncompute == "measure"),
    ):
        if is_given:
            raise InputError(f"A gate cannot measure, so --gate does not go with {option}. Leave one out.")
    if request.input:
        raise InputError("A gate acts on any input, so --gate does not go with --input. Leave one out.")
    name, sizes = request.gate or "", {register.name: register.size for register in header.registers}
    if not re.fullmatch(r"[a-z][A-Za-z0-9_]*", name):
        problem = "must open with a small letter, and have only ASCII letters, digits and _"
    elif not name.startswith("c_") and safe_name(name, ()) != name:
        problem = "is a keyword, or a gate that a toolchain has already"
    elif name in sizes or (re.search(r"_[0-9]+$", name) and name.rpartition("_")[0] in sizes):
        problem = "is taken by a register or its qubits"
    elif (count := sum(sizes.values())) > _MOST_CIRQ_ARGUMENTS:
        return [f"The gate has {count:,} arguments, and Cirq reads no more than {_MOST_CIRQ_ARGUMENTS}."]
    else:
        return []
    raise InputError(f"--gate {quoted(name)}: the name {problem}. Choose one such as add8.")
