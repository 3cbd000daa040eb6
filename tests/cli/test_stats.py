import json

from click.testing import CliRunner

from qasmgen.cli.main import qasmgen

FAN = "qubit one; qubit[1200] many; h one; cx one, many;"


def test_the_table():
    assert CliRunner().invoke(qasmgen, ["stats", "-"], input=FAN).output.splitlines() == [
        "qubits           1,201",
        "gates            1,201",
        "  cx             1,200",
        "  h                  1",
        "depth            1,201",
        "two-qubit gates  1,200",
        "two-qubit depth  1,200",
    ]


def test_json(tmp_path):
    path = tmp_path / "fan.qasm"
    path.write_text(FAN)
    assert json.loads(CliRunner().invoke(qasmgen, ["stats", str(path), "--json"]).output) == {
        "qubits": 1201,
        "gates": {"cx": 1200, "h": 1},
        "depth": 1201,
        "two_qubit_gates": 1200,
        "two_qubit_depth": 1200,
    }


def test_a_missing_file_is_named(tmp_path):
    result = CliRunner().invoke(qasmgen, ["stats", str(tmp_path / "absent.qasm")])
    assert (result.exit_code, result.stdout) == (2, "")
    assert "absent.qasm" in result.stderr
