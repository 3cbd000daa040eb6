"""Files written whole or not at all."""

import errno
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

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


def discard_output() -> None:
    """Keeps Python from failing once more as it flushes standard output on the way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
