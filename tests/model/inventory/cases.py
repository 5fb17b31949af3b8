"""More of column_cases: cover, shelf life and scrap."""

from tests.model.column_cases import cases
from tests.plants import (
    AGEING,
    PERISHING,
    SHOP,
    STORE,
    at_a_loss,
    having,
)

CASES = []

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
