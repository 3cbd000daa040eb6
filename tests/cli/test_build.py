from pathlib import Path

import pytest

from tests.support import run

GOOD = '[[circuit]]\nfile = "good.qasm"\noperation = "add"\nbits = 2\n'
MUL = '[[circuit]]\noperation = "mul"\n'


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def build(spec, options=""):
    Path("spec.toml").write_text(spec)
    return run(f"build spec.toml {options}")


def test_each_file_is_what_its_command_writes():
    result = build(MUL + 'file = "v3/mul_{bits}.qasm"\nqasm = 3\nsweep = { bits = [2, 3] }')
    assert (result.exit_code, result.stdout) == (0, "")
    assert {path.name: path.read_text() for path in Path("output/v3").iterdir()} == {
        f"mul_{bits}.qasm": run(f"mul --bits {bits} --qasm 3").stdout for bits in (2, 3)
    }


def test_a_spec_on_standard_input():
    assert run("build - --out-dir elsewhere", GOOD).exit_code == 0
    assert Path("elsewhere/good.qasm").read_text() == run("add --bits 2").stdout


def test_a_warning_names_its_file():
    result = build('[[circuit]]\nfile = "{count}.qasm"\noperation = "mean"\nbits = 2\nsweep.count = [2, 3]')
    (warning,) = (line for line in result.stderr.splitlines() if line.startswith("Warning"))
    assert warning.startswith("Warning: 3.qasm: ")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("bist = 2", "Did you mean bits?"),
        ("const = 6\nmodulus = 15\nin-place = true", "common factor 3"),
        ("bits = 2\ninput = { a = 4 }", "does not fit"),
        ("bits = 2000\noptimize = 'none'", "limit"),
    ],
)
def test_a_late_fault_stops_every_file(keys, message):
    result = build(f'{GOOD}{MUL}file = "bad.qasm"\n{keys}')
    assert result.exit_code == 2
    assert result.stderr.startswith("Error: spec.toml, circuit 2: ")
    assert message in result.stderr
    assert not Path("output").exists()


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("link/a.qasm", "through a link"),
        ("folder", "is a folder"),
        ("taps.csv/a.qasm", "is not a folder"),
        ("taps.csv", "one of the inputs"),
        ("spec.toml", "one of the inputs"),
    ],
)
def test_what_is_on_the_disk_is_checked_first(tmp_path_factory, file, message):
    Path("link").symlink_to(tmp_path_factory.mktemp("outside"))
    Path("folder").mkdir()
    Path("taps.csv").write_text("1\n2\n")
    wsum = f'[[circuit]]\noperation = "wsum"\nbits = 2\nweights-file = "taps.csv"\nfile = "{file}"'
    result = build(GOOD + wsum, "--out-dir .")
    assert result.exit_code == 2
    assert message in result.stderr
    assert not Path("good.qasm").exists()


def test_names_from_a_weights_file_stay_out_of_the_circuit():
    Path("a\nx a0[0];.csv").write_text('id,"w */ x a0[0];"\n1,5\n2,7\n')
    keys = 'weights-file = "a\\nx a0[0];.csv"\ncolumn = "w */ x a0[0];"'
    build(f'[[circuit]]\noperation = "wsum"\nbits = 2\nfile = "w.qasm"\n{keys}')
    assert Path("output/w.qasm").read_text() == run("wsum --weights 5,7 --bits 2").stdout
