"""The SQL that the declaration stands for. Migrations hold frozen copies of it.

`python -m dss.schema.ddl sqlite` (or `postgresql`) prints it.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator

from dss.schema import DEFAULT_ROWS, INPUT_TABLES, TABLES, Column, Table, listed
from dss.schema.views import views

# BIGINT keeps SQLite from numbering rows whose key is left out; REAL has only four bytes in PostgreSQL.
TYPES = {"name": "TEXT", "text": "TEXT", "number": "DOUBLE PRECISION", "whole": "BIGINT", "flag": "BOOLEAN"}
_BYTES = {"sqlite": "BLOB", "postgresql": "BYTEA"}
_COUNTER = {"sqlite": "INTEGER PRIMARY KEY AUTOINCREMENT", "postgresql": "BIGSERIAL PRIMARY KEY"}
_STORED_AS = {"name": "text", "text": "text", "number": "real", "whole": "integer", "flag": "integer"}
_NUMBERED = ("runs", "sweeps")
_LARGEST_FLOAT = "1.7976931348623157e308"


def statements(dialect: str) -> Iterator[str]:
    for table in TABLES.values():
        yield _create(table, dialect)
    for table in INPUT_TABLES.values():
        # Without these, deleting or renaming each of many materials would scan every table that names one.
        named = (column.name for column in table.columns[1:] if column.refers == "materials")
        yield from (f"CREATE INDEX {table.name}_by_{name} ON {table.name} ({name})" for name in named)
    for name, default in DEFAULT_ROWS.items():
        yield f"INSERT INTO {name} ({TABLES[name].key[0]}) VALUES ('{default}')"
    yield from _one_row_of_settings(dialect)
    for view in views(dialect):
        yield f"CREATE VIEW {view.name} AS\n{view.query}"


def quoted(name: str) -> str:
    """Any name, such as a user's own, as SQL takes it."""
    return '"{}"'.format(name.replace('"', '""'))


def _create(table: Table, dialect: str) -> str:
    is_input = table.name in INPUT_TABLES
    lines = [_column(table, column, dialect) for column in table.columns]
    if table.key and table.name not in _NUMBERED:
        lines.append(f"PRIMARY KEY ({listed(table.key)})")
    # PostgreSQL would check each of a run's many rows against `runs`; only the program writes these tables.
    for reference in table.references if is_input else ():
        lines.append(
            f"FOREIGN KEY ({', '.join(reference.columns)}) REFERENCES {reference.table} "
            f"({', '.join(TABLES[reference.table].key)}) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE"
        )
    compact = " WITHOUT ROWID" if dialect == "sqlite" and table.name.startswith("result_") else ""
    return f"CREATE TABLE {table.name} (\n    " + ",\n    ".join(lines) + f"\n){compact}"


def _column(table: Table, column: Column, dialect: str) -> str:
    if column.key and table.name in _NUMBERED:
        return f"{column.name} {_COUNTER[dialect]}"
    parts = [listed([column.name]), _BYTES[dialect] if column.kind == "bytes" else TYPES[column.kind]]
    if column.key or column.required:
        parts.append("NOT NULL")
    if column.default:
        parts.append(f"DEFAULT {column.default!r}")
    if column.kind == "flag":
        parts.append("DEFAULT false")
    if table.name in INPUT_TABLES and (checks := list(_checks(column, dialect))):
        parts.append(f"CONSTRAINT {table.name}__{column.name} CHECK ({' AND '.join(checks)})")
    return " ".join(parts)


def _checks(column: Column, dialect: str) -> Iterator[str]:
    name = column.name
    if dialect == "sqlite":
        yield f"typeof({name}) IN ('{_STORED_AS[column.kind]}', 'null')"
        if column.kind == "flag":
            yield f"{name} IN (0, 1)"
    if column.choices:
        yield f"{name} IN ({', '.join(repr(choice) for choice in column.choices)})"
    elif column.kind == "name":
        yield f"trim({name}) <> ''"
    elif column.numeric:
        # A finite upper end also shuts out PostgreSQL's NaN, which sorts above all numbers.
        low = f"{column.low:.15g}" if math.isfinite(column.low) else f"-{_LARGEST_FLOAT}"
        high = f"{column.high:.15g}" if math.isfinite(column.high) else _LARGEST_FLOAT
        yield f"{name} {'>' if column.above_low else '>='} {low} AND {name} <= {high}"


def _one_row_of_settings(dialect: str) -> Iterator[str]:
    """The row exists from the start, so UPDATE works; while it is blank it gives way, so INSERT works too."""
    blank = " AND ".join(f"{name} IS NULL" for name in TABLES["settings"].names)
    clear = f"DELETE FROM settings WHERE {blank};"
    trigger = "CREATE TRIGGER settings_replace_blank BEFORE INSERT ON settings FOR EACH ROW"
    yield "CREATE UNIQUE INDEX settings_has_one_row ON settings ((title IS NULL OR title IS NOT NULL))"
    yield "INSERT INTO settings (title) VALUES (NULL)"
    if dialect == "sqlite":
        yield f"{trigger} BEGIN {clear} END"
    else:
        yield (
            "CREATE FUNCTION settings_replace_blank() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT "
            f"AS $$ BEGIN {clear} RETURN NEW; END $$"
        )
        yield f"{trigger} EXECUTE FUNCTION settings_replace_blank()"
        # Logical replication refuses to update a table that has no primary key, unless all columns identify the row.
        yield "ALTER TABLE settings REPLICA IDENTITY FULL"


if __name__ == "__main__":
    print(";\n\n".join(statements(sys.argv[1])) + ";")
