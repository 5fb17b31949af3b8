"""The foreign keys that users have added, to dss's tables or from them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, text

from dss.database.store import execute
from dss.schema import INPUT_TABLES, TABLES
from dss.schema.ddl import quoted

# A virtual table has no root page. Asked for anything, it fails unless its module is loaded.
_ON_SQLITE = """
SELECT m.name AS child, k.* FROM sqlite_master m JOIN pragma_foreign_key_list(m.name) k
WHERE m.type = 'table' AND m.rootpage > 0 ORDER BY m.name, k.id, k.seq
"""
_NAMES = """ARRAY(SELECT CAST(attname AS text) FROM unnest({}) WITH ORDINALITY AS place (number, position)
    JOIN pg_attribute ON attrelid = {} AND attnum = number ORDER BY position)"""
# A partition's rows are read through the table that it is part of.
_ON_POSTGRES = f"""
SELECT CAST(CAST(conrelid AS regclass) AS text), {_NAMES.format("conkey", "conrelid")},
    CAST(CAST(confrelid AS regclass) AS text), {_NAMES.format("confkey", "confrelid")},
    confdeltype NOT IN ('a', 'r'),
    conparentid = 0 AND has_schema_privilege(connamespace, 'USAGE') AND has_table_privilege(conrelid, 'SELECT')
        AND NOT row_security_active(conrelid),
    CAST(conrelid AS bigint)
FROM pg_constraint JOIN pg_class parent ON parent.oid = confrelid
WHERE contype = 'f' AND parent.relnamespace = to_regnamespace(quote_ident(current_schema()))
ORDER BY 1, conname
"""
_DECLARED = {
    (table.name, reference.columns, reference.table)
    for table in INPUT_TABLES.values()
    for reference in table.references
}


@dataclass(frozen=True)
class ForeignKey:
    """The `columns` of the table `child` refer to the `parent_columns` of `parent`. Tables are named as in SQL."""

    child: str
    columns: tuple[str, ...]
    parent: str
    parent_columns: tuple[str, ...]
    cascades: bool  # deleting a parent deletes or changes its children
    is_readable: bool = True  # this user may see all the children
    child_oid: int = 0  # on PostgreSQL

    @property
    def child_name(self) -> str:
        return self.child.replace('"', "")

    @property
    def parent_name(self) -> str:
        return self.parent.replace('"', "")

    @property
    def match(self) -> str:
        """The condition under which a row `child` refers to a row `parent`."""
        pairs = zip(self.parent_columns, self.columns, strict=True)
        return " AND ".join(f"parent.{quoted(theirs)} = child.{quoted(ours)}" for theirs, ours in pairs)

    @property
    def joined(self) -> str:
        return f"{self.child} AS child JOIN {self.parent} AS parent ON {self.match}"


def own_foreign_keys(connection: Connection) -> list[ForeignKey]:
    """On PostgreSQL, which checks the others by itself, only those that refer to a table of dss's schema."""
    if connection.dialect.name == "sqlite":
        found = list(_on_sqlite(connection))
    else:
        found = [
            ForeignKey(child, tuple(columns), parent, tuple(parent_columns), *more)
            for child, columns, parent, parent_columns, *more in map(list, execute(connection, _ON_POSTGRES))
        ]
    return [key for key in found if (key.child, key.columns, key.parent) not in _DECLARED]


def _on_sqlite(connection: Connection) -> Iterator[ForeignKey]:
    parts = defaultdict(list)
    for row in execute(connection, _ON_SQLITE).mappings():
        parts[row["child"], row["id"]].append(row)
    for (child, _), rows in parts.items():
        columns = tuple(row["from"].lower() if row["from"].isascii() else row["from"] for row in rows)
        parent = rows[0]["table"]
        key = _sqlite_name(child), columns, _sqlite_name(parent)
        if key not in _DECLARED and (parent_columns := _parent_columns(connection, parent, rows)):
            yield ForeignKey(*key, parent_columns, rows[0]["on_delete"] not in ("NO ACTION", "RESTRICT"))


def _parent_columns(connection: Connection, parent: str, rows: list[Any]) -> tuple[str, ...]:
    """Empty if there are none such: SQLite accepts a foreign key to a table or column that does not exist."""
    query = text(
        "SELECT c.name, c.pk FROM sqlite_master m JOIN pragma_table_xinfo(m.name) c "
        "WHERE m.name = :table COLLATE NOCASE AND m.rootpage > 0 ORDER BY c.pk"
    )
    present = connection.execute(query, {"table": parent}).all()
    if rows[0]["to"] is None:
        found = [name for name, place_in_key in present if place_in_key]
    else:
        found = [name for row in rows for name, _ in present if name.lower() == row["to"].lower()]
    return tuple(found) if len(found) == len(rows) else ()


def _sqlite_name(table: str) -> str:
    return table.lower() if table.lower() in TABLES else quoted(table)
