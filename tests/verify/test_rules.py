"""A plan that was good before a rule was tightened is named as breaking that very rule."""

import pytest

from tests.plants import (
    AGEING,
    BACKLOG,
    CONVERTER,
    CREWED,
    DEPOTS,
    DILUTER,
    FILLER,
    FURNACE,
    LANE,
    MILL,
    PERISHING,
    ROLL,
    SHOP,
    SHORT,
    STORE,
    TRUCKED,
    WORKS,
    YARD,
    by_period,
    change,
    changed,
    edited,
    having,
    measured,
)
from tests.verify.plans import good_plan

_SLOW = having(MILL, facilities__max_capacity=None, activities__duration=2) | {"times": 4}
_DAYS = {"times": [{"period": period} for period in (1, 2, 3)]}
_SHARED = having(TRUCKED, vehicles__capacity=30, arcs__load_group="dry")
_SHARED |= {name: [*_SHARED[name], _SHARED[name][0] | {"material": "b"}] for name in ("purchases", "sales", "arcs")}
_HALVES = {"materials": [{"material": "a"}]}
_AGED_ORDER = PERISHING | {"sales": [], "orders": [{"order_id": "o", "material": "a", "due_period": 3, "quantity": 1}]}
_RECEIVED = PERISHING | {"receipts": [{"material": "a", "period": 1, "quantity": 30}]}
_FRESH_LANE = having(LANE, materials__shelf_life=1, arcs__lead_time=1)

# The data, and for each edit the cell's new value and, unless it is that cell, what the violation names.
TIGHTENED = [
    *(
        (SHOP, {f"{table}.min_qty": 11, f"{table}.max_qty": 9, f"{table}.total_min": 31, f"{table}.total_max": 29})
        for table in ("purchases", "sales")
    ),
    (SHOP, {"purchases.lot_size": 4, "purchases.min_order": 11, "purchases.window_max": 9}),
    (SHOP, {"purchases.load_size": (4, "result_purchases.loads")}),
    (SHOP, {"purchases.order_cost": (1, "result_profit"), "suppliers.order_cost": (1, "result_profit")}),
    (having(SHOP, purchases__window_max=19), {"purchases.order_window": (2, "purchases.window_max")}),
    (having(SHOP, sales__max_qty=2.5), {"materials.whole_units": (1, "result_purchases.quantity")}),
    (having(SHOP, sales__max_qty=2.5), {"materials.whole_units": (1, "result_sales.quantity")}),
    (having(LANE, sales__max_qty=2.5), {"materials.whole_units": (1, "result_arcs.quantity")}),
    (having(TRUCKED, sales__max_qty=2.5), {"materials.whole_units": (1, "result_trips.quantity")}),
    (having(BACKLOG, orders__quantity=2.5) | _HALVES, {"materials.whole_units": (1, "result_deliveries.quantity")}),
    (SHOP | {"receipts": [{"material": "a", "period": 1, "quantity": 4}]}, {"receipts.delay": (1, "result_balances")}),
    (BACKLOG, {"orders.due_period": 3, "orders.quantity": 7, "orders.late_cost": None, "orders.latest_period": 3}),
    (having(BACKLOG, orders__late_cost=4, orders__cancel_cost=3), {"orders.cancel_cost": None}),
    (BACKLOG, {"orders.scenario": ("rush", "result_orders")}),
    (STORE, {"stocks.min_qty": 1, "stocks.max_qty": 9, "stocks.safety_stock": 1, "stocks.final_target": 1}),
    (having(STORE, stocks__min_qty=2), {"stocks.final_target": 1, "stocks.initial_qty": (1, "result_balances")}),
    (
        YARD,
        {"storage_areas.min_qty": 1, "storage_areas.max_qty": 7, "storage_areas.site": ("north", "storage_materials")},
    ),
    (YARD, {"storage_materials.min_qty": 1, "storage_materials.max_qty": 7}),
    (CONVERTER, {"conversions.max_qty": 9, "conversions.yield_rate": (0.9, "result_balances")}),
    (MILL, {"facilities.min_capacity": 9, "facilities.max_capacity": 7, "activities.duration": 1}),
    (MILL, {"activities.min_qty": 9, "activities.max_qty": 7, "activities.min_batch": 9, "activities.lot_size": 3}),
    (MILL, {f"activities.{name}": (0.5, "facilities.max_capacity") for name in ("rate", "rework_rate", "setup_time")}),
    *((MILL, {f"facility_{side}.min_qty": 9, f"facility_{side}.max_qty": 7}) for side in ("inputs", "outputs")),
    (MILL, {f"activity_{side}.per_unit": (2, "result_balances") for side in ("inputs", "outputs")}),
    (having(MILL, facilities__vendor_cost=1), {"facilities.vendor_max": 1}),
    (_SLOW, {"facilities.is_batch": 1, "activity_outputs.delay": (1, "result_balances")}),
    (having(_SLOW, facilities__is_batch=1) | _DAYS, {"times.shift": ("early", "activities.duration")}),
    (FURNACE, {"blend_inputs.min_share": 0.8, "blend_inputs.max_share": 0.7, "compositions.min_content": 2.1}),
    (DILUTER, {"compositions.max_content": 3.9, "compositions.content": 4.1}),
    (
        LANE,
        {"arcs.min_qty": 11, "arcs.max_qty": 9, "arcs.min_shipment": 11, "arcs.lead_time": 1, "arcs.fleet": "trucks"},
    ),
    (TRUCKED, {"vehicles.capacity": 5, "vehicles.fleet": ("vans", "arcs.fleet"), "arcs.return_time": (2, "vehicles")}),
    (having(TRUCKED, arcs__lead_time=2) | _DAYS, {"times.shift": ("early", "arcs.lead_time")}),
    (
        _SHARED,
        {"vehicles.min_load": 0.7, "arcs.load_group": ("wet", "vehicles"), "arcs.space": (3, "vehicles.capacity")},
    ),
    (measured(SHOP, "sales"), {"measures.min_qty": 11, "measures.max_qty": 9}),
    (measured(SHOP, "sales"), {"measures.total_min": 31, "measures.total_max": 29}),
    (measured(SHOP, "sales", max_qty=19), {"measures.block_length": (2, "measures.max_qty")}),
    (
        measured(SHOP, "sales") | {"measure_tiers": [{"measure": "m", "from_qty": 6, "cost": 1}]},
        {"measure_terms.weight": (-1, "measures"), "measure_tiers.from_qty": (7, "result_measures.amount")},
    ),
    (SHOP, {"purchases.lead_time": 1}),
    (SHORT, {"sales.lost_cost": (1, "result_profit")}),
    (having(SHORT, sales__late_cost=1, sales__lost_cost=1), {"sales.late_cost": None, "sales.max_qty": 9}),
    (STORE | {"purchase_times": []}, {"stocks.min_cover": 0.5}),
    (PERISHING, {"materials.shelf_life": 1, "sales.max_age": 1}),
    (_AGED_ORDER, {"orders.max_age": 1}),
    (_RECEIVED, {"receipts.age": (1, "result_ages")}),
    (AGEING, {"initial_ages.quantity": (13, "result_ages"), "initial_ages.age": (3, "materials.shelf_life")}),
    (having(SHOP, purchases__min_qty=11, materials__scrap_cost=1), {"materials.scrap_cost": None}),
    (_FRESH_LANE, {"materials.shelf_life": 0}),
    (CREWED, {"activity_resources.per_unit": (1, "facilities.max_capacity")}),
    (CREWED, {"activity_resources.setup_time": (1, "facilities.max_capacity")}),
    (FILLER, {"facilities.initial_group": "red", "activities.setup_group": "blue"}),
    (FILLER, {"changeovers.time": (3, "facilities.max_capacity"), "changeovers.cost": (3, "runs.profit")}),
    (FILLER, {"changeovers.to_group": ("blue", "result_changeovers.to_group")}),
    (DEPOTS, {"sites.max_origins": 1, "sites.starts_closed": (1, "sites.open_cost")}),
    (MILL, {"facilities.starts_closed": (1, "facilities.open_cost"), "facilities.fixed_cost": (1, "result_profit")}),
    (having(MILL, facilities__fixed_cost=50, facilities__close_cost=1), {"facilities.close_cost": None}),
    (having(DEPOTS, sites__fixed_cost=50, sites__close_cost=1), {"sites.close_cost": None}),
]


@pytest.mark.parametrize(("tables", "edits"), TIGHTENED, ids=[next(iter(edits)) for _, edits in TIGHTENED])
def test_the_rule_is_named(sqlite_db, tables, edits):
    plan = good_plan(sqlite_db, tables)
    for cell, edit in edits.items():
        value, named = edit if isinstance(edit, tuple) else (edit, cell)
        assert named in plan._replace(tables=edited(tables, cell, value)).named(), cell


def test_a_violation_gives_table_key_column_and_cause(sqlite_db):
    plan = good_plan(sqlite_db, MILL)._replace(tables=by_period(MILL, "activities.max_qty", {2: 7.5}))
    assert [str(problem) for problem in plan.problems()] == [
        "activities [facility='mill', activity='roll', period=2] max_qty: "
        "The plan has 8, which is above this maximum of 7.5.",
        "result_activities [facility='mill', activity='roll', period=2] max_qty: "
        "This is empty, but by the inputs and the plan it should be 7.5.",
    ]


def test_goods_from_nowhere_are_named(sqlite_db):
    plan = good_plan(sqlite_db, having(SHOP, purchases__price=0)).with_cells("result_purchases", 1, quantity=7.0)
    assert [str(problem) for problem in plan.problems()] == [
        "result_balances [site='main', material='a', period=2]: The plan uses 3 more than it receives, counting stock."
    ]


def test_the_runs_own_scenario_is_applied(sqlite_db):
    plan = good_plan(sqlite_db, changed(SHOP, change("sales.max_qty", "add", 1)), scenario="s")
    assert "sales.max_qty" in plan._replace(run=plan.run | {"scenario": "base"}).named()


def test_nothing_happens_where_it_is_closed(sqlite_db):
    costs = {"open_cost": 0, "close_cost": 0}
    tables = having(MILL, facilities__open_cost=0, facilities__close_cost=0) | {"sites": [{"site": "main", **costs}]}
    plan = good_plan(sqlite_db, tables)
    assert plan.with_cells("result_facilities", is_open=0, is_kept_open=0).named() == {"facilities"}
    assert plan.with_cells("result_sites", is_open=0).named() == {"sites", "facilities", "result_facilities.is_open"}
    plan = good_plan(sqlite_db, STORE | {"sites": [{"site": "main", **costs}]})
    assert "sites [site='main', period=2]: The site is closed, but 10 of 'a' comes in." in map(
        str, plan.with_cells("result_sites", 1, is_open=0).problems()
    )


def test_a_sequence_of_changeovers_must_hold_together(sqlite_db):
    plan = good_plan(sqlite_db, FILLER)
    (first,) = plan.results["result_changeovers"]
    back = first | {"step": 2, "from_group": "red", "to_group": "white", "cost": 7}
    assert "activities.setup_group" in plan.with_rows("result_changeovers", []).named()
    assert "result_changeovers.from_group" in plan.with_rows("result_changeovers", [back | {"step": 1}]).named()
    twice = plan.with_rows("result_changeovers", [first, back, first | {"step": 3}])
    assert "result_changeovers.to_group" in twice.named()


def test_nothing_waits_past_the_end(sqlite_db):
    plan = good_plan(sqlite_db, having(SHOP, purchases__max_qty=4, sales__late_cost=0))
    assert "sales.late_cost" in plan.with_cells("result_sales", 2, waiting=1.0).named()


def test_a_mix_must_sum_to_its_activity(sqlite_db):
    assert "activities" in good_plan(sqlite_db, FURNACE).with_cells("result_blend_inputs", quantity=9.0).named()


def test_a_cancelled_order_gets_nothing(sqlite_db):
    plan = good_plan(sqlite_db, WORKS).with_cells("result_orders", 1, status="cancelled")
    assert "orders.quantity" in plan.named()


def test_an_idle_setup_is_paid_and_needs_its_min_batch(sqlite_db):
    idle = MILL | {"activities": [ROLL | {"setup_cost": 99, "min_batch": 1}]}
    named = good_plan(sqlite_db, idle).with_cells("result_activities", setup=1).named()
    assert {"activities.min_batch", "runs.profit"} <= named


def test_a_negative_quantity_is_named_even_if_it_balances(sqlite_db):
    plan = good_plan(sqlite_db, having(SHOP, purchases__price=0, sales__price=0))
    plan = plan.with_cells("result_purchases", quantity=-1.0).with_cells("result_sales", quantity=-1.0)
    assert {"result_purchases.quantity", "result_sales.quantity"} <= plan.named()


@pytest.mark.parametrize(("error", "passes"), [(1e-7, True), (1e-4, False)])
@pytest.mark.parametrize("size", [1, 1e8])
def test_the_tolerance_follows_the_size_of_the_terms(sqlite_db, size, error, passes):
    plan = good_plan(sqlite_db, having(SHOP, sales__max_qty=size))
    assert (plan.with_cells("result_sales", quantity=size * (1 + error)).problems() == []) == passes
