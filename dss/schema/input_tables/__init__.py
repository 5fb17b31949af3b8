"""The tables that planners fill in. A new column comes last in its table."""

from dss.schema.columns import Table, companion
from dss.schema.input_tables import basics, calendars, making, measures, moving, routings, scenarios, stock, trade
from dss.schema.input_tables.actuals import ACTUALS
from dss.schema.input_tables.basics import OBJECTIVES
from dss.schema.input_tables.measures import SOURCES
from dss.schema.input_tables.selectors import FIRST_SELECTORS, LATER_SELECTORS, SELECTORS

# The names that every database holds, by table.
DEFAULT_ROWS = {"sites": "main", "suppliers": "market", "customers": "market", "scenarios": "base"}

# Parents come before the tables that refer to them. Released tables keep their order: the inputs' hash depends on it.
_TABLES = (
    *basics.TABLES,
    scenarios.SCENARIOS,
    *trade.TABLES,
    *stock.TABLES,
    *calendars.TABLES,
    *making.TABLES,
    *routings.TABLES,
    *moving.TABLES,
    *measures.TABLES,
    scenarios.CHANGES,
    ACTUALS,
)

INPUT_TABLES: dict[str, Table] = {
    each.name: each for own in _TABLES for each in ((own, companion(own)) if own.companion else (own,))
}

__all__ = ["DEFAULT_ROWS", "FIRST_SELECTORS", "INPUT_TABLES", "LATER_SELECTORS", "OBJECTIVES", "SELECTORS", "SOURCES"]
