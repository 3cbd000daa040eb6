"""Runs the outermost steps on all inputs at once: each wire holds a Boolean function of a few numbers."""

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

import z3

from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.verification.budget import spend
from qasmgen.verification.proof import statements as does
from qasmgen.verification.proof.composition.steps import as_leaf
from qasmgen.verification.proof.formulas.bits import ONE, ZERO, Bit, Bits, both, support
from qasmgen.verification.proof.formulas.integers import Integers
from qasmgen.verification.proof.tree import Flips, Inverse, Leaf, Node, Step, Unproved, Within


class Machine:
    def __init__(self, on_hint: Callable[[does.Holds], None]) -> None:
        self.integers = Integers()
        self.wires: dict[int, Bit] = {}  # the others are 0
        self.sign = ZERO
        self.estimate: tuple[does.Wires, Polynomial] | None = None  # no step may touch these wires again
        self._on_hint = on_hint
        self._computing: list[dict[int, Bit]] = []  # for each open `compute`, what its wires held before
        self._totals: dict[tuple[Bits, int], Polynomial] = {}  # what a sum's bits are, under its modulus
        self._lookups: dict[tuple[Bits, tuple[int, ...], int], Bits] = {}

    def bits(self, wires: Iterable[int]) -> Bits:
        return tuple(self.wires.get(wire, ZERO) for wire in wires)

    def put(self, wires: Iterable[int], bits: Iterable[Bit]) -> None:
        self.wires.update(zip(wires, bits, strict=True))

    def require(self, wires: Sequence[int], bits: Sequence[Bit], obstacle: str) -> None:
        if not self.integers.are_same(self.bits(wires), bits):
            raise Unproved(obstacle)
        self.put(wires, bits)  # which may be simpler

    def run(self, nodes: Iterable[Node]) -> None:
        for node in nodes:
            match node:
                case Flips(gates):
                    self.touch([wire for gate in gates for wire in gate if wire is not None])
                    for control, target in gates:
                        flip = ONE if control is None else self.wires.get(control, ZERO)
                        spend(len(flip))
                        self.wires[target] = self.wires.get(target, ZERO) ^ flip
                case Within(compute, use):
                    self._within(compute, use)
                case Step(does.Holds() as hint, ()):
                    self._on_hint(hint)
                case Inverse(part):
                    self._undo(self._started(part))
                case _:
                    self._do(self._started(node))

    def touch(self, wires: Sequence[int]) -> None:
        """Comes before any step that reads or changes them."""
        spend(len(wires) * (1 + len(self._computing)))
        if self.estimate and not set(wires).isdisjoint(self.estimate[0]):
            raise Unproved("a step follows the estimate on its wires")
        for before in self._computing:
            for wire in wires:
                before.setdefault(wire, self.wires.get(wire, ZERO))

    def _within(self, compute: Sequence[Node], use: Sequence[Node]) -> None:
        """Undoing takes the wires of `compute` back, if `use` leaves them as it found them."""
        self._computing.append({})
        self.run(compute)
        before = self._computing.pop()
        wires = list(before)
        computed = self.bits(wires)
        self.run(use)
        self.touch(wires)
        self.require(wires, computed, "temporaries change before they are undone")
        self.wires.update(before)

    def _started(self, part: Leaf | Step) -> Leaf:
        leaf = as_leaf(part)
        self.touch([*leaf.does.changed, *leaf.does.read, *leaf.scratch, *leaf.garbage])
        self._require_zero(leaf.scratch)
        return leaf

    def _require_zero(self, wires: Sequence[int]) -> None:
        self.require(wires, [ZERO] * len(wires), "a step starts on wires that are not 0")

    def _undo(self, leaf: Leaf) -> None:
        if not isinstance(ands := leaf.does, does.Ands) or leaf.garbage:
            raise Unproved("a step is undone that was never done")
        self.require(ands.target, self._conjunctions(ands), "an AND is undone on other bits")
        self.put(ands.target, [ZERO] * len(ands.target))

    def _conjunctions(self, ands: does.Ands) -> Bits:
        return tuple(map(both, self.bits(ands.left), self.bits(ands.right)))

    def _do(self, leaf: Leaf) -> None:
        self._require_zero([*leaf.does.filled, *leaf.garbage])
        integers = self.integers
        if leaf.garbage:
            self.put(leaf.garbage, integers.unknown_bits(len(leaf.garbage)))
        match statement := leaf.does:
            case does.SignFlip(wire) if not self._computing:
                self.sign ^= self.wires.get(wire, ZERO)
            case does.Ands(target):
                self.put(target, self._conjunctions(statement))
            case does.Lookup(target, address, table):
                self.put(target, self.looked_up(self.bits(address), table, len(target)))
            case does.Compare(_, difference, relation):
                self._add(statement, self.test(self._polynomial(difference), relation))
            case does.Addition(negates=False) | does.ModularAddition(negates=False):
                self._add(statement, self._polynomial(statement.value))
            case does.Inversion(target, number, modulus) if modulus <= 1 << len(target):
                inverse = integers.applied(
                    "inverse", integers.read(self.bits(number)), integers.constant(modulus)
                )
                self.put(target, integers.bits_of(inverse % integers.constant(1 << len(target)), len(target)))
            case does.Division(target, wires, divisor) if len(target) >= len(wires):
                dividend = integers.read(self.bits(wires))
                self._split(target, wires, *integers.divided(dividend, integers.read(self.bits(divisor))))
            case does.ConstantDivision(target, wires, divisor) if 1 << len(wires) <= divisor << len(target):
                dividend = integers.read(self.bits(wires))
                self._split(target, wires, *integers.divided(dividend, integers.constant(divisor)))
            case does.Root(target, wires) if 2 * len(target) >= len(wires):
                self._split(target, wires, *integers.rooted(integers.read(self.bits(wires)), len(wires)))
            case _:
                raise Unproved("the outline has a step that no formula takes")

    def looked_up(self, address: Bits, table: tuple[int, ...], count: int) -> Bits:
        spend(len(table))
        if (key := (address, table, count)) not in self._lookups:
            self._lookups[key] = self.integers.unknown_bits(count)
        return self._lookups[key]

    def test(self, difference: Polynomial, relation: str) -> Polynomial:
        """1 if `difference relation 0`, else 0. The difference is whole."""
        holds = getattr(operator, relation)(self.integers.floor(difference), 0)
        return self.integers.word(self.integers.bits_of(z3.If(holds, 1, 0), 1))

    def _polynomial(self, value: does.Value) -> Polynomial:
        words = dict.fromkeys(word for term in value for word, _ in term.factors)
        if any(word.below for word in words):
            raise Unproved("a step is right for only some of its inputs")
        names = {word: self.integers.word(self.bits(word.wires), word.signed) for word in words}
        return total_of((c, [(names[word], power) for word, power in factors]) for c, factors in value)

    def _add(self, step: does.Addition | does.ModularAddition | does.Compare, value: Polynomial) -> None:
        integers, size = self.integers, len(step.target)
        modulus = step.modulus if isinstance(step, does.ModularAddition) else 1 << size
        if modulus > 1 << size:
            raise Unproved("a modulus does not fit its target")
        if step.control is not None:
            value *= integers.word(self.bits([step.control]))
        if step.old:
            bits = self.bits(step.target[: step.old.bits])
            old = integers.word(bits, step.old.signed)
            if isinstance(step, does.ModularAddition):
                number = integers.floor(old)
                if not integers.proves(z3.And(number >= 0, number < integers.constant(modulus))):
                    raise Unproved("a modular sum may start outside its range")
            value += self._totals.get((bits, modulus), old) if len(bits) == size else old
        if isinstance(step, does.Addition) and step.rounding == "estimate":
            if self._computing or self.estimate:
                raise Unproved("an estimate is not the last step")
            self.estimate = step.target, value
        bits = integers.bits_of(integers.residue(value, modulus), size)
        if value.denominator == 1:
            self._totals[bits, modulus] = value
        self.put(step.target, bits)

    def _split(self, target: does.Wires, wires: does.Wires, result: z3.ArithRef, left: z3.ArithRef) -> None:
        """A quotient or a root, and its remainder. Their bits are 0 where the operand's are."""
        where = support(self.bits(wires))
        for place, term in ((target, result), (wires, left)):
            self.put(place, (both(where, bit) for bit in self.integers.bits_of(term, len(place))))


def total_of(terms: Iterable[tuple[Fraction, Iterable[tuple[Polynomial, int]]]]) -> Polynomial:
    """A sum of coefficients times powers of variables, which may repeat."""
    products = []
    for coefficient, factors in terms:
        powers: dict[str, int] = {}
        for variable, power in factors:
            [name] = variable.variables
            powers[name] = powers.get(name, 0) + power
        products.append((tuple(sorted(powers.items())), coefficient))
    spend(10 * len(products))
    return Polynomial.of(products)
