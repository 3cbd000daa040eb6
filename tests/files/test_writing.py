import os
import resource
import subprocess
import sys

import pytest

from qasmgen.errors import InputError
from qasmgen.files.writing import write_whole


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old.qasm").write_text("old")
    return tmp_path / "old.qasm"


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_folders_are_created(tmp_path):
    write_whole(tmp_path / "a/b/new.qasm", [b"one ", b"two"])
    assert contents(tmp_path / "a/b") == {"new.qasm": "one two"}


@pytest.mark.parametrize("name", ["old.qasm", "new.qasm"])
@pytest.mark.parametrize("failure", [KeyboardInterrupt, SystemExit, InputError])
def test_an_interrupt_changes_nothing(old, name, failure):
    def chunks():
        yield b"x" * 100_000
        raise failure

    with pytest.raises(failure):
        write_whole(old.with_name(name), chunks())
    assert contents(old.parent) == {"old.qasm": "old"}


@pytest.mark.parametrize("size", [2_000, 100_000], ids=["on closing", "on writing"])
def test_running_out_of_room_changes_nothing(old, size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1_000, limits[1]))
    try:
        with pytest.raises(InputError, match=r"Cannot write .*old\.qasm.*too large"):
            write_whole(old, [b"x" * size])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(old.parent) == {"old.qasm": "old"}


def test_permissions_and_links_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link.qasm")
    link.symlink_to(old)
    write_whole(link, [b"new"])
    assert (link.is_symlink(), old.read_text(), old.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_a_read_only_file_is_kept(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # to root, no file is read-only
    with pytest.raises(InputError, match="read-only"):
        write_whole(old, [b"new"])
    assert old.read_text() == "old"


@pytest.mark.parametrize(
    ("name", "message"),
    [(".", "is a folder"), ("new/", "is a folder"), ("old.qasm/x", "not a folder"), ("x" * 300, "too long")],
)
def test_impossible_paths(old, name, message):
    with pytest.raises(InputError, match=message):
        write_whole(f"{old.parent}/{name}", [b"new"])
    assert contents(old.parent) == {"old.qasm": "old"}


def test_a_pipe_is_written_through(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(tmp_path / "pipe", [b"new"])
        assert reader.read() == b"new"


def test_standard_output_is_added_to(old):
    code = "from qasmgen.files.writing import write_whole; write_whole('/dev/stdout', [b' new'])"
    with old.open("ab") as log:
        subprocess.run([sys.executable, "-c", code], stdout=log, check=True)
    assert old.read_text() == "old new"
