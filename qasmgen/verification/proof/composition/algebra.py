"""What is known of the numbers in one case of a proof.

An atom is an input, or a function of other numbers: a quotient, a comparison or a table's entry. The same
function of the same numbers is the same atom, so the pieces of a number add up to it again.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import groupby
from math import gcd

from qasmgen.arithmetic.ranges import Span
from qasmgen.verification.budget import spend
from qasmgen.verification.proof.composition.number import (
    ONE,
    ZERO,
    Impossible,
    Monomial,
    Number,
    Terms,
    product,
)
from qasmgen.verification.proof.tree import Unproved

_Definition = Callable[[int], Terms]  # given a modulus, a polynomial congruent to the atom

_MOST_TERMS = 24  # a longer dividend is looked into only if its quotient is still there at the end
_MOST_SPLITS = 6


def in_every_case(attempt: Callable[["Algebra"], None]) -> None:
    """Returns only if the attempt does, in cases that cover all inputs. It must do the same each time.

    The first try leaves comparisons open. The second takes each of the first few both ways.
    """
    try:
        _explore(attempt, 0)
    except Unproved:
        _explore(attempt, _MOST_SPLITS)


def _explore(attempt: Callable[["Algebra"], None], splits: int) -> None:
    pending: list[list[bool]] = [[]]
    while pending:
        given = pending.pop()
        algebra = Algebra(given, splits)
        try:
            attempt(algebra)
        except Impossible:
            if not algebra.choices:
                raise Unproved("no input meets the conditions of a step") from None
        made = algebra.choices
        pending += ([*made[:index], True] for index in range(len(given), len(made)))


class Algebra:
    def __init__(self, given: Sequence[bool] = (), splits: int = 0) -> None:
        self.choices: list[bool] = []  # those given, and then False
        self._given, self._splits = given, splits
        self._spans: dict[int, Span] = {}
        self._named: dict[Hashable, Number] = {}
        self._definitions: dict[int, _Definition] = {}
        self._facts: list[Number] = []  # each is at least 0

    def either(self) -> bool:
        """A choice. The other is another case."""
        made = len(self.choices)
        self.choices.append(made < len(self._given) and self._given[made])
        return self.choices[-1]

    def split(self, number: Number) -> bool:
        """Whether it is at least 0 in this case. The opposite is another case."""
        self.assume(number if (holds := self.either()) else number.complement)
        return holds

    def unknown(self, lowest: int, highest: int) -> Number:
        if lowest == highest:
            return Number.of(lowest)
        atom = ~len(self._spans) if (lowest, highest) == (0, 1) else len(self._spans)
        self._spans[atom] = lowest, highest
        return Number({(atom,): 1}, lowest, highest)

    def named(self, name: Hashable, span: Span, definition: _Definition | None = None) -> Number:
        """The atom for a value in this range. The name must determine that value."""
        if name not in self._named:
            spend(10)
            self._named[name] = number = self.unknown(*span)
            if definition and not number.is_constant:
                self._definitions[next(iter(number.terms))[0]] = definition
        return self._named[name].within(*span)

    def assume(self, fact: Number) -> None:
        """From here on, only inputs count for which this is at least 0."""
        if self.tightened(fact).highest < 0:
            raise Impossible
        if self._span(fact.terms)[0] < 0:
            self._facts.append(fact)

    def tightened(self, number: Number) -> Number:
        """With the bounds that its terms give, alone and after taking off a multiple of each fact."""
        number = number.within(*self._span(number.terms))
        for fact in self._facts:
            pivot, weight = max(fact.terms.items())
            if share := number.terms.get(pivot):
                lowest, highest = self._span((number * weight * weight - fact * (share * weight)).terms)
                if share * weight > 0:
                    number = number.within(-(-lowest // weight**2), number.highest)
                else:
                    number = number.within(number.lowest, highest // weight**2)
        return number

    def is_between(self, number: Number, lowest: int, highest: int) -> bool:
        if number.lowest < lowest or number.highest > highest:
            number = self.tightened(number)
        return lowest <= number.lowest and number.highest <= highest

    def nonnegative(self, number: Number) -> Number:
        """1 if it is at least 0, and otherwise 0."""
        number = self.tightened(number)
        if number.lowest >= 0 or number.highest < 0:
            return ONE if number.lowest >= 0 else ZERO
        lead, coefficient = max(number.terms.items())
        if coefficient < 0:
            return ONE - self.nonnegative(number.complement)
        common = gcd(*(c for monomial, c in number.terms.items() if monomial))
        terms = {monomial: c // common for monomial, c in number.terms.items() if c // common}
        number = Number(terms, number.lowest // common, number.highest // common)
        if self._splits:
            self._splits -= 1
            return ONE if self.split(number) else ZERO
        if terms == {lead: 1, (): -1} and max(lead) < 0:
            return Number({lead: 1}, 0, 1)
        return self.named(("nonnegative", number.key), (0, 1))

    def floor(self, number: Number, divisor: int) -> Number:
        """⌊number / divisor⌋, for a divisor above 0."""
        if divisor == 1:
            return number
        is_short = len(number.terms) <= _MOST_TERMS
        if is_short and number.lowest // divisor != number.highest // divisor:
            number = self.tightened(number)
        lowest, highest = number.lowest // divisor, number.highest // divisor
        if lowest == highest:
            return Number.of(lowest)
        if is_short:
            return self._split_floor(number, divisor).within(lowest, highest)
        spend(len(number.terms))
        name = ("long floor", number.key, divisor)
        return self.named(name, (lowest, highest), lambda _: self._split_floor(number, divisor).terms)

    def residue(self, number: Number, modulus: int) -> Number:
        return (number - self.floor(number, modulus) * modulus).within(0, modulus - 1)

    def abridged(self, number: Number) -> Number:
        """The same number, as one atom if it is long. Only a congruence looks inside that."""
        if len(number.terms) <= _MOST_TERMS:
            return number
        return self.named(("long", number.key), (number.lowest, number.highest), lambda _: number.terms)

    def entry(self, table: Sequence[int], address: Sequence[Number]) -> Number:
        """The entry at an address, given as numbers that are 0 or 1, lowest first."""
        name = ("entry", tuple(table), *(bit.key for bit in address))
        return self.named(name, (min(table), max(table)), partial(_interpolated, table, address))

    def is_multiple(self, number: Number, modulus: int) -> bool:
        """What divides every coefficient divides the number, which may leave it one value in its range."""
        common = gcd(modulus, *self._expanded(number.terms, modulus).values())
        if common == modulus:
            return True
        number = self.tightened(number)
        greatest = number.highest // common * common
        return greatest - common < number.lowest and greatest % modulus == 0

    def _split_floor(self, number: Number, divisor: int) -> Number:
        """Whole multiples of the divisor come out, and a quotient with two values is a comparison."""
        terms = {m: c // divisor for m, c in number.terms.items() if c // divisor and not (m and c % divisor)}
        whole = Number(terms, *self._span(terms))
        rest = self.tightened(number - whole * divisor)
        lowest, highest = rest.lowest // divisor, rest.highest // divisor
        if highest == lowest + 1:
            return whole + lowest + self.nonnegative(rest - highest * divisor)
        return whole + self.named(("floor", rest.key, divisor), (lowest, highest))

    def _expanded(self, terms: Terms, modulus: int) -> Terms:
        """A congruent polynomial, in which atoms have given way to their definitions."""
        done: dict[Monomial, int] = {}
        defined = self._definitions.keys()
        while terms:
            spend(2 * len(terms))
            pending: dict[Monomial, int] = {}
            for monomial, coefficient in terms.items():
                if defined.isdisjoint(monomial):
                    done[monomial] = done.get(monomial, 0) + coefficient
                elif (needed := modulus // gcd(modulus, coefficient)) > 1:
                    atom = next(filter(defined.__contains__, monomial))
                    place = monomial.index(atom)
                    others, parts = monomial[:place] + monomial[place + 1 :], self._definitions[atom](needed)
                    for part, weight in (product({others: 1}, parts) if others else parts).items():
                        pending[part] = (pending.get(part, 0) + coefficient * weight) % modulus
            terms = pending
        return done

    def _span(self, terms: Terms) -> Span:
        spend(2 * len(terms))
        lowest = highest = 0
        for monomial, coefficient in terms.items():
            low = high = coefficient
            for least, most in self._factor_spans(monomial):
                corners = (low * least, low * most, high * least, high * most)
                low, high = min(corners), max(corners)
            lowest, highest = lowest + low, highest + high
        return lowest, highest

    def _factor_spans(self, monomial: Monomial) -> Iterator[Span]:
        for atom, repeats in groupby(monomial):
            power = len(list(repeats))
            least, most = self._spans[atom]
            ends = [least**power, most**power, *[0] * (least < 0 < most)]
            yield min(ends), max(ends)


def _interpolated(table: Sequence[int], address: Sequence[Number], modulus: int) -> Terms:
    """Each entry is the sum of the weights of the subsets of its address's bits: the Möbius transform."""
    spend(len(table) * (2 + len(address) // 4))
    weights = list(table)
    for _ in address:
        even, odd = weights[::2], weights[1::2]
        weights = even + [high - low for low, high in zip(even, odd, strict=True)]
    atoms = tuple(m[0] for bit in address for m, c in bit.terms.items() if c == len(m) == len(bit.terms) == 1)
    if len(set(atoms)) == len(address):
        return {monomial: weight for monomial, weight in zip(_subsets(atoms), weights, strict=True) if weight}
    products = {0: ONE.terms}

    def product_of(subset: int) -> Terms:
        if subset not in products:
            top = subset.bit_length() - 1
            products[subset] = product(product_of(subset ^ 1 << top), address[top].terms)
        return products[subset]

    terms: dict[Monomial, int] = {}
    for subset, weight in enumerate(weights):
        if weight % modulus:
            for monomial, coefficient in product_of(subset).items():
                terms[monomial] = terms.get(monomial, 0) + weight * coefficient
    return terms


@lru_cache(64)
def _subsets(atoms: tuple[int, ...]) -> list[Monomial]:
    """In the order of counting, with the first atom as the lowest bit."""
    subsets: list[Monomial] = [()]
    for atom in atoms:
        subsets += [tuple(sorted((*subset, atom))) for subset in subsets]
    return subsets
