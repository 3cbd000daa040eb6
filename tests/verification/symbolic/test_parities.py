"""The algebra that proofs rest on, against evaluation at every point."""

from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from qasmgen.verification.proof.fourier.blocks import Block
from qasmgen.verification.proof.fourier.overflow import integer_identities
from qasmgen.verification.symbolic.parities import ONE, nearest_multiple, surviving_product, times_bits

POINTS = [frozenset(i for i, bit in enumerate(bits) if bit) for bits in product((0, 1), repeat=4)]
PARITIES = st.sampled_from(POINTS)


def value(terms, ones):
    return sum(c for parity, c in terms.items() if not parity or len(parity & ones) % 2)


@given(st.dictionaries(PARITIES, st.integers(-8, 8)), st.integers(1, 4))
def test_a_surviving_product_is_a_point_where_the_sum_is_not_zero(terms, bits):
    ones = surviving_product(terms, bits)
    if ones is None:
        assert all(value(terms, point) % 2**bits == 0 for point in POINTS)
    else:
        assert value(terms, ones) % 2**bits


def test_parities_can_cancel_as_no_two_terms_do():
    """Every point but 0 makes just 8 of the 15 parities odd."""
    terms = dict.fromkeys(POINTS[1:], 1)
    assert surviving_product(terms, 3) is None
    assert len(surviving_product(terms, 4)) == 1


@given(st.dictionaries(PARITIES, st.integers(-9, 9)), st.dictionaries(st.integers(0, 3), st.integers(-9, 9)))
def test_products_of_sums(terms, weights):
    terms = {parity: c * ONE for parity, c in terms.items()}
    for point in POINTS:
        factor = sum(weight for variable, weight in weights.items() if variable in point)
        assert value(times_bits(terms, weights), point) == value(terms, point) * factor


@given(st.dictionaries(st.sampled_from(POINTS[1:]), st.integers(-16, 16).map(lambda n: n / 16 + 0.001)))
def test_the_nearest_multiple_of_a_half_turn_is_one_at_every_point(turns):
    nearest = nearest_multiple(turns, 1)
    assert all(value(nearest, point) % 0.5 == 0 for point in POINTS)


@given(st.lists(st.dictionaries(PARITIES, st.integers(-3, 5), max_size=4), min_size=2, max_size=2))
def test_an_identity_of_two_windows_is_exactly_zero(slices):
    """The second window takes the top two digits of the first as its carry."""
    digits = [[4, 5, 6], [7, 8, 9]]
    sums = [slices[0], slices[1] | {frozenset({5}): 1, frozenset({6}): 2}]
    blocks = [
        Block(
            own,
            {p: c * ONE for p, c in (total | {frozenset({d}): -(2**j) for j, d in enumerate(own)}).items()},
        )
        for own, total in zip(digits, sums, strict=True)
    ]
    identities = integer_identities(blocks)
    for ones in POINTS:
        for own, total in zip(digits, sums, strict=True):
            ones |= {digit for place, digit in enumerate(own) if value(total, ones) >> place & 1}
        assert all(value(identity, ones) == 0 for identity in identities.values())
    if min(slices[0].values(), default=0) >= 0 and sum(slices[0].values()) < 8:
        assert 0 in identities
