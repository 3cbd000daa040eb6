"""The generating commands as a shell sees them."""

import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from qasmgen.request.commands import COMMANDS
from tests.support import refusal, run, written

LONG_JOB = ["mul", "--bits", "400"]


@contextmanager
def started(*words, **options):
    options = {"stderr": subprocess.PIPE} | options
    with subprocess.Popen([sys.executable, "-m", "qasmgen", *map(str, words)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def old_file(tmp_path):
    path = tmp_path / "circuit.qasm"
    path.write_text("old")
    yield path
    assert [entry.name for entry in tmp_path.iterdir()] == [path.name]
    assert path.read_text() == "old"


def test_a_file_holds_what_standard_output_would(tmp_path):
    path = tmp_path / "new" / "folder" / "add.qasm"
    assert written(["add", "--bits", 3, "-o", path]) == ""
    assert path.read_text() == written("add --bits 3")


def test_bad_input_leaves_the_old_file(old_file):
    assert "holds 0 to 7" in refusal(["add", "--bits", 3, "--input", "a=9", "-o", old_file])


@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_the_old_file(old_file, signal_number):
    def allow_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits it ignored

    with started(*LONG_JOB, "-o", old_file, preexec_fn=allow_interrupts) as process:
        while process.poll() is None and not any(p.stat().st_size > 3 for p in old_file.parent.iterdir()):
            time.sleep(0.01)
        process.send_signal(signal_number)
        assert (process.stderr.read(), process.wait()) == (b"", 128 + signal_number)


def test_a_full_disk_leaves_the_old_file(old_file):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    with started("mul", "--bits", 16, "-o", old_file, preexec_fn=limit_file_size) as process:
        assert process.stderr.read().startswith(b"Error: Cannot write")
        assert process.wait() == 2


def test_running_out_of_memory_leaves_the_old_file(old_file, monkeypatch):
    def half_a_file(_job):
        yield "OPENQASM 2.0;\n"
        raise MemoryError  # under a real limit, CPython itself sometimes crashes first

    monkeypatch.setattr("qasmgen.pipeline.QubitJob.text", half_a_file)
    assert refusal(["mul", "--bits", 4, "-o", old_file]).startswith("Error: Memory ran out")


def test_a_closed_pipe_ends_quietly():
    with started("mul", "--bits", 64, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"OPENQASM 2.0;\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_long_work_shows_progress_on_a_terminal():
    screen, terminal = pty.openpty()
    with started(*LONG_JOB, stdout=subprocess.DEVNULL, stderr=terminal), open(screen, "rb", 0) as shown:
        os.close(terminal)
        seen = b""
        while b"%" not in seen:
            seen += shown.read(1000)  # fails if the command ends first
    assert b"---]" in seen


def test_the_bytes_do_not_depend_on_the_process():
    words = ["expr", "x*y-3*z^2", "--var", "x:u5", "--var", "y:s4", "--var", "z:u3", "--modulus", "22"]
    for seed in "12":
        with started(*words, stdout=subprocess.PIPE, env={**os.environ, "PYTHONHASHSEED": seed}) as process:
            assert process.stdout.read().decode() == written(words)


def test_generating_imports_no_heavy_library():
    with started("mul", "--bits", 4, "-o", os.devnull, env={**os.environ, "PYTHONVERBOSE": "1"}) as process:
        imports = process.stderr.read().decode()
    assert "import 'click'" in imports
    assert "import 'numpy'" not in imports
    assert "import 'openqasm3'" not in imports


@pytest.mark.parametrize("name", COMMANDS)
def test_help_shows_the_equation_the_registers_and_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = written(f"{name} --help")
    assert COMMANDS[name].equations[0] in page
    assert "Registers:" in page
    example = page.partition("Example:")[2].strip().splitlines()[0]
    assert run(example.removeprefix("qasmgen")).exit_code == 0
