"""Failed writes, as a shell sees them."""

import os
import resource
import subprocess
import sys

import pytest

from tests.support import written

PRINTERS = ["add --bits 2", "simulate c.qasm", "verify c.qasm", "stats c.qasm", "add --help", "--version"]


@pytest.fixture
def command(tmp_path):
    (tmp_path / "c.qasm").write_text(written("add --bits 2"))

    def command(words, unbuffered="1", **options):
        return subprocess.run(
            [sys.executable, "-B", "-m", "qasmgen", *words.split()],
            cwd=tmp_path,
            env={**os.environ, "PYTHONUNBUFFERED": unbuffered},
            **{"stderr": subprocess.PIPE} | options,
        )

    return command


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize(
    ("words", "unbuffered"),
    [*((words, "1") for words in [*PRINTERS, "draw c.qasm"]), ("add --bits 2", ""), ("--help", "")],
)
def test_a_short_write_is_an_error(command, tmp_path, words, unbuffered):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5, 5))

    with (tmp_path / "stump").open("wb") as file:
        done = command(words, unbuffered, stdout=file, preexec_fn=limit_file_size)
    assert (done.returncode, done.stderr) == (2, b"Error: File too large. The output is not complete.\n")


@pytest.mark.parametrize(
    ("closed", "words", "status"),
    [(1, "add --bits 2", 2), (1, "add --bits 2 -o f", 0), (2, "add --bits 2", 0)],
)
def test_a_closed_stream_matters_only_if_it_was_to_hold_the_output(command, closed, words, status):
    assert command(words, preexec_fn=lambda: os.close(closed)).returncode == status


def test_a_build_cut_short_by_a_closed_pipe_does_not_pass(command, closed_pipe):
    spec = b'[[circuit]]\nfile = "{bits}.qasm"\noperation = "add"\nsweep = { bits = [1, 2] }'
    assert command("build -", input=spec, stderr=closed_pipe).returncode == 2


@pytest.mark.parametrize("words", ["add --bits 0", "add --bots 2"])
def test_bad_input_keeps_its_status_when_the_message_is_lost(command, closed_pipe, words):
    assert command(words, stderr=closed_pipe).returncode == 2


def test_a_reader_that_stops_early_is_no_failure(command, closed_pipe):
    done = command("add --bits 2", stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (0, b"")
