"""Files written whole or not at all."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from qasmgen.errors import InputError, quoted


def write_whole(path: str | os.PathLike[str], chunks: Iterable[bytes]) -> None:
    """Creates the folders that are missing. On any failure, what was there before is untouched."""
    try:
        if os.fspath(path).endswith(("/", os.sep)) or Path(path).is_dir():
            raise InputError(f"{quoted(path, 200)} is a folder. Give the name of a file.")
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe cannot be replaced
            with open(path, "wb") as stream:
                stream.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"Cannot write {quoted(path, 200)}: {error.strerror}. Mend that, or choose another path."
        ) from None


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".qasmgen-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.writelines(chunks)
        with suppress(FileNotFoundError):
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
