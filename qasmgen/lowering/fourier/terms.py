"""Sums over sets of bits, in two forms: each set stands for its product, or for its parity."""

from collections import defaultdict

from qasmgen.arithmetic.expansion import Bits, Terms, expand
from qasmgen.arithmetic.numbers import is_power_of_two, trailing_zeros
from qasmgen.circuit.words import Value
from qasmgen.progress import report_progress


def bit_terms(value: Value, wrap_bits: int | None = None) -> tuple[Terms, int]:
    """A value in products of wires, and its denominator. Bits that vanish modulo 2^wrap_bits are left out."""
    denominator = value.polynomial.denominator
    most = wrap_bits + trailing_zeros(denominator) if wrap_bits and is_power_of_two(denominator) else None
    words = {
        name: list(zip(word.wires[:most], map(word.kind.bit_weight, range(len(word.wires))), strict=False))
        for name, word in value.words.items()
    }
    return expand(value.polynomial, words, denominator), denominator


def whole_terms(value: Value) -> Terms:
    """Where all of a polynomial's values are whole, so are its coefficients on products of bits."""
    terms, denominator = bit_terms(value)
    return {bits: coefficient // denominator for bits, coefficient in terms.items()}


def total(*parts: Terms) -> Terms:
    merged: Terms = {}
    for part in parts:
        for bits, coefficient in part.items():
            merged[bits] = merged.get(bits, 0) + coefficient
    return {bits: coefficient for bits, coefficient in merged.items() if coefficient}


def scaled(terms: Terms, factor: int) -> Terms:
    return {bits: coefficient * factor for bits, coefficient in terms.items()}


def number_on(wires: Bits, signed: bool = False) -> Terms:
    """The number that these wires spell, lowest bit first."""
    top = len(wires) - 1
    return {(wire,): -(1 << i) if signed and i == top else 1 << i for i, wire in enumerate(wires)}


def bounds(terms: Terms) -> tuple[int, int]:
    """Safe in either form, as every product or parity is 0 or 1."""
    constant = terms.get((), 0)
    varying = [coefficient for bits, coefficient in terms.items() if bits]
    return constant + sum(c for c in varying if c < 0), constant + sum(c for c in varying if c > 0)


def products_times(terms: Terms, control: int | None) -> Terms:
    """Products, each with one more factor."""
    if control is None:
        return terms
    return {tuple(sorted((*bits, control))): coefficient for bits, coefficient in terms.items()}


def doubled_parities_times(terms: Terms, control: int) -> Terms:
    """Twice the parities times a bit, by 2·c·p = c + p - (c xor p)."""
    varying = {bits: coefficient for bits, coefficient in terms.items() if bits}
    alone: Terms = {(control,): 2 * terms.get((), 0) + sum(varying.values())}
    return total(varying, scaled(products_times(varying, control), -1), alone)


def parity_form(products: Terms) -> tuple[Terms, int]:
    """The same sum in parities, times the power of two that keeps it whole; and that power.

    A product of k bits is 2^(1-k) times the alternating sum of the parities of its subsets.
    """
    degree = max(map(len, products), default=0)
    if degree < 2:
        return products, 1
    sums = {bits: coefficient << degree - len(bits) for bits, coefficient in products.items() if bits}
    holding: dict[int, list[Bits]] = defaultdict(list)
    for bits in sums:
        for bit in bits:
            holding[bit].append(bits)
    order = list(holding)
    for done, bit in enumerate(order):  # one bit at a time, each set passes its sum down to its subsets
        report_progress("Expanding", done, len(order))
        for bits in holding.pop(bit):
            position = bits.index(bit)
            if subset := bits[:position] + bits[position + 1 :]:
                if subset not in sums:
                    sums[subset] = 0
                    for other in subset:
                        if other in holding:
                            holding[other].append(subset)
                sums[subset] += sums[bits]
    parities = {bits: c if len(bits) % 2 else -c for bits, c in sums.items() if c}
    unit = 1 << degree - 1
    if () in products:
        parities[()] = products[()] * unit
    return parities, unit
