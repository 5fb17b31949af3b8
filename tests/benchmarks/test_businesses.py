"""The generator of businesses: its draws are valid, of the stated size, and differ in shape."""

from random import Random

import pytest

from dss.solver.highs import Highs
from dss.solver.options import Clock
from tests.benchmarks.generators.businesses import draw_tables
from tests.benchmarks.generators.trades import TRADES, draw_shape
from tests.support import matrix_of

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(len(TRADES)))
def test_a_draw_passes_the_checks_and_has_the_stated_size(seed):
    assert 3_000 <= len(matrix_of(draw_tables(seed)).columns) <= 100_000


def test_a_draw_earns_a_clear_profit_where_whole_numbers_are_relaxed():
    tables = draw_tables(8)
    prices = {(row["site"], row["material"]): row["price"] for row in tables["sales"]}
    turnover = sum(prices[row["site"], row["material"]] * row["max_qty"] for row in tables["sale_times"])
    assert -Highs(matrix_of(tables).relaxed()).run(Clock()).bound > 0.1 * turnover


def test_each_business_has_a_few_rules_and_all_rules_occur():
    drawn = [draw_shape(Random(seed), TRADES[seed % len(TRADES)]).rules for seed in range(200)]
    assert max(map(len, drawn)) <= 7
    assert set().union(*drawn) == {rule for trade in TRADES for rule in f"{trade.always} {trade.sometimes}".split()}
