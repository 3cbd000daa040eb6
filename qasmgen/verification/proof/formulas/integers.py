"""Words of bits as integer terms for Z3, which proves small lemmas about them in linear arithmetic.

Whatever is not linear is an unknown with a few true facts, so what holds of every unknown holds of it.
"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

import z3

from qasmgen.arithmetic.numbers import format_number
from qasmgen.arithmetic.polynomial import Monomial, Polynomial
from qasmgen.arithmetic.ranges import Span, value_range
from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.budget import spend
from qasmgen.verification.proof.formulas.bits import ONE, Bit, Bits, atom, atoms_in, given
from qasmgen.verification.proof.tree import Unproved

Term: TypeAlias = z3.ArithRef
Fact: TypeAlias = z3.BoolRef

_MOST_SPLITS = 8  # a word may depend on this many signs and controls
_MOST_TERMS = 4  # a longer polynomial is one unknown
_MOST_CHOICES = 5  # a quotient with more values is left to the solver
_SOLVER_STEPS = 3_000_000  # for one lemma, in Z3's own count, which is the same on every machine


class Integers:
    def __init__(self) -> None:
        self._context = z3.Context()
        self._starts = [0]  # the first atom of each number, and then the next free one
        self._numbers: list[Term] = []
        self._facts: dict[int, tuple[Term, Fact]] = {}  # by the term's id, which is its own while it is kept
        self._names: dict[tuple[Bits, bool], str] = {}
        self._words: dict[str, tuple[Bits, bool]] = {}
        self._steps = 0
        self._unknowns: dict[Polynomial, Term] = {}

    def constant(self, number: int) -> Term:
        return z3.IntVal(format_number(number), self._context)  # str() refuses the longest

    def bits_of(self, term: Term, count: int) -> Bits:
        """New atoms for a term that is known to lie in 0 .. 2^count - 1."""
        spend(count)
        self._numbers.append(term)
        self._starts.append(self._starts[-1] + count)
        return tuple(map(atom, range(*self._starts[-2:])))

    def unknown_bits(self, count: int, below: int | None = None) -> Bits:
        term = z3.Int(f"n{len(self._numbers)}", self._context)
        self._note(term, term >= 0, term < self.constant(min(below or 1 << count, 1 << count)))
        return self.bits_of(term, count)

    def word(self, bits: Bits, signed: bool = False) -> Polynomial:
        """A variable, which is the same for the same bits."""
        name = self._names.setdefault((bits, signed), f"w{len(self._names)}")
        self._words[name] = bits, signed
        return Polynomial.variable(name)

    def read(self, bits: Bits, signed: bool = False, splits: int = 0) -> Term:
        """Tells apart the values of the signs and controls in the bits, until they are slices of numbers."""
        spend(200 + 3 * sum(map(len, bits)))
        tangled = Counter(index for bit in bits if len(atoms := atoms_in(bit)) > 1 for index in sorted(atoms))
        if not tangled:
            return self._slices(bits, signed)
        if splits == _MOST_SPLITS:
            raise Unproved("some wires hold no number that the formula has")
        [(index, _)] = tangled.most_common(1)
        high, low = (tuple(given(bit, index, value) for bit in bits) for value in (True, False))
        cases = self.read(high, signed, splits + 1), self.read(low, signed, splits + 1)
        return z3.If(self._slice(index, 1) == 1, *cases)

    def _slices(self, bits: Bits, signed: bool) -> Term:
        weights: Counter[tuple[int, int]] = Counter()  # by a slice's first atom and its length
        constant = place = 0
        while place < len(bits):
            weight, size = (-1 if signed and place == len(bits) - 1 else 1) << place, 1
            flip = bits[place] & ONE
            for index in atoms_in(bits[place]):
                room = min(
                    self._starts[bisect_right(self._starts, index)] - index, len(bits) - signed - place
                )
                while size < room and bits[place + size] == atom(index + size) ^ flip:
                    size += 1
                weights[index, size] += -weight if flip else weight
            constant += weight * ((1 << size) - 1) if flip else 0
            place += size
        return self._linear(constant, ((weight, self._slice(*key)) for key, weight in weights.items()))

    def _slice(self, index: int, size: int) -> Term:
        spend(200)
        number = bisect_right(self._starts, index) - 1
        first, end = self._starts[number : number + 2]
        term, span = self._numbers[number], (0, (1 << end - first) - 1)
        low, high = (self._quotient(term, span, 1 << place - first) for place in (index, index + size))
        return low if index + size == end else low - self.constant(1 << size) * high

    def _quotient(self, term: Term, span: Span, divisor: int) -> Term:
        """Where it has few values, it is a choice among them, which is far easier on the solver."""
        lowest, highest = span[0] // divisor, span[1] // divisor
        if divisor == 1:
            return term
        if highest - lowest >= _MOST_CHOICES:
            return term / self.constant(divisor)
        quotient = self.constant(lowest)
        for choice in range(lowest + 1, highest + 1):
            quotient = z3.If(term >= self.constant(choice * divisor), choice, quotient)
        return quotient

    def residue(self, polynomial: Polynomial, modulus: int) -> Term:
        """A polynomial in words, rounded down, under a modulus."""
        term = self.floor(polynomial)
        if len(polynomial.terms) <= _MOST_TERMS and all(map(self._is_linear, polynomial.terms)):
            words = {name: self._words[name] for name in polynomial.variables}
            kinds = {name: NumberType(len(bits), signed) for name, (bits, signed) in words.items()}
            lowest, highest = map(math.floor, value_range(polynomial, kinds, steps_left=0))
            return term - self.constant(modulus) * self._quotient(term, (lowest, highest), modulus)
        return term % self.constant(modulus)

    def _linear(self, constant: int, parts: Iterable[tuple[int, Term]]) -> Term:
        terms = [term if weight == 1 else self.constant(weight) * term for weight, term in parts]
        terms += [self.constant(constant)] if constant or not terms else []
        return z3.Sum(terms) if len(terms) > 1 else terms[0]

    def floor(self, polynomial: Polynomial) -> Term:
        """A polynomial in words, rounded down."""
        spend(10 * len(polynomial.terms))
        varying = sorted((monomial, c) for monomial, c in polynomial.numerators.items() if monomial)
        if len(varying) <= _MOST_TERMS and all(self._is_linear(monomial) for monomial, _ in varying):
            parts = [(c, self._product(monomial)) for monomial, c in varying]
        else:
            sign = 1 if varying[0][1] > 0 else -1
            key = Polynomial({monomial: sign * polynomial.terms[monomial] for monomial, _ in varying})
            key = key.scaled(polynomial.denominator)
            parts = [(sign, self._unknowns.setdefault(key, z3.Int(f"p{len(self._unknowns)}", self._context)))]
        total = self._linear(polynomial.numerators.get((), 0), parts)
        return total / self.constant(polynomial.denominator) if polynomial.denominator > 1 else total

    def _is_linear(self, monomial: Monomial) -> bool:
        """Whether it is one word at most, times a few single bits."""
        return len(monomial) < 4 and sum(power for name, power in monomial if not self._is_flag(name)) <= 1

    def _is_flag(self, name: str) -> bool:
        bits, signed = self._words[name]
        return len(bits) == 1 and not signed

    def _product(self, monomial: Monomial) -> Term:
        names = sorted((name for name, _ in monomial), key=self._is_flag)
        term, *flags = (self.read(*self._words[name]) for name in names)
        for flag in flags:
            term = z3.If(flag == 1, term, 0)
        return term

    def applied(self, function: str, *arguments: Term) -> Term:
        """A function of which only this is known: equal arguments give equal values."""
        return z3.Function(function, *[z3.IntSort(self._context)] * (len(arguments) + 1))(*arguments)

    def divided(self, dividend: Term, divisor: Term) -> tuple[Term, Term]:
        """The quotient and the remainder, where neither operand is negative. A divisor of 0 gives 0."""
        quotient, remainder = (self.applied(name, dividend, divisor) for name in ("quotient", "remainder"))
        facts = [quotient >= 0, quotient <= dividend, remainder >= 0, remainder <= dividend]
        facts.append(z3.If(divisor == 0, z3.And(quotient == 0, remainder == dividend), remainder < divisor))
        facts += [dividend == quotient * divisor + remainder] if z3.is_int_value(divisor) else []
        for term in (quotient, remainder):
            self._note(term, z3.Implies(z3.And(dividend >= 0, divisor >= 0), z3.And(facts)))
        return quotient, remainder

    def rooted(self, radicand: Term, bits: int) -> tuple[Term, Term]:
        """The root and the remainder of a number in 0 .. 2^bits - 1."""
        root, remainder = self.applied("root", radicand), self.applied("rest", radicand)
        is_small = z3.And(radicand >= 0, radicand < self.constant(1 << bits))
        facts = [root >= 0, root <= radicand, root < self.constant(1 << (bits + 1) // 2)]
        for term in (root, remainder):
            self._note(term, z3.Implies(is_small, z3.And(*facts, remainder >= 0, remainder <= radicand)))
        return root, remainder

    def _note(self, term: Term, *facts: Fact) -> None:
        known = self._facts.get(term.get_id(), ())[1:]
        self._facts[term.get_id()] = term, z3.And(*known, *facts)

    def are_same(self, left: Iterable[Bit], right: Iterable[Bit]) -> bool:
        gaps = tuple(x ^ y for x, y in zip(left, right, strict=True) if x != y)
        return not gaps or self.proves(self.read(gaps) == 0)

    def are_equal(self, left: Term, right: Term, *assumed: Fact) -> bool:
        return left.eq(right) or self.proves(left == right, *assumed)

    def proves(self, goal: Fact, *assumed: Fact) -> bool:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set("rlimit", _SOLVER_STEPS)
        solver.add(z3.Not(goal), *assumed)
        waiting, seen = [goal, *assumed], set()
        while waiting:
            term = waiting.pop()
            if (key := term.get_id()) not in seen:
                spend(200)
                seen.add(key)
                solver.add(*self._facts.get(key, ())[1:])
                waiting += term.children()
        is_proved = bool(solver.check() == z3.unsat)
        before, self._steps = self._steps, solver.statistics().get_key_value("rlimit count")
        spend(2_000 + self._steps - before)
        return is_proved
