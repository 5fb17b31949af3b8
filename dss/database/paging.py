"""One page of a table or view, sorted and filtered by the database."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, text

from dss.database.runs import Record, records
from dss.errors import DataError, Problem, UsageError, did_you_mean, shown
from dss.limits import MAX_PAGE_CELLS, MAX_PAGE_ROWS
from dss.schema import INPUT_TABLES, TABLES, Table
from dss.schema.ddl import quoted

_COMPARISON = re.compile(r"\s*(<=|>=|<>|<|>|=)?\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?)\s*", re.IGNORECASE)
_KEYS_AT_ONCE = 200  # SQLite limits the depth of an expression


@dataclass(frozen=True)
class Page:
    """Part of a table or view. Its `rows` start at `offset` among the `total` that pass the filters."""

    columns: list[str]
    rows: list[Record]
    offset: int
    total: int


def read_page(
    connection: Connection,
    name: str,
    *,
    run_id: int | None = None,
    offset: int = 0,
    limit: int = 200,
    sort: str | None = None,
    descending: bool = False,
    filters: Mapping[str, str] | None = None,
) -> Page:
    """`name` is a declared table or view."""
    if offset < 0 or not 1 <= limit <= MAX_PAGE_ROWS:
        raise UsageError(f"A page starts at row 0 or later, and has from 1 to {MAX_PAGE_ROWS:,} rows.")
    values: Record = {"run": run_id}
    conditions = ["true" if run_id is None else "run_id = :run"]
    numeric = _columns(connection, name, conditions[0], values)
    for column in filter(None, [sort, *(filters or {})]):
        if column not in numeric:
            raise UsageError(f"The table {name} has no column {shown(column)}{did_you_mean(column, numeric) or '.'}")
    conditions += [_passes(name, c, wanted, numeric[c], values) for c, wanted in (filters or {}).items() if wanted]
    source = f"FROM {name} WHERE {' AND '.join(conditions)}"
    total = connection.execute(text(f"SELECT count(*) {source}"), values).scalar_one()
    offset = min(offset, total)
    limit = min(limit, total - offset)
    # Without an index, the cost of a page grows with the rows skipped, so the far half is read from the end.
    backwards = offset > total // 2
    key = [column for column in (TABLES[name].key if name in TABLES else numeric) if column in numeric]
    direction = "DESC" if descending != backwards else "ASC"
    order = [f"{quoted(column)} {direction}" for column in key if column != sort]
    if sort:
        may_be_null = name not in TABLES or sort not in key
        order.insert(0, f"{quoted(sort)} {direction}" + f" NULLS {'FIRST' if backwards else 'LAST'}" * may_be_null)
    rows = records(
        connection,
        f"SELECT {', '.join(map(quoted, numeric))} {source} ORDER BY {', '.join(order) or 1} LIMIT :limit OFFSET :skip",
        **values,
        limit=limit,
        skip=total - offset - limit if backwards else offset,
    )
    return Page(list(numeric), rows[::-1] if backwards else rows, offset, total)


def read_wide_page(connection: Connection, name: str, column: str, *, limit: int = 200, **options: Any) -> Page:
    """Rows of `name`, each with `by_period`: the values of `column` that its `_times` rows give."""
    table = INPUT_TABLES.get(name)
    if table is None or column not in table or not table[column].by_period:
        raise UsageError(f"The table {name} has no column {shown(column)} that changes by period.")
    periods = connection.exec_driver_sql("SELECT count(*) FROM times").scalar_one()
    page = read_page(connection, name, limit=min(limit, max(1, MAX_PAGE_CELLS // max(periods, 1))), **options)
    by_key = {tuple(row[each] for each in table.key): row.setdefault("by_period", {}) for row in page.rows}
    keys = list(by_key)
    for start in range(0, len(keys), _KEYS_AT_ONCE):
        for *key, period, value in _by_period(connection, table, column, keys[start : start + _KEYS_AT_ONCE]):
            by_key[tuple(key)][period] = value
    return page


def distinct_names(
    connection: Connection, table: Table, column: str, containing: str, where: Mapping[str, Any], limit: int
) -> list[str]:
    for each in (column, *where):
        if each not in table or table[each].kind != "name":
            raise UsageError(f"The table {table.name} has no column {shown(each)} that holds names.")
    values: Record = {}
    conditions = [_contains(column, containing, values), *(f"{c} = {_bound(v, values)}" for c, v in where.items())]
    query = f"SELECT DISTINCT {column} FROM {table.name} WHERE {' AND '.join(conditions)} ORDER BY 1 LIMIT :limit"
    return list(connection.execute(text(query), values | {"limit": limit}).scalars())


def _columns(connection: Connection, name: str, condition: str, values: Record) -> dict[str, bool]:
    """The columns to show, and whether each holds numbers."""
    if name in TABLES:
        numeric = {column.name: column.numeric or column.kind == "flag" for column in TABLES[name].columns}
    else:
        texts = {c.name for table in TABLES.values() for c in table.columns if c.kind in ("name", "text")}
        sample = connection.execute(text(f"SELECT * FROM {name} WHERE {condition} LIMIT 1"), values)
        columns = list(sample.keys())
        first = sample.first() or [None] * len(columns)
        numeric = {c: c not in texts if v is None else not isinstance(v, str) for c, v in zip(columns, first)}
    return {column: is_numeric for column, is_numeric in numeric.items() if column != "run_id" or not values["run"]}


def _passes(table: str, column: str, wanted: str, is_numeric: bool, values: Record) -> str:
    """A number is compared, as in ">= 5". A name must contain the text or, after "=", be it."""
    if not is_numeric:
        is_exact = wanted.startswith("=")
        return f"{quoted(column)} = {_bound(wanted[1:], values)}" if is_exact else _contains(column, wanted, values)
    if not (found := _COMPARISON.fullmatch(wanted)):
        cause = f"This column holds numbers, so {shown(wanted)} cannot filter it. Write 5, >5 or <=2.5, for example."
        raise DataError(Problem(cause, table, column=column))
    is_flag = table in TABLES and TABLES[table][column].kind == "flag"
    compared = f"coalesce(CAST({column} AS integer), 0)" if is_flag else quoted(column)
    return f"{compared} {found[1] or '='} {_bound(float(found[2]), values)}"


def _contains(column: str, part: str, values: Record) -> str:
    pattern = "%" + re.sub(r"[!%_]", r"!\g<0>", part) + "%"
    return f"lower({quoted(column)}) LIKE lower({_bound(pattern, values)}) ESCAPE '!'"


def _bound(value: Any, values: Record) -> str:
    name = f"v{len(values)}"
    values[name] = value
    return f":{name}"


def _by_period(connection: Connection, table: Table, column: str, keys: list[tuple[Any, ...]]) -> Any:
    values: Record = {}
    rows = (" AND ".join(f"{name} = {_bound(each, values)}" for name, each in zip(table.key, key)) for key in keys)
    query = (
        f"SELECT {', '.join(table.key)}, period, {column} FROM {table.companion} "
        f"WHERE ({' OR '.join(rows)}) AND {column} IS NOT NULL"
    )
    return connection.execute(text(query), values).fetchall()
