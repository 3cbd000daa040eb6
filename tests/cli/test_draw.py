import re
import sys
from xml.etree import ElementTree

import pytest
from PIL import Image

from qasmgen.draw.choice import diagram_of
from tests.support import run

FOREIGN = 'OPENQASM 3; include "stdgates.inc"; qubit[3] q; bit[2] c;\n'


def circuit(command):
    return run(command).stdout


def boxes(text, gates=False):
    """Each box as `label targets | controls`."""
    diagram = diagram_of(text, "file", gates)
    names = [wire.split()[0] for wire in diagram.wires]
    return [
        " ".join([box.label, *(names[i] for i in box.targets), "|", *(names[i] for i in box.controls)]).strip(
            " |"
        )
        for box in diagram.boxes
    ]


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("mul --bits 2", "QFT out, + a·b out | a b, inverse QFT out"),
        ("mul --bits 2 --inverse", "QFT out, − a·b out | a b, inverse QFT out"),
        ("add --bits 4 -p 2 --const 0.75", "QFT a, + 0.75 a, inverse QFT a"),
        ("sub --bits 3 --controlled", "negate b | ctl, QFT b, + a b | a ctl, inverse QFT b"),
        ("sub --bits 3 --inverse", "QFT b, − a b | a, inverse QFT b, negate b"),
        ("wsum --weights 3,-1/4 --bits 2", "QFT out, + 3·a0 out | a0, − 0.25·a1 out | a1, inverse QFT out"),
        ("expr a^2/2 --var a:u4f1", "QFT out, + 0.5·a^2 out | a, inverse QFT out"),
        ("qft --bits 3 --controlled --inverse", "inverse QFT a | ctl"),
        ("mul --const 3 --modulus 8 --in-place", "a = a * 3 (mod 8) a"),
        ("modexp --base 7 --modulus 251 --bits 12", "out = 7^a (mod 251) out work | a"),
    ],
)
def test_blocks(command, expected):
    assert boxes(circuit(command)) == expected.split(", ")


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("add --bits 3 --basis ccx", "addition b | a"),
        ("add --bits 3 --basis ccx --gate add3 --inverse", "undo addition b | a"),
        (
            "add --bits 3 --basis ccx --controlled",
            "ands work | a ctl, addition b | work, undo ands work | a ctl",
        ),
        ("compare --bits 2 --op lt --phase", "addition work | a b, sign flip work, undo addition work | a b"),
        ("div --bits 32 --basis ccx", "division a out | b"),
        ("expr [3,1,2,0][a] --var a:u2", "lookup out | a"),
    ],
)
def test_steps_are_drawn_by_name(command, expected):
    assert boxes(circuit(command)) == expected.split(", ")


def test_gate_pictures_mark_the_stages():
    diagram = diagram_of(circuit("add --bits 2"), "file", gates=True)
    assert [box.label for box in diagram.boxes if box.shape == "stage"] == ["QFT", "phases", "inverse QFT"]
    assert "inverse QFT" in run("draw - --gates", circuit("add --bits 2")).stdout


def test_pdf_is_the_same_each_time(tmp_path):
    for name in ("one.pdf", "two.pdf"):
        assert run(["draw", "-", "-o", str(tmp_path / name)], circuit("add --bits 2")).output == ""
    assert (tmp_path / "one.pdf").read_bytes()[:5] == b"%PDF-"
    assert (tmp_path / "one.pdf").read_bytes() == (tmp_path / "two.pdf").read_bytes()


def test_many_terms_share_a_box():
    _, phases, _ = boxes(circuit("sum --count 20 --bits 2 --out-of-place"))
    assert phases == "phases out | " + " ".join(f"a{index:02}" for index in range(20))


def test_windows_are_counted_in_the_caption():
    text = circuit("mul --bits 16")
    assert f"in {text.count('// QFT')} windows" in run("draw -", text).stdout
    assert "windows" not in run("draw -", circuit("mul --bits 16 --optimize none")).stdout


@pytest.mark.parametrize("command", ["add --modulus 13", "compare --bits 2 --op lt --optimize none --qasm 3"])
def test_a_circuit_with_work_qubits_is_drawn_stage_by_stage(command):
    text = circuit(command)
    drawn = boxes(text)
    assert [re.sub(r" (b|out|work)\b.*", "", box) for box in drawn] == re.findall(r"// (.*) on ", text)
    assert any(re.match(r"phases .*work.* \| a", box) for box in drawn)


def test_text():
    lines = run("draw -", circuit("add --bits 3")).stdout.splitlines()
    assert lines[0] == "b = a + b"
    assert any(re.fullmatch(r" *a \(u3\): ─+■─+", line) for line in lines)
    assert any(re.search(r"b \(u3 → u4\): .* QFT .* \+ a .* inverse QFT ", line) for line in lines)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("h q[0];", "H q[0]"),
        ("ccx q[2], q[0], q[1];", "X q[1] | q[2] q[0]"),
        ("cp(-3*pi/8) q[0], q[1];", "P(-3π/8) q[1] | q[0]"),
        ("p(1e-9) q[0];", "P(1e-09) q[0]"),
        ("rz(pi) q[0];", "RZ(π) q[0]"),
        ("rx(0.3) q[0];", "RX(0.3) q[0]"),
        ("cry(-pi/3) q[0], q[1];", "RY(-π/3) q[1] | q[0]"),
        ("cu(0.1, 0.2, 0.3, 0.4) q[0], q[1];", "U(0.1, 0.2, 0.3, 0.4) q[1] | q[0]"),
        ("swap q[0], q[2];", "swap q[0] q[2]"),
        ("c[0] = measure q[1]; if (c[0]) x q[2];", "X, depending on c q[2]"),
    ],
)
def test_gates(statement, expected):
    assert boxes(FOREIGN + statement, gates=True)[-1] == expected


def test_every_gate_of_a_generated_file_is_drawn():
    text = circuit("mul --bits 2 --measure")
    drawn = run("draw - --gates", text).stdout
    assert [drawn.count(mark) for mark in ("■", "┤ H ├", "┤M├")] == [
        text.count("\ncx "),
        text.count("\nh "),
        4,
    ]


@pytest.mark.parametrize(
    "text", [FOREIGN + "reset q[0]; barrier q; c[0] = measure q[1];", "h $0; cx $0, $1;"]
)
def test_a_file_with_no_header_is_drawn_as_gates(tmp_path, text):
    result = run(["draw", "-", "-o", str(tmp_path / "gates.png")], text)
    assert (result.exit_code, "no qasmgen header" in result.stderr) == (0, True)
    assert Image.open(tmp_path / "gates.png").format == "PNG"


def test_pictures(tmp_path):
    text = circuit("expr x_1^2+1 --var x_1:u2")
    for name in ("new/one.svg", "two.SVG", "three.png", "four.txt"):
        assert run(["draw", "-", "-o", str(tmp_path / name)], text).output == ""
    svg = (tmp_path / "new/one.svg").read_text()
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert "inverse QFT" in svg
    assert svg == (tmp_path / "two.SVG").read_text()
    assert Image.open(tmp_path / "three.png").convert("L").getextrema() == (0, 255)
    assert (tmp_path / "four.txt").read_text() == run("draw -", text).stdout


@pytest.mark.parametrize(
    ("command", "options", "message"),
    [
        ("add --bits 2", "-o old.jpg", "End it in .svg, .png, .pdf or .txt"),
        ("sum --count 100 --bits 1", "-o old.png", "100 registers"),
        ("add --bits 40 --epsilon 1", "--gates -o old.png", "81 qubits"),
        ("mul --bits 10", "--gates -o old.png", "gates, and the limit"),
        ("mul --bits 16 --optimize none", "--gates -o old.png", "statements, and the limit"),
        ("mul --bits 6", "--gates -o old.png", "too many for a picture"),
    ],
)
def test_refusals_leave_the_old_picture(tmp_path, monkeypatch, command, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.png").write_text("old")
    result = run(f"draw - {options}", circuit(command))
    assert result.exit_code == 2
    assert message in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("old", "new"), [('"name": "a"', '"name": "z"'), ('"add"', '"sing"'), ("QFT on b[0]..work", "QFT on z")]
)
def test_an_edited_file_is_refused(old, new):
    result = run("draw -", circuit("add --modulus 13").replace(old, new))
    assert (result.exit_code, result.stderr[:22]) == (2, "Error: standard input:")


@pytest.mark.parametrize(("module", "output"), [("qiskit.circuit", "-"), ("matplotlib", "picture.png")])
def test_without_the_extra(tmp_path, monkeypatch, module, output):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, module, None)
    result = run(f"draw - -o {output}", circuit("add --bits 2"))
    assert result.exit_code == 2
    assert "pip install 'qiskit[visualization]'" in result.stderr
