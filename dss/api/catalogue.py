"""The tables and their columns, described for a program that shows them."""

from __future__ import annotations

from sqlalchemy import Connection, text

from dss.database.runs import Record
from dss.errors import DataError, did_you_mean, shown
from dss.schema import INPUT_TABLES, RESULT_TABLES, SELECTORS, Column, Table
from dss.schema.groups import GROUPS
from dss.schema.views import FINDINGS, views

_SAID = ("name", "kind", "description", "unit", "key", "by_period", "default", "null_means", "allowed", "choices")
# Where to look for the names that a column takes, if it refers to no table.
_NAMED_IN = {"family": "materials", "activity": "activities", "mode": "arcs", "fleet": "vehicles"}


def input_table(name: str) -> Table:
    if name not in INPUT_TABLES:
        raise DataError(f"{shown(name)} is not an input table{did_you_mean(name, INPUT_TABLES) or '.'}")
    return INPUT_TABLES[name]


def result_source(name: str) -> str:
    """The table or view that a run's `name` stands for."""
    known = {source.split("_", 1)[1]: source for source in (*RESULT_TABLES, *FINDINGS)}
    if (short := name.removeprefix("result_")) not in known:
        raise DataError(f"There is no result table {shown(name)}{did_you_mean(name, known) or '.'}")
    return known[short]


def input_tables(connection: Connection) -> list[Record]:
    from dss.studies.what_if import selectors

    counting = ", ".join(f"(SELECT count(*) FROM {name})" for name in INPUT_TABLES)
    counts = dict(zip(INPUT_TABLES, connection.exec_driver_sql(f"SELECT {counting}").one()))
    selected_by = selectors()
    return [
        {
            "name": name,
            "group": group,
            "description": table.description,
            "rows": counts[name],
            "companion": table.companion,
            "companion_of": table.companion_of,
            "selectors": selected_by.get(name),
            "columns": [_column(column) | {"names_from": _names_from(table, column)} for column in table.columns],
        }
        for group, names in GROUPS.items()
        for name in names
        for table in [INPUT_TABLES[name]]
    ]


def result_tables(connection: Connection, run_id: int) -> list[Record]:
    about = {view.name: view.description for view in views(connection.dialect.name) if view.name in FINDINGS}
    return [
        {
            "name": source.split("_", 1)[1],
            "description": about.get(source) or RESULT_TABLES[source].description,
            "columns": [] if source in about else list(map(_column, RESULT_TABLES[source].columns)),
        }
        for source in (*RESULT_TABLES, *FINDINGS)
        # Whether a view has rows is known only once it has been worked out.
        if source in about
        or connection.execute(text(f"SELECT 1 FROM {source} WHERE run_id = :id LIMIT 1"), {"id": run_id}).first()
    ]


def _column(column: Column) -> Record:
    return {name: getattr(column, name) for name in _SAID}


def _names_from(table: Table, column: Column) -> tuple[str, str] | None:
    """The table and column that list what this column may name."""
    if column.kind != "name" or column.choices or table.key == (column.name,):
        return None
    if column.refers:
        return column.refers, INPUT_TABLES[column.refers].key[0]
    if table.parent and column.name in table.parent.columns:
        return table.parent.table, column.name
    takes_others = column.name in SELECTORS or column.name == "fleet"
    return (_NAMED_IN.get(column.name, table.name) if takes_others else table.name), column.name
