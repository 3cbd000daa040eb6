"""Prints the Toffolis and qubits of one of Qualtran's bloqs, as JSON.

Usage: python -m benchmarks.peers.qualtran_counts BLOQ ARGUMENTS_AS_JSON
"""

import json
import sys

import numpy as np
from qualtran import QUInt
from qualtran.bloqs import arithmetic, mod_arithmetic
from qualtran.bloqs.arithmetic.comparison import LinearDepthGreaterThan
from qualtran.bloqs.cryptography.rsa import ModExp
from qualtran.bloqs.data_loading import QROM
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value

_BLOQS = {
    "Add": lambda bits: arithmetic.Add(QUInt(bits), QUInt(bits + 1)),
    "CAdd": lambda bits: arithmetic.CAdd(QUInt(bits), QUInt(bits + 1)),
    "AddK": lambda bits, constant: arithmetic.AddK(QUInt(bits + 1), constant),
    "LinearDepthGreaterThan": lambda bits: LinearDepthGreaterThan(bits, signed=False),
    "Equals": lambda bits: arithmetic.Equals(QUInt(bits)),
    "Product": lambda bits: arithmetic.Product(bits, bits),
    "Square": arithmetic.Square,
    "ModAdd": mod_arithmetic.ModAdd,
    "CModMulK": lambda bits, factor, modulus: mod_arithmetic.CModMulK(QUInt(bits), factor, modulus),
    "DirtyOutOfPlaceMontgomeryModMul": mod_arithmetic.DirtyOutOfPlaceMontgomeryModMul,
    "ModExp": ModExp,
    "KaliskiModInverse": mod_arithmetic.KaliskiModInverse,
    "QROM": lambda table: QROM.build_from_data(np.array(table)),
}
_FORMULAS = ("Product", "Square")  # they have no circuit, so their work qubits are unknown


def main(name: str, arguments: str) -> None:
    bloq = _BLOQS[name](*json.loads(arguments))
    gates = get_cost_value(bloq, QECGatesCost())
    qubits = None if name in _FORMULAS else int(get_cost_value(bloq, QubitCount()))
    print(json.dumps({"count": int(gates.toffoli + gates.and_bloq + gates.cswap), "qubits": qubits}))


if __name__ == "__main__":
    main(*sys.argv[1:])
