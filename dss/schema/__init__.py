"""Every table, view and column, declared once."""

from collections.abc import Mapping
from typing import Any

from dss.errors import cell_name
from dss.schema.columns import Column, Reference, Table, listed
from dss.schema.input_tables import DEFAULT_ROWS, INPUT_TABLES, OBJECTIVES, SELECTORS, SOURCES
from dss.schema.result_tables import COST_LINES, LINES, OWN_RULES, RECORD_TABLES, RESULT_TABLES, REVENUE_LINES

TABLES: dict[str, Table] = INPUT_TABLES | RECORD_TABLES | RESULT_TABLES
CELL_TABLES = INPUT_TABLES | {OWN_RULES.name: OWN_RULES}  # what result_limits and result_conflicts name


def short_name(table: str, key: Mapping[str, Any], column: str | None = None) -> str:
    """A row or cell, without the period and the default names that a single plant never mentions."""
    declared = CELL_TABLES.get(table) or TABLES[table]
    named = {name: key[name] for name in declared.key if name != "period" and key[name] != declared[name].default}
    return cell_name(table, named, column)


__all__ = [
    "CELL_TABLES",
    "COST_LINES",
    "DEFAULT_ROWS",
    "INPUT_TABLES",
    "LINES",
    "OBJECTIVES",
    "OWN_RULES",
    "RECORD_TABLES",
    "RESULT_TABLES",
    "REVENUE_LINES",
    "SELECTORS",
    "SOURCES",
    "TABLES",
    "Column",
    "Reference",
    "Table",
    "listed",
    "short_name",
]
