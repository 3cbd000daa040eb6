"""Each function of a formula as blocks. What a node leaves besides its value is undone with its scope."""

from collections import Counter
from collections.abc import Callable, Iterable

from qasmgen.arithmetic.nodes import RELATION_SYMBOLS, Node, Nodes, division_types
from qasmgen.arithmetic.numbers import is_power_of_two, trailing_zeros
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import numbered_names
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Compare, Holds, Inversion, Lookup, ModularAddition, Root, Within
from qasmgen.circuit.words import Value, Wires, Word
from qasmgen.synthesis.division import divided, magnitude
from qasmgen.synthesis.logic import ONE, Bit, bits_of, masked, product, sign_of
from qasmgen.synthesis.scope import Scope

_BITWISE: dict[str, Callable[..., Bit]] = {
    "&": product,
    "|": lambda x, y: product(x, y, x ^ y),
    "xor": lambda x, y: Bit(x ^ y),
}


def compute_nodes(scope: Scope, nodes: Nodes, read: Iterable[str], destination: Wires = ()) -> None:
    """Holds every node, for a user that reads these names. The last goes to the destination if it can."""
    builder, last = _Builder(scope, nodes, read), next(reversed(list(nodes)), None)
    for name, node in nodes.items():
        scope.destination = destination if name == last else ()
        scope.held[name] = builder.built(node)
        scope.blocks.append(Holds(scope.held[name], name))
    scope.destination = ()


class _Builder:
    def __init__(self, scope: Scope, nodes: Nodes, read: Iterable[str]) -> None:
        self.scope = scope
        readers = Counter([*read, *(name for node in nodes.values() for name in node.reads)])
        self.read_once = {name for name in nodes if readers[name] == 1}
        self.quotients = {node.arguments for node in nodes.values() if node.function == "//"}
        self.divisions: dict[tuple[Polynomial, ...], dict[str, Word]] = {}
        self.sums: set[Word] = set()  # those on wires of their own

    def built(self, node: Node) -> Word:
        if node.function in RELATION_SYMBOLS:
            return self._test(node)
        if node.function in _BITWISE:
            sides = (bits_of(self.scope.number(side), node.kind.bits) for side in node.arguments)
            return self.scope.logic(list(map(_BITWISE[node.function], *sides)), node.kind)
        recipes = {
            "sum": self._sum,
            "if": self._choice,
            "//": self._quotient,
            "%": self._remainder,
            "abs": self._magnitude,
            "isqrt": self._root,
            "popcount": self._popcount,
            "inverse": self._inverse,
            "table": self._table,
        }
        return recipes[node.function](node)

    def _sum(self, node: Node) -> Word:
        free, word = self.scope.free, self.scope.total(node.arguments[0], node.kind)
        if word.wires[0] >= free:
            self.sums.add(word)
        return word

    def _test(self, node: Node) -> Word:
        difference = self.scope.value(node.arguments[0])
        flag = self.scope.result(node.kind)
        self.scope.blocks.append(Compare(tuple(flag.wires), difference, node.function))
        return flag

    def _choice(self, node: Node) -> Word:
        flags, xs, ys = (bits_of(self.scope.number(argument), node.kind.bits) for argument in node.arguments)
        return self.scope.logic([product(flags[0], x ^ y, y) for x, y in zip(xs, ys, strict=True)], node.kind)

    def _quotient(self, node: Node) -> Word:
        dividend, divisor = map(self.scope.number, node.arguments)
        if isinstance(divisor, int) and is_power_of_two(divisor):
            return self._slice(dividend, node, trailing_zeros(divisor))
        return self._division(node)

    def _remainder(self, node: Node) -> Word:
        dividend, divisor = node.arguments
        modulus = int(divisor.constant_term)
        if is_power_of_two(modulus):
            return self.scope.total(dividend, node.kind)
        if not modulus or node.arguments in self.quotients:
            return self._division(node)
        value = self.scope.value(dividend)
        word = self.scope.result(node.kind)
        self.scope.blocks.append(ModularAddition(tuple(word.wires), value, modulus))
        return word

    def _division(self, node: Node) -> Word:
        """One division gives both the quotient and the remainder."""
        if node.arguments not in self.divisions:
            scope = self.scope
            dividend, divisor = map(scope.number, node.arguments)
            old = NumberType.holding(dividend, dividend) if isinstance(dividend, int) else dividend.kind
            span = (
                (divisor, divisor)
                if isinstance(divisor, int)
                else (divisor.kind.lowest, divisor.kind.highest)
            )
            quotient_type, left_type = division_types(old, span)
            wires = self._spent(node.arguments[0], old.bits, left_type.bits)
            quotient = scope.keep(quotient_type.bits)
            blocks = divided(quotient, wires, old, divisor, ONE, scope.free)
            scope.blocks += blocks
            # Only arithmetic shows that its work wires end at 0, so for the proof they stay taken.
            scope.keep(sum(len(block.work) for block in blocks if isinstance(block, Within)))
            results = {"//": Word(quotient, quotient_type.signed), "%": Word(wires, left_type.signed)}
            self.divisions[node.arguments] = results
        return self._slice(self.divisions[node.arguments][node.function], node)

    def _root(self, node: Node) -> Word:
        number = self._word(node)
        count = len(number.wires) - number.signed
        if number.signed:
            radicand = self.scope.copy(masked(sign_of(number) ^ ONE, bits_of(number, count)))
        else:
            radicand = self._spent(node.arguments[0], count, count)
        root = self.scope.keep((count + 1) // 2)
        self.scope.blocks.append(Root(root, radicand))
        return self._slice(Word(root), node)

    def _magnitude(self, node: Node) -> Word:
        word = self.scope.result(node.kind)
        self.scope.blocks += magnitude(tuple(word.wires), self._word(node))
        return word

    def _popcount(self, node: Node) -> Word:
        wires = self._word(node).wires
        names = numbered_names("x", len(wires))
        bits = {name: Word((wire,)) for name, wire in zip(names, wires, strict=True)}
        word = self.scope.result(node.kind)
        count = Value(Polynomial.sum(map(Polynomial.variable, names)), bits)
        self.scope.blocks.append(Addition(tuple(word.wires), count))
        return word

    def _inverse(self, node: Node) -> Word:
        word, modulus = self.scope.result(node.kind), int(node.arguments[1].constant_term)
        self.scope.blocks.append(Inversion(tuple(word.wires), tuple(self._word(node).wires), modulus))
        return word

    def _table(self, node: Node) -> Word:
        index, word = self._word(node), self.scope.result(node.kind)
        kind, size = index.kind, 1 << len(word.wires)
        entries = [node.apply(kind.units(address)) % size for address in range(1 << kind.bits)]
        self.scope.blocks.append(Lookup(tuple(word.wires), tuple(index.wires), entries))
        return word

    def _word(self, node: Node) -> Word:
        return self.scope.word(node.reads[0])

    def _slice(self, number: Word | int, node: Node, skipped: int = 0) -> Word:
        bits = bits_of(number, skipped + node.kind.bits)[skipped:]
        return self.scope.logic([Bit(bit) for bit in bits], node.kind)

    def _spent(self, argument: Polynomial, bits: int, size: int) -> Wires:
        """`size` wires that start with a number and may be changed: a copy, unless nothing else needs it."""
        number = self.scope.number(argument)
        if (
            argument.name in self.read_once
            and isinstance(number, Word)
            and number in self.sums
            and bits == size
        ):
            return tuple(number.wires)
        return self.scope.copy([Bit(bit) for bit in bits_of(number, bits)]) + self.scope.keep(size - bits)
