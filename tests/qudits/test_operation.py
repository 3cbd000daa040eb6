import subprocess
import sys

import pytest

import qasmgen
from tests.qudits.outside import header_of, text_of
from tests.support import refusal, run


@pytest.mark.parametrize(
    ("command", "kind"),
    [
        ("add --dimension 6 --out-of-place", "u1d11"),
        ("sum --count 3 --dimension 3", "u1d7"),
        ("mul --dimension 4", "u1d10"),
        ("mul --dimension 4 --modulus 13", "u1d13"),
        ("sub --dimension 5", "s1d9"),
        ("add --dimension 4 --signed", "s1d8"),
        ("wsum --weights 0,0 --dimension 4", "u1d2"),
        ("add --dimension 10 --digits 2", "u3d10"),
        ("mul --dimension 3 --digits 1", "u2d3"),
        ("mul --dimension 3 --digits 2 --modulus 27", "u3d3"),
        ("expr x-b --var x:s2 --dimension 3", "s3d3"),
        ("expr a*(a+1)/2 --dimension 4", "u1d7"),
    ],
)
def test_the_result_is_just_large_enough(command, kind):
    header = header_of(text_of(f"{command} --dialect cirq"))
    assert [r["out"] for r in header["registers"] if r["name"] == header["result"]] == [kind]


@pytest.mark.parametrize(
    "option",
    [
        "--bits 3",
        "--out-bits 3",
        "--precision 0",
        "--accumulate",
        "--controlled",
        "--in-place",
        "--qasm 3",
        "--method ripple",
        "--basis cp",
        "--uncompute measure",
        "--layout line",
        "--optimize depth",
        "--epsilon 0.1",
        "--dialect braket",
        "--gate g",
    ],
)
def test_qubit_options_are_refused_by_name(option):
    message = refusal(f"mul --dimension 3 --modulus 3 {option}")
    assert option.split()[0] in message and "does not apply to qudits: " in message


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("add --dimension 1025", "1,024 or less"),
        ("mul --dimension 40", "1522 levels"),
        ("add --dimension 3 --digits 4096", "limit"),
        ("add --dimension 1000 --digits 4096", "16,384 bits"),
        ("add --dimension 3 --digits 2000 --signed --modulus 2 --out-of-place", "200,000"),
        ("mul --dimension 3 --digits 100", "200,000"),
        ("mul --dimension 7 --digits 18", "1,000,000 gates"),
        ("mul --dimension 100 --digits 4 --dialect cirq", "200 MB"),
        ("mul --dimension 170 --modulus 170 --dialect cirq", "4,913,000 levels"),
        ("add --dimension 3 --digits 9 --modulus 2000", "power of 3"),
        ("expr a^20000 --dimension 3", "16,384 bits"),
        ("add --dimension 7 --modulus 5", "--out-of-place"),
        ("add --dimension 3 --digits 2 --modulus 7 --signed", "0 to 6"),
        ("add --dimension 3 --const 0.5", "not whole"),
        ("mean --count 2 --dimension 3 --rounding exact", "steps of 1/2"),
        ("mean --count 2 --dimension 3 --rounding floor", "--rounding floor does not apply"),
        ("wsum --weights 0.5 --dimension 3 --modulus 3", "steps of 1/2"),
        ("expr a<b --dimension 3", "polynomial"),
        ("expr max(a,b) --dimension 3", "polynomial"),
        ("expr a --var a:u2f1 --dimension 3", "fraction"),
        ("expr a --var a:u2 --digits 3 --dimension 3", "no --var"),
        ("add --dimension 3 --dialect cirq --angles decimal", "--angles"),
        ("add --dimension 5 --signed --input a=3", "-2 to 2"),
        ("sum --dimension 3", "--count"),
    ],
)
def test_refusals_name_the_cause(command, cause):
    assert cause in refusal(command)


def test_an_estimate_warns():
    with pytest.warns(qasmgen.QasmgenWarning, match="steps of 1/3"):
        qasmgen.generate("mean", count=3, dimension=5)


def test_a_spec_file_builds_both_formats(tmp_path):
    spec = 'format = 1\n[[circuit]]\nfile = "{dialect}"\noperation = "add"\ndimension = 3\n'
    (tmp_path / "spec.toml").write_text(spec + 'sweep = { dialect = ["portable", "cirq"] }\n')
    assert run(["build", tmp_path / "spec.toml", "--out-dir", tmp_path]).exit_code == 0
    assert [qasmgen.verify(tmp_path / name).verdict for name in ("portable", "cirq")] == ["proved"] * 2


def test_writing_needs_neither_library_and_qubits_need_no_qudit_code():
    code = """
import sys, qasmgen
qasmgen.stats(qasmgen.generate("add", bits=2))
assert not [name for name in sys.modules if name.startswith("qasmgen.qudits.")]
for dialect in ("portable", "cirq"):
    qasmgen.stats(qasmgen.generate("add", dimension=3, digits=2, dialect=dialect))
assert not {"cirq", "mqt"} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", code], check=True)
