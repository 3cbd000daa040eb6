import json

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
