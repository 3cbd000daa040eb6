"""Names for many files in one folder, which neither collide nor leave it, on any system."""

import os
import re
import unicodedata
from pathlib import Path

from qasmgen.errors import InputError, quoted

_LONGEST_PART_BYTES = 255
_LONGEST_NAME = 1000


class FileNames:
    def __init__(self) -> None:
        # Keyed as a disk that ignores letter case would see them.
        self._files: dict[str, str] = {}
        self._folders: dict[str, str] = {}

    def claim(self, name: str, circuit: int) -> str:
        """The name, with plain forward slashes."""
        parts = _parts(name)
        folded = [unicodedata.normalize("NFC", part).casefold() for part in parts]
        *folders, file = ("/".join(folded[: end + 1]) for end in range(len(parts)))
        if other := self._files.get(file):
            raise InputError(
                f"the file {quoted(name)} is also {other}. Give each its own name, whatever the letter case; "
                "in a sweep, put each swept key in the name, as in {bits}."
            )
        if other := self._folders.get(file) or next(filter(None, map(self._files.get, folders)), None):
            raise InputError(f"of {quoted(name)} and {other}, one is the other's folder. Rename one.")
        self._files[file] = f"{quoted(name)} of circuit {circuit}"
        self._folders |= dict.fromkeys(folders, self._files[file])
        return "/".join(parts)


def _parts(name: str) -> list[str]:
    parts = re.split(r"[/\\]", name)
    if ".." in parts or re.match(r"[/\\]|~/|[A-Za-z]:", name):
        raise InputError(f"the file {quoted(name)} leaves --out-dir. Give a name inside it, with no '..'.")
    if parts[-1].strip() in ("", "."):
        raise InputError(f"{quoted(name)} is not the name of a file. Write one like mul8.qasm.")
    if re.search(r"[\x00-\x1f\x7f]", name):
        raise InputError(f"the file {quoted(name)} has a control character. Write / between folders.")
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        raise InputError(f"this locale cannot spell the file {quoted(name)}. Use a UTF-8 locale.") from None
    if len(name) > _LONGEST_NAME or any(len(part.encode()) > _LONGEST_PART_BYTES for part in parts):
        raise InputError(f"the file {quoted(name)} has too long a name. Shorten it.")
    return [part for part in parts if part not in ("", ".")]


def path_inside(folder: Path, name: str) -> Path:
    """Where a claimed name lies. Refuses it if what is already on the disk is in the way, or leads out."""
    path = folder / name
    if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
        raise InputError(f"{quoted(path, 200)} leaves --out-dir through a link. Remove the link.")
    if os.path.isdir(path):
        raise InputError(f"{quoted(path, 200)} is a folder. Give the file another name.")
    for parent in path.parents:
        if os.path.lexists(parent) and not os.path.isdir(parent):
            raise InputError(f"{quoted(parent, 200)} is not a folder. Move it, or choose another path.")
    return path
