"""A file from each command gives the right number in every tool."""

import numpy as np
import pytest

from qasmgen.request.commands import COMMANDS
from tests.toolchains.loaders import basis_state, every_tool

# For each command: its options, and the size and final value of each register in the order of declaration.
CASES = {
    "add": ("--bits 2 --input a=3 --input b=2", [(2, 3), (3, 3 + 2)]),
    "sub": ("--bits 2 --input a=1 --input b=3", [(2, 1), (3, 1 - 3)]),
    "sum": ("--count 3 --bits 1 --input a=1,0,1", [(1, 1), (1, 0), (2, 1 + 0 + 1)]),
    "mean": ("--count 2 --bits 1 --input a=1,0", [(1, 1), (1, 0), (2, 1)]),  # in halves
    "wsum": ("--weights 3,-2 --bits 1 --input a=0,1", [(1, 0), (1, 1), (3, 3 * 0 - 2 * 1)]),
    "mul": ("--bits 2 --input a=3 --input b=2", [(2, 3), (2, 2), (4, 3 * 2)]),
    "dot": ("--count 2 --bits 1 --input a=1,1 --input b=0,1", [(1, 1), (1, 1), (1, 0), (1, 1), (2, 0 + 1)]),
    "compare": ("--bits 2 --op lt --input a=1 --input b=2", [(2, 1), (2, 2), (1, 1 < 2)]),
    "modexp": ("--base 2 --modulus 5 --bits 2 --input a=3", [(2, 3), (3, 2**3 % 5)]),
    "div": ("--bits 2 --const 2 --input a=3", [(2, 3 % 2), (1, 3 // 2)]),
    "sqrt": ("--bits 2 --input a=3", [(2, 3 - 1**2), (1, 1)]),
    "expr": ("x*y+1 --var x:u2 --var y:u1 --input x=2 --input y=1", [(3, 2 * 1 + 1), (2, 2), (1, 1)]),
}
both_bases = pytest.mark.parametrize("basis", ["cx", "cp"])


def test_every_command_has_a_case():
    assert {*CASES, "qft"} == set(COMMANDS)


@every_tool
@both_bases
@pytest.mark.parametrize("command", CASES)
def test_arithmetic(command, basis, tool):
    options, registers = CASES[command]
    state = tool.open(f"{command} {options} --basis {basis}").state()
    assert abs(state[basis_state(registers)]) == pytest.approx(1)


@every_tool
@both_bases
def test_qft(basis, tool):
    state = tool.open(f"qft --bits 3 --input a=3 --basis {basis}").state()
    assert abs(np.vdot(np.exp(2j * np.pi * 3 * np.arange(8) / 8) / 8**0.5, state)) == pytest.approx(1)


@every_tool
def test_a_controlled_modular_sum_keeps_one_phase(tool):
    state = tool.open("add --const 2 --modulus 3 --controlled --input a=2 --input ctl=all --basis cp").state()
    off, on = basis_state([(2, 2), (1, 0)]), basis_state([(2, (2 + 2) % 3), (1, 1)])
    assert abs(state[off] + state[on]) == pytest.approx(2**0.5)


@every_tool
def test_idle_qubits_keep_their_places(tool):
    state = tool.open("expr 2*b --var a:u2 --var b:u1 --out-bits 3 --input b=1").state()
    assert len(state) == 2**6
    assert abs(state[basis_state([(2, 0), (1, 1), (3, 2 * 1)])]) == pytest.approx(1)
