"""`--gate`: two definitions pasted into one program."""

import pytest
import pyzx

import qasmgen
from tests.support import refusal, run, written
from tests.toolchains import samplers
from tests.toolchains.loaders import TOOLS, basis_state


def program(options):
    """b = 3 + 3, and then b = b + 1, with the declarations of a generated file."""
    whole = written(f"add --bits 2 --input a=3 --input b=3 {options}")
    opening, declarations = whole[: whole.index("// b =")], whole[whole.index("}\n") + 2 :]
    declarations = declarations[: declarations.index("x b[1];\n") + 8]
    work = ", work[0]" if "work" in declarations else ""
    first = written(f"add --bits 2 --gate add2 {options}")
    second = written(f"add --bits 3 --const 1 --out-bits 3 --gate increment {options}")
    calls = f"add2 a[0], a[1], b[0], b[1], b[2]{work};\nincrement b[0], b[1], b[2]{work};\n"
    return opening + first + second + declarations + calls


@pytest.mark.parametrize("basis", ["cx", "ccx"])
@pytest.mark.parametrize(
    "name", [name for name in TOOLS if name not in ("pennylane", "qiskit-3-experimental")]
)
def test_pasted_gates(name, basis):
    tool = TOOLS[name]
    state = tool.load(program(f"{tool.options} --basis {basis}")).state()
    assert abs(state[basis_state([(2, 3), (3, 3 + 3 + 1)])]) == pytest.approx(1)


def test_pennylane_takes_a_gate_on_single_qubits():
    gate = written("add --bits 1 --gate half --dialect pennylane")
    text = f"OPENQASM 3.0;\n{gate}qubit a;\nqubit b;\nqubit top;\nx a;\nx b;\nhalf a, b, top;\n"
    assert abs(TOOLS["pennylane"].load(text).state()[basis_state([(1, 1), (2, 1 + 1)])]) == pytest.approx(1)


@pytest.mark.parametrize("sample", [samplers.in_mqt, samplers.in_qdk])
def test_pasted_gates_in_mqt_core_and_the_qdk(sample):
    assert set(sample(program("--basis ccx") + "creg c_b[3];\nmeasure b -> c_b;\n")) == {7}


def test_pasted_gates_in_pyzx():
    circuit = pyzx.Circuit.from_qasm(program("--basis ccx"))
    assert abs(circuit.to_matrix()[:, 0]).argmax() == 0b11_111_0


def test_the_file_is_one_definition():
    code = [line for line in written("add --bits 1 --gate half").splitlines() if not line.startswith("//")]
    assert (code[0], code[-1]) == ("gate half a_0, b_0, b_1 {", "}")
    assert not any(word in line for line in code for word in ("OPENQASM", "include", "qreg", "["))


@pytest.mark.parametrize("options", ["", "--qasm 3 --basis cp", "--basis clifford+t --controlled"])
def test_verify_checks_it_as_it_stands(options):
    text = written(f"add --bits 12 --gate c_add {options}")
    assert qasmgen.verify(text).verdict == "proved"
    assert qasmgen.verify(text.replace("\n}", "\nx b_3;\n}")).verdict == "wrong"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--gate swap", "keyword, or a gate"),
        ("--gate Add", "small letter"),
        ("--gate ''", "small letter"),
        ("--gate 'f;h'", "small letter"),
        ("--gate b_0", "taken"),
        ("--gate f --measure", "cannot measure"),
        ("--gate f --basis ccx --uncompute measure", "cannot measure"),
        ("--gate f --input a=1", "any input"),
    ],
)
def test_what_a_gate_cannot_be(options, words):
    assert words in refusal(f"add --bits 2 {options}")


def test_too_many_arguments_for_cirq_get_a_warning():
    assert "Cirq" in run("add --bits 32 --gate f").stderr
    assert run("add --bits 31 --gate f").stderr == ""
