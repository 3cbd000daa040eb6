"""A short tour of the product, which `make floors` also takes with the oldest dependencies allowed."""

import pkgutil
from importlib import import_module

import pytest

import qasmgen
from tests.support import refusal, written

LOOP = """OPENQASM 3; include "stdgates.inc"; qubit[3] q; bit[3] c;
for uint i in [0:1] { x q[i]; }
ctrl(2) @ pow(3) @ x q[0], q[1], q[2];
c = measure q;"""


def test_every_module_imports():
    names = [module.name for module in pkgutil.walk_packages(qasmgen.__path__, "qasmgen.")]
    assert [import_module(name) for name in names if name != "qasmgen.__main__"]


def test_the_reference_parser_reads_a_program_and_places_an_error():
    assert "c = 7" in written("simulate -", LOOP)
    assert "line 2" in refusal("simulate -", LOOP.replace("[0:1]", "[0:1"))


@pytest.mark.parametrize(
    "words",
    [
        "mul --bits 3",
        "add --modulus 11 --qasm 3",
        "add --modulus 2^32-5 --basis ccx",
        "qft --bits 3 --basis clifford+t --epsilon 0.01",
    ],
)
def test_a_right_circuit_passes(words):
    assert qasmgen.verify(written(words)).verdict in ("proved", "exhaustive")


@pytest.mark.parametrize(("name", "mark"), [("a.txt", b"QFT"), ("a.svg", b"<svg"), ("a.png", b"PNG")])
def test_drawing(tmp_path, name, mark):
    written(["draw", "-", "-o", tmp_path / name], written("add --bits 2"))
    assert mark in (tmp_path / name).read_bytes()


def test_a_wrong_circuit_is_found():
    circuit = qasmgen.generate("add", bits=3) + "cx a[0], b[2];\n"
    assert qasmgen.verify(circuit).verdict == "wrong"
