"""The table of operations: the options that each offers, and its help."""

from collections.abc import Callable
from dataclasses import dataclass

from qasmgen.arithmetic.operation import Operation
from qasmgen.request import operations
from qasmgen.request.options import Request

_FOR_ALL = (
    "controlled inverse qasm method basis uncompute layout optimize epsilon dialect angles gate "
    "input measure measure_all"
)
_QUDITS = "dimension digits"
_NUMBERS = "bits signed precision out_bits accumulate"
_TEST = "op const phase"


@dataclass(frozen=True)
class Command:
    build: Callable[[Request], Operation]
    summary: str
    equations: tuple[str, ...]
    registers: str
    own_options: str
    example: str
    two_widths: bool = False

    @property
    def options(self) -> list[str]:
        return [*self.own_options.split(), *_FOR_ALL.split()]

    @property
    def help(self) -> str:
        """A paragraph that opens with a backspace is one that click does not rewrap."""
        equations = "\n".join(f"  {line}" for line in self.equations)
        example = f"\b\nExample:\n  {self.example}"
        return f"{self.summary}\n\n\b\n{equations}\n\nRegisters: {self.registers}\n\n{example}"


_IN_PLACE = (
    "It is widened to fit, and its extra qubits start at 0. -p gives the fraction bits of the operands."
)
_INTO_OUT = "out starts at 0 and receives the result."
_WHOLE_RESULT = "Only the whole of out gives a back, so for --modulus, --accumulate or --rounding, use expr."
_SUM_TEST = "out = 1 if that sum op K, else 0    with --op and --const K"
_RESULT_GRID = (
    "-p gives the fraction bits of the result; by default it has enough for the common denominator."
)

COMMANDS = {
    "add": Command(
        operations.add,
        "Add two registers, or a constant to one.",
        ("b = a + b", "a = a + K    with --const K"),
        f"a and b. The result replaces the last operand. {_IN_PLACE}",
        f"{_NUMBERS} {_QUDITS} const modulus out_of_place",
        "qasmgen add --bits 8 -o add8.qasm",
        two_widths=True,
    ),
    "sub": Command(
        operations.subtract,
        "Subtract a register, or a constant, from another.",
        ("b = a - b", "a = a - K    with --const K"),
        f"a and b. The result replaces the last operand. {_IN_PLACE}",
        f"{_NUMBERS} {_QUDITS} const modulus out_of_place",
        "qasmgen sub --bits 8 --const 3 --signed",
        two_widths=True,
    ),
    "sum": Command(
        operations.total,
        "Add many registers.",
        ("a2 = a0 + a1 + a2    with --count 3",),
        f"a0, a1 and so on. The result replaces the last operand. {_IN_PLACE}",
        f"{_NUMBERS} {_QUDITS} count modulus out_of_place",
        "qasmgen sum --count 4 --bits 8 --out-of-place",
    ),
    "mean": Command(
        operations.mean,
        "Average many registers.",
        ("out = (a0 + a1 + ...) / C",),
        f"a0, a1 and so on are kept; {_INTO_OUT} {_RESULT_GRID}",
        f"{_NUMBERS} {_QUDITS} count rounding",
        "qasmgen mean --count 3 --bits 4 -p 2 --rounding floor",
    ),
    "wsum": Command(
        operations.weighted_sum,
        "Add registers with constant weights.",
        ("out = w0 * a0 + w1 * a1 + ...", _SUM_TEST),
        f"a0, a1 and so on are kept; {_INTO_OUT} {_RESULT_GRID}",
        f"{_NUMBERS} {_QUDITS} weights weights_file column modulus rounding {_TEST}",
        "qasmgen wsum --weights 3,-2,0.25 --bits 4",
    ),
    "mul": Command(
        operations.multiply,
        "Multiply two registers, or one by a constant.",
        ("out = a * b", "out = K * a    with --const K, a whole number"),
        f"a and b are kept; {_INTO_OUT} -p gives the fraction bits of the operands, so a * b has 2P.",
        f"{_NUMBERS} {_QUDITS} const modulus in_place",
        "qasmgen mul --bits 8 -o mul8.qasm",
        two_widths=True,
    ),
    "dot": Command(
        operations.dot,
        "Add registers with quantum weights.",
        ("out = a0 * b0 + a1 * b1 + ...", _SUM_TEST),
        f"the weights a0, a1... and the values b0, b1... are kept; {_INTO_OUT} "
        "-p gives the fraction bits of the weights and the result.",
        f"{_NUMBERS} {_QUDITS} count weight_bits modulus {_TEST}",
        "qasmgen dot --count 4 --bits 4 --weight-bits 3 -p 2 --signed",
    ),
    "div": Command(
        operations.divide,
        "Divide a register by another, or by a constant.",
        ("out = a // b, a = a % b", "out = a // K, a = a % K    with --const K"),
        "out starts at 0 and receives the quotient, rounded down as in Python. The remainder replaces a, "
        "and b is kept. Where b is 0, out stays 0 and a is kept. "
        f"-p gives the fraction bits of a and b; out is whole. {_WHOLE_RESULT}",
        "bits signed precision out_bits const",
        "qasmgen div --bits 8 --method ripple",
        two_widths=True,
    ),
    "sqrt": Command(
        operations.square_root,
        "Take the square root of a register.",
        ("out = isqrt(a), a = a - out^2",),
        "out starts at 0 and receives the root, rounded down. The remainder replaces a. "
        f"Where a is negative, out stays 0 and a is kept. {_WHOLE_RESULT}",
        "bits signed out_bits",
        "qasmgen sqrt --bits 16 --method ripple",
    ),
    "compare": Command(
        operations.compare,
        "Compare two registers, or one with a constant.",
        ("out = 1 if a op b, else 0", "out = 1 if a op K, else 0    with --const K"),
        f"a and b are kept; {_INTO_OUT} work comes back at 0. -p gives the fraction bits of the operands.",
        f"{_NUMBERS} {_TEST}",
        "qasmgen compare --bits 8 --op lt",
        two_widths=True,
    ),
    "modexp": Command(
        operations.power,
        "Raise a constant to the power of a register, under a modulus.",
        ("out = K^a mod M",),
        f"a is kept; {_INTO_OUT} work comes back at 0.",
        "base modulus bits accumulate",
        "qasmgen modexp --base 7 --modulus 15 --bits 4",
    ),
    "expr": Command(
        operations.expression,
        "Compute any integer formula.",
        (
            "out = TEXT",
            "TEXT reads as in Python, but ^ is a power. It may have:",
            "  + - * // %, / by a constant, whole powers, < <= > >= == !=,",
            "  and, or, not, x if c else y, & | ~, << and >> by a constant,",
            "  abs, min, max, isqrt, xor, popcount, pow(x, -1, M), [7, 0, 2][i]",
        ),
        f"the variables are kept; {_INTO_OUT} A name that a toolchain would refuse gets the prefix v_. "
        f"{_RESULT_GRID}",
        f"{_QUDITS} text var signed precision modulus out_bits rounding accumulate phase",
        "qasmgen expr '3*a*b - c/4 + 1' --var a:u4 --var b:s4 --var c:u6f2",
    ),
    "qft": Command(
        operations.fourier_transform,
        "Apply the quantum Fourier transform.",
        ("|a> becomes the sum over k of exp(2 pi i a k / 2^N) |k> / sqrt(2^N)",),
        "a is transformed in place.",
        f"{_QUDITS} bits no_swaps",
        "qasmgen qft --bits 16 --epsilon 1e-3",
    ),
}


def operation_for(request: Request) -> Operation:
    """Raises InputError where the options have no meaning together."""
    return COMMANDS[request.operation].build(request)
