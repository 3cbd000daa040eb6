import math
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from qasmgen.lowering.fourier.terms import parity_form

bit_sets = st.sets(st.integers(0, 4)).map(lambda bits: tuple(sorted(bits)))


@settings(derandomize=True, database=None, deadline=None)
@given(st.dictionaries(bit_sets, st.integers(-99, 99)))
def test_parities_sum_to_what_the_products_do(products):
    parities, unit = parity_form(products)
    for x in product((0, 1), repeat=5):
        expected = sum(c * math.prod(x[bit] for bit in bits) for bits, c in products.items())
        found = sum(c * (sum(x[bit] for bit in bits) % 2 if bits else 1) for bits, c in parities.items())
        assert found == unit * expected
