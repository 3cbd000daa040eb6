import json
import shlex
import shutil
import subprocess
import sys

import pytest
from qiskit import qasm2
from qiskit.primitives import StatevectorSampler

from tests.docs.snippets import ROOT
from tests.support import written


def circuits(folder):
    paths = (path.relative_to(folder) for path in folder.rglob("*.qasm"))
    return {path: (folder / path).read_text() for path in paths if path.parts[0] != "example"}


def test_the_reference_circuits_are_current(tmp_path):
    written(["build", ROOT / "templates/paper.toml", "--out-dir", tmp_path])
    assert circuits(ROOT / "output") == circuits(tmp_path), "Run make docs."


@pytest.mark.parametrize(
    ("name", "inputs", "register", "expected"),
    [
        ("adder", "a=7 b=6", "b", 7 + 6),
        ("modular_adder", "a=7 b=6", "b", (7 + 6) % 8),
        ("mean", "a=3,0,2,2", "out", (3 + 0 + 2 + 2) / 4),
        ("weighted_sum", "a=2,3,1", "out", 3 * 2 + 0.5 * 3 + 1.25 * 1),
        ("multiplier", "a=3 b=2", "out", 3 * 2),
        ("controlled_weighted_sum", "a=1.5,0.5 b=3,2", "out", 1.5 * 3 + 0.5 * 2),
    ],
)
def test_the_reference_circuits_compute(name, inputs, register, expected):
    options = [f"--input={assignment}" for assignment in inputs.split()]
    (outcome,) = json.loads(written(["simulate", ROOT / f"output/paper/{name}.qasm", "--json", *options]))[
        "outcomes"
    ]
    assert float(outcome["values"][register]) == expected


def test_the_benchmark_sweep(tmp_path):
    written(["build", ROOT / "templates/benchmark.toml", "--out-dir", tmp_path])
    assert len(circuits(tmp_path)) == 2 * 3 * 3 + 2 * 2 + 3 + 2


@pytest.fixture
def make(tmp_path):
    shutil.copy(ROOT / "templates/Makefile", tmp_path)
    command = ["make", "-j2", f"QASMGEN={shlex.quote(sys.executable)} -m qasmgen"]
    return lambda *words: subprocess.run([*command, *words], cwd=tmp_path, capture_output=True).returncode


def test_the_makefile_generates_and_verifies(make, tmp_path):
    (tmp_path / "taps.csv").write_text("3\n-2\n")
    assert make("all", "circuits/wsum_taps.verified") == 0
    names = ["add_8", "add_16", "mul_4", "mul_8", "addmod_13", "wsum_taps"]
    made = {f"{name}.{ending}" for name in names for ending in ("qasm", "verified")}
    assert {path.name for path in (tmp_path / "circuits").iterdir()} == made
    assert make("--question") == 0
    assert make("clean") == 0
    assert [path.name for path in (tmp_path / "circuits").iterdir()] == ["wsum_taps.qasm"]


def test_the_makefile_stops_at_a_wrong_circuit(make, tmp_path):
    assert make("circuits/mul_3.qasm") == 0
    with (tmp_path / "circuits/mul_3.qasm").open("a") as circuit:
        circuit.write("x out[0];\n")
    assert make("circuits/mul_3.verified") != 0
    assert [path.name for path in (tmp_path / "circuits").iterdir()] == ["mul_3.qasm"]


def test_a_program_built_from_two_gates_runs_in_qiskit(tmp_path):
    shutil.copytree(ROOT / "templates/gates", tmp_path, dirs_exist_ok=True)
    subprocess.run(["make", f"QASMGEN={shlex.quote(sys.executable)} -m qasmgen"], cwd=tmp_path, check=True)
    shot = StatevectorSampler().run([qasm2.load(tmp_path / "program.qasm")], shots=1).result()[0]
    assert shot.data.result.get_int_counts() == {3 * 2 + 3: 1}
