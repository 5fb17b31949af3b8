"""Writing a value into the cell that a row of result_limits or result_conflicts names, as a planner would."""

from collections import defaultdict

from dss.schema import INPUT_TABLES
from tests.support import solved


def put(db, cell, value):
    put_all(db, [(cell, value)])


def put_all(db, changes):
    rows = defaultdict(list)
    for cell, value in changes:
        table, column = INPUT_TABLES[cell["table_name"]], cell["column_name"]
        row = {name: cell[name] for name in table.key} | {column: value}
        if table[column].by_period:
            rows[table.companion, column].append(row | {"period": cell["period"]})
        else:
            rows[table.name, column].append(row)
    for (table, _), records in rows.items():
        db.load({table: records}, merge=True)


def suggestions(run):
    return [row for row in run.records("conflicts") if row["suggested_value"] is not None]


def mended(db, run):
    """Applies the suggestions, and solves again."""
    assert suggestions(run)
    put_all(db, [(row, row["suggested_value"]) for row in suggestions(run)])
    return solved(db, gap=1)
