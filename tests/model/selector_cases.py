"""More of column_cases: the columns of scenarios, and the selectors."""

from tests.model.column_cases import cases
from tests.plants import FURNACE, SHOP, WORKS, change, changed, measured

CASES = []
CASES += cases(
    changed(SHOP, change("purchases.price", "add", 1)),
    60,
    "s",
    scenario_changes__table_name=("sales", 30 * 4),
    scenario_changes__column_name=("order_cost", 90 - 3),
    scenario_changes__operation=("set", 30 * 4),
    scenario_changes__value=(2, 30 * 1),
    scenario_changes__end_value=(2, 90 - 10 * (1 + 1.5 + 2)),
    scenario_changes__from_period=(2, 90 - 20),
    scenario_changes__to_period=(1, 90 - 10),
)
_TWO_STEPS = changed(SHOP, change("purchases.price", "add", 0.5), change("purchases.price", "scale", 1.5))
CASES += cases(_TWO_STEPS, 30 * (5 - 3.75), "s", scenario_changes__step=(3, 30 * (5 - 3.5)))
CASES += cases(
    _TWO_STEPS | {"scenarios": [{"scenario": "variant"}]}, 90, "variant", scenarios__parent=("s", 30 * (5 - 3.75))
)

# Selectors. A measure or a change charges 0.1 for each unit that it selects in WORKS, too little to alter the plan.
for _table, _cell, _all, _selectors in (
    (
        "purchases",
        "price",
        35,
        {"site": ("north", 5), "material": ("b", 5), "family": ("raw", 30), "supplier": ("mine", 30)},
    ),
    ("conversions", "cost", 5, {"to_material": ("c", 3)}),
    ("activities", "cost", 10, {"facility": ("mill", 4), "activity": ("melt", 6)}),
    ("arcs", "cost", 8, {"origin": ("main", 7), "destination": ("main", 1), "mode": ("rail", 1)}),
):
    for _name, (_value, _units) in _selectors.items():
        _outcome = (_value, 60 - _units / 10)
        CASES += cases(measured(WORKS, _table, cost=0.1), 60 - _all / 10, **{f"measure_terms__{_name}": _outcome})
        _dearer = changed(WORKS, change(f"{_table}.{_cell}", "add", 0.1))
        CASES += cases(_dearer, 60 - _all / 10, "s", **{f"scenario_changes__{_name}": _outcome})
CASES += cases(
    measured(WORKS, "deliveries", cost=0.1),
    59.3,
    measure_terms__customer=("shop", 59.9),
    measure_terms__order_id=("short", 59.4),
)
CASES += cases(
    changed(WORKS, change("orders.price", "add", 0.1)),
    60.7,
    "s",
    scenario_changes__customer=("shop", 60.1),
    scenario_changes__order_id=("short", 60.6),
)
CASES += cases(measured(WORKS, "deliveries", {"customer": "shop"}, cost=0.1), 59.9, orders__customer=("shop", 59.3))
CASES += cases(measured(WORKS, "purchases", {"family": "raw"}, cost=0.1), 57, materials__family=("raw", 56.5))
for _table, _name, _more in (
    ("storage_areas", "storage_area", {}),
    ("vehicles", "vehicle", {"fleet": "f", "capacity": 1}),
):
    _two = changed(SHOP | {_table: [{_name: name, **_more} for name in "xy"]}, change(f"{_table}.fixed_cost", "set", 1))
    CASES += cases(_two, 90 - 6, "s", **{f"scenario_changes__{_name}": ("x", 90 - 3)})
_two = measured(SHOP, "sales") | {"measures": [{"measure": "m"}, {"measure": "n"}]}
_two["measure_terms"] = [{"measure": name, "term": 1, "source": "sales"} for name in "mn"]
CASES += cases(changed(_two, change("measures.cost", "set", 1)), 30, "s", scenario_changes__measure=("n", 60))
_TIN = {"material": "alloy", "constituent": "tin", "min_content": 0}
_two = FURNACE | {"compositions": [*FURNACE["compositions"], _TIN]}
CASES += cases(
    changed(_two, change("compositions.min_content", "set", 3, material="alloy")),
    0,
    "s",
    scenario_changes__constituent=("nickel", 60),
)
