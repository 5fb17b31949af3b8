"""The limits that bind or clash, be they input cells or own rules."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from dss.schema.columns import Column, Table, name, number, table, text, whole
from dss.schema.input_tables import FIRST_SELECTORS, INPUT_TABLES, LATER_SELECTORS, SELECTORS
from dss.schema.result_tables.shared import DUAL, RUN

THIRD_SELECTORS = [selector for selector in SELECTORS if selector not in FIRST_SELECTORS | LATER_SELECTORS]

_RULE = name("rule", "The name of an own rule.")
_INDEX = name("index", "The own rule's index; empty if it has none. SQLite needs this name in double quotes.")
# No table of the database: it lets the limits of own rules be named as input cells are.
OWN_RULES = table(
    "rules",
    "The limits of own rules.",
    replace(_RULE, key=True),
    replace(_INDEX, key=True, default=""),
    *(number(side, "A limit on the rule's expression.") for side in ("lower", "upper", "equals")),
)


def _selectors(names: Iterable[str]) -> list[Column]:
    changes = INPUT_TABLES["scenario_changes"]
    return [Column(each, changes[each].kind, "Part of the row's key, where its table has it.") for each in names]


def _cells(table_name: str, description: str, *more: Column) -> Table:
    return table(
        table_name,
        description,
        RUN,
        whole("position", "Numbers the run's rows.", key=True),
        name("table_name", "The cell's table; never a _times companion. For an own rule: rules."),
        name("column_name", "The cell's column."),
        *_selectors(FIRST_SELECTORS),
        whole("period", "Filled for columns that can change by period, and for receipts."),
        number("limit_value", "The cell's value in force."),
        DUAL,
        number("range_low", "The dual holds from this limit_value. NULL: no end, or not computed (runs.has_ranges)."),
        number("range_high", "The dual holds up to this limit_value. NULL: as for range_low."),
        *more,
        *_selectors(LATER_SELECTORS),
        _RULE,
        _INDEX,
        *_selectors(THIRD_SELECTORS),
        text("source", "For a value that comes from master data: the rows that it is worked out from, in words."),
    )


RULES = table(
    "result_rules",
    "The constraints and variables of own rules.",
    RUN,
    replace(_RULE, key=True),
    replace(_INDEX, key=True),
    number("value", "The value of the variable, or of the constraint's expression."),
    DUAL,
)

TABLES = (
    _cells("result_limits", "The input cells that bind, the largest dual first."),
    _cells(
        "result_conflicts",
        "For a run with no plan, the cells that clash and those to change; if unbounded, the maximums to set.",
        number("suggested_value", "With all suggested values in place there is a plan. NULL: need not change."),
        whole("in_conflict", "1 if the cell belongs to the set that clashes, 0 if it only has to move."),
    ),
)
