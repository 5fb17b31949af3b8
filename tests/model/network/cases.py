"""More of column_cases: opening, closing and single sourcing."""

from tests.model.column_cases import cases
from tests.plants import (
    DEPOTS,
    MILL,
    SHOP,
    having,
)

CASES = []

for _table, _tables, _optimum in (("sites", SHOP | {"sites": [{"site": "main"}]}, 90), ("facilities", MILL, 72)):
    _cells = {name: f"{_table}__{name}" for name in ("fixed_cost", "open_cost", "close_cost", "starts_closed")}
    CASES += cases(_tables, _optimum, **{_cells["fixed_cost"]: (4, _optimum - 12), _cells["starts_closed"]: (True, 0)})
    CASES += cases(having(_tables, **{_cells["starts_closed"]: True}), 0, **{_cells["open_cost"]: (7, _optimum - 7)})
    CASES += cases(having(_tables, **{_cells["fixed_cost"]: 50}), _optimum - 150, **{_cells["close_cost"]: (7, -7)})
CASES += cases(DEPOTS, 6 * 4 + 4 * 3, sites__max_origins=(1, 6 * 4))
