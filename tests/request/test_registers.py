"""The registers and the header that a request gets."""

import pytest

import qasmgen
from tests.support import header_of, run, written


def layout(command):
    registers = header_of(written(command))["registers"]
    return " ".join(f"{r['name']}:{r['in'] or 0}>{r['out'] or 0}" for r in registers)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("add --bits 4", "a:u4>u4 b:u4>u5"),
        ("add --bits 4,2 -p 2", "a:u4f2>u4f2 b:u2f2>u5f2"),
        ("add --bits 4 --const 0", "a:u4>u4"),
        ("add --bits 3 --const -8", "a:u3>s4"),
        ("sub --bits 4", "a:u4>u4 b:u4>s5"),
        ("sub --bits 4 --inverse", "a:u4>u4 b:s5>u4"),
        ("add --modulus 16 --controlled", "a:u4>u4 b:u4>u4 ctl:u1>u1"),
        ("add --bits 3 --modulus 13", "a:u3>u3 b:u3>u4 work:0>u1"),
        ("mul --bits 1", "a:u1>u1 b:u1>u1 out:0>u1"),
        ("mul --bits 2 --inverse", "a:u2>u2 b:u2>u2 out:u4>0"),
        ("mul --bits 3 --signed -p 1", "a:s3f1>s3f1 b:s3f1>s3f1 out:0>s6f2"),
        ("mul --bits 3 --const -1 --out-bits 2 --accumulate", "a:u3>u3 out:s2>s2"),
        ("mul --bits 3 --const 0", "a:u3>u3 out:0>u1"),
        ("mean --count 2 --bits 2", "a0:u2>u2 a1:u2>u2 out:0>u3f1"),
        ("wsum --weights 1/3 --bits 2", "a0:u2>u2 out:0>u3f2"),
        ("wsum --weights 1/2 --bits 3 -p 0", "a0:u3>u3 out:0>u3"),
        ("wsum --weights 1/2 --bits 3 -p 0 --rounding floor", "a0:u3>u3 out:0>u2 work:0>u1"),
        ("dot --count 1 --bits 4 --weight-bits 3 -p 2", "a0:u3f2>u3f2 b0:u4>u4 out:0>u7f2"),
        ("expr a*(a+1)/2 --var a:u3", "a:u3>u3 out:0>u5"),
        ("expr -a --var a:u2f1 --var zeta:u1", "a:u2f1>u2f1 out:0>s3f1 zeta:u1>u1"),
        ("expr x+v_x+out --var x:u1 --var v_x:u1 --var out:u1", "out:0>u2 v_out:u1>u1 v_v_x:u1>u1 v_x:u1>u1"),
    ],
)
def test_each_register_has_the_fewest_qubits(command, expected):
    assert layout(command) == expected


def test_numbered_names_sort_in_number_order():
    assert layout("sum --count 11 --bits 1").split()[::10] == ["a00:u1>u1", "a10:u1>u4"]


@pytest.mark.parametrize(
    "command",
    [
        "mul --bits 3,2 --signed --qasm 3 --input a=-1 --measure",
        "add --const 2^70/8 -p 3 --bits 2 --epsilon 1e-3 --dialect braket",
        "wsum --weights 0.1,-2 --bits 2 --rounding floor --inverse",
        "expr 'x *\n y' --var y:u2 --var x:s2 --modulus 2^61-1 --basis cp",
    ],
)
def test_the_header_is_enough_to_generate_the_same_bytes(command):
    text = written(command)
    options = header_of(text)["request"]
    assert qasmgen.generate(options.pop("operation"), **options) == text


def test_spelling_does_not_change_the_bytes():
    assert written("mul --qasm 2 --basis CX --signed --bits 0x3") == written("mul --bits 3 --signed")


def test_rounded_weights_are_reported():
    warning = run("wsum --weights 1/3,0.3 --bits 2 -p 2 --rounding weights").stderr
    assert "1/12 in a coefficient, and 2/5 in the result" in warning
