"""Gate counts are exact, so these hold them. Each limit is what the optimiser reaches."""

import re
from collections import Counter

import pytest

from tests.support import stats_of, written

# The request, and its qubits, two-qubit gates and two-qubit depth.
COSTS = [
    ("mul --bits 4", 16, 210, 59),
    ("mul --bits 8", 32, 932, 208),
    ("mul --bits 16", 64, 2_474, 753),
    ("mul --bits 32", 128, 8_801, 2_157),
    ("mul --bits 64", 256, 34_412, 6_681),
    ("mul --bits 32 --signed", 128, 8_418, 2_094),
    ("mul --bits 32 --accumulate", 128, 40_544, 5_576),
    ("mul --bits 16 --controlled", 65, 3_699, 800),
    ("mul --bits 16 --basis cp", 64, 2_599, 695),
    ("mul --bits 16 --optimize depth", 64, 6_384, 466),
    ("add --bits 4", 9, 52, 23),
    ("add --bits 8", 17, 154, 39),
    ("add --bits 32", 65, 1_774, 135),
    ("add --bits 8 --controlled", 18, 221, 53),
    ("add --bits 8 --optimize depth", 17, 154, 39),
    ("add --bits 64 --out-of-place", 193, 701, 637),
    ("add --bits 256 --epsilon 1e-3", 513, 16_414, 1_501),
    ("qft --bits 4 --no-swaps", 4, 9, 7),
    ("qft --bits 32 --no-swaps", 32, 527, 63),
    ("qft --bits 1024 --no-swaps --epsilon 1e-3", 1024, 21_976, 3_049),
    ("wsum --weights 3,5,7,11 --bits 8", 45, 431, 102),
    ("dot --count 4 --bits 4", 42, 984, 253),
    ("dot --count 4 --bits 4 --optimize depth", 42, 1_128, 137),
    ("dot --count 4 --bits 16", 162, 14_231, 2_794),
    ("add --modulus 251", 17, 445, 117),
    ("mul --modulus 251", 30, 1_860, 383),
    ("mul --modulus 65521", 54, 7_001, 864),
    ("mul --const 171 --modulus 256 --in-place", 8, 70, 30),
    ("modexp --base 7 --modulus 251 --bits 16", 35, 7_356, 2_779),
    ("compare --bits 8 --op lt", 26, 171, 155),
]


@pytest.mark.parametrize(("command", "qubits", "gates", "depth"), COSTS)
def test_cost(command, qubits, gates, depth):
    stats = stats_of(command)
    assert stats.qubits <= qubits
    assert stats.two_qubit_gates <= gates
    assert stats.two_qubit_depth <= depth


@pytest.mark.parametrize("basis", ["cx", "cp"])
@pytest.mark.parametrize(
    "command",
    [
        *(f"{name} --bits {bits}" for name in ("add", "mul", "qft") for bits in (1, 2, 3, 5, 7, 10)),
        "add --bits 1 --const 1 --controlled",
        "mul --bits 1 --controlled",
        "mul --bits 6 --out-bits 6 --accumulate",
        "mul --bits 9 --const 1001",
        "mean --count 5 --bits 3",
        "dot --count 6 --modulus 2",
        "sum --count 9 --bits 1 --out-of-place",
        "mul --modulus 13",
        "qft --bits 4 --controlled",
        "expr a*b*c --var a:u1 --var b:u2 --var c:s2",
    ],
)
def test_the_default_is_never_worse_than_the_textbook_or_the_shallow_form(command, basis):
    count, depth, none = (
        stats_of(f"{command} --basis {basis} --optimize {goal}") for goal in ("count", "depth", "none")
    )
    assert count.two_qubit_gates <= min(depth.two_qubit_gates, none.two_qubit_gates)
    assert depth.two_qubit_depth <= count.two_qubit_depth


@pytest.mark.parametrize("bits", [1, 3, 6])
def test_the_textbook_adder_is_the_papers(bits):
    wires = bits + 1
    text = written(f"add --bits {bits} --optimize none --basis cp")
    # R_k turns by pi / 2^(k-1). A QFT has one for each pair of wires k-1 apart, and so has the addition.
    expected = Counter({"pi": bits})
    for distance in range(1, wires):
        expected[f"pi/{2**distance}"] = 2 * (wires - distance)
        expected[f"-pi/{2**distance}"] = wires - distance
    assert Counter(re.findall(r"^cu1\((.*)\)", text, re.MULTILINE)) == expected
    assert set(stats_of(f"add --bits {bits} --optimize none --basis cp").gates) == {"h", "cu1"}


def test_the_cx_basis_has_no_other_two_qubit_gate():
    for goal in ("count", "depth", "none"):
        assert set(stats_of(f"mul --modulus 5 --controlled --optimize {goal}").gates) <= {
            "h",
            "x",
            "u1",
            "cx",
        }


@pytest.mark.parametrize(
    ("named", "expression"),
    [
        ("mul --bits 9", "a*b --var a:u9 --var b:u9"),
        ("wsum --weights 3,-5 --bits 6 --modulus 23", "3*a-5*b --var a:u6 --var b:u6 --modulus 23"),
        ("compare --bits 5 --op le --signed", "a<=b --var a:s5 --var b:s5"),
    ],
)
def test_an_expression_costs_what_its_named_command_does(named, expression):
    assert stats_of(named) == stats_of(f"expr {expression}")
