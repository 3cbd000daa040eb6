"""Arithmetic on numbers whose bits are functions. A number has its lowest bit first, and wraps."""

from collections.abc import Sequence

from qasmgen.verification.proof.logic.functions import Bit, Functions
from qasmgen.verification.proof.statements import Value

Number = list[Bit]


def constant(number: int, width: int, functions: Functions) -> Number:
    functions.pay(width)
    digits = f"{number & (1 << width) - 1:0{width}b}"
    return [functions.one if digit == "1" else functions.zero for digit in reversed(digits)]


def extended(bits: Sequence[Bit], signed: bool, width: int, functions: Functions) -> Number:
    return [*bits[:width], *[bits[-1] if signed else functions.zero] * (width - len(bits))]


def plus(xs: Number, ys: Number, functions: Functions, subtracts: bool = False) -> Number:
    total, carry = [], functions.zero
    for place, (x, y) in enumerate(zip(xs, ys, strict=True)):
        if not place % 64:
            functions.pay(4 * min(64, len(xs) - place))
        other = y ^ carry
        total.append(x ^ other)
        carry ^= other & (x ^ y if subtracts else x ^ carry)
    return total


def times(xs: Number, ys: Number, functions: Functions) -> Number:
    zero = functions.zero
    rows, masks = sorted((xs, ys), key=lambda bits: bits.count(zero))
    total = None
    for place, mask in enumerate(masks):
        if mask != zero:
            functions.pay(len(rows))
            row = [zero] * place + [bit & mask for bit in rows[: len(rows) - place]]
            total = row if total is None else plus(total, row, functions)
    return total or [zero] * len(rows)


def with_value(total: Number, value: Value, wires: Sequence[Bit], functions: Functions) -> Number:
    """total + value, where the coefficients are whole."""
    width = len(total)
    for coefficient, factors in sorted(value, key=lambda term: term.coefficient < 0):  # 0 - x + y is slow
        product = constant(abs(coefficient.numerator), width, functions)
        for word, power in factors:
            bits = extended([wires[wire] for wire in word.wires], word.signed, width, functions)
            for _ in range(power):
                functions.pay(width)
                product = times(product, bits, functions)
        total = plus(total, product, functions, subtracts=coefficient < 0)
    return total


def holding_width(value: Value) -> int:
    """Enough bits for the value as a signed number."""
    sizes = [
        coefficient.numerator.bit_length() + sum(len(word.wires) * power for word, power in factors)
        for coefficient, factors in value
    ]
    return max(sizes, default=0) + len(sizes).bit_length() + 1
