"""For each input column, a data set whose optimum it changes. Every optimum is hand arithmetic."""

from typing import Any, NamedTuple

from tests.plants import (
    BACKLOG,
    CONVERTER,
    DILUTER,
    FURNACE,
    LANE,
    MILL,
    SHOP,
    STORE,
    TRUCKED,
    YARD,
    at_a_loss,
    by_period,
    having,
    measured,
)


class Case(NamedTuple):
    tables: dict
    before: float
    cell: str
    value: Any
    after: float
    row: int = 0
    scenario: str = "base"


def cases(tables, optimum, scenario="base", **cells):
    """Each cell is given as its new value, the new optimum and, unless it is the first, its row."""
    return [Case(tables, optimum, cell.replace("__", "."), *new, scenario=scenario) for cell, new in cells.items()]


CASES = []
CASES += cases(
    SHOP,
    90,
    settings__objective=("revenue", 30 * 5),
    suppliers__order_cost=(4, 90 - 3 * 4),
    purchases__price=(3, 30 * 2),
    purchases__max_qty=(4, 12 * 3),
    purchases__total_max=(14, 14 * 3),
    purchases__order_cost=(7, 90 - 3 * 7),
    purchases__min_order=(11, 0),
    purchases__window_max=(6, 18 * 3),
    purchases__lot_size=(4, 24 * 3),
    sales__price=(6, 30 * 4),
    sales__max_qty=(7, 21 * 3),
    sales__total_max=(11, 11 * 3),
)
CASES += cases(
    at_a_loss(SHOP),
    0,
    purchases__min_qty=(2, -6),
    purchases__total_min=(4, -4),
    sales__min_qty=(3, -9),
    sales__total_min=(5, -5),
)
CASES += cases(
    having(SHOP, settings__objective="discounted_profit"), 90, settings__interest_rate=(1, 30 / 2 + 30 / 4 + 30 / 8)
)
CASES += cases(having(SHOP, sales__max_qty=2.5), 7.5 * 3, materials__whole_units=(1, 6 * 3))
CASES += cases(having(SHOP, purchases__window_max=12), 90, purchases__order_window=(2, (10 + 2 + 10) * 3))
CASES += cases(
    having(SHOP, purchases__load_size=4, purchases__load_cost=1),
    90 - 9,
    purchases__load_size=(5, 90 - 6),
    purchases__load_cost=(7, 3 * (8 * 3 - 2 * 7)),
)
CASES += cases(
    SHOP | {"receipts": [{"material": "a", "period": 2, "quantity": 4}]},
    90 + 4 * 2,
    receipts__quantity=(6, 90 + 6 * 2),
    receipts__delay=(2, 90),
    receipts__period=(4, 90),
)

CASES += cases(
    BACKLOG,
    16,
    orders__due_period=(1, 10 * 3 - 6 - 2),
    orders__quantity=(4, 4 * 3),
    orders__price=(6, 8 * 4 - 8),
    orders__late_cost=(2, 8 * 3 - 8 * 2),
    orders__site=("north", -20),
    orders__material=("b", -20),
    orders__scenario=("rush", 0),
)
CASES += cases(having(BACKLOG, orders__late_cost=4), 8 * 3 - 8 * 4, orders__cancel_cost=(3, -3))
CASES += cases(having(BACKLOG, orders__cancel_cost=3), 16, orders__latest_period=(3, -3))

# A unit that is still there in the end has cost 2, and 0.5 twice.
CASES += cases(
    STORE,
    55,
    stocks__initial_qty=(3, 55 + 3 * 2),
    stocks__min_qty=(2, 55 - 2 * 3),
    stocks__max_qty=(4, 40 + 4 * 1.5),
    stocks__holding_cost=(1, 40 + 10 * 1),
    stocks__safety_stock=(3, 55 - 3 * 3),
    stocks__final_target=(4, 55 - 4 * 3),
)
CASES += cases(having(STORE, stocks__max_qty=15), 55, stocks__final_value=(3.5, 55 + 5 * 0.5))
CASES += cases(having(STORE, stocks__safety_stock=3), 46, stocks__shortfall_cost=(1, 55 - 3 * 1))
CASES += cases(having(STORE, stocks__final_target=4), 43, stocks__deviation_cost=(2, 55 - 4 * 2))
CASES += cases(
    YARD,
    52,
    storage_areas__site=("north", 55),
    storage_areas__min_qty=(2, 52 - 2 * 4.5),
    storage_areas__max_qty=(4, 40 + 4 * 1.5),
    storage_areas__fixed_cost=(3, 52 - 2 * 3),
    storage_materials__space=(2, 40 + 4 * 1.5),
    storage_materials__min_qty=(1, 52 - 4.5),
    storage_materials__max_qty=(6, 40 + 6 * 1.5),
)

CASES += cases(
    CONVERTER,
    90,
    conversions__yield_rate=(0.5, 30 * (5 - 4)),
    conversions__cost=(1, 30 * 2),
    conversions__max_qty=(4, 12 * 3),
)
CASES += cases(
    MILL,
    72,
    facilities__site=("north", 0),
    facilities__max_capacity=(6, 18 * 3),
    facilities__vendor_cost=(1, 72 + 6 * 2),
    facility_inputs__max_qty=(5, 15 * 3),
    facility_outputs__max_qty=(4, 12 * 3),
    activities__cost=(1, 24 * 2),
    activities__rate=(2, 30 * 3),
    activities__rework_rate=(1, 12 * 3),
    activities__max_qty=(7, 21 * 3),
    activities__duration=(1, 16 * 3),
    activities__setup_cost=(4, 72 - 3 * 4),
    activities__setup_time=(3, 15 * 3),
    activities__min_batch=(9, 0),
    activities__lot_size=(3, 18 * 3),
    activity_inputs__per_unit=(2, 24 * (5 - 4)),
    activity_outputs__per_unit=(0.5, 24 * (2.5 - 2)),
)
CASES += cases(having(MILL, facilities__vendor_cost=1), 84, facilities__vendor_max=(1, 72 + 3 * 2))
CASES += cases(
    at_a_loss(MILL),
    0,
    facilities__min_capacity=(2, -6),
    activities__min_qty=(3, -9),
    facility_inputs__min_qty=(4, -12),
    facility_outputs__min_qty=(5, -15),
)
_SLOW = having(MILL, facilities__max_capacity=None, activities__duration=2)
CASES += cases(_SLOW | {"times": 4}, 20 * 3, facilities__is_batch=(1, 10 * 3))
CASES += cases(by_period(_SLOW, "sales.price", {2: 9}), 10 * 3, activity_outputs__delay=(1, 10 * 7))
CASES += cases(
    having(_SLOW, facilities__is_batch=1) | {"times": [{"period": 1}, {"period": 2}, {"period": 3}]},
    10 * 3,
    times__shift=("early", 0),
)

CASES += cases(
    FURNACE,
    70,
    activities__blend_spec=(None, 10 * (10 - 2)),
    blend_inputs__max_share=(0.5, 10 * (10 - 4)),
    blend_inputs__min_share=(0.75, 10 * (10 - 5), 1),
    compositions__min_content=(3, 10 * (10 - 4)),
    compositions__content=(0, 10 * (10 - 0.6 * 2 - 0.4 * 6), 1),
)
CASES += cases(DILUTER, 70, compositions__max_content=(3, 10 * (10 - 4)))

CASES += cases(
    LANE,
    90,
    arcs__cost=(1, 30 * 2),
    arcs__lead_time=(1, 20 * 3),
    arcs__max_qty=(4, 12 * 3),
    arcs__fixed_cost=(5, 90 - 3 * 5),
    arcs__min_shipment=(11, 0),
    arcs__fleet=("trucks", 18 * 3),
)
CASES += cases(at_a_loss(LANE), 0, arcs__min_qty=(2, -6))
CASES += cases(
    TRUCKED,
    54,
    arcs__space=(2, 9 * 3),
    arcs__return_time=(2, 12 * 3),
    vehicles__capacity=(7, 21 * 3),
    vehicles__fixed_cost=(2, 54 - 3 * 2),
    vehicles__busy_cost=(3, 54 - 3 * 3),
    vehicles__handling_cost=(4, 54 - 3 * 4),
)
CASES += cases(having(TRUCKED, vehicles__capacity=20), 90, vehicles__min_load=(0.6, 0))
_HIRED = {"vehicle": "hired", "fleet": "trucks", "capacity": 6}
CASES += cases(TRUCKED | {"vehicles": [_HIRED, *TRUCKED["vehicles"]]}, 90, vehicles__fleet=("vans", 54))
_GROUPED = having(TRUCKED, vehicles__capacity=30, arcs__load_group="dry")
_GROUPED |= {name: [*_GROUPED[name], _GROUPED[name][0] | {"material": "b"}] for name in ("purchases", "sales", "arcs")}
CASES += cases(_GROUPED, 2 * 90, arcs__load_group=("wet", 90))

CASES += cases(
    measured(SHOP, "sales"), 90, measures__max_qty=(4, 12 * 3), measures__total_max=(13, 13 * 3), measures__cost=(1, 60)
)
CASES += cases(measured(at_a_loss(SHOP), "sales"), 0, measures__min_qty=(2, -6), measures__total_min=(5, -5))
CASES += cases(
    measured(SHOP, "sales", max_qty=12), 90, measures__block_length=(2, 22 * 3), measure_terms__weight=(2, 18 * 3)
)
CASES += cases(
    measured(SHOP | {"stocks": [{"material": "a"}]}, "sales", cost=1),
    60,
    measure_terms__source=("stocks", 90),
    measure_terms__from_period=(2, 90 - 20),
    measure_terms__to_period=(1, 90 - 10),
)
CASES += cases(
    measured(SHOP, "sales") | {"measure_tiers": [{"measure": "m", "from_qty": 6, "cost": 1}]},
    90 - 3 * 4,
    measure_tiers__from_qty=(8, 90 - 3 * 2),
    measure_tiers__cost=(4, 18 * 3),
)
