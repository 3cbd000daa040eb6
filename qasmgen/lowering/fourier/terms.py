"""Sums over sets of bits, in two forms: each set stands for its product, or for its parity.

A sum may have millions of terms, so these functions return tables that make their terms when they are read.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from qasmgen.arithmetic.expansion import Bits, count_bit_sets, expand
from qasmgen.arithmetic.numbers import centred, is_power_of_two, signed_digits, trailing_zeros
from qasmgen.circuit.words import Value, Word
from qasmgen.lowering.fourier.lazy import BATCH, Lazy, Table, batches, held
from qasmgen.lowering.fourier.multiply_out import Expansion

Terms = Table[Bits]  # a coefficient, never 0, for each set of bits; () holds the constant
Term = tuple[Bits, int]
Tally = Table[tuple[int, int]]  # how many terms have each coefficient and size: 0, 1, or 2 for several bits


class _Large(Lazy[Bits]):
    """Products that bring their parity form along, as finding it from them would take them all at once."""

    def __init__(self, make: Callable[[], Iterable[Term]], parities: Callable[[], tuple[Terms, int]]) -> None:
        super().__init__(make)
        self.parities = parities


def bit_terms(value: Value, wrap_bits: int | None = None) -> tuple[Terms, int]:
    """A value in products of wires, and its denominator. Bits that vanish modulo 2^wrap_bits are left out."""
    polynomial, denominator = value.polynomial, value.polynomial.denominator
    most = wrap_bits + trailing_zeros(denominator) if wrap_bits and is_power_of_two(denominator) else None
    size = sum(
        count_bit_sets((len(value.words[name].wires[:most]), power) for name, power in monomial)
        for monomial in polynomial.terms
    )
    if size > BATCH:
        large = Expansion(value, most, size)
        return _Large(large.products, lambda: (Lazy(large.parities), large.unit)), denominator

    def small() -> Iterable[Term]:
        names = {name for monomial in polynomial.terms for name, _ in monomial}
        words = {name: _weighted(value.words[name], most) for name in names}
        return ((tuple(sorted(bits)), c) for bits, c in expand(polynomial, words, denominator).items())

    return Lazy(small), denominator


def _weighted(word: Word, most_bits: int | None) -> list[tuple[int, int]]:
    return list(zip(word.wires[:most_bits], map(word.kind.bit_weight, range(len(word.wires))), strict=False))


def whole_terms(value: Value) -> Terms:
    """Where all of a polynomial's values are whole, so are its coefficients on products of bits."""
    terms, denominator = bit_terms(value)
    return scaled(terms, 1, denominator)


def number_on(wires: Bits, signed: bool = False) -> Terms:
    """The number that these wires spell, lowest bit first."""
    top = len(wires) - 1
    return Lazy(lambda: (((w,), -(1 << i) if signed and i == top else 1 << i) for i, w in enumerate(wires)))


def total(first: Terms, *others: Terms) -> Terms:
    """Only the first may be large."""

    def make() -> Iterator[Term]:
        added: dict[Bits, int] = defaultdict(int)
        for other in others:
            for bits, coefficient in other.items():
                added[bits] += coefficient
        for bits, coefficient in first.items():
            if merged := coefficient + added.pop(bits, 0):
                yield bits, merged
        yield from ((bits, coefficient) for bits, coefficient in added.items() if coefficient)

    def parities() -> tuple[Terms, int]:
        forms = [parity_form(part) for part in (first, *others)]
        common = max(unit for _, unit in forms)
        return total(*(scaled(terms, common // unit) for terms, unit in forms)), common

    return _Large(make, parities) if isinstance(first, _Large) else Lazy(make)


def scaled(terms: Terms, factor: int, divisor: int = 1) -> Terms:
    """The divisor must divide every coefficient."""

    def parities() -> tuple[Terms, int]:
        form, unit = parity_form(terms)
        return scaled(form, factor, divisor), unit

    if factor == divisor:
        return terms
    products = each_changed(terms, lambda coefficient: coefficient * factor // divisor)
    return _Large(products.items, parities) if isinstance(terms, _Large) else products


def each_changed(terms: Terms, change: Callable[[int], int]) -> Terms:
    """The terms with new coefficients, less those that become 0."""
    return Lazy(lambda: ((bits, new) for bits, c in terms.items() if (new := change(c))))


def wrapped(terms: Terms, period: int) -> Terms:
    return each_changed(terms, lambda coefficient: centred(coefficient, period))


def residues(terms: Terms, modulus: int) -> Terms:
    return _changed_modulo(terms, lambda coefficient: coefficient % modulus)


def without_multiples(terms: Terms, modulus: int) -> Terms:
    return _changed_modulo(terms, lambda coefficient: coefficient if coefficient % modulus else 0)


def _changed_modulo(products: Terms, change: Callable[[int], int]) -> Terms:
    """A large sum stays as it is, as the change would lose its parity form and saves it little."""
    return products if isinstance(products, _Large) else each_changed(products, change)


def without_constant(terms: Terms) -> Terms:
    return Lazy(lambda: (term for term in terms.items() if term[0]))


def constant_of(terms: Terms) -> int:
    return next((coefficient for bits, coefficient in terms.items() if not bits), 0)


def tally(terms: Terms) -> Tally:
    """Most large sums have few distinct coefficients. Where they have many, a key may come again."""

    def make() -> Iterator[tuple[tuple[int, int], int]]:
        entries = iter(terms.items())
        counts: Counter[tuple[int, int, int]] = Counter()
        while True:
            some = list(islice(entries, BATCH))
            # The length is in the key as powers of two have only 61 hashes between them.
            counts.update((c.bit_length(), c, 2 if len(bits) > 1 else len(bits)) for bits, c in some)
            if not some or len(counts) > BATCH:
                yield from ((key[1:], count) for key, count in counts.items())
                if not some:
                    return
                counts.clear()

    return held(Lazy(make))


def term_and_digit_counts(kinds: Tally) -> tuple[int, int]:
    """How many terms there are, and how many signed binary digits their coefficients have."""
    terms = digits = 0
    for (coefficient, _), count in kinds.items():
        terms, digits = terms + count, digits + count * signed_digits(coefficient)
    return terms, digits


def bounds(kinds: Tally, change: Callable[[int], int] = int) -> tuple[int, int]:
    """Those of the sum with its coefficients changed. Every product or parity is 0 or 1."""
    lowest = highest = 0
    for (coefficient, size), count in kinds.items():
        share = change(coefficient) * count
        lowest += share if share < 0 or not size else 0
        highest += share if share > 0 or not size else 0
    return lowest, highest


def is_within(terms: Terms, modulus: int) -> bool:
    """Whether the coefficients show that the sum is in 0 .. modulus-1."""
    spread = 0
    for bits, coefficient in terms.items():
        if (spread := spread + abs(coefficient) * bool(bits)) >= modulus:
            return False
    lowest, highest = bounds(tally(terms))
    return lowest >= 0 and highest < modulus


def products_times(terms: Terms, control: int | None) -> Terms:
    """Products, each with one more factor."""
    if control is None:
        return terms

    def parities() -> tuple[Terms, int]:
        form, unit = parity_form(terms)
        return doubled_parities_times(form, control), 2 * unit

    products = Lazy(lambda: ((tuple(sorted((*bits, control))), c) for bits, c in terms.items()))
    return _Large(products.items, parities) if isinstance(terms, _Large) else products


def doubled_parities_times(terms: Terms, control: int) -> Terms:
    """Twice the parities times a bit, by 2·c·p = c + p - (c xor p)."""

    def make() -> Iterator[Term]:
        alone = 0
        for batch in batches(terms):
            alone += 2 * batch.pop((), 0) + sum(batch.values())
            yield from batch.items()
            yield from ((tuple(sorted((*bits, control))), -c) for bits, c in batch.items())
        if alone:
            yield (control,), alone

    return Lazy(make)


def parity_form(products: Terms) -> tuple[Terms, int]:
    """The same sum in parities, times a power of two that keeps it whole; and that power.

    A product of k bits is 2^(1-k) times the alternating sum of the parities of its subsets.
    """
    if isinstance(products, _Large):
        return products.parities()
    products = held(products)
    degree = max((len(bits) for bits, _ in products.items()), default=0)
    if degree < 2:
        return products, 1
    sums = {bits: coefficient << degree - len(bits) for bits, coefficient in products.items()}
    constant = sums.pop((), 0) >> 1
    holding: dict[int, list[Bits]] = defaultdict(list)
    for bits in sums:
        for bit in bits:
            holding[bit].append(bits)
    for bit in list(holding):  # one bit at a time, each set passes its sum down to its subsets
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
    return parities | ({(): constant} if constant else {}), 1 << degree - 1
