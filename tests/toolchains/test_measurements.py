"""Measured numbers reach their classical registers in every tool."""

import pytest

from tests.toolchains.loaders import TOOLS, every_tool


@every_tool
def test_the_result(tool):
    assert tool.open("add --bits 2 --input a=3 --input b=3 --measure --basis cp").numbers() == {"c_b": 3 + 3}


@every_tool
def test_a_result_of_one_qubit(tool):
    assert tool.open("mul --bits 1 --input a=1 --input b=1 --measure").numbers() == {"c_out": 1 * 1}


@every_tool
def test_a_result_that_no_gate_touches(tool):
    assert tool.open("mul --bits 1 --const 0 --input a=1 --measure").numbers() == {"c_out": 1 * 0}


@every_tool
def test_every_register_but_work(tool):
    loaded = tool.open("compare --bits 3,1 --op gt --input a=6 --input b=0 --measure-all --basis cp")
    if tool is TOOLS["braket"]:
        assert loaded.numbers() == {"c_all": 6 + (0 << 3) + ((6 > 0) << 4)}
    else:
        assert loaded.numbers() == {"c_a": 6, "c_b": 0, "c_out": 6 > 0}


@every_tool
def test_a_result_over_32_bits(tool):
    wiring = tool.open("mul --bits 1 --const 2^32+1 --measure").wiring()
    if tool.options:
        assert wiring == {("c_out", index): ("out", index) for index in range(33)}
    else:  # the default, OpenQASM 2
        assert wiring == {(f"c_out_{index // 32}", index % 32): ("out", index) for index in range(33)}


@pytest.mark.parametrize(
    ("name", "numbers"),
    [
        ("cirq-2", {"c_out_0": 3 * 2**31 % 2**32, "c_out_1": 3 * 2**31 // 2**32}),
        ("cirq-3", {"c_out": 3 * 2**31}),
    ],
)
def test_a_result_over_32_bits_runs_in_cirq_which_keeps_untangled_qubits_apart(name, numbers):
    assert TOOLS[name].open("mul --bits 2 --const 2^31 --input a=3 --measure").numbers() == numbers


def test_the_parts_of_a_wide_result_avoid_other_names():
    loaded = TOOLS["pytket"].open("expr a+a_0 --var a:u33 --var a_0:u1 --out-bits 1 --measure-all")
    expected = {(f"c_a__{index // 32}", index % 32): ("a", index) for index in range(33)}
    assert loaded.wiring() == expected | {("c_a_0", 0): ("a_0", 0), ("c_out", 0): ("out", 0)}
