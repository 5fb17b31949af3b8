"""The tables that only the program writes. A new column comes last in its table."""

from dss.schema.columns import Table
from dss.schema.result_tables import capacity, contents, goods, limits, money, orders, quantities, records
from dss.schema.result_tables.limits import OWN_RULES, THIRD_SELECTORS
from dss.schema.result_tables.lines import COST_LINES, LINES, REVENUE_LINES
from dss.schema.result_tables.money import GOODS_LINES, MARGIN_COSTS
from dss.schema.result_tables.records import STEPS

_RESULTS = (
    *quantities.TABLES,
    *capacity.TABLES,
    *goods.TABLES,
    *orders.TABLES,
    *contents.TABLES,
    *money.TABLES,
    limits.RULES,
    records.TIMES,
    *limits.TABLES,
)

RECORD_TABLES: dict[str, Table] = {each.name: each for each in records.TABLES}
RESULT_TABLES: dict[str, Table] = {each.name: each for each in _RESULTS}

__all__ = [
    "COST_LINES",
    "GOODS_LINES",
    "LINES",
    "MARGIN_COSTS",
    "OWN_RULES",
    "RECORD_TABLES",
    "RESULT_TABLES",
    "REVENUE_LINES",
    "STEPS",
    "THIRD_SELECTORS",
]
