import io
import sys
import zipfile

import pytest

from qasmgen.errors import InputError
from qasmgen.files.reading import read_pieces, read_text

TEXT = "größe – 1\nzwei\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_endings(tmp_path, encoding, ending):
    (tmp_path / "file").write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(tmp_path / "file") == TEXT


def test_a_stray_byte_spoils_only_itself(tmp_path):
    (tmp_path / "file").write_bytes(TEXT.encode() + b"caf\xe9")
    assert read_text(tmp_path / "file") == TEXT + "caf\ufffd"


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert read_text("-") == TEXT


@pytest.mark.parametrize(
    ("name", "message"), [("absent", "No such file"), (".", "Is a directory"), ("a\0b", "null byte")]
)
def test_unreadable_paths(tmp_path, name, message):
    with pytest.raises(InputError, match=f"Cannot read .*{message}"):
        read_text(tmp_path / name)


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\0\0", b"\xff\xfe1"])
def test_binary_files(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match="not plain text"):
        read_text(tmp_path / "file")


def test_a_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as book:
        book.writestr("sheet.xml", "<sheet/>")
    with pytest.raises(InputError, match="Save it as CSV"):
        read_text(tmp_path / "book.xlsx")


def test_size_limit(tmp_path):
    (tmp_path / "file").write_text("x" * 2**20)
    assert len(read_text(tmp_path / "file", 1)) == 2**20
    (tmp_path / "file").write_text("x" * (2**20 + 1))
    with pytest.raises(InputError, match="over 1 MB"):
        read_text(tmp_path / "file", 1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("shift", range(5))
def test_pieces_join_up_wherever_they_are_cut(tmp_path, encoding, shift):
    (tmp_path / "long").write_bytes(("x" * shift + "é\r\r\n" * 60_000).encode(encoding))
    pieces = list(read_pieces(tmp_path / "long"))
    assert len(pieces) > 1
    assert "".join(pieces) == "x" * shift + "é\n" * 60_000
