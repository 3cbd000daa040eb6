"""The verdict on each kind of circuit that the generator writes, and on near misses."""

import ast
import random
import re
import sys
from pathlib import Path

import pytest

from qasmgen.verification.verifier import verify_program
from tests.support import header_of, written
from tests.verification.judging import headless, verified

POWERS_OF_TWO = [
    "add --bits 1",
    "add --bits 70,3 --signed",
    "add --bits 3 --signed --out-of-place",
    "add --bits 64 --const 2^55+1",
    "sub --bits 9,5 -p 2",
    "sub --bits 6 --out-bits 20",
    "sub --bits 5 --out-of-place --modulus 2^12",
    "sum --count 9 --bits 6 --signed",
    "sum --count 40 --bits 1 --out-of-place",
    "mean --count 4 --bits 7 --signed",
    "mean --count 3 --bits 20",
    "mean --count 5 --bits 4 --accumulate",
    "wsum --weights 3,-2,0.25,1/3 --bits 6",
    "wsum --weights 0.1,-0.7 --bits 8 -p 6 --rounding weights",
    "mul --bits 1",
    "mul --bits 13 --signed",
    "mul --bits 14,3 --out-bits 9",
    "mul --bits 6 --accumulate",
    "mul --bits 12 --const=-4047",
    "mul --const 201 --modulus 2^10 --in-place",
    "dot --count 4 --bits 4 --weight-bits 3 -p 2 --signed",
    "expr '3*a*b - x/4 + 1' --var a:u4 --var b:s4 --var x:u6f2",
    "expr 'a^4 - a' --var a:s5",
    "expr 'a*(a+1)/2' --var a:u7 -p 0",
    "expr '2*a + 1/2' --var a:u3 -p 0",
    "qft --bits 1",
    "expr x+1+x*a --var a:u1 --var x:u1",
    "qft --bits 75",
    "qft --bits 9 --no-swaps",
]
STYLES = [
    "",
    "--controlled",
    "--inverse --optimize depth",
    "--basis cp --optimize none --controlled --inverse",
    "--basis cp --qasm 3",
    "--optimize none --dialect braket --measure",
]


@pytest.mark.parametrize("command", POWERS_OF_TWO)
def test_exact_circuits_are_proved_with_no_error(command):
    for style in STYLES:
        found = verified(written(f"{command} {style}"))
        assert (found.verdict, found.error_bound, found.inputs_tried) == ("proved", 0.0, 0), style


@pytest.mark.parametrize(
    "command",
    [
        "add --bits 24",
        "mul --bits 10 --accumulate",
        "mean --count 3 --bits 14",
        "qft --bits 30",
        "mul --bits 12",
    ],
)
def test_approximations_are_proved_within_the_bound_of_their_header(command):
    dropped = 0
    for style in STYLES:
        text = written(f"{command} {style} --epsilon 0.05")
        found, stated = verified(text), header_of(text)["error_bound"]
        assert found.verdict == "proved", style
        assert found.error_bound <= stated
        dropped += found.error_bound > 0
    assert dropped >= 2


def test_angles_too_small_for_a_double_do_not_stop_a_proof():
    found = verified(written("add --bits 1100 --const 3 --epsilon 1e-4"))
    assert found.verdict == "proved"
    assert "2^1100 inputs" in found.reason


def test_a_windowed_multiplier_is_proved_at_any_tolerance():
    assert verified(written("mul --bits 32"), tolerance=0).verdict == "proved"


@pytest.mark.parametrize(
    "options",
    ["--input a=5", "--input a=all --input b=2 --measure-all", "--input a=all --dialect pennylane --measure"],
)
def test_prepared_inputs_and_measurements_are_set_aside(options):
    text = written(f"mul --bits 3 {options}")
    assert verified(text).verdict == "proved"
    assert verified(text, "mul --bits 3").verdict == "proved"


@pytest.mark.parametrize(
    ("command", "inputs"),
    [
        ("add --modulus 13", 13 * 13),
        ("add --modulus 13 --controlled --inverse", 2 * 13 * 13),
        ("mul --modulus 21 --basis cp", 32 * 32),
        ("mul --modulus 12 --accumulate --bits 2", 4 * 4 * 12),
        ("mul --const 7 --modulus 15 --in-place --input a=4", 15),
        ("compare --bits 4,3 --op le --signed", 16 * 8),
        ("mean --count 3 --bits 3 -p 1 --rounding floor", 8**3),
        ("modexp --base 7 --modulus 15 --bits 4", 16),
        ("modexp --base 7 --modulus 251 --bits 12", 4096),
        ("add --const 100 --modulus 1021 --epsilon 0.1", 1021),
    ],
)
def test_without_its_outline_a_reduction_is_checked_on_every_valid_input(command, inputs):
    text = written(command)
    assert verified(text).verdict == "proved"
    found = verified(re.sub(r"// step: .*\n", "", text))
    assert (found.verdict, found.inputs_tried) == ("exhaustive", inputs)


def test_sampling_starts_with_edge_cases():
    """Only equal operands tell these two apart, and random ones would never be equal."""
    found = verified(written("compare --bits 40 --op lt"), "compare --bits 40 --op le")
    assert found.verdict == "wrong"
    assert found.counterexample.inputs == {"a": "0", "b": "0"}


@pytest.mark.parametrize(
    ("command", "claim", "result", "made", "claimed"),
    [
        ("add --bits 40", "sub --bits 40", "b", lambda a, b: a + b, lambda a, b: a - b),
        ("add --bits 9 --signed", "add --bits 9", "b", None, lambda a, b: a + b),
        ("mul --bits 20", "mul --bits 20 --signed", "out", None, lambda a, b: a * b),
        ("add --modulus 13", "add --modulus 11", "b", lambda a, b: (a + b) % 13, lambda a, b: (a + b) % 11),
    ],
)
def test_the_wrong_claim_gets_an_input_that_shows_it(command, claim, result, made, claimed):
    example = verified(written(command), claim).counterexample
    a, b = int(example.inputs["a"]), int(example.inputs["b"])
    assert int(example.expected[result]) == claimed(a, b) != int(example.found[result])
    if made:
        assert int(example.found[result]) % 2**41 == made(a, b)


@pytest.mark.parametrize(
    ("command", "bits", "operands"),
    [("sum --count 32 --bits 1 --out-of-place", 5, {"1"}), ("mul --bits 24 --signed", 47, {str(-(2**23))})],
)
def test_a_result_that_overflows_on_one_input_is_wrong(command, bits, operands):
    text = written(f"{command} --out-bits {bits}") + "qreg top[1];\n"
    if "--signed" in command:
        text += f"cx out[{bits - 1}], top[0];\n"
    assert set(verified(headless(text), command).counterexample.inputs.values()) == operands


def test_a_counterexample_to_an_inverse_is_in_the_files_own_direction():
    example = verified(written("add --bits 4 --inverse") + "x b[0];\n").counterexample
    a, total = int(example.inputs["a"]), int(example.inputs["b"])
    assert (int(example.expected["b"]), int(example.found["b"])) == (total - a, total - a ^ 1)


def test_a_work_qubit_left_dirty_is_wrong():
    example = verified(written("add --modulus 5") + "cx a[1], work[0];\n").counterexample
    assert int(example.inputs["a"]) & 2
    assert (example.expected["work"], example.found["work"]) == ("0", "1")


def test_a_phase_between_the_two_values_of_the_control_is_wrong():
    example = verified(written("mul --bits 12 --controlled") + "s ctl[0];\n").counterexample
    assert (example.inputs["ctl"], example.other_inputs["ctl"]) == ("1", "0")
    assert example.phase == pytest.approx(1.5707963)


def test_a_global_phase_is_no_fault():
    assert verified(written("mul --bits 3 --controlled --qasm 3") + "gphase(0.7);\n").verdict == "proved"


def sign_flip(register, pattern, bits):
    """Gates that flip the sign where the register's low bits hold the pattern."""
    zeros = "".join(f"x {register}[{i}];\n" for i in range(bits) if not pattern >> i & 1)
    qubits = ", ".join(f"{register}[{i}]" for i in range(bits))
    return f"{zeros}ctrl({bits - 1}) @ z {qubits};\n{zeros}"


@pytest.mark.parametrize("claim", [None, "add --bits 24"])
def test_a_sign_flip_on_one_input_in_4096_is_found(claim):
    text = written("add --bits 24 --qasm 3") + sign_flip("a", 2741, 12)
    example = verified(headless(text) if claim else text, claim).counterexample
    assert sorted(int(each["a"]) % 4096 == 2741 for each in (example.inputs, example.other_inputs)) == [0, 1]


@pytest.mark.parametrize("claim", [None, "add --bits 24"])
def test_sampling_does_not_overrule_a_failed_proof(claim):
    text = written("add --bits 24 --qasm 3") + sign_flip("b", random.Random(1).getrandbits(24), 24)
    found = verified(headless(text) if claim else text, claim)
    assert (found.verdict, found.counterexample) == ("inconclusive", None)
    assert "over 16 controls" in found.reason


def test_verification_imports_nothing_that_makes_circuits():
    folder = Path(sys.modules[verify_program.__module__].__file__).parent
    waiting, seen = {f"qasmgen.{folder.name}.{path.stem}" for path in folder.glob("[a-z]*.py")}, set()
    while waiting:
        seen.add(name := waiting.pop())
        path = folder.parent.parent / f"{name.replace('.', '/')}.py"
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if path.exists() else ():
            if isinstance(node, ast.ImportFrom) and node.module.startswith("qasmgen"):
                waiting |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)} - seen
            elif isinstance(node, ast.Import):
                waiting |= {alias.name for alias in node.names if alias.name.startswith("qasmgen")} - seen
    packages = {name.split(".")[1] for name in seen if "." in name}
    assert {"arithmetic", "reader"} <= packages
    assert not packages & {"circuit", "synthesis", "lowering", "writer", "pipeline", "api"}
