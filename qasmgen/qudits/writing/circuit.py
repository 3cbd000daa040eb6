"""The circuits of Ruiz-Perez and Garcia-Escartin, "Quantum arithmetic with the Quantum Fourier Transform"."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import comb, prod

from qasmgen.arithmetic.operation import Formula, Operation, Transform
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import Register
from qasmgen.errors import InputError
from qasmgen.qudits.limits import MAX_PAPER_GATES
from qasmgen.qudits.types import dimension_of, levels_of, value_count
from qasmgen.qudits.writing.gates import Fourier, Gate, Phase, Shift, Wire, inverted, wires_of
from qasmgen.request.inputs import ALL, Start

_Term = tuple[Fraction, list[tuple[Wire, int]]]  # a coefficient, and digits with their powers


def circuit_for(operation: Operation, textbook: bool) -> list[Gate]:
    """The `textbook` form keeps the gates whose control is known to be 0."""
    _refuse_past_limit(sum(r.size for r in operation.registers) + operation.result_register.size**2)
    function = operation.function
    if isinstance(function, Transform):
        wires = wires_of(operation.result_register)
        gates = _transform(wires, len(wires))
        for low in range(len(wires) // 2 if function.swaps else 0):
            gates += _swap(wires[low], wires[-1 - low])
    else:
        assert isinstance(function, Formula)
        gates = _polynomial(operation, function.polynomial, textbook)
    return inverted(gates) if operation.inverse else gates


def preparation(register: Register, start: Start) -> list[Gate]:
    kind = register.before
    assert kind
    wires = wires_of(register)
    if start != ALL:
        levels = levels_of(register, kind, kind.units(start))
        return [Shift((wire,), level) for wire, level in zip(wires, levels, strict=True) if level]
    if value_count(kind) >= wires[0].dimension:
        return [Fourier((wire,), wire.dimension) for wire in wires[: kind.bits]]
    spread, lowest = Fourier((wires[0],), value_count(kind)), kind.lowest % wires[0].dimension
    return [spread, Shift((wires[0],), lowest)] if lowest else [spread]


def _polynomial(operation: Operation, polynomial: Polynomial, textbook: bool) -> list[Gate]:
    """IQFT · a phase gate for each term · QFT, on the result: sections 3, 5 and 6 of the paper.

    With digits, a term is a product of digits, and takes a gate for each digit of the result that it turns.
    """
    result = operation.result_register
    target = wires_of(result)
    modulus = operation.modulus or value_count(operation.result_type)
    read = {name for monomial in polynomial.terms for name, _ in monomial}
    opening: list[Gate] = []
    closing: list[Gate] = []
    offsets = {}
    for register in operation.registers:
        kind = register.before
        if not kind or not kind.signed or register.name not in read:
            continue
        # A residue is as good as the value, if the result wraps where the register does.
        if polynomial.denominator > 1 or dimension_of(register) ** kind.bits % modulus:
            offsets[register.name] = -kind.lowest
            gates = _add_offset(wires_of(register)[: kind.bits], -kind.lowest)
            opening += gates
            closing += [] if register is result else inverted(gates)
            _refuse_past_limit(len(opening) + len(closing))

    sign = int(polynomial.coefficient(result.name)) or 1
    own = Polynomial.variable(result.name) + Polynomial.constant(offsets.get(result.name, 0))
    added = polynomial - own.scaled(sign) if result.before else polynomial
    live = len(target) if textbook else result.before.bits if result.before else 0
    return opening + _add(_terms(added, operation, offsets), target, modulus, live, sign) + closing


def _terms(polynomial: Polynomial, operation: Operation, offsets: Mapping[str, int]) -> list[_Term]:
    """The polynomial in its operands' digits, where each register holds its value plus its offset."""
    registers = {register.name: register for register in operation.registers}
    spread: dict[str, Polynomial] = {}
    wires: dict[str, Wire] = {}
    for name, kind in operation.operand_types.items():
        digits = {f"{name} {wire.digit:04}": wire for wire in wires_of(registers[name])[: kind.bits]}
        wires |= digits
        held = Polynomial({((key, 1),): Fraction(w.dimension**w.digit) for key, w in digits.items()})
        spread[name] = held - Polynomial.constant(offsets.get(name, 0))
    sizes = (prod(comb(len(spread[v].terms) + n - 1, n) * n for v, n in term) for term in polynomial.terms)
    _refuse_past_limit(sum(sizes) * operation.result_register.size)
    parts = []
    for monomial, coefficient in polynomial.terms.items():
        part = Polynomial.constant(coefficient)
        for name, power in monomial:
            for _ in range(power):
                part *= spread[name]
        parts.append(part)
    return [
        (coefficient, [(wires[key], power) for key, power in monomial])
        for monomial, coefficient in sorted(Polynomial.sum(parts).terms.items())
    ]


def _add(
    terms: Sequence[_Term], target: Sequence[Wire], modulus: int, live: int, sign: int = 1
) -> list[Gate]:
    """target = sign · target + the terms, modulo `modulus`. Its digits from `live` up start at 0."""
    dimension = target[0].dimension
    opening: list[Gate]
    closing: list[Gate]
    if modulus == dimension ** len(target):
        opening, closing = _transform(target, live, sign), inverted(_transform(target, len(target)))
        rates = [Fraction(1, dimension ** (wire.digit + 1)) for wire in target]
    else:  # the digits stand in for one qudit of that many levels
        opening, closing = [Fourier(tuple(target), modulus, sign)], [Fourier(tuple(target), modulus, -1)]
        rates = [Fraction(dimension**wire.digit, modulus) for wire in target]
    phases = [
        gate
        for wire, rate in reversed(list(zip(target, rates, strict=True)))
        for coefficient, factors in terms
        for gate in _phase(coefficient * rate, *factors, (wire, 1))
    ]
    return [*opening, *phases, *closing]


def _transform(wires: Sequence[Wire], live: int, sign: int = 1) -> list[Gate]:
    """The QFT without swaps: digit j turns by x / d^(j+1). It takes n(n−1)/2 gates CZ^F on n digits."""
    gates: list[Gate] = []
    turns = [Fraction(sign, wires[0].dimension ** (apart + 1)) % 1 for apart in range(len(wires))]
    for wire in reversed(wires):
        gates.append(Fourier((wire,), wire.dimension, sign))
        for control in wires[: min(wire.digit, live)]:
            gates.append(Phase((control, wire), (1, 1), turns[wire.digit - control.digit]))
    return gates


def _add_offset(wires: Sequence[Wire], offset: int) -> list[Gate]:
    """Makes a signed register unsigned. In an even dimension that changes only its top digit."""
    top = wires[-1]
    amount, rest = divmod(offset, top.dimension**top.digit)
    if not rest:
        return [Shift((top,), amount)]
    _refuse_past_limit(2 * len(wires) ** 2)  # with its inverse
    return _add([(Fraction(offset), [])], wires, top.dimension ** len(wires), len(wires))


def _swap(first: Wire, second: Wire) -> list[Gate]:
    """(x, y) becomes (x, x + y), then (y, x + y), then (y, x): three sums."""
    gates: list[Gate] = []
    for source, target, weight, sign in (
        (first, second, 1, 1),
        (second, first, 1, -1),
        (first, second, -1, 1),
    ):
        gates.append(Fourier((target,), target.dimension, sign))
        gates += _phase(Fraction(weight, target.dimension), (source, 1), (target, 1))
        gates.append(Fourier((target,), target.dimension, -1))
    return gates


def _phase(turns: Fraction, *factors: tuple[Wire, int]) -> Iterator[Phase]:
    if turns.denominator > 1:
        yield Phase(tuple(wire for wire, _ in factors), tuple(power for _, power in factors), turns % 1)


def _refuse_past_limit(gates: int) -> None:
    if gates > MAX_PAPER_GATES:
        raise InputError(
            f"This takes over {MAX_PAPER_GATES:,} Fourier and phase gates by estimate, which is the limit on "
            "qudits. Use fewer digits, fewer operands or lower powers."
        )
