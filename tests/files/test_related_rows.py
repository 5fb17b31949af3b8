"""Deleting and renaming rows that other rows name."""

import pytest

import dss
from dss.schema import DEFAULT_ROWS, INPUT_TABLES
from tests.plants import mill, step
from tests.support import fill


@pytest.mark.parametrize("table", ["materials", "sites", "facilities", "customers", "scenarios"])
def test_any_row_of_the_dairy_can_be_deleted_with_its_dependents(table):
    db = dss.create("dairy.db", example="dairy")
    (column,) = INPUT_TABLES[table].key
    rows = [row for row in db.page(table).rows if row[column] != DEFAULT_ROWS.get(table)]
    assert rows
    for row in rows:
        going = [(table, row), *((name, each) for name, own in db.dependents(table, [row]).items() for each in own)]
        db.edit([dss.Edit(name, each, None) for name, each in going])
        assert db.query_rows("PRAGMA foreign_key_check") == []
        db.undo()


def test_an_activity_stays_while_it_makes_something_else(db):
    outputs = [{"facility": "mill", "activity": "roll", "material": name} for name in ("bar", "scale")]
    materials = [{"material": name} for name in ("ore", "bar", "scale")]
    fill(db, mill(materials=materials, activity_outputs=outputs))
    assert list(db.dependents("materials", [{"material": "scale"}])) == ["activity_outputs"]
    assert "activities" in db.dependents("materials", [{"material": "scale"}, {"material": "bar"}])


def test_a_name_changes_in_every_table_and_users_columns_stay(db):
    fill(db, mill(scenario_changes=[step(1, "sales.price", "set", 6, "dear") | {"material": "bar"}]))
    db.query("ALTER TABLE sales ADD COLUMN agent TEXT")
    try:
        db.query("UPDATE sales SET agent = 'Ltd'")
        db.rename("materials", "bar", " rod ")
        assert db.query_rows("SELECT material, agent FROM sales") == [{"material": "rod", "agent": "Ltd"}]
    finally:
        db.query("ALTER TABLE sales DROP COLUMN agent")
    assert db.query_rows("SELECT material FROM scenario_changes") == [{"material": "rod"}]


@pytest.mark.parametrize(
    ("table", "old", "new", "said"),
    [
        ("materials", "bar", "ore", "already has a row called 'ore'"),
        ("materials", "bar", " ", "is empty"),
        ("materials", "rod", "wire", "renamed or deleted 'rod'"),
        ("sites", "main", "Leeds", "is in every database"),
    ],
)
def test_a_renaming_that_cannot_work_changes_nothing(sqlite_db, table, old, new, said):
    fill(sqlite_db, mill())
    before = sqlite_db.page(table).rows
    with pytest.raises(dss.DataError, match=said):
        sqlite_db.rename(table, old, new)
    assert sqlite_db.page(table).rows == before


def test_a_renaming_that_would_break_a_scenario_is_refused(sqlite_db):
    routing = {"material": "bar", "operation_no": 10, "facility": "mill"}
    dear = step(1, "activities.cost", "set", 1, "dear") | {"activity": "bar/10"}
    fill(sqlite_db, mill(routings=[routing], scenario_changes=[dear]))
    with pytest.raises(dss.DataError, match=r"(?s)Nothing was renamed.*'bar/10'"):
        sqlite_db.rename("materials", "bar", "rod")
    assert sqlite_db.query_rows("SELECT material FROM routings") == [{"material": "bar"}]
