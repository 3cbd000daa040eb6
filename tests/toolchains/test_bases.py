"""Each outside reader, on each basis."""

import numpy as np
import pytest
import pyzx

from tests.support import refusal, written
from tests.toolchains import samplers
from tests.toolchains.loaders import basis_state, every_tool

RIPPLE = ["--method ripple", "--basis ccx", "--basis clifford+t"]
UNITARY = ["--basis cx", "--basis cp", *RIPPLE]
ADD = "add --bits 2 --input a=3 --input b=3"


@every_tool
@pytest.mark.parametrize("basis", RIPPLE)
def test_a_ripple_adder_keeps_one_phase(basis, tool):
    state = tool.open(f"add --bits 2 --input a=all --input b=3 {basis}").state()
    assert abs(sum(state[basis_state([(2, a), (3, a + 3)])] for a in range(4))) == pytest.approx(2)


@pytest.mark.parametrize("sample", [samplers.in_mqt, samplers.in_qdk])
@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("basis", UNITARY)
def test_mqt_core_and_the_qdk(basis, version, sample):
    assert sample(written(f"{ADD} --measure --qasm {version} {basis}")) == [3 + 3] * samplers.SHOTS


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("basis", UNITARY)
def test_pyzx(basis, version):
    circuit = pyzx.Circuit.from_qasm(written(f"{ADD} --qasm {version} {basis}"))
    state = circuit.to_matrix()[:, 0].reshape([2] * circuit.qubits).transpose().ravel()
    assert abs(state[basis_state([(2, 3), (3, 3 + 3)])]) == pytest.approx(np.linalg.norm(state))


def interfering(options):
    """b + a - a, on every a at once. Hadamards then bring a back to 0 only if no phase went astray."""
    command = f"add --bits 3 --out-bits 3 --uncompute measure --measure {options}"
    opening, forward, closing = parts(written(command))
    _, back, _ = parts(written(f"{command} --inverse"))
    spread = "".join(f"h a[{index}];\n" for index in range(3))
    return f"{opening}{spread}x b[0];\n{forward}{back}{spread}{closing.replace('measure b', 'measure a')}"


def parts(text):
    start, end = text.index("// step:"), text.rindex("\n", 0, text.rindex("measure b[0]")) + 1
    return text[:start], text[start:end], text[end:]


@pytest.mark.parametrize("basis", RIPPLE[1:])
@pytest.mark.parametrize(
    ("sample", "options"),
    [
        *(
            (sample, f"--qasm {version}")
            for sample in (samplers.in_cirq, samplers.in_mqt, samplers.in_qdk)
            for version in (2, 3)
        ),
        (samplers.through_qiskit_2, ""),
        (samplers.through_qiskit_3, "--qasm 3"),
        (samplers.through_pytket, ""),
        (samplers.through_pyqasm, "--qasm 3"),
        (samplers.in_braket, "--dialect braket"),
    ],
)
def test_measured_erasures(sample, options, basis):
    assert sample(written(f"{ADD} --measure --uncompute measure {basis} {options}")) == [6] * samplers.SHOTS
    assert sample(interfering(f"{basis} {options}")) == [0] * samplers.SHOTS


def test_the_interference_shows_a_missing_correction():
    lines = interfering("--basis ccx").splitlines(keepends=True)
    assert any(samplers.in_cirq("".join(line for line in lines if not line.startswith("if"))))


def test_pyzx_loads_measured_erasures():
    text = written("add --bits 3 --basis clifford+t --uncompute measure")
    assert pyzx.Circuit.from_qasm(text).tcount() == 4 * 3


def test_pennylane_is_refused_measured_erasures():
    assert "PennyLane" in refusal(f"{ADD} --basis ccx --uncompute measure --dialect pennylane")
