"""Every option, defined once. Each is a flag, a spec-file key, a Python keyword and a header field."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any

from qasmgen.arithmetic.nodes import RELATION_SYMBOLS
from qasmgen.arithmetic.numbers import format_number
from qasmgen.arithmetic.types import NumberType
from qasmgen.limits import MAX_OPERANDS, MAX_REGISTER_BITS
from qasmgen.request import values


@dataclass(frozen=True)
class Option:
    help: str
    read: Callable[[object], object]
    metavar: str = ""  # empty for a flag
    choices: tuple[str, ...] = ()
    repeats: bool = False
    short: str = ""


def _value(default: object, metavar: str, read: Callable[[object], object], help: str, **more: Any) -> Any:
    return field(default=default, metadata={"option": Option(help, read, metavar, **more)})


def _flag(help: str) -> Any:
    return _value(False, "", values.read_flag, help)


def _choice(default: str | None, words: str, help: str) -> Any:
    choices = tuple(words.split("|"))
    return _value(default, words, values.read_choice(choices), help, choices=choices)


@dataclass(frozen=True)
class Request:
    operation: str

    text: str = _value("", "TEXT", values.read_string, "The expression.")
    var: tuple[tuple[str, NumberType], ...] = _value(
        (),
        "NAME:TYPE",
        values.read_variables,
        "A variable and its type: u4 (unsigned), s4 (signed) or u6f2 (2 fraction bits). Repeat for each.",
        repeats=True,
    )
    count: int = _value(0, "C", values.read_whole(1, MAX_OPERANDS), "How many terms.")
    weights: tuple[Fraction, ...] = _value((), "W,W,...", values.read_weights, "As in 3,-2,0.25,1/3.")
    weights_file: str = _value(
        "", "FILE", values.read_string, "Read the weights from a row or a column of a text or CSV file."
    )
    column: str = _value("", "NAME", values.read_string, "The column of that file, if it is a table.")
    base: int | None = _value(None, "K", values.read_whole(), "The base, coprime to the modulus.")
    bits: tuple[int, ...] = _value((), "N", values.read_widths, "Qubits in each operand.")
    weight_bits: int = _value(0, "Q", values.read_width, "Qubits in each weight. Default: --bits.")
    op: str | None = _choice(None, "|".join(RELATION_SYMBOLS), "The relation.")
    const: Fraction | None = _value(
        None, "K", values.read_number, "A constant in place of b, or for --op to compare a sum with."
    )
    dimension: int | None = _value(
        None, "D", values.read_whole(2), "Make each operand a qudit of D levels, in place of --bits."
    )
    digits: int | None = _value(None, "N", values.read_width, "Qudits in each operand. Needs --dimension.")
    no_swaps: bool = _flag("Leave out the final swaps, so the output has its qubits in reverse order.")
    signed: bool = _flag("Operands are two's complement.")
    precision: int | None = _value(
        None,
        "P",
        values.read_whole(0, MAX_REGISTER_BITS),
        "Fraction bits, of the registers that the help names.",
        short="-p",
    )
    modulus: int | None = _value(
        None, "M", values.read_whole(2), "Give the result modulo M. --bits then defaults to the bits of M-1."
    )
    out_bits: int = _value(0, "T", values.read_width, "Give the result in T qubits: wrapped or extended.")
    rounding: str | None = _choice(
        None,
        "estimate|floor|weights|exact",
        "For a result off the grid: estimate it by phase estimation (the default), round it down, "
        "round each coefficient, or refuse.",
    )
    out_of_place: bool = _flag("Keep every operand, and put the result in out.")
    in_place: bool = _flag("Replace a by the result. Needs --const and --modulus, coprime.")
    accumulate: bool = _flag("Add the result to whatever out holds, wrapping at its width or modulus.")
    phase: bool = _flag("Flip the sign where a yes-or-no result is true, and have no out.")
    controlled: bool = _flag("Act only where the extra qubit ctl is 1.")
    inverse: bool = _flag("Write the exact inverse circuit.")

    qasm: str | None = _choice(None, "2|3", "The OpenQASM version. Default: 2, or what the dialect needs.")
    method: str | None = _choice(
        None,
        "fourier|ripple|auto",
        "Add on the Fourier transform (the default), by rippling carries, or by the cheaper for each block.",
    )
    basis: str = _choice(
        "cx",
        "cx|cp|ccx|clifford+t",
        "CX and phases (the default) or controlled phases; or, implying ripple, Toffolis or Clifford+T.",
    )
    uncompute: str = _choice(
        "unitary",
        "unitary|measure",
        "Undo each temporary AND by gates (the default), or by measurement, which takes no Toffoli.",
    )
    layout: str = _choice(
        "all", "all|line", "Which qubits may meet: any two (the default), or neighbours on a line."
    )
    optimize: str = _choice(
        "count",
        "count|depth|none",
        "Which two-qubit cost comes first (default: count), or the textbook form.",
    )
    epsilon: Fraction = _value(
        0, "E", values.read_epsilon, "Drop small rotations while the output stays within E of exact."
    )
    dialect: str = _choice(
        "portable",
        "portable|braket|pennylane|cirq",
        "The reader to suit; cirq is for qudits. Default: portable.",
    )
    angles: str = _choice("pi", "pi|decimal", "Write angles as 3*pi/8 (the default), or as decimals.")
    gate: str | None = _value(
        None, "NAME", values.read_string, "Write one gate definition with this name, and nothing else."
    )
    input: tuple[str, ...] = _value(
        (),
        "NAME=VALUE",
        values.read_assignments,
        "Prepare a value: a=3, a=all (every value at once), or a=1,2,3 for a0, a1, a2. Repeat for each.",
        repeats=True,
    )
    measure: bool = _flag("Measure the result.")
    measure_all: bool = _flag("Measure every register but work.")

    def fields(self) -> dict[str, object]:
        """The request as JSON or TOML would give it, without the options left at their defaults."""
        given = {key(f.name): v for f in fields(self) if (v := getattr(self, f.name)) != f.default}
        if len(self.bits) == 1:
            given["bits"] = self.bits[0]
        if self.var:
            given["var"] = [f"{name}:{kind}" for name, kind in self.var]
        if self.qasm:
            given["qasm"] = int(self.qasm)
        return {name: _plain(value) for name, value in given.items()}


OPTIONS: dict[str, Option] = {f.name: f.metadata["option"] for f in fields(Request) if f.metadata}


def key(name: str) -> str:
    """An option's name as a flag or a file spells it."""
    return name.replace("_", "-")


def option_name(spelling: str) -> str:
    """The name of the option that a key means, whatever its letter case and dashes."""
    name = spelling.strip().lower().replace("-", "_")
    return "precision" if name == "p" else name


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        # Many JSON readers turn large numbers into floats.
        is_small = value.denominator == 1 and abs(value.numerator) < 2**53
        return value.numerator if is_small else format_number(value)
    return value
