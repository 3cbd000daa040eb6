import operator
from fractions import Fraction

import pytest

from tests.support import check_arithmetic, stats_of

RELATIONS = ["lt", "le", "gt", "ge", "eq", "ne"]


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize(
    "options",
    [
        "--bits 1",
        "--bits 3",
        "--bits 3 --signed",
        "--bits 2,3 --signed --controlled",
        "--bits 3,2 -p 1 --inverse --basis cp",
        "--bits 2 --accumulate --out-bits 2 --optimize none",
    ],
)
def test_two_registers(relation, options):
    check_arithmetic(f"compare --op {relation} {options}", _holds(relation))


def _holds(relation):
    return lambda a, b: getattr(operator, relation)(a, b)


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("options", ["", "--signed", "-p 1 --controlled"])
@pytest.mark.parametrize("constant", ["-100", "-4", "0", "1/3", "2.5", "3", "7", "8"])
def test_a_constant_in_or_out_of_range(relation, options, constant):
    command = f"compare --bits 3 --op {relation} --const {constant} {options}"
    check_arithmetic(command, lambda a: _holds(relation)(a, Fraction(constant)))


@pytest.mark.parametrize("relation", RELATIONS)
def test_wide_registers_that_differ_by_one(relation):
    middle = 2**39
    near = [{"a": middle + step, "b": middle} for step in (-1, 0, 1)]
    check_arithmetic(f"compare --bits 40 --op {relation}", _holds(relation), most_inputs=8, extra_inputs=near)


def test_a_foregone_conclusion_needs_no_work():
    assert stats_of("compare --bits 8 --op lt --const 256").gates == {"x": 1}
