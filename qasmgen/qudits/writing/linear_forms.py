"""Any phase gate on qudits of one dimension, from the four gates that MQT Qudits loads right.

`ls` turns the states where two qudits agree. After sums and shifts, those are the states where a linear
form of the levels has a given value. Every function of the levels is a sum of functions of one linear form
each, since every character of (Z/d)^n is such a function: the finite Radon transform, for any d.

A gate on n qudits takes up to d − 1 `ls` for each of about d^(n−1) forms. On qutrits, CZ^F takes two,
and eight more gates for its one-qudit phases.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, permutations, product
from math import factorial, gcd, prod
from typing import NamedTuple

import numpy as np

from qasmgen.qudits.writing.statements import Statement, levelled, negation, sums, sweep

_Sum = tuple[int, int, int]  # a control, a target and a sign


class _Form(NamedTuple):
    """After the sums of its `route`, the form's value is the level of `first` plus `sign` times `second`."""

    route: tuple[_Sum, ...]
    first: int
    second: int
    sign: int
    coefficients: tuple[int, ...]


_Shares = Iterator[tuple[_Form, list[Fraction]]]  # the turns for each value of a form


class SplitPhase(NamedTuple):
    """A phase gate's statements, without the parts that other gates can share."""

    statements: list[Statement]
    alone: dict[int, list[Fraction]]  # by place, the turns for each level of one qudit
    constant: Fraction


@lru_cache(maxsize=1024)
def split_phase(dimension: int, powers: tuple[int, ...], turns: Fraction) -> SplitPhase:
    """exp(2πi turns x^p y^q ...) on two qudits or more, global phase included."""
    is_product = set(powers) == {1} and dimension % turns.denominator == 0
    divides = gcd(dimension, factorial(len(powers))) == 1
    shares = (_polarised if is_product and divides else _averaged)(dimension, powers, turns)
    statements: list[Statement] = []
    route: tuple[_Sum, ...] = ()
    alone, constant = {}, Fraction(0)
    for form, share in sorted(shares):
        angles, commonest = levelled(share)
        constant += commonest
        places = [place for place, coefficient in enumerate(form.coefficients) if coefficient]
        if any(angles) and len(places) == 1:
            alone[places[0]] = [
                angles[x * form.coefficients[places[0]] % dimension] for x in range(dimension)
            ]
        elif any(angles):
            flip = negation(form.second) if form.sign > 0 else []
            statements += [*_move(route, form.route), *flip, *sweep(form.first, form.second, angles), *flip]
            route = form.route
    return SplitPhase([*statements, *_move(route, ())], alone, constant)


def _averaged(dimension: int, powers: tuple[int, ...], turns: Fraction) -> _Shares:
    """Averaging over one form commutes with averaging over another, so each takes its share of the rest."""
    grid = list(product(range(dimension), repeat=len(powers)))
    values = [
        prod(pow(x, power, turns.denominator) for x, power in zip(levels, powers, strict=True))
        for levels in grid
    ]
    scale, points = len(grid), np.array(grid)  # at this scale, every average is whole
    rest = np.array(values, dtype=np.int64 if max(values) < 1 << 24 else object) * scale
    for form in _forms(dimension, len(powers)):
        value = points @ form.coefficients % dimension
        totals = np.zeros(dimension, dtype=rest.dtype)
        np.add.at(totals, value, rest)
        means = totals // (scale // dimension)
        rest -= means[value]
        yield form, [turns * int(mean) / scale for mean in means]


def _polarised(dimension: int, powers: tuple[int, ...], turns: Fraction) -> _Shares:
    """Modulo d, a product needs only 2^(n−1) forms: 24 xyz is the sum of ±(x ± y ± z)³."""
    count = len(powers)
    for form in _forms(dimension, count):
        unit = form.coefficients[0]
        signs = [
            {unit % dimension: 1, -unit % dimension: -1}.get(c % dimension, 0) for c in form.coefficients
        ]
        if all(signs):
            factor = prod(signs) * pow(2 ** (count - 1) * factorial(count) * unit**count, -1, dimension)
            yield form, [turns * factor * value**count for value in range(dimension)]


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
