"""No variable name, however awkward, stops a tool from reading the file."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from string import ascii_lowercase

import pytest
from qiskit import qasm2, qasm3

from tests.support import header_of, written
from tests.toolchains.loaders import TOOLS, basis_state, declared, every_tool

# The files in which each installed loader lists its gates, functions, constants and keywords.
VOCABULARIES = {
    "qiskit": ["qasm/libs/*.inc", "qasm2/parse.py", "qasm2/export.py", "qasm3/exporter.py"],
    "qiskit_qasm3_import": ["state.py"],
    "openqasm3": ["_antlr/*/qasm3Lexer.tokens"],
    "pytket": ["qasm/grammar.py", "qasm/qasm.py", "qasm/includes/qelib1.inc"],
    "cirq": ["contrib/qasm_import/_lexer.py", "contrib/qasm_import/_parser.py"],
    "pyqasm": ["maps/gates.py", "maps/expressions.py"],
    "pennylane": ["io/qasm_interpreter.py"],
    "braket.default_simulator": ["gate_operations.py", "openqasm/_helpers/functions.py"],
}
NEAR_MISSES = ["if1", "gates", "measured", "pi2", "orbit", "x_qubit", "pragmatic", "e1", "inf", "nan", "aB"]


def known_words():
    for package, patterns in VOCABULARIES.items():
        for pattern in patterns:
            folder = Path(find_spec(package).origin).parent
            source = "".join(path.read_text(encoding="utf-8") for path in folder.glob(pattern))
            words = re.findall(r"""(?:["']|^gate )([a-z][a-z0-9_]*)(?:["']|[ (].*[{\n])""", source, re.M)
            assert words, f"{package} no longer has {pattern}"
            yield from words


def sum_of(names):
    return f"expr {'+'.join(names)} --out-bits 1 {' '.join(f'--var {name}:u1' for name in names)}"


@cache
def names_left_alone():
    names = {*known_words(), *ascii_lowercase, *NEAR_MISSES}
    registers = header_of(written(sum_of(sorted(names))))["registers"]
    return sorted(names - {register.get("variable") for register in registers})


@every_tool
def test_every_known_word_is_renamed_or_loads(tool):
    names = names_left_alone()
    assert set(NEAR_MISSES) < set(names)
    wiring = tool.open(f"{sum_of(names)} --measure-all").wiring()
    assert {name for name, _ in wiring.values()} == {*names, "out"}


@every_tool
def test_renamed_variables_keep_their_values(tool):
    command = sum_of(["x", "v_x", "U", "_a", "pi", "out", "c_out"])
    state = tool.open(f"{command} --input x=1 --input U=1 --input v_out=1").state()
    final = {"out": 3 % 2, "v_U": 1, "v__a": 0, "v_c_out": 0, "v_out": 1, "v_pi": 0, "v_v_x": 1, "v_x": 0}
    assert abs(state[basis_state([(1, bit) for bit in final.values()])]) == pytest.approx(1)


@pytest.mark.parametrize("name", ["x", "t", "exp", "Total", "_a"])
def test_openqasm_2_would_refuse_the_name(name):
    text = written(sum_of([name]))
    assert qasm2.loads(text).qregs[1].name == f"v_{name}"
    with pytest.raises(qasm2.QASM2ParseError):
        qasm2.loads(text.replace(f"v_{name}", name))


@pytest.mark.parametrize("name", ["p", "phase", "ctrl", "input", "angle"])
def test_openqasm_3_would_refuse_the_name(name):
    text = written(f"{sum_of([name])} --qasm 3")
    assert qasm3.loads(text).qregs[1].name == f"v_{name}"
    with pytest.raises(Exception, match=r"parse failed|already inserted"):
        qasm3.loads(text.replace(f"v_{name}", name))


def test_pytket_sorts_registers_as_they_are_declared():
    text = written(sum_of(["a", "a0", "a10", "a2", "aB", "a_", "z"]))
    qubits = TOOLS["pytket"].load(text).circuit.qubits
    assert [(qubit.reg_name, *qubit.index) for qubit in qubits] == declared(text, "qubit")
