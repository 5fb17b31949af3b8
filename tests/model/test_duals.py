"""Each kind of dual against a finite difference of the oracle's optimum, under each objective that counts money."""

import pytest

from dss.schema import INPUT_TABLES
from tests.dated_plants import WORKSHOP
from tests.oracle.model import optimum
from tests.plants import (
    BACKLOG,
    CONVERTER,
    CREWED,
    DILUTER,
    FILLER,
    FURNACE,
    LANE,
    MILL,
    PERISHING,
    SHOP,
    SHORT,
    STORE,
    TRUCKED,
    YARD,
    at_a_loss,
    by_period,
    edited,
    having,
    key_of,
    measured,
)
from tests.support import fill, solved

pytestmark = pytest.mark.slow

STEP = 1e-4
_MAY_CLOSE = {"sites": [{"site": "main", "open_cost": 99, "close_cost": 99}]}

# The data, a cell and a value at which it alone binds in the period given, and its row unless that is the first.
LIMITS = [
    *((SHOP, cell, 4, 2) for cell in ("purchases.max_qty", "sales.max_qty")),
    (SHOP, "purchases.window_max", 4, None),
    *((SHOP, cell, 14, None) for cell in ("purchases.total_max", "sales.total_max")),
    *((at_a_loss(SHOP), cell, 4, 2) for cell in ("purchases.min_qty", "sales.min_qty")),
    *((at_a_loss(SHOP), cell, 14, None) for cell in ("purchases.total_min", "sales.total_min")),
    (STORE, "stocks.max_qty", 4, 1),
    (STORE, "stocks.min_qty", 2, 2),
    (STORE, "stocks.min_qty", 0, 2),
    (STORE, "stocks.safety_stock", 2, 2),
    (STORE, "stocks.final_target", 2, None),
    (YARD, "storage_areas.max_qty", 4, 1),
    (YARD, "storage_areas.min_qty", 2, 2),
    (YARD, "storage_materials.max_qty", 4, 1),
    (YARD, "storage_materials.min_qty", 2, 2),
    (CONVERTER, "conversions.max_qty", 4, 2),
    *((MILL, f"{table}.max_qty", 4, 2) for table in ("activities", "facility_inputs", "facility_outputs")),
    *((at_a_loss(MILL), f"{table}.min_qty", 4, 2) for table in ("activities", "facility_inputs", "facility_outputs")),
    (having(MILL, activities__rate=2), "facilities.max_capacity", 4, 2),
    (having(MILL, facilities__vendor_cost=1), "facilities.max_capacity", 4, 2),
    (having(MILL, facilities__vendor_cost=1), "facilities.vendor_max", 1, 2),
    (at_a_loss(MILL), "facilities.min_capacity", 4, 2),
    (FURNACE, "blend_inputs.max_share", 0.5, 1),
    (FURNACE, "blend_inputs.min_share", 0.75, 1, 1),
    (FURNACE, "compositions.min_content", 3, 1),
    (DILUTER, "compositions.max_content", 3, 1),
    (LANE, "arcs.max_qty", 4, 2),
    (at_a_loss(LANE), "arcs.min_qty", 4, 2),
    (having(SHOP, sales__lost_cost=1), "sales.max_qty", 4, 2),
    (having(SHORT, sales__lost_cost=1), "sales.max_qty", 7, 1),  # more demand is more to lose
    (having(SHORT, sales__late_cost=1), "sales.max_qty", 7, 1),
    (measured(SHORT, "lost_sales", cost=1), "sales.max_qty", 7, 1),
    (having(STORE, stocks__holding_cost=3), "stocks.min_cover", 0.5, 1),
    (CREWED, "facilities.max_capacity", 2, 2, 1),
    (PERISHING, "purchases.max_qty", 25, 1),
    (measured(SHOP, "sales", {"weight": 2}), "measures.max_qty", 4, 2),
    (measured(SHOP, "sales", block_length=2), "measures.max_qty", 4, 1),
    (measured(SHOP, "sales"), "measures.total_max", 14, None),
    (measured(at_a_loss(SHOP), "sales"), "measures.min_qty", 4, 2),
    (measured(at_a_loss(SHOP), "sales"), "measures.total_min", 14, None),
]
_ROUTED = WORKSHOP | {"times": 3, "calendars": [], "facilities": []}
# These bind only beside a yes/no decision.
LINKED_LIMITS = [
    (
        having(at_a_loss(SHOP), purchases__total_min=1, purchases__total_max=9) | {"times": 1},
        "purchases.min_order",
        4,
        1,
    ),
    (having(at_a_loss(MILL), activities__min_qty=1), "activities.min_batch", 4, 2),
    (having(at_a_loss(_ROUTED), sales__min_qty=1), "routings.min_batch", 4, None),
    (having(at_a_loss(LANE), arcs__min_qty=1), "arcs.min_shipment", 4, 2),
    (TRUCKED, "vehicles.capacity", 4, 2),
    (having(FILLER, changeovers__time=1), "facilities.max_capacity", 7, 1),
    (having(MILL, facilities__close_cost=1), "facilities.max_capacity", 4, 2),
    (having(at_a_loss(MILL), facilities__close_cost=99), "facilities.min_capacity", 4, 2),
    *((STORE | _MAY_CLOSE, f"stocks.{column}", 2, 2) for column in ("min_qty", "safety_stock")),
    (having(SHORT, sales__late_cost=1) | _MAY_CLOSE, "sales.max_qty", 4, 3),
    (having(STORE, stocks__holding_cost=3) | _MAY_CLOSE, "stocks.min_cover", 0.5, 1),
]
# A result table's dual is that of whichever of these binds.
SHOWN = {"min_qty", "max_qty", "min_capacity", "max_capacity", "min_share", "max_share", "min_content", "max_content"}


def under(objective, tables, yes_no):
    """Where only costs count, a subsidy takes the place of the sale price. Small charges add yes/no decisions."""
    tables = tables | {"settings": [{"objective": objective, "interest_rate": 0.1}]}
    if objective == "cost" and "sales" in tables:
        subsidy = {"measure": "subsidy", "cost": -tables["sales"][0]["price"]}
        term = {"measure": "subsidy", "term": 1, "source": "sales"}
        tables["measures"] = [*tables.get("measures", []), subsidy]
        tables["measure_terms"] = [*tables.get("measure_terms", []), term]
    for cell in ("purchases.order_cost", "activities.setup_cost", "arcs.fixed_cost"):
        if yes_no and cell.split(".")[0] in tables:
            tables = edited(tables, cell, 0.01)
    return tables


def rows_of(run, table, names):
    frame = run.table(table)
    for name, value in names.items():
        if name in frame and value is not None:
            frame = frame[frame[name] == value]
    return frame


def slope(tables, raised):
    return (optimum(raised) - optimum(tables)) / STEP


def check_limit(db, objective, yes_no, tables, cell, value, period, row=0):
    table, column = cell.split(".")
    tables = under(objective, edited(tables, cell, value, row), yes_no)
    raised = by_period(tables, cell, {period: value + STEP}, row) if period else edited(tables, cell, value + STEP, row)
    expected = pytest.approx(slope(tables, raised), rel=1e-3)
    assert expected != 0

    run = solved(fill(db, tables))
    names = key_of(table, tables[table][row]) | {"period": period}
    if column in SHOWN:
        assert list(rows_of(run, table, names)["dual"]) == [expected], objective
    if value:
        listed = rows_of(run, "limits", names | {"table_name": table, "column_name": column})
        assert list(zip(listed["limit_value"], listed["dual"])) == [(value, expected)], objective
    return run


OBJECTIVES = ("profit", "discounted_profit", "cost")


@pytest.mark.parametrize("limit", LIMITS, ids=lambda limit: limit[1])
def test_the_dual_of_a_limit(sqlite_db, limit):
    for objective in OBJECTIVES:
        assert check_limit(sqlite_db, objective, False, *limit).dual_kind == "exact"


@pytest.mark.parametrize("limit", [limit for limit in LIMITS if limit[2]] + LINKED_LIMITS, ids=lambda limit: limit[1])
def test_the_dual_of_a_limit_with_decisions_fixed(sqlite_db, limit):
    for objective in OBJECTIVES:
        assert check_limit(sqlite_db, objective, True, *limit).dual_kind == "fixed_integers"


@pytest.mark.parametrize("yes_no", [False, True])
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(("tables", "material"), [(SHOP, "a"), (MILL, "b"), (BACKLOG, "a"), (PERISHING, "a")])
def test_the_dual_of_a_balance(sqlite_db, tables, material, objective, yes_no):
    tables = under(objective, having(tables, purchases__price=1.5), yes_no)
    gift = {"material": material, "period": 2}
    expected = slope(tables, tables | {"receipts": [gift | {"quantity": STEP}]})
    listed = rows_of(solved(fill(sqlite_db, tables)), "balances", gift)
    assert list(listed["dual"]) == [pytest.approx(expected, rel=1e-3)]


def test_a_limit_that_does_not_bind_has_no_dual(solve):
    run = solve(having(MILL, purchases__max_qty=9, purchases__min_qty=1))
    assert list(run.table("purchases")["dual"]) == list(run.table("sales")["dual"]) == [0, 0, 0]
    assert set(run.table("limits")["table_name"]) == {"facilities"}


def test_every_maximum_and_minimum_has_a_case():
    limits = {
        f"{name}.{column.name}"
        for name, table in INPUT_TABLES.items()
        for column in table.columns
        if not table.companion_of and (column.is_maximum or "min" in column.name.split("_"))
    }
    assert limits - {limit[1] for limit in LIMITS + LINKED_LIMITS} == {"vehicles.min_load", "sites.max_origins"}
