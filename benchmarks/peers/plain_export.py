"""Qiskit's shortest way to a QFT multiplier in a file, with no transpiling.

Usage: python -m benchmarks.peers.plain_export FILE BITS
"""

import sys
from pathlib import Path

from qiskit import qasm2
from qiskit.synthesis import multiplier_qft_r17

if __name__ == "__main__":
    Path(sys.argv[1]).write_text(qasm2.dumps(multiplier_qft_r17(int(sys.argv[2]))))
