import pytest

from dss.schema import SOURCES
from tests.model.results import column
from tests.plants import (
    SHOP,
    WORKS,
    at_a_loss,
    by_period,
    measured,
)
from tests.support import fill, solved

IN_WORKS = {
    "purchases": 30 + 5,
    "sales": 7 + 4,
    "deliveries": 6 + 1,
    "stocks": 3 + 7,
    "conversions": 2 + 3,
    "activities": 4 + 6,
    "setups": 2,
    "inputs": 4 * 2 + 6,
    "outputs": 4 + 6 * 0.5,
    "facilities": 4 / 2 + 6,
    "arcs": 7 + 1,
    "shipments": 2,
    "backlog": 8 - 6,
    "cancellations": 1,
    "revenue": 70 + 20 + 6,
    "cost": 30 + 10 - 5 + 1,
    "lost_sales": 0,
    "scrap": 0,
    "changeovers": 0,
    "open_sites": 2,
    "open_facilities": 2,
}


def test_every_source_is_reported(solve):
    measures = [{"measure": source} for source in SOURCES]
    terms = [{"measure": source, "term": 1, "source": source} for source in SOURCES]
    reported = solve(WORKS | {"measures": measures, "measure_terms": terms}).table("measures")
    assert dict(zip(reported["measure"], reported["quantity"])) == pytest.approx(IN_WORKS)


@pytest.mark.parametrize("source", [source for source, tables in SOURCES.items() if tables])
def test_every_source_can_be_charged(sqlite_db, source):
    run = solved(fill(sqlite_db, measured(WORKS, source, cost=0.1)))
    assert run.profit == pytest.approx(60 - IN_WORKS[source] / 10)


@pytest.mark.parametrize(("source", "sold"), [("revenue", 20 / 5), ("cost", 20 / (2 + 0.5))])
def test_money_can_be_limited_and_the_cost_of_measures_counts(solve, source, sold):
    taxed = measured(SHOP, "sales", cost=0.5)
    taxed["measures"].append({"measure": "budget", "max_qty": 20})
    taxed["measure_terms"].append({"measure": "budget", "term": 1, "source": source})
    assert column(solve(taxed), "sales") == [sold] * 3


def test_a_block_has_the_limit_of_its_first_period_and_a_short_one_is_limited_too(solve):
    blocks = by_period(measured(SHOP, "sales", max_qty=12, block_length=2), "measures.max_qty", {2: 1, 3: 4})
    assert solve(blocks).profit == pytest.approx((12 + 4) * 3)


def test_a_block_minimum_is_met_where_it_costs_least(solve):
    tables = by_period(measured(at_a_loss(SHOP), "sales", min_qty=4, block_length=3), "purchases.price", {2: 5.5})
    assert column(solve(tables), "sales") == [0, 4, 0]


@pytest.mark.parametrize(("discount", "profit"), [(-1, 0), (-3, 3 * (4 * 3 - 10))])
def test_a_discount_starts_only_at_its_tier(solve, discount, profit):
    tiers = {"measure_tiers": [{"measure": "m", "from_qty": 6, "cost": discount}]}
    assert solve(measured(at_a_loss(SHOP), "purchases") | tiers).profit == pytest.approx(profit)
