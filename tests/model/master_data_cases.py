"""More of column_cases: days, calendars, bills of materials, routings, forecasts and price breaks."""

from tests.dated_plants import (
    DATED_SHOP,
    TWO_OPERATIONS,
    UNLIMITED_SHOP,
    WEEKDAYS,
    WORKSHOP,
    dated,
    forecast,
    line,
    operation,
    order,
)
from tests.model.column_cases import cases
from tests.plants import LANE, MILL, SHOP, by_period, change, changed, having, measured

CASES = []
CASES += cases(DATED_SHOP, 90, settings__rates_per=("day", 7 * 90), purchases__lead_days=(7, 60))
CASES += cases(dated(LANE), 90, arcs__lead_days=(7, 60))
CASES += cases(having(SHOP, sales__price=None, materials__price=5), 90, materials__price=(6, 120))
CASES += cases(having(DATED_SHOP, purchases__order_cost=4), 90 - 12, settings__detail_days=(7, 90 - 4))
CASES += cases(DATED_SHOP | {"stocks": [{"material": "a", "holding_cost": 0.5}]}, 90, stocks__cover_days=(7, 90 - 10))
CASES += cases(MILL, 72, activities__wait_time=(1, 48), facilities__usage_cost=(1, 48))

# The price doubles after week 1. At a rate of 1, a unit_cost of 36.5 costs 0.7 a week to hold.
_RISING = by_period(having(DATED_SHOP, materials__unit_cost=36.5), "purchases.price", {2: 4, 3: 4})
CASES += cases(_RISING, 30 + 10 + 10, settings__carrying_rate=(1, 30 + 23 + 16))
CASES += cases(having(_RISING, settings__carrying_rate=1), 30 + 23 + 16, materials__unit_cost=(73, 30 + 16 + 10))

# An order for 25 falls due in week 2. It takes that week's 10, and then another week's.
_ORDERED = DATED_SHOP | {"orders": [order("o", "2027-01-13", 25)]}
CASES += cases(_ORDERED, 55 * 3, orders__due_date=("2027-01-25", 30 * 3))
CASES += cases(having(_ORDERED, settings__consume_ahead_days=0), 45 * 3, settings__consume_back_days=(1, 35 * 3))
CASES += cases(having(_ORDERED, settings__consume_back_days=0), 45 * 3, settings__consume_ahead_days=(1, 35 * 3))

CASES += cases(
    UNLIMITED_SHOP | {"forecasts": [forecast("2027-01-04", 30, to_date="2027-01-24")]},
    90,
    forecasts__quantity=(60, 180),
    forecasts__to_date=("2027-02-14", 45),
)
CASES += cases(
    SHOP | {"price_breaks": [{"material": "a", "from_qty": 10, "price": 1}]},
    30 * 4,
    price_breaks__price=(1.5, 30 * 3.5),
    price_breaks__from_qty=(11, 30 * 3),
)

CASES += cases(WORKSHOP, 63, **{f"calendars__{day}": (2, 24 * 3) for day in WEEKDAYS})
CASES += cases(
    WORKSHOP | {"calendar_days": [{"calendar": "days", "date": "2027-01-05"}]},
    20 * 3,
    calendar_days__to_date=("2027-01-07", 18 * 3),
    calendar_days__hours=(3, 23 * 3),
)
CASES += cases(
    having(WORKSHOP, facilities__vendor_cost=1),
    63,
    facilities__overtime_share=(0.5, 63 + 10.5 * 2),
)
CASES += cases(
    WORKSHOP,
    63,
    facilities__calendar=(None, 300 * 3),
    facilities__machines=(2, 42 * 3),
    facilities__efficiency=(0.5, 10.5 * 3),
    boms__per_unit=(2, 21 * 1),
    boms__scrap_share=(0.5, 21 * 2),
    boms__from_date=("2027-01-11", 7 * 5 + 14 * 3),
    boms__to_date=("2027-01-04", 7 * 3 + 14 * 5),
    routings__run_hours=(2, 10.5 * 3),
    routings__setup_hours=(1, 18 * 3),
    routings__wait_days=(7, 14 * 3),
    routings__yield_rate=(0.8, 21 * 2),
    routings__cost=(1, 21 * 2),
    routings__min_batch=(8, 0),
    routings__lot_size=(2, 18 * 3),
)
CASES += cases(having(TWO_OPERATIONS, routings__yield_rate=0.5), 52.5 - 42, boms__operation_no=(20, 52.5 - 21))
CASES += cases(
    having(WORKSHOP, facilities__initial_group="x", routings__setup_group="x")
    | {"changeovers": [{"facility": "mill", "from_group": "x", "to_group": "y", "cost": 3}]},
    63,
    routings__setup_group=("y", 60),
)
# Nothing supplies a kit, but a phantom needs no supply.
CASES += cases(
    WORKSHOP | {"materials": [{"material": "kit"}], "boms": [line("b", "a"), line("b", "kit")]},
    0,
    materials__is_phantom=(True, 63),
)

_TWO_COMPONENTS = WORKSHOP | {
    "purchases": [*WORKSHOP["purchases"], {"material": "c", "price": 1}],
    "boms": [line("b", "a"), line("b", "c")],
}
CASES += cases(
    changed(_TWO_COMPONENTS, change("boms.per_unit", "set", 0)), 21 * 5, "s", scenario_changes__component=("a", 21 * 4)
)
CASES += cases(
    changed(TWO_OPERATIONS, change("routings.cost", "add", 1)), 21, "s", scenario_changes__operation_no=(10, 42)
)
_TWO_CALENDARS = WORKSHOP | {
    "calendars": [*WORKSHOP["calendars"], {"calendar": "mondays", "monday": 2}],
    "facilities": [*WORKSHOP["facilities"], {"facility": "spare", "calendar": "mondays"}],
    "routings": [*WORKSHOP["routings"], operation("b", 10, "spare", run_hours=1)],
}
CASES += cases(
    changed(_TWO_CALENDARS, change("calendars.monday", "set", 0)),
    18 * 3,
    "s",
    scenario_changes__calendar=("days", 24 * 3),
)
CASES += cases(measured(_TWO_CALENDARS, "facilities", cost=1), 27 * 2, measure_terms__calendar=("days", 21 * 2 + 6 * 3))
