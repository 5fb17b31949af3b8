"""Rules that take more than one column to show, by hand arithmetic."""

import pytest

from dss.schema import SOURCES
from tests.plants import (
    BACKLOG,
    FURNACE,
    LANE,
    MELT,
    MILL,
    SHOP,
    TRUCKED,
    WORKS,
    at_a_loss,
    by_period,
    having,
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


def column(run, table, name="quantity"):
    return pytest.approx(list(run.table(table)[name]))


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


def test_outputs_count_when_they_come_out(solve):
    run = solve(measured(having(MILL, activities__duration=1), "outputs"))
    assert column(run, "measures") == [0, 8, 8]


def test_a_block_has_the_limit_of_its_first_period_and_a_short_one_is_limited_too(solve):
    blocks = by_period(measured(SHOP, "sales", max_qty=12, block_length=2), "measures.max_qty", {2: 1, 3: 4})
    assert solve(blocks).profit == pytest.approx((12 + 4) * 3)


def test_a_block_minimum_is_met_where_it_costs_least(solve):
    tables = by_period(measured(at_a_loss(SHOP), "sales", min_qty=4, block_length=3), "purchases.price", {2: 5.5})
    assert column(solve(tables), "sales") == [0, 4, 0]


def test_a_delayed_receipt_arrives_later(solve):
    run = solve(SHOP | {"receipts": [{"material": "a", "period": 1, "quantity": 4, "delay": 2}]})
    assert column(run, "purchases") == [10, 10, 6]


@pytest.mark.parametrize(("discount", "profit"), [(-1, 0), (-3, 3 * (4 * 3 - 10))])
def test_a_discount_starts_only_at_its_tier(solve, discount, profit):
    tiers = {"measure_tiers": [{"measure": "m", "from_qty": 6, "cost": discount}]}
    assert solve(measured(at_a_loss(SHOP), "purchases") | tiers).profit == pytest.approx(profit)


def test_each_window_buys_nothing_or_the_minimum_of_its_first_period(solve):
    # Periods 2 and 3 cannot reach 25 together, which leaves period 1.
    contract = by_period(
        having(SHOP, purchases__order_window=2, purchases__min_order=8), "purchases.min_order", {2: 25}
    )
    assert column(solve(contract), "purchases") == [10, 0, 0]


def test_a_later_shipment_overtakes_an_earlier_one(solve):
    lane = by_period(having(LANE, arcs__max_qty=4), "arcs.lead_time", {1: 2, 3: 1})
    run = solve(lane)
    assert column(run, "arcs") == [4, 4, 0]
    assert column(run, "sales") == [0, 4, 4]


@pytest.mark.parametrize(
    "tables",
    [having(MILL, activities__duration=1, activities__min_qty=2), having(LANE, arcs__lead_time=1, arcs__min_qty=2)],
    ids=["activity", "arc"],
)
def test_a_minimum_is_waived_where_nothing_may_start(solve, tables):
    assert solve(at_a_loss(tables)).profit == pytest.approx(-2 * 2)


def test_a_setup_can_be_idle_unless_it_has_a_min_batch(solve):
    forced = measured(having(at_a_loss(MILL), activities__setup_cost=2), "setups", total_min=1)
    assert solve(forced).profit == pytest.approx(-2)
    assert solve(having(forced, activities__min_batch=5)).profit == pytest.approx(-2 - 5)


def test_a_shared_trip_lasts_as_long_as_its_longest_span(solve):
    tables = having(
        TRUCKED, vehicles__capacity=30, vehicles__busy_cost=1, vehicles__handling_cost=2, arcs__load_group="g"
    )
    for name, more in (("purchases", {}), ("sales", {"price": 25}), ("arcs", {"return_time": 3})):
        tables[name].append(tables[name][0] | {"material": "b"} | more)
    # Two short trips with a alone, and then one with both that ends after the last period.
    assert solve(tables).profit == pytest.approx(2 * (30 - 1 - 2) + (30 + 230 - 3 - 2 * (1 + 3)))


def test_whole_units_travel_in_whole_loads(solve):
    trucks = [{"vehicle": name, "fleet": "trucks", "capacity": 2.5} for name in ("own", "hired")]
    assert column(solve(having(TRUCKED, materials__whole_units=1) | {"vehicles": trucks}), "arcs") == [4, 4, 4]


def test_an_order_with_a_deadline_goes_before_an_earlier_one_without(solve):
    terms = BACKLOG["orders"][0]
    orders = [
        terms | {"order_id": "patient", "due_period": 1, "quantity": 10},
        terms | {"order_id": "pressing", "due_period": 2, "quantity": 4, "latest_period": 2},
    ]
    run = solve(BACKLOG | {"orders": orders})
    assert list(run.table("orders")["status"]) == ["open", "on_time"]
    assert run.profit == pytest.approx(12 * 3 - (6 + 6 + 2))


def test_a_blend_of_blends_counts_on_the_first_blends_specification(solve):
    refine = {"facility": "furnace", "activity": "refine"}
    more = {
        "activities": [refine | {"blend_spec": "steel"}],
        "activity_outputs": [refine | {"material": "steel"}],
        "blend_inputs": [refine | {"material": "alloy"}, refine | {"material": "rich", "max_share": 1 / 3}],
        "compositions": [{"material": "steel", "constituent": "nickel", "min_content": 3}],
    }
    tables = having(FURNACE, sales__material="steel")
    run = solve(tables | {name: tables[name] + rows for name, rows in more.items()})
    # Alloy counts as 2 and costs 3, so a third of the steel must be rich.
    assert run.profit == pytest.approx(10 * (10 - 2 / 3 * 3 - 1 / 3 * 6))


def test_blend_inputs_count_in_a_facilitys_total(solve):
    limit = {"facility_inputs": [{"facility": MELT["facility"], "material": "rich", "max_qty": 1}]}
    assert column(solve(FURNACE | limit), "sales") == [4]


def test_a_negative_price_is_a_cost(solve):
    run = solve(having(SHOP, sales__price=-1, sales__min_qty=2), objective="cost")
    assert (run.objective_value, run.revenue) == pytest.approx((6 * (2 + 1), 0))


def test_the_most_profitable_plan_wins_a_tie(solve):
    dear = {"purchases": [*SHOP["purchases"], {"material": "a", "supplier": "dear", "price": 4}]}
    run = solve(measured(SHOP | dear, "sales"), maximize="m")
    assert (run.objective_value, run.profit) == pytest.approx((30, 90))
