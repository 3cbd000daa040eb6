"""Files of each released format must open, whole, for good. Add to `stored/`; never regenerate it."""

from pathlib import Path

import pytest

import qasmgen
from tests.support import header_of, written

STORED = Path(__file__).parent / "stored"


@pytest.mark.parametrize(
    ("name", "inputs", "expected"),
    [
        ("format1_expr.qasm", {}, {"v_x": "3", "b": "-1", "out": "3", "c_out": "3", "work": "0"}),
        ("format1_wsum.qasm", {"a": [3, 1], "out": -2.25}, {"a0": "3", "a1": "1", "out": "0"}),
    ],
)
def test_a_stored_circuit_runs_verifies_and_generates_again(name, inputs, expected):
    path = STORED / name
    [outcome] = qasmgen.simulate(path, inputs).outcomes
    assert expected.items() <= outcome.values.items()
    assert qasmgen.verify(path).verdict in ("proved", "exhaustive")
    request = header_of(path.read_text())["request"]
    again = qasmgen.generate(request.pop("operation"), **request)
    assert expected.items() <= qasmgen.simulate(again, inputs).outcomes[0].values.items()


@pytest.mark.parametrize(
    ("name", "a", "b", "expected"),
    [
        ("format1_outline_fourier.qasm", 2, 2, {"b": "1"}),
        ("format1_outline_measured.qasm", 1, 3, {"out": "1"}),
        ("format1_line_gate.inc", 3, 2, {"out": "6"}),
        ("format1_qudits.qasm", 2, 2, {"b": "4"}),
        ("format1_qudits.json", 1, 1, {"out": "1"}),
    ],
)
def test_a_stored_outline_line_gate_or_qudit_file_is_still_proved(name, a, b, expected):
    [outcome] = qasmgen.simulate(STORED / name, {"a": a, "b": b}).outcomes
    assert expected.items() <= outcome.values.items()
    assert qasmgen.verify(STORED / name).verdict == "proved"


def test_a_stored_spec_builds(tmp_path):
    written(["build", STORED / "format1.toml", "--out-dir", tmp_path])
    assert qasmgen.simulate(tmp_path / "mul_3.qasm", {"a": 7, "b": 5}).outcomes[0].values["out"] == "3"
    assert qasmgen.simulate(tmp_path / "expr.qasm", {"a": -3}).outcomes[0].values["out"] == "8.5"
    assert (tmp_path / "mul_2.qasm").read_text().startswith("OPENQASM 3")
