from itertools import count, product

import pytest

from tests.docs.snippets import code_blocks, run_blocks


def test_order_finding_gives_the_order_of_7_and_the_factors_of_15(tmp_path):
    recipe = run_blocks(code_blocks("docs/order-finding.md"), tmp_path)
    order = next(power for power in count(1) if 7**power % 15 == 1)
    assert recipe["order"] == order
    assert recipe["peaks"] == list(range(0, 16, 16 // order))
    assert sorted(recipe["factors"]) == [factor for factor in range(2, 15) if 15 % factor == 0]


def test_the_formulas_page_prints_what_it_shows(tmp_path):
    blocks = code_blocks("docs/formulas.md")
    assert {"sh", "text"} <= {block.language for block in blocks}
    run_blocks(blocks, tmp_path)


@pytest.fixture(scope="module")
def minimum_search(tmp_path_factory):
    return run_blocks(code_blocks("docs/minimum-search.md"), tmp_path_factory.mktemp("recipe"))


def least_weights():
    return list(min(product(range(-2, 2), repeat=3), key=lambda w: 5 * w[0] - 3 * w[1] + 2 * w[2]))


def test_minimum_search_finds_the_least_sum(minimum_search):
    assert minimum_search["best"] == least_weights()


def test_minimum_search_does_not_find_it_by_luck(minimum_search):
    # One choice of 64 has a sum below -16, and six Grover steps raise its probability to 0.997.
    assert [minimum_search["search"](-16, 6) for _ in range(3)] == [least_weights()] * 3
