import json

import pytest

from tests.support import refusal, written

FAN = "qubit one; qubit[1200] many; h one; cx one, many;"


def test_the_table():
    assert written("stats -", FAN).splitlines() == [
        "qubits           1,201",
        "gates            1,201",
        "  cx             1,200",
        "  h                  1",
        "depth            1,201",
        "two-qubit gates  1,200",
        "two-qubit depth  1,200",
        "Toffoli gates        0",
        "T gates              0",
        "rotations            0",
    ]


def test_json(tmp_path):
    path = tmp_path / "fan.qasm"
    path.write_text(FAN)
    assert json.loads(written(["stats", path, "--json"])) == {
        "qubits": 1201,
        "gates": {"cx": 1200, "h": 1},
        "depth": 1201,
        "two_qubit_gates": 1200,
        "two_qubit_depth": 1200,
        "toffoli_count": 0,
        "t_count": 0,
        "rotations": 0,
    }


def test_a_missing_file_is_named(tmp_path):
    assert "absent.qasm" in refusal(["stats", tmp_path / "absent.qasm"])


@pytest.fixture
def two_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"=1+1,x.qasm": "qubit[3] q; t q; ccx q[0], q[1], q[2];", "b.qasm": "qubit q; p(1) q;"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return list(files)


def test_csv_has_a_row_for_each_file_and_no_formula(two_files):
    assert written(["stats", *two_files, "--csv"]).splitlines() == [
        "file,qubits,gates,depth,two_qubit_gates,two_qubit_depth,toffoli_count,t_count,rotations",
        '"\'=1+1,x.qasm",3,4,2,0,0,1,3,0',
        "b.qasm,1,1,1,0,0,0,0,1",
    ]


def test_several_files_are_each_named(two_files):
    assert written(["stats", *two_files]) == "\n".join(f"{f}\n{written(['stats', f])}" for f in two_files)
    expected = [{"file": f} | json.loads(written(["stats", f, "--json"])) for f in two_files]
    assert json.loads(written(["stats", *two_files, "--json"])) == expected


@pytest.mark.parametrize(
    ("words", "problem"),
    [("b.qasm --csv --json", "Keep one"), ("- -", "once"), ("b.qasm no.qasm", "no.qasm")],
)
def test_a_refusal_prints_no_row(two_files, words, problem):
    assert problem in refusal(f"stats {words}")
