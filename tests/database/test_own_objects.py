"""Users' own foreign keys, columns and virtual tables, beside the tables of dss."""

import sqlite3
from contextlib import closing

import pytest

import dss
from dss.files.editing import Edit
from tests.database.support import all_rows, execute, restored

pytestmark = pytest.mark.slow

ORDER = {"order_id": "o", "material": "x", "due_period": 2, "quantity": 5, "price": 9}
SHOP = {
    "times": [{"period": week + 1, "start_date": f"2027-01-{4 + 7 * week:02}"} for week in range(4)],
    "materials": [{"material": "x"}, {"material": "y"}],
    "purchases": [{"material": "x", "price": 1, "max_qty": 10}],
}


@pytest.fixture
def shop(nowhere):
    """Run 1 is from before the order, and run 2 delivers it."""
    db = dss.create(nowhere)
    db.load(SHOP)
    db.optimize()
    db.load({"orders": [ORDER]})
    db.optimize()
    return db


@pytest.mark.parametrize("action", ["NO ACTION", "CASCADE", "SET NULL"])
def test_no_command_removes_a_row_to_which_an_own_table_refers(shop, nowhere, action):
    create = f'CREATE TABLE "100% notes" ("for: order" text REFERENCES Orders ON DELETE {action})'
    execute(nowhere, create, """INSERT INTO "100% notes" VALUES ('o'), ('o'), (NULL)""")
    before = all_rows(nowhere)
    for remove in (
        lambda: shop.advance(2),
        lambda: shop.advance(2, dry_run=True),
        shop.undo,
        lambda: shop.restore(1),
        lambda: shop.load({"orders": [ORDER | {"order_id": "p"}]}),
        lambda: shop.edit([Edit("orders", {"order_id": "o"}, None)]),
    ):
        with pytest.raises(dss.DataError, match=r"orders \[order_id='o'\].*'100% notes' refers to it in 2 rows"):
            remove()
    assert all_rows(nowhere) == before
    shop.load({"orders": [ORDER | {"quantity": 6}, ORDER | {"order_id": "p"}]})
    shop.undo()
    assert all_rows(nowhere) == before
    execute(nowhere, 'DELETE FROM "100% notes" WHERE "for: order" IS NOT NULL')
    assert shop.advance(2).tables["orders"].removed == 1


def test_a_value_to_which_an_own_table_refers_does_not_change(shop, nowhere):
    notes = "CREATE TABLE notes (day text REFERENCES times (start_date) ON UPDATE CASCADE)"
    execute(nowhere, "CREATE UNIQUE INDEX days ON times (start_date)", notes, "INSERT INTO notes VALUES ('2027-01-25')")
    with pytest.raises(dss.DataError, match=r"times \[period=4\].*another start_date.*'notes'"):
        shop.edit([Edit("times", {"period": 4}, {"start_date": "2027-01-26"})])


def test_own_rows_that_name_a_period_by_number_are_told_of(shop, nowhere, caplog):
    execute(nowhere, "CREATE TABLE notes (week bigint REFERENCES times)", "INSERT INTO notes VALUES (3)")
    shop.edit([Edit("times", {"period": 3}, {"label": "stocktaking"})])
    assert "'notes'" not in caplog.text
    shop.optimize()
    shop.advance(1)
    assert "'notes' refers to periods by their numbers" in caplog.text


def test_an_own_column_may_refer_to_a_row_that_goes_with_it(shop, nowhere):
    add = "ALTER TABLE orders ADD COLUMN substitute text REFERENCES materials DEFERRABLE"
    execute(nowhere, add, "UPDATE orders SET substitute = 'y'")
    with pytest.raises(dss.DataError, match=r"materials \[material='y'\].*'orders'"):
        shop.load({"materials": [{"material": "x"}]})
    shop.load({"materials": [{"material": "x"}], "orders": [ORDER | {"order_id": "p"}]})
    shop.undo()
    assert shop.query_rows("SELECT order_id, substitute FROM orders") == [{"order_id": "o", "substitute": "y"}]


def test_a_new_row_must_meet_an_own_foreign_key(shop, nowhere):
    execute(nowhere, "CREATE TABLE buyers (name text PRIMARY KEY)")
    execute(nowhere, "ALTER TABLE customers ADD COLUMN buyer text REFERENCES buyers")
    execute(nowhere, "ALTER TABLE constituents ADD COLUMN buyer text DEFAULT 'ann' REFERENCES buyers")
    if "://" not in nowhere:
        with closing(sqlite3.connect(nowhere)) as editor, editor:
            editor.execute("UPDATE customers SET buyer = 'left by an editor'")
    with pytest.raises(dss.DataError, match=r"ann.*buyers"):
        shop.load({"constituents": [{"constituent": "fat"}]})
    execute(nowhere, "INSERT INTO buyers VALUES ('ann')")
    shop.load({"constituents": [{"constituent": "fat"}]})


def test_undo_brings_back_the_own_columns_of_a_removed_row(shop, nowhere):
    photo = "bytea DEFAULT '\\x00ff'" if "://" in nowhere else "blob DEFAULT x'00ff'"
    columns = ('"my note" text', "weight double precision", "gone text", f"photo {photo}")
    execute(nowhere, *(f"ALTER TABLE orders ADD COLUMN {column}" for column in columns))
    execute(nowhere, """UPDATE orders SET "my note" = 'it''s urgent', weight = 0.30000000000000004, gone = 'x'""")
    shop.advance(2)
    execute(nowhere, "ALTER TABLE orders DROP COLUMN gone")
    shop.undo()
    assert shop.query_rows('SELECT "my note", weight, photo FROM orders') == [
        {"my note": "it's urgent", "weight": 0.1 + 0.2, "photo": b"\x00\xff"}
    ]


def test_deleting_a_run_or_a_row_names_the_own_table_in_its_way(shop, nowhere):
    execute(
        nowhere,
        "CREATE TABLE approvals (run bigint REFERENCES runs, material text REFERENCES materials)",
        "CREATE TABLE remarks (run bigint REFERENCES runs ON DELETE CASCADE, inputs text REFERENCES snapshots)",
        "INSERT INTO approvals VALUES (2, 'y')",
        "INSERT INTO remarks SELECT run_id, NULL FROM runs UNION ALL SELECT NULL, inputs_hash FROM runs",
    )
    with pytest.raises(dss.DataError, match=r"Run 2 cannot be deleted.*'approvals'"):
        shop.delete_runs([1, 2])
    with pytest.raises(dss.DataError, match="approvals"):
        shop.query("DELETE FROM materials WHERE material = 'y'")
    shop.delete_runs(1)
    assert shop.query_rows("SELECT run FROM remarks WHERE run IS NOT NULL") == [{"run": 2}]


@pytest.mark.parametrize("name", ["first_format/mill", "second_format/creamery"])
def test_a_virtual_table_without_its_module_and_a_key_to_nothing_stop_no_command(tmp_path, name):
    file = restored(name, str(tmp_path / "plan.db"))
    with closing(sqlite3.connect(file)) as editor:
        editor.executescript("""
            CREATE TABLE notes (a REFERENCES nowhere, b REFERENCES orders (nothing_such), c REFERENCES archive);
            CREATE VIEW archived AS SELECT * FROM archive, orders;
            PRAGMA writable_schema = ON;
            INSERT INTO sqlite_master
            VALUES ('table', 'archive', 'archive', 0, 'CREATE VIRTUAL TABLE archive USING zipfile(''a.zip'')');
        """)
    db = dss.open(file)
    assert not [problem for problem in db.check("base") if problem.severity == "error"]
    run = db.optimize()
    db.advance(1)
    db.undo()
    db.load({"constituents": [{"constituent": "fat"}]})
    db.restore(run.run_id)
    db.delete_runs(1)
    db.query("VACUUM")
    assert db.export("tables") and db.report().exists() and not run.is_stale()
    assert db.query_rows("SELECT rootpage FROM sqlite_master WHERE name = 'archive'") == [{"rootpage": 0}]
