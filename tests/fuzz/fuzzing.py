"""Seeded mutation of valid input. For a long run, set FUZZ_SCALE to a multiple and FUZZ_SEED to any text."""

import os
import random
import re
import signal
import traceback
import warnings

from qasmgen import QasmgenError, QasmgenWarning

HANG_CPU_SECONDS = 20
ODD_TEXT = [
    *"\0\t\n\r \"'\\#%(),-./:;=[]^_{|}0٣²é−“\u2028\ufeff",
    *["", "9" * 5000, "1e99999", "1e-4000", "2^64", "0x", "nan", "inf", "(" * 2000, "[" * 2000, "-" * 2000],
]


class Hang(BaseException):
    pass


def mutated(rng, text, words=()):
    """The text, with a few of its tokens dropped, repeated, moved or replaced."""
    tokens = re.findall(r"\w+|\W", text)
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randrange(len(tokens) + 1)
        source = rng.choice([ODD_TEXT, words or ODD_TEXT, words or tokens or [""], tokens or [""]])
        tokens[start : start + rng.choice([0, 1, 1, 3])] = [rng.choice(source)] * rng.choice([0, 1, 1, 1, 2])
    return "".join(tokens)


def fuzz(make_case, check, rounds):
    """`check` may refuse a case with a message. Any other exception, or a hang, fails the test.

    Some cases must pass and some be refused, or the fuzzer is not reaching the parser.
    """
    rng = random.Random(os.environ.get("FUZZ_SEED", "1"))
    faults, outcomes = {}, set()
    handler = signal.signal(signal.SIGVTALRM, _raise_hang)
    try:
        for _ in range(rounds * int(os.environ.get("FUZZ_SCALE", "1"))):
            case = make_case(rng)
            try:
                outcomes.add(_is_accepted(check, case))
            except (Exception, Hang) as error:
                frame = traceback.extract_tb(error.__traceback__)[-2 if isinstance(error, Hang) else -1]
                faults.setdefault(f"{frame.filename}:{frame.lineno}", f"{error!r:.200} on {case!r:.600}")
    finally:
        signal.signal(signal.SIGVTALRM, handler)
    assert not faults, "\n".join(f"{place}: {fault}" for place, fault in faults.items())
    assert outcomes == {True, False}


def _is_accepted(check, case):
    signal.setitimer(signal.ITIMER_VIRTUAL, HANG_CPU_SECONDS)
    try:
        with warnings.catch_warnings(action="ignore", category=QasmgenWarning):
            check(case)
    except QasmgenError as error:
        assert 0 < len(str(error)) < 1500, "the message is unreadably long"
        return False
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return True


def _raise_hang(*_):
    raise Hang
