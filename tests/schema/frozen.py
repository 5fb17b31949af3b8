"""The SQL of the newest migration: what turns the previous format into the declared one.

`python -m tests.schema.frozen` writes it.
"""

import gzip
import re
from pathlib import Path

from dss.schema import ddl

VERSIONS = Path(__file__).parents[2] / "migrations" / "versions"
# All of the previous format, as `python -m dss.schema.ddl` printed it.
PREVIOUS = Path(__file__).parents[1] / "database" / "second_format"
NEWEST = "0003_master_data.{}.sql"
DIALECTS = ("sqlite", "postgresql")


def by_object(statements):
    def named(statement):
        made = re.match(r"CREATE (?:UNIQUE )?(\w+) (\w+)", statement)
        return made.groups() if made else ("ROW", statement)

    return {named(statement): statement for statement in statements}


def altered_table(table, old, new):
    before, after = ([line.strip().removesuffix(",") for line in sql.splitlines()[1:-1]] for sql in (old, new))
    columns_before, columns = ([line for line in lines if " KEY (" not in line] for lines in (before, after))
    assert set(before) - set(columns_before) <= set(after), f"a key of {table} has changed"
    for was, now in zip(columns_before, columns[: len(columns_before)], strict=True):
        definition, _, check = now.partition(" CONSTRAINT ")
        old_definition, _, old_check = was.partition(" CONSTRAINT ")
        if old_definition != definition:
            assert old_definition.replace(" NOT NULL", "") == definition, f"new columns of {table} must come last"
            yield f"ALTER TABLE {table} ALTER COLUMN {definition.split()[0]} DROP NOT NULL"
        if old_check != check:
            yield f"ALTER TABLE {table} DROP CONSTRAINT {check.split()[0]}, ADD CONSTRAINT {check}"
    added = columns[len(columns_before) :]
    new_keys = set(after) - set(columns) - set(before)
    for column in added:
        assert "NOT NULL" not in column, f"old rows of {table} have no value for {column.split()[0]}"
        key = f"FOREIGN KEY ({column.split()[0]})"
        reference = next((line for line in new_keys if line.startswith(key)), "")
        new_keys.discard(reference)
        yield f"ALTER TABLE {table} ADD COLUMN {column}{reference.removeprefix(key)}"
    assert not new_keys, f"only a new column of {table} can have a new foreign key"


def changes(dialect):
    previous = gzip.decompress((PREVIOUS / f"declared.{dialect}.sql.gz").read_bytes()).decode()
    old = by_object(previous.removesuffix(";\n").split(";\n\n"))
    declared = by_object(ddl.statements(dialect))
    assert set(old) <= set(declared), f"released, and no longer declared: {set(old) - set(declared)}"
    grown = set()
    for (kind, name), new in declared.items():
        was = old.get((kind, name))
        # PostgreSQL settles what * stands for when a view is made.
        widens = kind == "VIEW" and dialect == "postgresql" and "*" in new and grown & set(re.findall(r"\w+", new))
        if was == new and not widens:
            continue
        grown.add(name)
        if was is None:
            yield new
        elif kind == "TABLE":
            yield from altered_table(name, was, new)
        elif kind == "TRIGGER" and dialect == "sqlite":
            yield from (f"DROP TRIGGER {name}", new)
        else:
            yield new.replace("CREATE", "CREATE OR REPLACE", 1)


def text_of(dialect):
    return "\n".join(f"{statement};\n" for statement in changes(dialect))


if __name__ == "__main__":
    for dialect in DIALECTS:
        (VERSIONS / NEWEST.format(dialect)).write_text(text_of(dialect), encoding="utf-8")
