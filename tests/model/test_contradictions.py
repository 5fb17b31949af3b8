"""Data that contradicts itself is refused, by table, and never guessed at."""

import pytest

import dss
from tests.plants import (
    FURNACE,
    MILL,
    SHOP,
    STORE,
    TRUCKED,
    YARD,
    by_period,
    change,
    changed,
    edited,
    having,
    measured,
)
from tests.support import fill

_REFINE = {"facility": "furnace", "activity": "refine"}
_TWO_BLENDS = FURNACE | {
    "activities": [*FURNACE["activities"], _REFINE | {"blend_spec": "steel"}],
    "blend_inputs": [*FURNACE["blend_inputs"], _REFINE | {"material": "alloy"}],
    "compositions": [*FURNACE["compositions"], {"material": "steel", "constituent": "nickel", "min_content": 1}],
    "times": 2,
}
_DELAYED = having(MILL, activities__duration=1, activity_outputs__delay=1)
_CIRCLE = [{"scenario": "s", "parent": "s"}]

# The data, and the tables of which the error must name one.
CONTRADICTIONS = {
    "delay beyond the duration": (having(MILL, activity_outputs__delay=1), "activity_outputs"),
    "delay beyond one period's duration": (by_period(_DELAYED, "activities.duration", {2: 0}), "activity_outputs"),
    "fleet with no vehicle": (having(TRUCKED, vehicles__fleet="vans"), "arcs"),
    "unknown content": (edited(FURNACE, "compositions.content", None, row=1), "compositions blend_inputs"),
    "blend with the wrong end": (
        edited(_TWO_BLENDS, "compositions.max_content", 9, row=3),
        "compositions blend_inputs",
    ),
    "blend with no such constituent": (
        edited(_TWO_BLENDS, "compositions.constituent", "tin", row=3),
        "compositions blend_inputs",
    ),
    "blend whose end changes": (
        by_period(_TWO_BLENDS, "compositions.min_content", {2: 3}),
        "compositions blend_inputs",
    ),
    "minimum above maximum in one period": (by_period(SHOP, "sales.min_qty", {2: 11}), "sales sale_times"),
    "minimum above maximum after a change": (
        changed(SHOP, change("sales.min_qty", "set", 11)),
        "sales scenario_changes",
    ),
    "negative after a change": (changed(SHOP, change("sales.max_qty", "add", -11)), "sales scenario_changes"),
    "rate of 0 after a change": (changed(MILL, change("activities.rate", "scale", 0)), "activities scenario_changes"),
    "cost of a cost": (measured(SHOP, "cost", cost=1), "measures measure_terms"),
    "selector on money": (measured(SHOP, "revenue", {"material": "a"}), "measure_terms"),
    "term that selects nothing": (measured(MILL, "sales", {"material": "a"}), "measure_terms"),
    "term by storage area": (measured(YARD, "stocks", {"storage_area": "yard"}), "measure_terms"),
    "term by constituent": (measured(FURNACE, "inputs", {"constituent": "nickel"}), "measure_terms"),
    "term by component": (measured(MILL, "inputs", {"component": "a"}), "measure_terms"),
    "term by operation": (measured(MILL, "activities", {"operation_no": 10}), "measure_terms"),
    "term by vehicle": (measured(TRUCKED, "arcs", {"vehicle": "own"}), "measure_terms"),
    "change that selects nothing": (changed(MILL, change("sales.price", "set", 1, material="a")), "scenario_changes"),
    "change by an alien selector": (
        changed(MILL, change("sales.price", "set", 1, facility="mill")),
        "scenario_changes",
    ),
    "change of a name": (changed(TRUCKED, change("arcs.fleet", "set", 1)), "scenario_changes"),
    "periods for a fixed column": (
        changed(STORE, change("stocks.initial_qty", "set", 1, from_period=2)),
        "scenario_changes",
    ),
    "change of base": (changed(SHOP, change("sales.price", "set", 1, scenario="base")), "scenario_changes"),
    "scenario that is its own ancestor": (SHOP | {"scenarios": _CIRCLE}, "scenarios"),
}


@pytest.mark.parametrize(("tables", "at_fault"), CONTRADICTIONS.values(), ids=CONTRADICTIONS)
def test_it_is_a_data_error(sqlite_db, tables, at_fault):
    with pytest.raises(dss.DataError) as raised:
        fill(sqlite_db, tables | {"scenarios": tables.get("scenarios", [{"scenario": "s"}])}).optimize(scenario="s")
    assert {problem.table for problem in raised.value.problems} & set(at_fault.split())


@pytest.mark.parametrize(
    ("tables", "profit"),
    [
        (_TWO_BLENDS, 2 * 70),
        (having(STORE, stocks__shortfall_cost=9, stocks__deviation_cost=9), 55),
        (having(SHOP, purchases__load_cost=9), 90),
        (having(MILL, activities__min_batch=6, activities__max_qty=5), 0),
        (having(SHOP, purchases__min_order=6, purchases__max_qty=5), 0),
        (having(MILL, facilities__max_capacity=0), 0),
        (having(MILL, facilities__max_capacity=1e20), 90),
    ],
)
def test_what_only_looks_contradictory_is_solved(solve, tables, profit):
    assert solve(tables).profit == pytest.approx(profit)
