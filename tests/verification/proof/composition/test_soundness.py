"""Whatever is proved of changed steps, or of a changed claim, must hold on every input."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product
from math import inf

import pytest

from qasmgen.verification.claim.claim import read_claim
from qasmgen.verification.proof.composition.request import prove_request
from qasmgen.verification.proof.composition.steps import as_leaf, as_leaves
from qasmgen.verification.proof.tree import Step, Unproved
from tests.verification.proof.composition.outlines import changed_parts, changed_statement, outline, steps_in
from tests.verification.proof.composition.plain import put, ran, starts

MUTANTS = 30  # of each step
COMMANDS = [
    "mul --bits 2,4 --signed",
    "mul --bits 4 --out-bits 5",
    "expr a^2-b --var a:s3 --var b:u2 --controlled",
    "expr a^3/4 --var a:s3 --rounding floor -p 0 --out-bits 3 --accumulate",
    "mean --bits 2 --count 3 --rounding floor --signed",
    "add --bits 3 --modulus 5 --controlled",
    "sub --bits 3 --modulus 6",
    "mul --bits 2 --modulus 6 --accumulate",
    "mul --bits 3 --const 3 --in-place --modulus 7 --controlled",
    "mul --bits 2 --const 3 --in-place --modulus 8 --signed",
    "expr 3*a==b+1 --var a:s2 --var b:u3 --accumulate --controlled",
    "modexp --base 2 --modulus 11 --bits 8",
    "modexp --base 3 --modulus 7 --bits 2 --controlled",
    "div --bits 3",
    "div --bits 5,1",
    "sqrt --bits 5",
    "expr pow(a,-1,10) --var a:u3",
]


def is_proved(step):
    try:
        as_leaf(step)
    except Unproved:
        return False
    return True


@pytest.mark.parametrize("command", COMMANDS)
def test_a_changed_step_is_proved_only_if_it_is_right(command):
    rng, (nodes, program), verdicts = random.Random(command), outline(command), Counter()
    wires = range(sum(map(len, program.quantum.values())))
    for step in {(type(step.does), len(step.parts)): step for step in steps_in(nodes) if step.parts}.values():
        step = Step(step.does, as_leaves(step.parts))
        assert is_proved(step)
        for _ in range(MUTANTS):
            if rng.random() < 0.3:
                mutant = replace(step, does=changed_statement(step.does, wires, rng))
            else:
                mutant = replace(step, parts=changed_parts(step.parts, wires, rng))
            verdicts[proved := mutant != step and is_proved(mutant)] += 1
            if proved:
                assert all(ran(mutant.parts, start) == end for start, end in starts(mutant.does)), mutant
    assert verdicts[False]


FAMILIES = [
    ["add", "sub", "add --signed", "add --out-bits 3", "add --out-bits 4", "add --modulus 8"],
    [f"{name} --modulus {modulus}" for name in ("add", "sub") for modulus in (5, 6, 7, 8)],
    [f"compare --op {op} {signed}" for op in ("lt", "le", "eq", "ne") for signed in ("", "--signed")],
    [f"mul --modulus {modulus} {more}" for modulus in (7, 8) for more in ("", "--accumulate", "--signed")],
    [f"mul --const {factor} --in-place --modulus 7 --controlled" for factor in (1, 2, 3, 9)],
    [f"wsum --weights {weights} --rounding floor -p 0" for weights in ("1/3,1/2", "1/3,5/8", "3/8,1/2")],
    [f"modexp --base {base} --modulus {modulus} --controlled" for base in (2, 3, 16) for modulus in (11, 13)],
]


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family[0])
def test_steps_prove_another_claim_only_if_they_meet_it(family):
    commands, proved = [f"{command} --bits 3" for command in family], 0
    for command, other in product(commands, repeat=2):
        parts, claim = as_leaves(outline(command)[0]), read_claim(outline(other)[1], None)
        try:
            prove_request(parts, claim)
        except Unproved:
            assert command != other
            continue
        proved += 1
        for start, end in _cases(claim):
            assert ran(parts, start) == end, (command, other)
    assert proved < len(family) ** 2


def _cases(claim):
    operation = claim.operation
    ranges = {r.name: range(min(1 << r.before.bits, r.below or inf)) for r in operation.registers if r.before}
    for values in product(*ranges.values()):
        patterns = dict(zip(ranges, values, strict=True))
        start = sum(put(0, claim.wires[name], pattern) for name, pattern in patterns.items())
        yield start, put(start, claim.wires[operation.result], int(operation.outcome(patterns)))
