"""Sums under a modulus that is not a power of two."""

from dataclasses import replace
from fractions import Fraction

from qasmgen.arithmetic.numbers import centred, signed_digits
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import Addition, Ands, Compare, Inverse, ModularAddition, Within
from qasmgen.circuit.words import Value, Word, fresh
from qasmgen.lowering.ripple.montgomery import Prices, linear_tables, table_sum
from qasmgen.lowering.ripple.sums import divide
from qasmgen.lowering.ripple.terms import split_product
from qasmgen.lowering.ripple.total import term
from qasmgen.lowering.steps import Part

_HELD = "~"  # the name of a temporary, which no variable has


def modular_addition(block: ModularAddition, free: int, prices: Prices) -> list[Part]:
    modulus, polynomial, words = block.modulus, block.value.polynomial, block.value.words
    if polynomial.denominator == 1:
        polynomial = Polynomial.of(
            (m, Fraction(centred(int(c), modulus))) for m, c in polynomial.terms.items()
        )
    if polynomial.is_constant:
        polynomial = Polynomial.constant(polynomial.constant_term % modulus)
    used = {name: words[name] for monomial in polynomial.terms for name, _ in monomial}
    value = Value(polynomial, used)
    is_reduced = value.is_residue(modulus) or 0 <= value.span[0] <= value.span[1] < modulus
    if not block.old:
        if is_reduced:
            return [Addition(block.target, value, None, block.control)]
        return _remainder(replace(block, value=value), free, prices)
    if polynomial.is_constant or (is_reduced and value.word):
        return _add_residue(block, value, free) if polynomial.terms or block.negates else []
    if not block.negates and all(
        replace(value, polynomial=Polynomial({m: c})).is_residue(modulus) for m, c in polynomial.terms.items()
    ):
        olds = [block.old, *[NumberType(len(block.target))] * len(used)]
        return [
            replace(block, value=Value.of(word), old=old)
            for word, old in zip(used.values(), olds, strict=False)
        ]
    held = fresh(free, len(block.target))
    residue = Value.of(Word(held, below=modulus))
    return [Within(held, [ModularAddition(held, value, modulus)], [replace(block, value=residue)])]


def _add_residue(block: ModularAddition, value: Value, free: int) -> list[Part]:
    """y + x - M, plus M if that is negative; then the result is at least x just where it was.

    4n Toffolis (Vedral, Barenco and Ekert, arXiv:quant-ph/9511018). x - y needs no M, and takes 3n.
    """
    target, modulus, control, sign = block.target, block.modulus, block.control, fresh(free, 1)
    if word := value.word:
        value = Value.of(Word(word.wires[: len(target)]))
    first = value.polynomial - Polynomial.constant(0 if block.negates else modulus)
    lift = Value(Polynomial.variable("s").scaled(modulus), {"s": Word(sign)})
    gap = Value(Polynomial.variable(_HELD) - value.polynomial, {**value.words, _HELD: Word(target)})
    parts: list[Part] = [
        Addition(target + sign, Value(first, value.words), block.old, control, block.negates),
        Addition(target, lift, NumberType(len(target))),
        Inverse([Compare(sign, gap, "gt" if block.negates else "ge", None, control)]),
    ]
    return [Within(sign, (), parts)]


def _remainder(block: ModularAddition, free: int, prices: Prices) -> list[Part]:
    """From 0. A linear sum is one of tables, unless it is cheaper to form it first and reduce that."""
    value, modulus, target = block.value, block.modulus, block.target
    polynomial, words = value.polynomial, value.words
    if polynomial.denominator > 1:
        return _through_temporary(block, value, free)
    if any(sum(power for _, power in monomial) > 1 for monomial in polynomial.terms):
        return _products_first(block, free)
    bits, held_bits = sum(len(word.wires) for word in words.values()), NumberType.holding(*value.span).bits
    direct, window = prices.table_sum(bits, 0, len(target))
    digits = sum(
        signed_digits(int(polynomial.coefficient(name))) * len(word.wires) for name, word in words.items()
    )
    forming = 2 * prices.carries(digits + held_bits)
    dividing = 4 * prices.carries(len(target) * max(1, held_bits - len(target) + 1))
    reducing = prices.table_sum(held_bits, 0, len(target))[0]
    if forming + min(dividing, reducing) < direct:
        return _divided(block, free) if dividing < reducing else _through_temporary(block, value, free)
    switch = () if block.control is None else (block.control,)
    if switch and bits <= 2 * len(target):
        return _masked(block, switch[0], free)
    if switch:  # a mask would take too many work wires, so the control is one more bit of each address
        _, window = prices.table_sum(bits, 1, len(target))
    weights = [
        (wire, int(polynomial.coefficient(name)) * word.kind.bit_weight(place))
        for name, word in words.items()
        for place, wire in enumerate(word.wires)
    ]
    tables = linear_tables(
        weights, int(polynomial.constant_term), window, switch, [0] * len(switch) + [1], modulus
    )
    return table_sum(target, tables, modulus, window, free)


def _products_first(block: ModularAddition, free: int) -> list[Part]:
    """A long product is reduced as it goes. Others are summed in one temporary."""
    polynomial, words = block.value.polynomial, block.value.words
    products = {m: c for m, c in polynomial.terms.items() if sum(power for _, power in m) > 1}
    for monomial, coefficient in products.items():
        factors = [(words[name], power) for name, power in monomial]
        bits = sum(len(word.wires) * power for word, power in factors)
        if sum(power for _, power in factors) > 2 and bits > 2 * len(block.target) + 2:
            first, others, power = split_product(factors)
            held, name = fresh(free, len(block.target)), f"{_HELD}{free}"
            names = {word: each for each, word in words.items()}
            shorter = tuple(sorted([(name, power), *((names[word], n) for word, n in others)]))
            rest = polynomial - Polynomial({monomial: coefficient}) + Polynomial({shorter: coefficient})
            use = replace(block, value=Value(rest, {**words, name: Word(held)}))
            return [Within(held, [ModularAddition(held, term(1, first), block.modulus)], [use])]
    factor = next(iter(products.values())) if len(products) == 1 else Fraction(1)
    return _through_temporary(block, Value(Polynomial(products).scaled(1 / factor), words), free, factor)


def _through_temporary(
    block: ModularAddition, part: Value, free: int, factor: Fraction | int = 1
) -> list[Part]:
    """The value is factor·part, and perhaps more."""
    kind, name = NumberType.holding(*part.span), f"{_HELD}{free}"
    held = Word(fresh(free, kind.bits), kind.signed)
    rest = block.value.polynomial + (Polynomial.variable(name) - part.polynomial).scaled(factor)
    use = replace(block, value=Value(rest, {**block.value.words, name: held}))
    return [Within(tuple(held.wires), [Addition(tuple(held.wires), part)], [use])]


def _divided(block: ModularAddition, free: int) -> list[Part]:
    compute, remainder, quotient, _ = divide(block.value, block.modulus, free)
    copy = Addition(block.target, Value.of(Word(remainder[: len(block.target)])), None, block.control)
    return [Within(remainder + quotient, compute, [copy])]


def _masked(block: ModularAddition, control: int, free: int) -> list[Part]:
    polynomial, words, end = block.value.polynomial, {}, free
    for name, word in block.value.words.items():
        words[name] = Word(fresh(end, len(word.wires)), word.signed)
        end += len(word.wires)
    sources = tuple(wire for word in block.value.words.values() for wire in word.wires)
    ands = Ands(fresh(free, len(sources)), (control,) * len(sources), sources)
    polynomial += (Polynomial.variable(_HELD) - Polynomial.constant(1)).scaled(polynomial.constant_term)
    use = ModularAddition(block.target, Value(polynomial, {**words, _HELD: Word((control,))}), block.modulus)
    return [Within(ands.target, [ands], [use])]
