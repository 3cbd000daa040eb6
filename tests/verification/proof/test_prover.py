import re

import pytest
from qiskit import qasm2, transpile
from qiskit.synthesis import adder_ripple_c04, adder_ripple_v95

from qasmgen.reader.read import parse_program
from qasmgen.verification.budget import budget
from qasmgen.verification.claim.body import body_of
from qasmgen.verification.claim.claim import read_claim
from qasmgen.verification.claim.forms import Forms
from qasmgen.verification.proof.prover import prove
from tests.support import written
from tests.verification.judging import OPENING, edited, headless, verified

MEASURED = "--basis clifford+t --uncompute measure"
PRODUCT = "mul --bits 24 --basis ccx"
POWER = "modexp --base 7 --modulus 65521 --bits 24 --basis ccx"


def obstacle_of(text, claim=None):
    """The proof alone, with no trials after it."""
    program = parse_program(text, "circuit.qasm")
    stated = read_claim(program, claim)
    body = body_of(program, stated)
    with budget(10_000_000):
        return prove(program, body, Forms(body.gates, stated), 1e-6).obstacle


@pytest.mark.parametrize(
    "command",
    [
        "add --bits 300 --basis clifford+t",
        "sub --bits 40 --signed --controlled --method ripple --dialect braket",
        f"mul --bits 20 --signed {MEASURED} --inverse --qasm 3",
        "mul --bits 20 --basis ccx --input a=5 --input b=all --measure",
        "mul --bits 20 --basis ccx --gate product",
        f"add --modulus 2^61-1 {MEASURED}",
        f"{POWER} --inverse",
        f"modexp --base 7 --modulus 251 --bits 24 {MEASURED}",
        "compare --bits 200 --op eq --basis clifford+t",
        "expr a*a --var a:s24 --basis ccx",
        "expr a//b --var a:u16 --var b:u16 --basis ccx",
        f"expr a//(b<<2) --var a:s11 --var b:u1 {MEASURED}",
        "expr a>b --var a:u30 --var b:u30 --phase --basis ccx",
        "expr a<0 --var a:u30 --phase --basis ccx",
        "expr (a&b)*a --var a:u12 --var b:u12 --controlled --inverse",
        "expr (a&b)/3 --var a:u4 --var b:u5",
    ],
)
def test_a_generated_file_is_proved(command):
    found = verified(written(command))
    assert (found.verdict, found.inputs_tried) == ("proved", 0), found.reason


def test_the_bounds_of_the_leaves_are_summed():
    text = written("expr (a&b)+(a|c) --var a:u4 --var b:u4 --var c:u4 --basis clifford+t")
    head, *steps = text.split("// step:")
    busy = [index for index, step in enumerate(steps) if re.search(r"^h ", step, re.MULTILINE)]
    for index in busy[:2]:
        steps[index] += "u1(1.0e-7) a[0];\n"
    found = verified("// step:".join([head, *steps]))
    assert (found.verdict, found.error_bound) == ("proved", pytest.approx(2e-7))


def test_an_outline_serves_the_claim_of_as():
    text = written(PRODUCT)
    assert verified(text, "expr b*a --var a:u24 --var b:u24").verdict == "proved"
    assert verified(text, "expr b*a+1 --var a:u24 --var b:u24").verdict == "wrong"


@pytest.mark.parametrize(
    "command",
    [
        "add --bits 64",
        "sub --bits 64 --signed --controlled",
        "add --bits 64 --const 12345678901234567 --inverse",
        "compare --bits 64 --op ge --signed",
        "compare --bits 64 --op ne --const 123456789",
    ],
)
@pytest.mark.parametrize("basis", ["--basis ccx", MEASURED])
def test_an_adder_or_comparator_needs_no_outline(command, basis):
    assert verified(headless(written(f"{command} {basis}")), command).verdict == "proved"


@pytest.mark.parametrize(
    ("build", "basis"),
    [(adder_ripple_c04, "ccx cx"), (adder_ripple_v95, "ccx cx"), (adder_ripple_c04, "cx h t tdg")],
)
def test_qiskits_ripple_adders_are_proved_at_64_bits(build, basis):
    text = qasm2.dumps(transpile(build(64, "half"), basis_gates=basis.split(), optimization_level=0))
    assert verified(text, "add --bits 64", starts=["b=b,cout"]).verdict == "proved"


def rarely(action, controls):
    """Gates that act only where all the controls are 1, by way of a new register."""
    wires = [controls[0], *(f"spare[{index}]" for index in range(len(controls) - 1))]
    ladder = [f"ccx {a}, {b}, {c};\n" for a, b, c in zip(wires, controls[1:], wires[1:], strict=False)]
    return "".join([*ladder, f"{action.format(wires[-1])};\n", *reversed(ladder)])


@pytest.mark.parametrize(
    ("command", "action"),
    [
        ("add --bits 40 --basis clifford+t", "cx {}, b[3]"),
        ("add --bits 40 --basis clifford+t", "t {}"),
        ("mul --bits 40 --basis ccx", "z {}"),
    ],
)
def test_a_fault_on_one_input_in_2_to_the_40_is_found(command, action):
    text = re.sub(r"// qasmgen: .*\n", "", written(command))
    flips = "".join(f"x a[{place}];\n" for place in range(0, 40, 3))
    controls = [f"a[{place}]" for place in range(40)]
    faulty, harmless = (
        edited(text, "// step:", "qreg spare[40];\n// step:") + flips + rarely(each, controls) + flips
        for each in (action, "barrier {}")
    )
    assert verified(harmless, command).verdict == "proved"
    found = verified(faulty, command)
    assert found.verdict == "wrong"
    assert str(sum(1 << place for place in range(40) if place % 3)) in [
        inputs["a"] for inputs in (found.counterexample.inputs, found.counterexample.other_inputs) if inputs
    ]


def test_garbage_must_be_cleared_by_the_same_function():
    head, first, *rest = written(POWER).split('"garbage": "')
    wire, (comment, gates) = first[: first.index(":")] + "]", first.split("\n", 1)
    stretch, following = gates.split("// step:", 1)
    first = f"{comment}\n{stretch}x {wire};\n// step:{following}"
    found = verified('"garbage": "'.join([head, first, *rest]))
    assert found.verdict == "wrong"


@pytest.mark.parametrize(
    ("old", "new", "obstacle"),
    [
        ("1 do addition {", "1 do addition {{", "step 2 of the outline is damaged"),
        ("1 do addition", "3 do addition", "step 2 of the outline is damaged"),
        ("2 do ands", "2 do ors", "step 3 of the outline is damaged"),
        ('"a[0]*24"', '"a[24]*24"', "step 3 of the outline is damaged"),
        ('"a[0]*24"', '"out[0]*24"', "step 3 of the outline is damaged"),
        ('"a[0]*24"', '"a[0]*23"', "step 3 of the outline is damaged"),
        ('"a[0]*24"', "[" * 100_000, "step 3 of the outline is damaged"),
        ('"a[0]*24"', '"a[0]*999999999"', "more work"),
        ('"a[0]*24"', '"a[1]*24"', "in step 3 of the outline, the gates do not give the stated result"),
        ('[[-1, "b[0:23]"]]', '[[-1, "b[0:23],a[0:23] ^99999"]]', "more work"),
        ('[[-1, "b[0:23]"]]', '[["0x1/0x0"]]', "step 4 of the outline is damaged"),
        ('"frame": [', '"frame": [["a[0]", "a[0]"], ', "a frame of the outline is not reversible"),
        ('"old": "u24"', '"old": "u24", "garbage": "work[1]"', "leaves garbage that nothing clears"),
        ("// step: 2 do", "x a[0];\nx a[0];\n// step: 2 do", "the gates before step 3 .* belong to no step"),
        ("// step: 2 do", "// step: 2 use\n// step: 2 do", "step 3 .* does not open a compute"),
    ],
    ids=lambda text: text[:30],
)
def test_a_damaged_outline_loses_the_proof_and_says_where(old, new, obstacle):
    assert re.search(obstacle, obstacle_of(edited(written(PRODUCT), old, new)))


def test_logic_whose_diagrams_explode_is_given_up():
    gates = "".join(f"ccx a[{place}], b[{(place * 37 + 11) % 64}], b[64];\n" for place in range(64))
    text = f"{OPENING}qreg a[64];\nqreg b[65];\n{gates}"
    assert re.search("grow too large|controls", obstacle_of(text, "add --bits 64"))


def test_a_wide_modular_inverse_says_that_it_is_not_proved():
    text = written("expr pow(a,-1,65521) --var a:u16 --basis ccx")
    assert obstacle_of(text) == "a wide modular inverse is not proved"
