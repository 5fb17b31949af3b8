"""More of column_cases: the business rules."""

from tests.model.column_cases import cases
from tests.plants import (
    AGEING,
    BACKLOG,
    CREWED,
    DEPOTS,
    FILLER,
    MILL,
    PERISHING,
    SHOP,
    SHORT,
    STORE,
    at_a_loss,
    change,
    changed,
    having,
    measured,
)

CASES = []
CASES += cases(SHOP, 90, purchases__lead_time=(1, 2 * 30))

# Of SHORT's 10 a period, 4, 16 and 10 can be bought.
CASES += cases(SHORT, 24 * 3, sales__lost_cost=(2, 72 - 6 * 2), sales__late_cost=(1, 90 - 6))
CASES += cases(having(SHORT, sales__lost_cost=2), 60, sales__late_cost=(6, 60))  # dearer than losing the sale

# With half a period's cover, 5 of STORE's second 10 are bought ahead although that now loses 1 a unit.
_DEAR_STORE = having(STORE, stocks__holding_cost=3)
CASES += cases(_DEAR_STORE, 40, stocks__min_cover=(0.5, 40 - 5))
CASES += cases(having(_DEAR_STORE, stocks__min_cover=1), 30, stocks__shortfall_cost=(0.25, 40 - 2.5))

# Each unit of PERISHING that is bought in period 1 earns 3, and any other 1.
CASES += cases(PERISHING, 90, materials__shelf_life=(1, 60 + 10), sales__max_age=(0, 30 + 20))
_ORDER = {"order_id": "o", "material": "a", "due_period": 3, "quantity": 10, "price": 5}
CASES += cases(PERISHING | {"sales": [], "orders": [_ORDER]}, 30, orders__max_age=(1, 10))
_RECEIVED = PERISHING | {"receipts": [{"material": "a", "period": 1, "quantity": 30}]}
CASES += cases(_RECEIVED, 150, receipts__age=(1, 100 + 30))
CASES += cases(having(_RECEIVED, receipts__age=3), 90, materials__scrap_cost=(0.5, 90 - 15))
CASES += cases(
    having(at_a_loss(SHOP), purchases__min_qty=12, sales__max_qty=12), -36, materials__scrap_cost=(-5.5, -18)
)
# AGEING sells 10 in period 1, and in period 2 what is left of the 14 of age 1.
CASES += cases(AGEING, (10 + 10) * 5, initial_ages__quantity=(13, (10 + 7) * 5))

# The crew has 3 hours, and a unit takes half of one.
CASES += cases(CREWED, 18 * 3, activity_resources__per_unit=(1, 9 * 3), activity_resources__setup_time=(1, 12 * 3))
_TWO_CREWS = CREWED | {
    "activity_resources": [*CREWED["activity_resources"], CREWED["activity_resources"][0] | {"resource": "tool"}]
}
_TWO_CREWS = changed(_TWO_CREWS, change("activity_resources.per_unit", "set", 1))
CASES += cases(_TWO_CREWS, 27, "s", scenario_changes__resource=("tool", 54))

# FILLER makes 4 of each colour for 3 a unit, and changes once from white to red.
CASES += cases(
    FILLER,
    24 - 2,
    changeovers__cost=(5, 24 - 5),
    changeovers__time=(3, 7 * 3 - 2),
    facilities__initial_group=("red", 24 - 7),
)
CASES += cases(having(FILLER, facilities__initial_group="red"), 17, activities__setup_group=("red", 24))
CASES += cases(
    measured(FILLER, "changeovers", cost=1),
    21,
    measure_terms__from_group=("red", 22),
    measure_terms__to_group=("white", 22),
)
CASES += cases(
    changed(FILLER, change("changeovers.cost", "add", 1)),
    21,
    "s",
    scenario_changes__from_group=("red", 22),
    scenario_changes__to_group=("white", 22),
)

for _table, _tables, _optimum in (("sites", SHOP | {"sites": [{"site": "main"}]}, 90), ("facilities", MILL, 72)):
    _cells = {name: f"{_table}__{name}" for name in ("fixed_cost", "open_cost", "close_cost", "starts_closed")}
    CASES += cases(_tables, _optimum, **{_cells["fixed_cost"]: (4, _optimum - 12), _cells["starts_closed"]: (True, 0)})
    CASES += cases(having(_tables, **{_cells["starts_closed"]: True}), 0, **{_cells["open_cost"]: (7, _optimum - 7)})
    CASES += cases(having(_tables, **{_cells["fixed_cost"]: 50}), _optimum - 150, **{_cells["close_cost"]: (7, -7)})
CASES += cases(DEPOTS, 6 * 4 + 4 * 3, sites__max_origins=(1, 6 * 4))
CASES += cases(BACKLOG, 16, purchases__lead_time=(2, 4 * 3 - 10 - 6))
