"""The errors and warnings that users see."""

from collections.abc import Iterable


class QasmgenError(Exception):
    """A failure whose message is meant for the user."""

    exit_code = 2


class InputError(QasmgenError, ValueError):
    """The input is bad, or past a limit. The message names the value and the fix."""


class NoAnswerError(QasmgenError):
    """The input is fine, but the answer is out of reach."""

    exit_code = 3


class QasmgenWarning(UserWarning):
    """The circuit is as requested, but may not be what the user expects."""


def quoted(value: object, longest: int = 60) -> str:
    """A user's value for a message: in quotes, on one line, and cut short."""
    text = str(value)
    return repr(text if len(text) <= longest else text[: longest - 1] + "…")


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them."""
    from difflib import get_close_matches

    choices = list(known)
    if close := get_close_matches(word.lower()[:100], choices[:1000], n=1):
        return f"Did you mean {close[0]}?"
    shown = choices if len(choices) <= 30 else [*choices[:8], "…", choices[-1]]
    return f"Choose from: {', '.join(shown)}."
