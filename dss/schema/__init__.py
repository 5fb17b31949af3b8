"""Every table, view and column, declared once."""

from dss.schema.columns import Column, Reference, Table
from dss.schema.input_tables import DEFAULT_ROWS, INPUT_TABLES, OBJECTIVES, SELECTORS, SOURCES
from dss.schema.result_tables import COST_LINES, LINES, RECORD_TABLES, RESULT_TABLES, REVENUE_LINES

TABLES: dict[str, Table] = INPUT_TABLES | RECORD_TABLES | RESULT_TABLES

__all__ = [
    "COST_LINES",
    "DEFAULT_ROWS",
    "INPUT_TABLES",
    "LINES",
    "OBJECTIVES",
    "RECORD_TABLES",
    "RESULT_TABLES",
    "REVENUE_LINES",
    "SELECTORS",
    "SOURCES",
    "TABLES",
    "Column",
    "Reference",
    "Table",
]
