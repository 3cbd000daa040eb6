"""A header is a claim like any other, and a file that is not one reversible circuit gets no pass."""

import json

import pytest

from tests.support import header_of, written
from tests.verification.judging import OPENING, edited, headless, verified


def falsified(command, old, new):
    return verified(edited(written(command), old, new))


@pytest.mark.parametrize(
    ("command", "old", "new", "named"),
    [
        ("mul --bits 3", '"out": "u6"', '"out": "s6"', "s6"),
        ("mul --bits 3", '"in": "u3"', '"in": "u3f1"', "u3f1"),
        ("mul --bits 3", '"in": null', '"in": "u6"', "in u6"),
        ("mul --bits 3", '"result": "out"', '"result": "b"', "names b"),
        ("mul --bits 3", '"bits": 3', '"bits": 3, "controlled": true', "3 registers"),
        ("mul --bits 3", '"bits": 3', '"bits": 2', "u2"),
        ("add --modulus 5", '"below": "5"', '"below": "8"', "below '8'"),
        ("add --modulus 5", '"work", "in": null', '"work", "in": "u1"', "work must start at 0"),
        ("add --bits 3 --input a=5", '"prepared": "5"', '"prepared": "4"', "prepared values"),
        ("add --bits 3 --measure", "b[0] -> c_b[0]", "a[0] -> c_b[0]", "c_b holds b"),
        ("mul --bits 17 --measure", "measure out[33]", "measure a[0]", "does not measure all"),
    ],
)
def test_a_header_that_contradicts_itself_or_the_file_is_wrong(command, old, new, named):
    found = falsified(command, old, new)
    assert found.verdict == "wrong"
    assert found.reason.startswith("The header is false")
    assert named in found.reason


def test_a_request_that_the_gates_do_not_meet_is_wrong():
    example = falsified("add --bits 8 --const 9", '"const": 9', '"const": 8').counterexample
    assert int(example.found["a"]) == int(example.inputs["a"]) + 9 == int(example.expected["a"]) + 1


def test_gates_that_prepare_another_value_are_wrong_on_the_stated_one():
    example = falsified("add --bits 3 --input a=5", "x a[2];\n", "").counterexample
    assert (example.inputs["a"], example.found["a"]) == ("5", "1")


def test_an_understated_error_bound_is_wrong():
    found = falsified("qft --bits 12 --epsilon 0.1", '"error_bound": 0.', '"error_bound": 0.000')
    assert found.verdict == "wrong"


def test_an_inflated_error_bound_excuses_nothing():
    text = written("add --bits 3").replace('"error_bound": 0', '"error_bound": 2') + "t a[0];\n"
    assert verified(text).verdict == "wrong"


def test_a_stated_claim_overrides_the_header_and_its_error_bound():
    text = written("add --bits 14 --epsilon 0.05")
    assert verified(text, "add --bits 14").verdict == "wrong"
    assert verified(text, "add --bits 14 --epsilon 0.05").verdict == "proved"
    assert verified(text, "add --bits 14", tolerance=0.05).verdict == "proved"


def test_a_register_named_work_is_set_aside_wherever_it_is_declared():
    command = "expr 'a*z0' --var a:u2 --var z0:u2 --modulus 3"
    text = written(command)
    assert text.index("qreg work") < text.index("qreg z0")
    assert verified(headless(text), command).verdict == "exhaustive"


@pytest.mark.parametrize(
    ("opening", "closing", "reason"),
    [
        ("measure a[0] -> c[0];", "", "has been measured"),
        ("reset a[0];", "", "may not be 0"),
        ("", "reset b[2];", "may not be 0"),
        ("", "measure a[0] -> c[0];\nif (c == 1) x b[0];", "depends on a measurement"),
    ],
)
def test_what_is_not_reversible_is_inconclusive(opening, closing, reason):
    text = written("add --bits 2").replace("qreg b[3];", f"qreg b[3];\ncreg c[1];\n{opening}") + closing
    found = verified(text)
    assert found.verdict == "inconclusive"
    assert reason in found.reason


def test_barriers_and_resets_of_fresh_qubits_change_nothing():
    text = written("mul --bits 2").replace("qreg out[4];", "qreg out[4];\nreset out;\nbarrier a, out;")
    assert verified(text).verdict == "proved"


def test_a_circuit_too_entangled_to_simulate_is_inconclusive():
    ladder = "".join(f"ry(0.4) q[{i}];\ncx q[{i}], q[{i + 1}];\n" for i in range(29))
    found = verified(
        f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[30];\nh q;\nt q;\n{ladder}', "add --bits 1"
    )
    assert found.verdict == "inconclusive"
    assert "too entangled" in found.reason


ON_A_LINE = "add --bits 1 --out-bits 1 --out-of-place"  # out = a XOR b


def on_line(*line, gates="cx a[0], out[0];\ncx b[0], out[0];\n"):
    header = json.dumps(header_of(written(ON_A_LINE)) | {"line": line})
    return verified(f"{OPENING}// qasmgen: {header}\nqreg a[1];\nqreg b[1];\nqreg out[1];\n{gates}")


def test_a_line_holds_each_gate_to_neighbours():
    assert on_line("a[0]", "out[0]", "b[0]").verdict == "proved"
    assert "joins a[0] and out[0]" in on_line("a[0]", "b[0]", "out[0]").reason
    assert (
        "joins a[0] and b[0] and" in on_line("a[0]", "b[0]", "out[0]", gates="ccx a[0], b[0], out[0];").reason
    )
    assert "each of the file's qubits once" in on_line("a[0]", "out[0]", "a[0]").reason
