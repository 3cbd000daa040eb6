"""Proves a formula node by node, and then the operation's result and sign.

The outline hints where each node is held. Once that is shown, its wires get new atoms, which forget how they
were made, so every lemma is as small as one node. The ranges of nodes are part of the claim.
"""

from collections.abc import Callable, Sequence

import z3

from qasmgen.arithmetic import nodes as formula
from qasmgen.arithmetic.operation import (
    DIVIDEND,
    Comparison,
    Composite,
    Divide,
    Formula,
)
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.ranges import whole_range
from qasmgen.arithmetic.registers import CONTROL
from qasmgen.verification.claim.claim import Claim
from qasmgen.verification.proof.formulas.bits import ONE, ZERO, Bit, Bits, both
from qasmgen.verification.proof.formulas.integers import Fact, Integers, Term
from qasmgen.verification.proof.formulas.machine import Machine, total_of
from qasmgen.verification.proof.statements import Holds
from qasmgen.verification.proof.tree import Node, Unproved

_BITWISE: dict[str, Callable[..., Bit]] = {
    "&": both,
    "|": lambda x, y: x ^ y ^ both(x, y),
    "xor": lambda x, y: x ^ y,
}


def prove_formula(nodes: Sequence[Node], claim: Claim) -> None:
    """Raises Unproved unless the nodes do the claim's operation, of which `is_formula` holds."""
    proof = _Proof(claim)
    proof.machine.run(nodes)
    proof.conclude()


def floor_division(integers: Integers, x: Term, y: Term) -> tuple[Term, Term]:
    """x // y and x % y from an unsigned division: x // y is -x // -y, and for y > 0, ~x // y is ~(x // y)."""
    top, bottom = z3.If(y < 0, -x, x), _magnitude(y)
    quotient, remainder = integers.divided(z3.If(top < 0, -1 - top, top), bottom)
    quotient = z3.If(top < 0, -1 - quotient, quotient)
    remainder = z3.If(top < 0, bottom - 1 - remainder, remainder)
    return z3.If(y == 0, 0, quotient), z3.If(y == 0, x, z3.If(y < 0, -remainder, remainder))


def _magnitude(x: Term) -> Term:
    magnitude = z3.If(x < 0, -x, x)
    return z3.simplify(magnitude) if z3.is_int_value(x) else magnitude


class _Proof:
    def __init__(self, claim: Claim) -> None:
        self.claim, self.operation = claim, claim.operation
        function = self.operation.function
        self.nodes = function.nodes if isinstance(function, Composite) else {}
        self.top = function.top if isinstance(function, Composite) else function
        self.types = self.operation.operand_types | {name: node.kind for name, node in self.nodes.items()}
        self.machine = Machine(self._check_hint)
        self.integers = self.machine.integers
        self.values: dict[str, Bits] = {}  # of the operands at the start, and of the nodes
        self.plain: set[Bit] = set()  # all the bits among those
        for register in self.operation.registers:
            if kind := register.before:
                self._name(register.name, self.integers.unknown_bits(kind.bits, register.below))
                self.machine.put(claim.wires[register.name][: kind.bits], self.values[register.name])

    def _name(self, name: str, bits: Bits) -> None:
        self.values[name] = bits
        self.plain.update(bits)

    def _bits(self, name: str) -> Bits:
        if name not in self.values:
            self._name(name, self.integers.unknown_bits(self.types[name].bits))
        return self.values[name]

    def _word(self, name: str) -> Polynomial:
        return self.integers.word(self._bits(name), self.types[name].signed)

    def _in_words(self, polynomial: Polynomial) -> Polynomial:
        words = {name: self._word(name) for name in polynomial.variables}
        return total_of(
            (c, [(words[name], n) for name, n in factors]) for factors, c in polynomial.terms.items()
        )

    def _extended(self, argument: Polynomial, count: int) -> Bits:
        """The low bits of a constant or a single name."""
        if not (name := argument.name):
            number = argument.floor_at({})
            return tuple(ONE if number >> place & 1 else ZERO for place in range(count))
        bits = self._bits(name)
        return (bits + (bits[-1] if self.types[name].signed else ZERO,) * count)[:count]

    def _check_hint(self, hint: Holds) -> None:
        node, bits = self.nodes.get(hint.node), self.machine.bits(hint.word.wires)
        if node is None or len(bits) != node.kind.bits or not self._holds(bits, node):
            raise Unproved("a part of the formula is not where the outline says")
        if self.plain.issuperset(bits):  # a slice of another number, whose wires must keep their atoms
            self.values[hint.node] = bits
        else:
            self.machine.touch(hint.word.wires)
            self.machine.put(hint.word.wires, self._bits(hint.node))

    def _holds(self, bits: Bits, node: formula.Node) -> bool:
        """The node fits its type, so it is enough that these are its low bits."""
        count = len(bits)
        if node.function in _BITWISE:
            sides = (self._extended(argument, count) for argument in node.arguments)
            return self.integers.are_same(bits, map(_BITWISE[node.function], *sides))
        if node.function == "if":
            flags, xs, ys = (self._extended(argument, count) for argument in node.arguments)
            return self.integers.are_same(
                bits, (y ^ both(flags[0], x ^ y) for x, y in zip(xs, ys, strict=True))
            )
        if node.function == "table":
            [index], kind = node.reads, self.types[node.reads[0]]
            table = tuple(node.apply(kind.units(address)) % (1 << count) for address in range(1 << kind.bits))
            return bits == self.machine.looked_up(self._bits(index), table, count)
        return self._spells(bits, self._value(node), node)

    def _value(self, node: formula.Node) -> Term:
        integers = self.integers
        arguments = [self._in_words(argument) for argument in node.arguments]
        if node.function in formula.RELATION_SYMBOLS:
            return integers.floor(self.machine.test(arguments[0], node.function))
        if node.function == "popcount":
            return integers.floor(Polynomial.sum(integers.word((bit,)) for bit in self._bits(node.reads[0])))
        x, y = integers.floor(arguments[0]), integers.floor(arguments[-1])
        match node.function:
            case "sum":
                return x
            case "abs":
                return _magnitude(x)
            case "isqrt":
                return integers.rooted(z3.If(x < 0, 0, x), self.types[node.reads[0]].bits)[0]
            case "inverse":
                return integers.applied("inverse", x, y)
            case "//" | "%" if node.arguments[1].constant_term > 0:
                return x / y if node.function == "//" else x % y
            case "//" | "%":
                return floor_division(integers, x, y)[node.function == "%"]
        raise Unproved(f"there is no lemma for {node.function}")

    def _spells(self, bits: Bits, value: Term, node: formula.Node | None = None) -> bool:
        """Whether these are the low bits of a value, which may be known to lie in a node's range."""
        integers = self.integers
        number, wrapped = integers.read(bits), value % integers.constant(1 << len(bits))
        if number.eq(value) or number.eq(wrapped):
            return True
        if node:
            known = self._between(value, node.lowest, node.highest)
            return integers.proves(integers.read(bits, node.kind.signed) == value, *known)
        return integers.proves(number == wrapped)

    def _between(self, value: Term, lowest: int, highest: int) -> tuple[Fact, ...]:
        return value >= self.integers.constant(lowest), value <= self.integers.constant(highest)

    def conclude(self) -> None:
        machine, wires = self.machine, self.claim.wires
        kept = [name for name in wires if name not in self.operation.changed]
        for name in kept:
            machine.require(wires[name], self.values[name], f"{name} may not be kept")
        work = [wire for wire in machine.wires if wire >= self.claim.work.start]
        machine.require(work, [ZERO] * len(work), "work may not end at 0")
        if bool(machine.estimate) != self.claim.is_estimate:
            raise Unproved("only one of the circuit and the claim is an estimate")
        if not (self._marks() if self.operation.phase else self.integers.are_same([machine.sign], [ZERO])):
            raise Unproved("the sign may be wrong")
        if not self.operation.phase and not self._has_results():
            raise Unproved("the result may be wrong")

    def _controlled(self, value: Polynomial) -> Polynomial:
        return value * self._word(CONTROL) if self.operation.controlled else value

    def _marks(self) -> bool:
        assert isinstance(self.top, Comparison)
        integers, difference = self.integers, self._in_words(self.top.difference)
        span = whole_range(self.top.difference, {**self.types, **self.nodes})
        answer = integers.floor(self._controlled(self.machine.test(difference, self.top.relation)))
        known = self._between(integers.floor(difference), *span)
        return integers.are_equal(integers.read((self.machine.sign,)), answer, *known)

    def _has_results(self) -> bool:
        integers, operation, machine = self.integers, self.operation, self.machine
        wires = self.claim.wires[operation.result]
        if isinstance(self.top, Comparison):
            value = machine.test(self._in_words(self.top.difference), self.top.relation)
        elif isinstance(self.top, Formula):
            value = self._in_words(self.top.polynomial)
        else:
            return self._has_remainder()
        value = self._controlled(value)
        value += self._word(operation.result) if operation.accumulate else Polynomial({})
        if machine.estimate:
            return machine.estimate == (tuple(wires), value)
        term = integers.floor(value)
        if not operation.modulus:
            return self._spells(machine.bits(wires), term)
        node = self.nodes.get(self.top.polynomial.name or "") if isinstance(self.top, Formula) else None
        known = self._between(term, node.lowest, node.highest) if node and value.name else ()
        residue = term % integers.constant(operation.modulus)
        return integers.are_equal(integers.read(machine.bits(wires)), residue, *known)

    def _has_remainder(self) -> bool:
        integers, wires = self.integers, self.claim.wires
        x = integers.floor(self._word(DIVIDEND))
        if isinstance(self.top, Divide):
            divisor = self.top.divisor
            y = self._word(divisor) if isinstance(divisor, str) else Polynomial.constant(divisor)
            result, left = floor_division(integers, x, integers.floor(y))
        else:
            result, left = integers.rooted(x, self.types[DIVIDEND].bits)
            result, left = z3.If(x < 0, 0, result), z3.If(x < 0, x, left)
        acts = integers.floor(self._controlled(Polynomial.constant(1))) == 1
        finals = {self.operation.result: z3.If(acts, result, 0), DIVIDEND: z3.If(acts, left, x)}
        return all(
            integers.proves(integers.read(self.machine.bits(wires[r.name]), r.after.signed) == finals[r.name])
            for r in self.operation.registers
            if r.after and r.name in finals
        )
