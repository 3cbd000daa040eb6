"""Each pair of outlines differs in one condition of a step. Only the one that meets it is proved."""

from dataclasses import replace
from fractions import Fraction

import pytest

from qasmgen.arithmetic.types import NumberType
from qasmgen.verification.proof import statements as kinds
from qasmgen.verification.proof.composition.steps import as_leaf, as_leaves
from qasmgen.verification.proof.statements import Addition, Term, Word
from qasmgen.verification.proof.tree import Flips, Inverse, Leaf, Step, Unproved, Within

A, B, WORK, U3 = (0, 1, 2), (3, 4, 5), (6, 7, 8), NumberType(3)


def value(wires, below=None):
    return (Term(Fraction(1), ((Word(wires, below=below), 1),)),)


ADD = Addition(B, value(A), U3)
COPY, USE = Leaf(Addition(WORK, value(A))), Leaf(Addition(B, value(WORK), U3))
FLIP = Flips(((None, 0),))
TABLE = Leaf(kinds.Lookup(WORK, A, tuple(range(8))), garbage=(9,))
MODULAR = kinds.ModularAddition(B, value(A, 5), 5, U3)


def powers(base=2, table=(1, 2), factor=4, window=(1, 2), scratch=WORK):
    scaling = Leaf(kinds.PowerScaling(B, factor, window, 7), scratch)
    return Step(kinds.Exponentiation(B, base, A, 7), (Leaf(kinds.Lookup(B, A[:1], table)), scaling))


PAIRS = {
    "scratch in use": ([Leaf(ADD, WORK)], [Within((COPY,), (Leaf(ADD, WORK),))]),
    "work left in use": ([COPY, USE, Inverse(COPY)], [COPY, USE]),
    "a target not at 0": ([COPY, USE, Inverse(COPY)], [COPY, COPY, USE, Inverse(COPY)]),
    "an operand changed": ([Leaf(ADD), FLIP, FLIP], [Leaf(ADD), FLIP]),
    "undone after a change": ([COPY, USE, Inverse(COPY), FLIP, FLIP], [COPY, USE, FLIP, Inverse(COPY), FLIP]),
    "uncomputed after a change": ([Within((COPY,), (USE,))], [Within((COPY,), (USE, FLIP))]),
    "garbage changed": ([Within((TABLE,), (USE,))], [Within((TABLE,), (USE, Flips(((None, 9),))))]),
    "garbage as scratch": ([Within((TABLE,), (USE,))], [Within((TABLE,), (replace(USE, scratch=(9,)),))]),
    "a word out of range": ([Leaf(Addition(B, value(A, 8), U3))], [Leaf(Addition(B, value(A, 7), U3))]),
}
STEPS = {name: [Step(ADD, tuple(parts)) for parts in pair] for name, pair in PAIRS.items()} | {
    "a sum left unreduced": [Step(MODULAR, (Leaf(MODULAR),)), Step(MODULAR, (Leaf(ADD),))],
    "an old number out of range": [
        Step(ADD, (Leaf(replace(MODULAR, value=(), modulus=modulus)), Leaf(ADD))) for modulus in (8, 7)
    ],
    "a wrong first table": [powers(), powers(table=(1, 3))],
    "a wrong factor": [powers(), powers(factor=2)],
    "a bit of the exponent left out": [powers(6, (1, 6), 1, (1,)), powers(window=(1,))],
    "scratch on the exponent": [powers(), powers(scratch=(0,))],
}


@pytest.mark.parametrize("name", STEPS)
def test_a_step_is_proved_only_where_its_conditions_are_met(name):
    right, wrong = STEPS[name]
    assert as_leaf(right).does == right.does
    with pytest.raises(Unproved, match="in a step of the kind"):
        as_leaves([right, wrong])


def test_a_proved_step_needs_its_temporaries_at_0():
    assert as_leaf(Step(ADD, (Within((TABLE,), (USE,)),))) == Leaf(ADD, (*WORK, 9))


def test_a_step_on_other_wires_is_not_taken_for_one_that_is_proved():
    with pytest.raises(Unproved):
        as_leaves([Step(ADD, (Leaf(ADD),)), Step(ADD, (Leaf(Addition(B, value(A[::-1]), U3)),))])
