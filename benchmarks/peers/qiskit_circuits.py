"""The benchmark's requests in Qiskit.

`QuadraticForm` is deprecated, but takes fewer CX than the gate that replaces it.
"""

import numpy as np
from qiskit import QuantumCircuit, synthesis
from qiskit.circuit.library import QuadraticForm, WeightedSumGate


def synthesised(function: str, bits: int) -> QuantumCircuit:
    return getattr(synthesis, function)(bits)


def comparator(bits: int, constant: int) -> QuantumCircuit:
    return synthesis.synth_integer_comparator_2s(bits, constant)


def fourier_weighted_sum(weights: list[int], bits: int) -> QuantumCircuit:
    linear = _bit_weights(weights, bits)
    return QuadraticForm(sum(linear).bit_length(), linear=linear)


def ripple_weighted_sum(weights: list[int], bits: int) -> QuantumCircuit:
    linear = _bit_weights(weights, bits)
    return synthesis.synth_weighted_sum_carry(WeightedSumGate(len(linear), linear))


def dot_product(count: int, bits: int) -> QuantumCircuit:
    places = _bit_weights([1], bits)
    # The form pairs each of the first `count` registers with its match among the last `count`.
    quadratic = np.kron(np.eye(2 * count, k=count), np.outer(places, places))
    return QuadraticForm(int(quadratic.sum()).bit_length(), quadratic)


def _bit_weights(weights: list[int], bits: int) -> list[int]:
    return [weight << bit for weight in weights for bit in range(bits)]
