"""The SQL of the newest migration: what turns the previous format into the declared one.

`python -m tests.schema.frozen` writes it.
"""

import re
from pathlib import Path

from dss.schema import ddl

VERSIONS = Path(__file__).parents[2] / "migrations" / "versions"
PREVIOUS = "0001_first_format.{}.sql"  # all of that format, as `python -m dss.schema.ddl` printed it
NEWEST = "0002_business_rules.{}.sql"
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
        assert was.partition(" CONSTRAINT ")[0] == definition, f"new columns of {table} must come last"
        if was != now:
            yield f"ALTER TABLE {table} DROP CONSTRAINT {check.split()[0]}, ADD CONSTRAINT {check}"
    for column in columns[len(columns_before) :]:
        key = f"FOREIGN KEY ({column.split()[0]})"
        reference = "".join(line.removeprefix(key) for line in after if line.startswith(key))
        yield f"ALTER TABLE {table} ADD COLUMN {column}{reference}"


def changes(dialect):
    previous = (VERSIONS / PREVIOUS.format(dialect)).read_text(encoding="utf-8").removesuffix(";\n").split(";\n\n")
    old, grown = by_object(previous), set()
    for (kind, name), new in by_object(ddl.statements(dialect)).items():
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
    return ";\n\n".join(changes(dialect)) + ";\n"


if __name__ == "__main__":
    for dialect in DIALECTS:
        (VERSIONS / NEWEST.format(dialect)).write_text(text_of(dialect), encoding="utf-8")
