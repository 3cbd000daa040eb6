"""The benchmark's requests in Qrisp. `adder` names one of its in-place adders."""

import qrisp
import sympy
from qiskit import QuantumCircuit
from qrisp import QuantumFloat, QuantumModulus, QuantumVariable


def add(adder: str, bits: int) -> QuantumCircuit:
    total = QuantumFloat(bits + 1)
    qrisp.h(total[:bits])
    getattr(qrisp, adder)(_number(bits), total)
    return _compiled(total)


def multiply(bits: int) -> QuantumCircuit:
    return _compiled(_number(bits) * _number(bits))


def multiply_by_polynomial(bits: int) -> QuantumCircuit:
    return _compiled(qrisp.sbp_mult(_number(bits), _number(bits)))


def multiply_by_adding(adder: str, bits: int) -> QuantumCircuit:
    return _compiled(qrisp.q_int_mult(_number(bits), _number(bits), inpl_adder=getattr(qrisp, adder)))


def divide(bits: int) -> QuantumCircuit:
    _, remainder = qrisp.q_divmod(_number(bits), _number(bits))
    return _compiled(remainder)


def root(bits: int) -> QuantumCircuit:
    number = _number(bits)
    qrisp.q_isqrt(number)
    return _compiled(number)


def weighted_sum(weights: list[int], bits: int) -> QuantumCircuit:
    symbols = sympy.symbols(f"a:{len(weights)}")
    polynomial = sum(weight * symbol for weight, symbol in zip(weights, symbols, strict=True))
    return _evaluated(polynomial, symbols, bits)


def dot_product(count: int, bits: int) -> QuantumCircuit:
    weights, values = sympy.symbols(f"a:{count}"), sympy.symbols(f"b:{count}")
    polynomial = sum(weight * value for weight, value in zip(weights, values, strict=True))
    return _evaluated(polynomial, weights + values, bits)


def modular_add(adder: str, modulus: int) -> QuantumCircuit:
    addend, total = _residue(adder, modulus), _residue(adder, modulus)
    total += addend
    return _compiled(total)


def modular_multiply(adder: str, modulus: int) -> QuantumCircuit:
    return _compiled(_residue(adder, modulus) * _residue(adder, modulus))


def modular_power(adder: str, base: int, modulus: int, bits: int) -> QuantumCircuit:
    power = QuantumModulus(modulus, inpl_adder=getattr(qrisp, adder))
    power[:] = 1
    for place, qubit in enumerate(_number(bits)):
        with qrisp.control(qubit):
            power *= pow(base, 1 << place, modulus)
    return _compiled(power)


def fourier_scale(factor: int, bits: int) -> QuantumCircuit:
    number = _number(bits)
    qrisp.inpl_mult(number, factor, treat_overflow=False)
    return _compiled(number)


def ripple_scale(factor: int, bits: int) -> QuantumCircuit:
    number = _number(bits)
    qrisp.inpl_q_int_mult(number, factor, inpl_adder=qrisp.gidney_adder)
    return _compiled(number)


def _evaluated(polynomial: sympy.Expr, symbols: tuple[sympy.Symbol, ...], bits: int) -> QuantumCircuit:
    largest = int(polynomial.subs(dict.fromkeys(symbols, 2**bits - 1)))
    result = QuantumFloat(largest.bit_length())
    qrisp.polynomial_encoder([_number(bits) for _ in symbols], result, polynomial)
    return _compiled(result)


def _number(bits: int) -> QuantumFloat:
    return _unknown(QuantumFloat(bits))


def _residue(adder: str, modulus: int) -> QuantumModulus:
    return _unknown(QuantumModulus(modulus, inpl_adder=getattr(qrisp, adder)))


def _unknown(variable: QuantumVariable) -> QuantumVariable:
    """Hadamards keep Qrisp from assuming that an input is zero."""
    qrisp.h(variable)
    return variable


def _compiled(result: QuantumVariable) -> QuantumCircuit:
    return result.qs.compile().to_qiskit()
