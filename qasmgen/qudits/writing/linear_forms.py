"""Any phase gate on qudits of one dimension, from the four gates that MQT Qudits loads right.

`ls` turns the states where two qudits agree. After sums and shifts, those are the states where a linear
form of the levels has a given value. Every function of the levels is a sum of functions of one linear form
each, since every character of (Z/d)^n is such a function: the finite Radon transform, for any d.

A gate on n qudits takes up to d − 1 `ls` for each of about d^(n−1) forms. On qutrits, CZ^F takes 6 `ls` and
4 `csum`.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import gcd, prod
from typing import NamedTuple

import numpy as np

from qasmgen.qudits.writing.statements import Statement, negation, sums

_Sum = tuple[int, int, int]  # a control, a target and a sign


class _Form(NamedTuple):
    """After the sums of its `route`, the form's value is the level of `first` plus `sign` times `second`."""

    route: tuple[_Sum, ...]
    first: int
    second: int
    sign: int
    coefficients: tuple[int, ...]


def phase_statements(dimension: int, powers: tuple[int, ...], turns: Fraction) -> list[Statement]:
    """exp(2πi turns x^p y^q ...), global phase included, on two qudits or more. A power may be 0."""
    statements: list[Statement] = []
    route: tuple[_Sum, ...] = ()
    for form, angles in sorted(_decomposed(dimension, powers, turns).items()):
        statements += _move(route, form.route)
        route = form.route
        flip = negation(form.second) if form.sign > 0 else []
        statements += flip
        for angle in angles:
            statements += [Statement("ls", (form.first, form.second), angle)] if angle else []
            statements.append(Statement("x", (form.second,), 1))
        statements += flip
    return [*statements, *_move(route, ())]


def _decomposed(dimension: int, powers: tuple[int, ...], turns: Fraction) -> dict[_Form, list[Fraction]]:
    """The turns for each value of each form that is needed."""
    grid = list(product(range(dimension), repeat=len(powers)))
    values = [
        prod(pow(x, power, turns.denominator) for x, power in zip(levels, powers, strict=True))
        for levels in grid
    ]
    # Averages over forms commute, so each takes its share of the rest. At this scale they are whole.
    scale, points = len(grid), np.array(grid)
    rest = np.array(values, dtype=np.int64 if max(values) < 1 << 24 else object) * scale
    found, constant = {}, Fraction(0)
    for form in _forms(dimension, len(powers)):
        if not rest.any():
            break
        value = points @ form.coefficients % dimension
        totals = np.zeros(dimension, dtype=rest.dtype)
        np.add.at(totals, value, rest)
        means = totals // (scale // dimension)
        rest -= means[value]
        angles = [turns * int(mean) / scale % 1 for mean in means]
        commonest = Counter(angles).most_common(1)[0][0]
        constant += commonest
        found[form] = [(angle - commonest) % 1 for angle in angles]

    def raised(form: _Form) -> list[Fraction]:
        return [(angle + constant) % 1 for angle in found[form]]

    if needed := [form for form in found if any(found[form])]:
        cheapest = min(
            needed, key=lambda form: found[form].count(Fraction(0)) - raised(form).count(Fraction(0))
        )
        found[cheapest] = raised(cheapest)
    return {form: found[form] for form in needed}


@cache
def _forms(dimension: int, count: int) -> list[_Form]:
    """One form for each set of multiples, by its shortest route. Those in fewer qudits come first."""
    units = [unit for unit in range(1, dimension) if gcd(unit, dimension) == 1]
    queue = [
        _Form((), first, second, sign, tuple((i == first) + sign * (i == second) for i in range(count)))
        for sign in (-1, 1)
        for first, second in combinations(range(count), 2)
    ]
    forms, seen = [], set()
    for form in queue:
        if tuple(c % dimension for c in form.coefficients) in seen:
            continue
        seen |= {tuple(unit * c % dimension for c in form.coefficients) for unit in units}
        forms.append(form)
        for (control, target), sign in product(permutations(range(count), 2), (1, -1)):
            coefficients = list(form.coefficients)
            coefficients[control] = (coefficients[control] + sign * coefficients[target]) % dimension
            route = ((control, target, sign), *form.route)
            queue.append(form._replace(route=route, coefficients=tuple(coefficients)))
    return sorted(forms, key=lambda form: sum(map(bool, form.coefficients)))


def _move(old: tuple[_Sum, ...], new: tuple[_Sum, ...]) -> Iterator[Statement]:
    """Undoes one route as far as it differs from the next, and takes that."""
    while old and new and old[0] == new[0]:
        old, new = old[1:], new[1:]
    for control, target, sign in reversed(old):
        yield from sums(control, target, -sign)
    for control, target, sign in new:
        yield from sums(control, target, sign)
