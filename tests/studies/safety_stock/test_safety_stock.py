"""Safety stock from the planner's tables, on chains worked out by hand."""

import json
import math
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx
from typer.testing import CliRunner

import dss
from dss.cli.main import app
from tests.support import fill

pytestmark = pytest.mark.slow

Z_95, Z_99 = 1.6448536, 2.3263479  # from a table of the normal distribution
START = date(2027, 1, 4)
SALE = {"material": "pump", "price": 500, "max_qty": 40, "service_level": 0.95, "demand_sd": 10}
ROUTING = {"material": "pump", "operation_no": 10, "facility": "bench", "wait_days": 9}
ARC = {"material": "pump", "lead_days": 2}
BOUGHT = {"material": "motor", "price": 10, "lead_time": 2}
MAKING = {"facility": "bench", "activity": "assemble"}
MOTOR = {"material": "motor", "price": 10, "lead_days": 16}


def pumps(pump_cost=100, **tables):
    """A pump takes 9 days and two motors at 10, which take 16. Holding costs a fifth of the value each year."""
    return {
        "settings": [{"carrying_rate": 0.2, "rates_per": "day", "currency": "EUR"}],
        "times": [{"period": t + 1, "start_date": str(START + timedelta(weeks=t))} for t in range(8)],
        "materials": [{"material": "motor", "unit_cost": 10}, {"material": "pump", "unit_cost": pump_cost}],
        "purchases": [MOTOR],
        "routings": [ROUTING],
        "boms": [{"material": "pump", "component": "motor", "per_unit": 2}],
        "sales": [SALE],
    } | tables


def in_periods(**tables):
    """The same plant without master data: motors take two weeks, and pumps one."""
    return (
        pumps(
            settings=[{}],
            purchases=[BOUGHT],
            routings=[],
            boms=[],
            activities=[MAKING | {"duration": 1}],
            activity_inputs=[MAKING | {"material": "motor", "per_unit": 2}],
            activity_outputs=[MAKING | {"material": "pump"}],
            stocks=[{"material": "motor", "holding_cost": 0.07}, {"material": "pump", "holding_cost": 0.7}],
        )
        | tables
    )


def column(placed, name):
    return {
        stage["material"] + f" at {stage['site']}" * (stage["site"] != "main"): stage[name] for stage in placed.stages
    }


def said(db, *arguments):
    return CliRunner().invoke(app, ["safety-stock", *arguments, "--db", db.name], catch_exceptions=False)


def test_cheap_parts_are_held_unless_the_product_is_nearly_as_cheap(db):
    # In z x 10 x 0.2: motors and pumps cost 2 x 10 x root 16 + 3 x the pump's value, and pumps alone 5 x that.
    unit = Z_95 * 10 * 0.2
    placed = fill(db, pumps(100)).safety_stock()
    assert (placed.status, placed.gap) == ("optimal", 0) and [placed.cost, placed.bound] == approx([380 * unit] * 2)
    assert column(placed, "safety_stock") == approx({"motor": Z_95 * 20 * 4, "pump": Z_95 * 10 * 3})
    assert [placed.cost_at_every_stage, placed.cost_at_last_stages] == approx([380 * unit, 500 * unit])
    assert {"service_level": 0.99, "cost": approx(380 * Z_99 * 2)} in placed.service_levels
    placed = fill(db, pumps(30)).safety_stock()
    assert placed.cost == approx(150 * unit) and column(placed, "service_days") == {"motor": 16, "pump": 0}


@pytest.mark.parametrize(
    ("tables", "covered"),
    [
        ({"sales": [SALE | {"service_days": 5}]}, {"motor": 16, "pump": 4}),
        ({"sales": [SALE | {"service_days": 25}]}, {"motor": 0, "pump": 0}),
        ({"stocks": [{"material": "pump", "review_days": 7}]}, {"motor": 16, "pump": 16}),
        ({"stocks": [{"material": "motor", "max_qty": 0}]}, {"motor": 0, "pump": 25}),
        ({"purchases": [MOTOR | {"lead_days": 15.2}]}, {"motor": 16, "pump": 9}),
        ({"purchases": [MOTOR | {"lead_days": None, "lead_time": 10}]}, {"motor": 70, "pump": 9}),
    ],
)
def test_what_decides_the_days_to_cover(sqlite_db, tables, covered):
    assert column(fill(sqlite_db, pumps(**tables)).safety_stock(), "covered_days") == covered


def test_a_routing_is_one_stage_with_its_waits_and_yields(sqlite_db):
    operations = [ROUTING | {"wait_days": 4.3, "yield_rate": 0.8}, ROUTING | {"operation_no": 20, "wait_days": 4.3}]
    placed = fill(sqlite_db, pumps(routings=operations)).safety_stock()
    assert column(placed, "lead_days") == {"motor": 16, "pump": 9}
    assert column(placed, "safety_stock")["motor"] == approx(Z_95 * 10 * 2 / 0.8 * 4)


def test_sales_pool_as_a_root_and_the_ways_to_one_sale_add_up(sqlite_db):
    # A pump has two motors, and a third in its drive. Motors are also sold as spares, at another level.
    tables = pumps(sales=[SALE, {"material": "motor", "service_level": 0.99, "demand_sd": 40}])
    tables["conversions"] = [{"material": "motor", "to_material": "drive"}]
    tables["boms"] += [{"material": "pump", "component": "drive"}]
    placed = fill(sqlite_db, tables).safety_stock()
    assert column(placed, "safety_stock")["motor"] == approx(math.hypot(Z_95 * 30, Z_99 * 40) * 4)
    assert {"service_level": 0.95, "cost": approx(Z_95 * 0.2 * (50 * 4 * 10 + 10 * 3 * 100))} in placed.service_levels


def test_of_several_sources_the_plans_counts(sqlite_db):
    db = fill(sqlite_db, in_periods(purchases=[BOUGHT, BOUGHT | {"supplier": "near", "price": 4, "lead_time": 1}]))
    with pytest.raises(dss.DataError, match=r"'motor' has 2 sources.*make a plan first with `db.optimize\(\)`"):
        db.safety_stock()
    db.optimize()
    motor = db.safety_stock().stages[0]
    assert (motor["source"], motor["lead_days"]) == ("bought from near", 7)


def test_a_blend_takes_its_ingredients_as_the_plan_mixes_them(sqlite_db):
    ingredients = [MAKING | {"material": "motor", "max_share": 0.25}, MAKING | {"material": "filler"}]
    tables = in_periods(
        activity_inputs=[], blend_inputs=ingredients, purchases=[BOUGHT, BOUGHT | {"material": "filler", "price": 20}]
    )
    tables["stocks"] += [{"material": "filler", "holding_cost": 0.07}]
    with pytest.raises(dss.DataError, match="is a blend"):
        fill(sqlite_db, tables).safety_stock()
    sqlite_db.optimize()
    assert column(sqlite_db.safety_stock(), "safety_stock")["motor"] == approx(Z_95 * 10 * 0.25 * math.sqrt(14))


def test_periods_count_as_their_days(sqlite_db):
    # A week's holding costs of 0.07 and 0.70 are 3.65 and 36.50 a year.
    placed = fill(sqlite_db, in_periods()).safety_stock()
    assert placed.cost == approx(Z_95 * 10 * (2 * 3.65 * math.sqrt(14) + 36.5 * math.sqrt(7)))


def sold(*days_and_quantities, **key):
    rows = zip(days_and_quantities[::2], days_and_quantities[1::2])
    key = {"kind": "sell", "material": "pump"} | key
    return [key | {"date": str(START + timedelta(days=day)), "quantity": quantity} for day, quantity in rows]


@pytest.mark.parametrize(
    "actuals",
    [
        sold(-21, 10, -19, 4, -4, 7),
        sold(-24, 500, -21, 14, -4, 7, 1, 500) + sold(-10, 500, kind="buy"),  # without the weeks that are only begun
        sold(-35, 14, -21, 7),  # a row for each week
    ],
)
def test_the_deviation_comes_from_whole_weeks_of_actuals(sqlite_db, actuals):
    # Weeks of 14, 0 and 7 have a standard deviation of 7, and so a day has the root of 7.
    placed = fill(sqlite_db, pumps(sales=[SALE | {"demand_sd": None}], actuals=actuals)).safety_stock()
    assert column(placed, "safety_stock")["pump"] == approx(Z_95 * math.sqrt(7) * 3)


def test_actuals_do_not_outdate_a_plan(db):
    run = fill(db, in_periods()).optimize()
    db.load({"actuals": sold(-21, 10)})
    assert not run.is_outdated()


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"sales": [SALE | {"service_level": None}]}, "sales service_level: no sale has one"),
        (
            {"sales": [SALE | {"demand_sd": None}]},
            "demand_sd: this is empty, and actuals does not have two whole weeks",
        ),
        ({"stocks": [{"material": "pump", "max_qty": 0}]}, "'pump' cannot be stocked and takes at least 9 days"),
        ({"purchases": [MOTOR | {"lead_days": 1e6}]}, "'motor' takes 1,000,000 days.*the limit is 2,000"),
        ({"stocks": [{"material": "pump", "holding_cost": -1}]}, "holding_cost: safety stock cannot be placed"),
        (
            {"purchases": [], "conversions": [{"material": "pump", "to_material": "motor", "yield_rate": 2}]},
            "sources form a circle: 'pump' supplies 'motor', which supplies 'pump'",
        ),
        ({"times": 2, "settings": [{}], "purchases": [], "routings": [], "boms": []}, "the periods need dates"),
    ],
)
def test_what_cannot_be_placed(sqlite_db, tables, message):
    with pytest.raises(dss.DataError, match=message):
        fill(sqlite_db, pumps(**tables)).safety_stock()


def test_applying_writes_the_stocks_and_can_be_undone(db):
    def stocks():
        return (
            db.query("SELECT material, safety_stock, shortfall_cost FROM stocks ORDER BY 1")
            .fillna(0)
            .to_numpy()
            .tolist()
        )

    fill(db, pumps(30, stocks=[{"material": "motor", "safety_stock": 5, "shortfall_cost": 1}]))
    refused = said(db, "--apply")
    assert refused.exit_code == 1 and "Give --shortfall-rate" in refused.output and stocks() == [["motor", 5, 1]]
    assert json.loads(said(db, "--apply", "--shortfall-rate", "0.07", "--json").stdout)["applied"]
    # 7% of 30 a week is 0.30 a day.
    assert stocks() == [["motor", 0, 1], ["pump", approx(Z_95 * 10 * 5), approx(0.3)]]
    db.undo()
    assert stocks() == [["motor", 5, 1]]


def test_the_command(sqlite_db):
    printed = " ".join(said(fill(sqlite_db, pumps())).stdout.split())
    assert "Safety stock at 2 of 2 stages costs 1,250.09 EUR a year to hold. No placement is cheaper." in printed
    assert "only at the last stages 1,644.85 31.6%" in printed and sqlite_db.history() == []
    assert said(sqlite_db, "--shortfall-rate", "0.1").exit_code == 2


@pytest.mark.parametrize("level", [0.9, 0.97])
def test_in_a_simulation_the_stock_gives_the_service_level(sqlite_db, level):
    """A stage orders at once what it is asked for, gets it after its wait and lead time, and ships it as quoted."""
    north, south = ({"site": site, "material": "pump", "service_level": level} for site in ("north", "south"))
    arcs = [
        ARC | {"origin": "main", "destination": "north"},
        ARC | {"origin": "main", "destination": "south", "lead_days": 5},
    ]
    tables = pumps(sales=[north | {"demand_sd": 10}, south | {"demand_sd": 6, "service_days": 1}], arcs=arcs)
    placed = fill(sqlite_db, tables).safety_stock()
    quotes, stock = column(placed, "service_days"), column(placed, "safety_stock")
    draw, days = np.random.default_rng(7), 200_000
    to_north, to_south = draw.normal(60, 10, days), draw.normal(40, 6, days)
    stages = {  # its demand, that demand's mean, and the days until an order is back in stock
        "motor": (2 * (to_north + to_south), 200, 16),
        "pump": (to_north + to_south, 100, quotes["motor"] + 9),
        "pump at north": (to_north, 60, quotes["pump"] + 2),
        "pump at south": (to_south, 40, quotes["pump"] + 5),
    }
    assert quotes["pump at north"] == 0 and quotes["pump at south"] <= 1 and sum(map(bool, stock.values())) >= 3
    for name, (demand, mean, lead) in stages.items():
        base_stock = stock[name] + mean * (lead - quotes[name])
        received, shipped = (np.r_[np.zeros(after), demand][:days].cumsum() for after in (lead, quotes[name]))
        days_without_shortage = (base_stock + received - shipped >= -1e-6)[100:].mean()
        assert days_without_shortage == approx(level if stock[name] else 1, abs=0.008), name
