"""Inverses under any modulus."""

from dataclasses import dataclass
from math import gcd

from qasmgen.arithmetic.numbers import trailing_zeros
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import (
    Addition,
    Ands,
    Block,
    Compare,
    Flips,
    Inversion,
    Lookup,
    ModularAddition,
    Statement,
    Within,
    complement,
)
from qasmgen.circuit.words import Value, Wires, Word, fresh

_WIDEST_TABLE = 10
_X = Polynomial.variable("x")


@dataclass(frozen=True, eq=False)
class GcdRound(Statement):
    """Where v is odd: u and v change places if v < u, as do r and s; and then v -= u and s += r.

    `wire`, from 0, says whether they did, and `parity` is flipped with it. u and v lack their lowest bits.
    """

    wire: int
    parity: Wires
    control: int  # the lowest bit of v
    u: range  # there are thousands of rounds, so a range saves memory
    v: Wires
    r: range
    s: range  # with one more wire, at 0, while it still grows


def inversion(block: Inversion, free: int) -> list[Block]:
    """A table for a narrow number. Otherwise one inverse for M's odd part and one for its power of two."""
    target, number, modulus = block.target, block.number, block.modulus
    if len(number) <= _WIDEST_TABLE:
        table = [pow(x, -1, modulus) if gcd(x, modulus) == 1 else 0 for x in range(1 << len(number))]
        return [Lookup(target, number, table)]
    twos = trailing_zeros(modulus)
    odd, euclid = modulus >> twos, _Euclid(free)
    if twos and odd == 1:
        inverse = euclid.modulo_power_of_two(number, twos)
        return [euclid.within(Ands(target, number[:1] * twos, inverse))]
    if len(number) > len(target) and not twos:
        residue = fresh(free, len(target))
        reduce = ModularAddition(residue, Value.of(Word(number)), modulus)
        return [Within(residue, [reduce], [Inversion(target, residue, modulus)])]
    low, is_odd, words = Polynomial({}), None, {}
    if twos:
        words["low"] = Word(euclid.modulo_power_of_two(number, twos))
        low, is_odd = Polynomial.variable("low").scaled(odd * pow(odd, -1, 1 << twos)), number[0]
        residue = euclid.take(odd.bit_length())
        euclid.blocks.append(ModularAddition(residue, Value.of(Word(number)), odd))
        number = residue
    value, exists = euclid.modulo_odd(number, odd, is_odd)
    joined = low + value.polynomial.scaled(pow(2, -twos, odd) << twos)
    return [
        euclid.within(ModularAddition(target, Value(joined, {**words, **value.words}), modulus, None, exists))
    ]


class _Euclid:
    """Gathers blocks that leave garbage, to be undone once the inverse is copied."""

    def __init__(self, free: int) -> None:
        self.blocks: list[Block] = []
        self._first = self._free = free

    def take(self, size: int) -> Wires:
        self._free += size
        return fresh(self._free - size, size)

    def within(self, use: Block) -> Block:
        return Within(fresh(self._first, self._free - self._first), self.blocks, [use])

    def modulo_power_of_two(self, number: Wires, bits: int) -> Wires:
        """1 / x by long division from the low end, as if x were odd: n² Toffolis."""
        inverse = self.take(bits)
        self.blocks.append(complement(inverse[:1]))
        for place in range(1, bits):
            half = Value(_X.scaled(-1), {"x": Word(number[1 : bits - place + 1])})
            self.blocks.append(Addition(inverse[place:], half, NumberType(bits - place), inverse[place - 1]))
        return inverse

    def modulo_odd(self, number: Wires, modulus: int, control: int | None) -> tuple[Value, int]:
        """A value that is the inverse modulo M, and a wire that says whether there is one. 22n² Toffolis.

        The binary GCD (Kaliski, IEEE Trans. Computers 44, 1995), from u = M, v = x, r = 0 and s = 1. After k
        rounds, u·2^k = ∓r·x and v·2^k = ±s·x modulo M. Each halves u·v at least, so later ones are narrower.
        u is always odd, and is held without its lowest bit.
        """
        size, rounds = modulus.bit_length(), 2 * modulus.bit_length() - 1
        u, r, s = (range(wires[0], wires[-1] + 1) for wires in map(self.take, (size - 1, rounds + 1, size)))
        (plus,) = self.take(1)
        v = number + self.take(rounds + 1 - len(number))
        self.blocks.append(complement([s[0], *(wire for i, wire in enumerate(u) if modulus >> i + 1 & 1)]))
        for done, swaps in enumerate(self.take(rounds)):
            wide, grown = min(size, 2 * size - done) - 1, min(size, done + 1)
            vs, rs = v[done + 1 : done + 1 + wide], r[rounds - done :][:grown]
            self.blocks.append(GcdRound(swaps, (plus,), v[done], u[:wide], vs, rs, s[: grown + 1]))
        (exists,) = self.take(1)
        self.blocks += [
            Compare((exists,), Value.of(Word(u)), "eq", None, control),
            Flips([(None, plus), *((plus, wire) for wire in r)]),  # -r is its complement, less a constant
        ]
        signed = _X - Polynomial.variable("minus").scaled((1 << len(r)) - 1)
        return Value(signed.scaled(pow(2, -rounds, modulus)), {"x": Word(r), "minus": Word((plus,))}), exists


def gcd_round(block: GcdRound, free: int) -> list[Block]:
    u, v, r, s = (tuple(wires) for wires in (block.u, block.v, block.r, block.s))
    swaps, is_odd = block.wire, block.control
    return [
        Compare(
            (swaps,), Value(_X - Polynomial.variable("y"), {"x": Word(v), "y": Word(u)}), "lt", None, is_odd
        ),
        Flips([(swaps, block.parity[0])]),
        *_swapped(u, v, swaps, free),
        *_swapped(r, s[: len(r)], swaps, free),
        Addition(v, Value(_X.scaled(-1), {"x": Word(u)}), NumberType(len(v)), is_odd),
        Addition(s, Value.of(Word(r)), NumberType(len(r)), is_odd),
    ]


def _swapped(first: Wires, second: Wires, control: int, free: int) -> list[Block]:
    outer, held = Flips(list(zip(second, first, strict=True))), fresh(free, len(first))
    ands = Ands(held, (control,) * len(first), first)
    return [outer, Within(held, [ands], [Flips(list(zip(held, second, strict=True)))]), outer]
