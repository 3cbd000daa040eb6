"""`qasmgen verify`: what it prints, and its exit status."""

import json
import os
import subprocess
import sys

import pytest

from tests.docs.snippets import code_blocks, run_blocks
from tests.support import refusal, run, written
from tests.verification.judging import headless


def test_a_proof_says_how_many_inputs_it_covers(tmp_path):
    written(["mul", "--bits", 8, "-o", tmp_path / "mul8.qasm"])
    assert written(["verify", tmp_path / "mul8.qasm"]).splitlines() == [
        "proved: out = a * b, for all 65536 inputs at once, phases included.",
        "  error bound  0",
    ]


def test_json_of_a_pass():
    assert json.loads(
        written("verify - --json --as 'add --modulus 3'", headless(written("add --modulus 3")))
    ) == {
        "verdict": "exhaustive",
        "reason": "b = a + b (mod 3), for each of the 9 inputs, phases included.",
        "error_bound": 0.0,
        "counterexample": None,
        "inputs_tried": 9,
    }


def test_a_wrong_result_exits_1_with_exact_values():
    text = written("add --bits 3 -p 1 --signed") + "x b[0];\n"
    result = run("verify - --json", text)
    assert result.exit_code == 1
    assert json.loads(result.stdout)["counterexample"] == {
        "inputs": {"a": "0", "b": "0"},
        "expected": {"a": "0", "b": "0"},
        "found": {"a": "0", "b": "0.5"},
        "error": pytest.approx(2**0.5),
        "other_inputs": None,
        "phase": None,
    }
    assert "  found     a=0 b=0.5\n" in run("verify -", text).stdout


def test_a_phase_fault_names_two_inputs():
    result = run("verify -", written("add --bits 1 --const 1") + "t a[1];\n")
    assert result.exit_code == 1
    assert result.stdout.splitlines()[:4] == [
        "wrong: The circuit does not compute a = a + 1: two inputs get different phases.",
        "  inputs        a=1",
        "  other inputs  a=0",
        "  phase apart   0.785 rad",
    ]


def test_no_answer_exits_3():
    result = run("verify -", written("add --bits 2") + "reset a[0];\n")
    assert result.exit_code == 3
    assert result.stdout.startswith("inconclusive: ")


def test_tolerance_decides_a_small_error():
    text = written("add --bits 2") + "u1(0.001) a[0];\n"
    assert run("verify -", text).exit_code == 1
    assert "error bound  0.0005" in written("verify - --tolerance 1e-3", text)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--as 'mull --bits 2'", "Did you mean mul?"),
        ("--as 'add'", "--as: add needs --bits"),
        ("--as ''", "is not an operation"),
        ("--as 'mul --bits 4'", "needs 16 qubits"),
        ("--as 'add --bits 2 --input a=1'", "--input has no meaning"),
        ("--tolerance -1", "cannot be -1"),
        ("--tolerance nan", "cannot be nan"),
        ("--tolerance 2", "cannot be 2"),
    ],
)
def test_bad_options_are_refused(options, named):
    assert named in refusal(f"verify - {options}", written("add --bits 2"))


def test_a_file_with_no_header_needs_a_claim():
    assert "--as 'add --bits 4'" in refusal("verify -", "qubit[2] q;\n")


def test_a_header_with_a_bad_request_is_refused():
    text = written("add --bits 2").replace('"bits": 2', '"bits": 0')
    assert "holds a bad request: --bits" in refusal("verify -", text)


@pytest.mark.parametrize("heading", ["Verifying", "Verdicts", "Layouts"])
def test_the_manual_shows_what_is_printed(heading, tmp_path):
    run_blocks(code_blocks("docs/verify.md", heading), tmp_path)


def test_a_closed_pipe_does_not_hide_a_wrong_verdict():
    reading, writing = os.pipe()
    os.close(reading)
    wrong = written("add --bits 2") + "x a[0];"
    command = [sys.executable, "-m", "qasmgen", "verify", "-"]
    done = subprocess.run(command, input=wrong, text=True, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, "")


def test_a_qudit_file_is_verified_but_takes_no_layout():
    text = written("add --dimension 5 --modulus 5")
    assert written("verify -", text).startswith("proved: ")
    assert "for qubit files" in refusal("verify - --skip-inputs", text)
    assert "for qudit files" in refusal("verify - --as 'add --dimension 5'", written("add --bits 2"))
