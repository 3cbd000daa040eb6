"""Files written whole or not at all, and standard streams that never fail in silence."""

import errno
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from qasmgen.errors import InputError, quoted

_OPEN_STREAM = re.compile(r"/dev/std(out|err)|/(dev|proc/self)/fd/[0-9]+")


def write_whole(path: str | os.PathLike[str], chunks: Iterable[bytes]) -> None:
    """Creates the folders that are missing. On any failure, what was there before is untouched."""
    name, target = os.fspath(path), Path(path)
    try:
        if name.endswith(("/", os.sep)) or target.is_dir():
            raise InputError(f"{quoted(path, 200)} is a folder. Give the name of a file.")
        # Devices and pipes cannot be replaced, and a stream may be a shell's >> onto a file.
        if _OPEN_STREAM.fullmatch(name) or (target.exists() and not target.is_file()):
            with target.open("ab") as stream:
                stream.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"Cannot write {quoted(path, 200)}: {error.strerror}. Fix that, or choose another path."
        ) from None


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    if target.exists() and not os.access(target, os.W_OK):  # a rename would ignore this
        raise PermissionError(errno.EACCES, "It is read-only")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise NotADirectoryError(errno.ENOTDIR, f"{quoted(target.parent.name)} is not a folder") from None
    draft = target.with_name(f".qasmgen-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):  # there is no old file, or this disk has no permissions
                draft.chmod(target.stat().st_mode)
            file.writelines(chunks)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_standard_streams() -> None:
    """Makes every failed write raise. Unbuffered, Python drops what a short write leaves over."""
    # A shell's >&- closes a stream. Output must then fail, as it does on a file opened for reading.
    sys.stdout = _buffered(sys.stdout, os.O_RDONLY)
    sys.stderr = _buffered(sys.stderr, os.O_WRONLY)


def _buffered(stream: TextIO | None, mode_if_closed: int) -> TextIO:
    if stream is None:
        return open(os.open(os.devnull, mode_if_closed), "w")
    return open(stream.fileno(), "w", encoding=stream.encoding, errors="backslashreplace", closefd=False)


def tell(message: str) -> None:
    """A line on standard error. A closed pipe there is a failure: the output is still wanted."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        discard_output(sys.stderr)
        sys.exit(InputError.exit_code)


def discard_output(stream: TextIO | None = None) -> None:
    """Keeps Python from failing once more as it flushes the stream, or standard output, on the way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), (stream or sys.stdout).fileno())
