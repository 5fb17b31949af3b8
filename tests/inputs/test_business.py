"""Errors and warnings of the business rules, and their harmless neighbours."""

import pytest

from dss.inputs.checks import check
from tests.plants import (
    AGEING,
    BACKLOG,
    CREWED,
    DEPOTS,
    FILLER,
    PERISHING,
    SHOP,
    by_period,
    change,
    changed,
    edited,
    having,
    measured,
)
from tests.support import snapshot_of


def named(tables, severity, scenario=None):
    problems = check(snapshot_of(tables), scenario)
    return [f"{problem.table}.{problem.column}" for problem in problems if problem.severity == severity]


def changeovers(*rows):
    listed = [dict(zip(("from_group", "to_group", "cost", "time"), row), facility="line") for row in rows]
    return FILLER | {"changeovers": listed}


def converting(*pairs):
    return PERISHING | {"conversions": [{"material": one, "to_material": other} for one, other in pairs]}


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (having(SHOP, sales__max_qty=None, sales__lost_cost=1), "sales.max_qty"),
        (by_period(having(SHOP, sales__max_qty=None), "sales.late_cost", {2: 0}), "sales.max_qty"),
        (having(SHOP, sales__max_age=1), "sales.max_age"),
        (having(BACKLOG, orders__max_age=0), "orders.max_age"),
        (SHOP | {"receipts": [{"material": "a", "period": 1, "quantity": 1, "age": 1}]}, "receipts.age"),
        (having(AGEING, materials__shelf_life=None), "initial_ages.age"),
        (having(AGEING, stocks__initial_qty=5), "stocks.initial_qty"),
        (having(CREWED, activity_resources__resource="mill"), "activity_resources.resource"),
        (edited(CREWED, "facilities.is_batch", True, row=1), "activity_resources.resource"),
        (having(FILLER, changeovers__to_group="white"), "changeovers.to_group"),
        (having(FILLER, facilities__initial_group="whit"), "facilities.initial_group"),
        (having(FILLER, changeovers__cost=-1), "changeovers.cost"),
        (having(DEPOTS, sites__latitude=91), "sites.latitude"),
        (measured(SHOP, "scrap", {"supplier": "market"}), "measure_terms.supplier"),
        (measured(CREWED, "facilities", {"resource": "crew"}), "measure_terms.resource"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_an_error_names_its_cell(tables, cell):
    assert named(tables, "error") == [cell]


def test_a_scenario_can_cause_an_error():
    assert named(changed(AGEING, change("stocks.initial_qty", "scale", 0.25)), "error", "s") == ["stocks.initial_qty"]


_RISING = by_period(SHOP, "sales.price", {3: 7})
_ROUND = (("white", "clean", 1, 1), ("clean", "red", 1, 1))


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (converting("ab", "ba"), converting("ab") | {"stocks": [{"material": "b"}]}, "conversions.to_material"),
        (
            changeovers(*_ROUND, ("white", "red", 3, 2)),
            changeovers(*_ROUND, ("white", "red", 2, 2)),
            "changeovers.cost",
        ),
        (changeovers(*_ROUND, ("white", "red", 2, 3)), changeovers(*_ROUND), "changeovers.time"),
        (having(_RISING, sales__late_cost=1), having(_RISING, sales__late_cost=2), "sales.late_cost"),
        (by_period(BACKLOG, "orders.price", {3: 7}), by_period(BACKLOG, "orders.price", {1: 1}), "orders.late_cost"),
        (having(SHOP, materials__scrap_cost=-3), having(SHOP, materials__scrap_cost=-2), "purchases.price"),
        (
            having(changeovers(*_ROUND), facilities__initial_group="clean"),
            having(changeovers(*_ROUND), facilities__initial_group="white"),
            "activities.setup_group",
        ),
        (changeovers(("white", "clean")), changeovers(("white", "red")), "activities.setup_group"),
        (
            having(DEPOTS, sites__starts_closed=True),
            having(DEPOTS, sites__starts_closed=True, sites__open_cost=0),
            "sites.open_cost",
        ),
        (measured(DEPOTS, "open_sites"), measured(SHOP, "open_sites"), "measure_terms.site"),
        (having(BACKLOG, purchases__lead_time=3), having(BACKLOG, purchases__lead_time=1), "purchases.lead_time"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_loophole_draws_a_warning(tables, harmless, cell):
    assert cell in named(tables, "warning")
    assert named(harmless, "warning") == named(harmless, "error") == []
