"""Gate counts are exact, so these hold them. Each limit is what the construction reaches."""

import pytest

import qasmgen

M, K = 2**32 - 5, 0x9E3779B9
MEASURED = "--basis ccx --uncompute measure"


@pytest.mark.parametrize(
    ("command", "cx", "t", "toffolis", "qubits"),
    [
        ("add --bits 32", 315, 252, 32, 96),
        ("add --bits 32 --controlled", 507, 508, 64, 129),
        (f"add --bits 32 --const {K}", 214, 244, 31, 63),
        ("compare --bits 32 --op lt", 314, 252, 32, 96),
        ("compare --bits 32 --op eq", 247, 244, 31, 95),
        ("sum --count 8 --bits 32", 2285, 1860, 234, 293),
        ("mul --bits 8", 786, 664, 87, 43),
        ("mul --bits 32", 10_098, 8824, 1119, 163),
        ("mul --bits 32 --signed", 9812, 8568, 1087, 163),
        ("mul --bits 32 --accumulate", 14_193, 12_920, 1615, 223),
        ("expr a^2 --var a:u32", 6792, 4464, 558, 129),
        (f"add --modulus {M}", 1213, 1000, 125, 126),
        (f"mul --const {K} --modulus {M} --in-place --controlled", 18_780, 8776, 1000, 198),
        (f"mul --modulus {M}", 38_959, 26_360, 3250, 269),
    ],
)
def test_counts(command, cx, t, toffolis, qubits):
    assert qasmgen.cost(f"{command} --method ripple").two_qubit_gates <= cx
    assert qasmgen.cost(f"{command} --basis clifford+t").t_count <= t
    measured = qasmgen.cost(f"{command} {MEASURED}")
    assert measured.toffoli_count <= toffolis
    assert measured.qubits <= qubits


@pytest.mark.parametrize(
    ("options", "toffolis", "qubits"),
    [
        (f"--modulus {M} --bits 64", 48_000, 237),
        ("--modulus 2^256-189 --bits 512", 9_420_000, 1850),
        ("--modulus 2^2048-1157 --bits 4096", 2_200_000_000, 14_850),
    ],
)
def test_powers(options, toffolis, qubits):
    cost = qasmgen.cost(f"modexp --base 7 {options} {MEASURED}")
    assert cost.toffoli_count <= toffolis
    assert cost.qubits <= qubits


def test_any_constant_takes_a_toffoli_a_bit():
    for constant in (1, 2**31, 2**32 - 1, 0x55555555, -(2**32) + 1):
        assert qasmgen.cost(f"add --bits 32 --const {constant} {MEASURED}").toffoli_count <= 32
