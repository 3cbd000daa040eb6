"""Finds the files that a file includes, and keeps them inside the main file's folder."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

from qasmgen.errors import InputError, quoted
from qasmgen.reader.bounds import check_depth

# Their gates are built in, so these are never opened.
VERSION_2_LIBRARIES = ("qelib1.inc", "hqslib1.inc", "hqslib1_dev.inc")
LIBRARIES = (*VERSION_2_LIBRARIES, "stdgates.inc", "braket_gates.inc")


class Includes:
    def __init__(self, main: Path | None) -> None:
        """Text that comes from no file has no `main`."""
        self._reading = {_real(main): main} if main else {}  # outermost first, by their real paths

    @contextmanager
    def entering(self, name: str) -> Iterator[Path]:
        if not self._reading:
            raise InputError(
                f"this text comes from no file, so there is no folder in which to find {quoted(name)}. "
                "Give the path of the file"
            )
        files = list(self._reading.values())
        path, folder = files[-1].parent / name, _real(files[0].parent)
        if PureWindowsPath(name).anchor or "\0" in name or not (real := _real(path)).is_relative_to(folder):
            raise InputError(
                f"{quoted(name)} is not a relative path that stays inside the main file's folder. "
                "Move the file there, and include it by such a path"
            )
        if not os.path.isfile(path):
            raise InputError(f"there is no file {quoted(path, 200)} to include. Check its name")
        if real in self._reading:
            raise InputError(f"{quoted(name)} would include itself. Remove this line")
        check_depth(len(self._reading))
        self._reading[real] = path
        yield path
        del self._reading[real]


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))
