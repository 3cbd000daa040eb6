"""Boolean functions as polynomials over GF(2). Equal functions have equal polynomials."""

from collections.abc import Sequence

from qasmgen.verification.budget import spend

Bit = frozenset[frozenset[int]]  # the XOR of some products of atoms, each of which is one bit of a number
Bits = tuple[Bit, ...]  # lowest first

ZERO: Bit = frozenset()
ONE: Bit = frozenset({frozenset()})


def atom(index: int) -> Bit:
    return frozenset({frozenset({index})})


def atoms_in(bit: Bit) -> frozenset[int]:
    return frozenset().union(*bit)


def both(left: Bit, right: Bit) -> Bit:
    spend(len(left) * len(right))
    products: set[frozenset[int]] = set()
    for one in left:
        for other in right:
            products ^= {one | other}
    return frozenset(products)


def given(bit: Bit, index: int, value: bool) -> Bit:
    """The function where one atom has this value."""
    without = frozenset(product for product in bit if index not in product)
    return without ^ {product - {index} for product in bit if index in product} if value else without


def support(bits: Sequence[Bit]) -> Bit:
    """A product of atoms and their complements, such that all the bits are 0 where it is."""
    found = ONE
    for index in sorted(atoms_in(next(filter(None, bits), ZERO))):
        spend(len(bits))
        for value in (False, True):
            if not any(given(bit, index, value) for bit in bits):
                found = both(found, atom(index) ^ (ONE if value else ZERO))
    return found
