"""Recognises a block that undoes the block before it, or does it again.

Such an *echo* writes no new digits: each is a variable that a wire has held before. Its relation, plus or
minus that of its source, then says just that, modulo the digit's own place.
"""

from qasmgen.verification.symbolic.parities import ONE, Exact, add_multiple
from qasmgen.verification.symbolic.trace import TRUE


def known_digit(total: Exact, place: int, source: Exact) -> int | None:
    """The variable that a digit must equal, if there is one.

    `total` less 2^place times the digit is a multiple of 2^(place+1), and so is `source`.
    """
    for sign in (1, -1):
        rest = dict(total)
        add_multiple(rest, source, sign)
        if not any(coefficient % (ONE << place) for coefficient in rest.values()):
            content: set[int] = set()
            for parity, coefficient in rest.items():
                if coefficient % (2 * ONE << place):
                    content ^= parity or {TRUE}
            if len(content) == 1 and TRUE not in content:
                return content.pop()
    return None
