"""Small exact circuits on neighbouring places of a line. Angles are in eighths of a turn."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from qasmgen.circuit.gates import EIGHTHS, NO_WIRE, Gate, H, P, flip, phase
from qasmgen.lowering.steps import Leaf

_NAMES = {eighths: name for name, eighths in EIGHTHS.items()}


@dataclass(frozen=True, eq=False)
class Gates(Leaf):
    make: Callable[[], Iterator[Gate]]


def on_line(gates: Iterable[Gate], line: Sequence[int]) -> Iterator[Gate]:
    """From places to the wires that stand there."""
    for kind, control, target, angle in gates:
        yield kind, NO_WIRE if control == NO_WIRE else line[control], line[target], angle


def in_basis(gates: Iterable[Gate], basis: str, turn: int) -> Iterator[Gate]:
    """For gates whose angles are in eighths of a turn."""
    for gate in gates:
        if gate[0] != P:
            yield gate
        elif basis == "clifford+t":
            yield (_NAMES[gate[3]], NO_WIRE, gate[2], 0)
        else:
            yield phase(gate[2], gate[3] * turn // 8)


def both_into(place: int) -> list[Gate]:
    """XORs the two places below into this one."""
    return [flip(place - 2, place - 1), flip(place - 1, place), flip(place - 2, place - 1)]


def carry_cell(u: int, sign: int, links: bool = True) -> list[Gate]:
    """On four places from u: d ⊕= u·v, with phases that the inverse takes back. If it `links`, w ⊕= v.

    With the sign -1, the product has the complement of v.
    """
    v, d, w = u + 1, u + 2, u + 3
    hadamard = (H, NO_WIRE, d, 0)
    gates = [hadamard, phase(d, 1), flip(d, v), phase(v, -sign), flip(v, d), flip(u, v), phase(v, sign)]
    return [*gates, *[flip(d, w)] * links, flip(v, d), phase(d, -1), flip(d, v), hadamard]


def full_adder(c: int) -> list[Gate]:
    """On four places from c: the carry of c + a + b goes to the last, which is 0, and the sum to c. 13 CX.

    That carry is (a + b + c - a⊕b⊕c)/2, so between its Hadamards the last place visits four parities.
    """
    a, b, z = c + 1, c + 2, c + 3
    hadamard, short, long = (H, NO_WIRE, z, 0), [flip(a, b), flip(b, z)], [flip(a, b), flip(c, a), flip(b, z)]
    gates = [hadamard, phase(z, -1), *long, phase(z, 1), *short, phase(z, -1), *long, phase(z, -1), *short]
    return [*gates, phase(z, 2), hadamard, phase(z, 2), flip(b, a), flip(a, c), flip(b, a)]
