"""Each kind of statement that a migration can hold, on tables to which users have added their own."""

import pytest

import dss
from dss.database import migrate
from dss.database.address import locate
from dss.database.store import Store
from dss.database.upgrading.script import run_script
from tests.database.support import all_rows, execute, restored
from tests.schema.frozen import altered_table

NULLABLE = "ALTER TABLE orders ALTER COLUMN due_period DROP NOT NULL"


def migrated(target, tmp_path, *statements):
    (tmp_path / "script.sql").write_text(";\n\n".join(statements))
    with migrate._migrating(Store(locate(target))) as connection:
        run_script(connection, tmp_path / "script.sql")


def test_a_column_ceases_to_be_required_and_all_else_stays(nowhere, tmp_path):
    old = restored("second_format/creamery", nowhere)
    execute(
        old,
        """ALTER TABLE orders ADD COLUMN "due_period, 100% sure" text NOT NULL DEFAULT 'a) due_period NOT NULL'""",
        "CREATE UNIQUE INDEX one_each ON orders (quantity)",
        "CREATE TABLE notes (order_id text REFERENCES orders ON DELETE CASCADE)",
        "INSERT INTO notes VALUES ('H-1'), ('H-2')",
        "CREATE VIEW mine AS SELECT order_id FROM orders WHERE due_period IS NULL",
    )
    before = all_rows(old)
    migrated(old, tmp_path, NULLABLE)
    assert all_rows(old) == before and before["order_times"]
    new_order = "INSERT INTO orders (order_id, material, quantity) VALUES ('{}', '{}', {})"
    assert execute(old, new_order.format("new", "plain", 1), "SELECT * FROM mine") == [{"order_id": "new"}]
    for refused in (("twice", "plain", 1), ("no such", "ore", 2), ("below 0", "plain", -1), ("none", "plain", "NULL")):
        with pytest.raises(dss.DataError):
            execute(old, new_order.format(*refused))
    assert execute(old, "DELETE FROM orders WHERE order_id = 'H-2'", "SELECT * FROM notes") == [{"order_id": "H-1"}]


def test_a_table_that_an_editor_has_rewritten_keeps_its_triggers(tmp_path):
    (tmp_path / "plan.db").touch()
    file = str(tmp_path / "plan.db")
    execute(
        file,
        """CREATE TABLE "Orders" ( -- due_period NOT NULL, (
            "id" TEXT NOT NULL, [Due_Period]\tBIGINT CHECK (id IS NOT NULL) not  null, twice AS (2 * due_period),
            CONSTRAINT `orders__id` CHECK(id IN ('a', ')')))""",
        "CREATE TABLE log (id)",
        "INSERT INTO orders VALUES ('a', 2)",
        "CREATE TRIGGER logged AFTER INSERT ON ORDERS BEGIN INSERT INTO log VALUES (NEW.id); END",
    )
    check = "ALTER TABLE orders DROP CONSTRAINT orders__id, ADD CONSTRAINT orders__id CHECK (id IN ('a', 'b'))"
    migrated(file, tmp_path, NULLABLE, check)
    execute(file, "INSERT INTO orders (id) VALUES ('b')")
    assert execute(file, "SELECT id, twice FROM orders") == [{"id": "a", "twice": 4}, {"id": "b", "twice": None}]
    assert execute(file, "SELECT * FROM log") == [{"id": "b"}]
    with pytest.raises(dss.DataError, match="orders__id"):
        execute(file, "INSERT INTO orders (id) VALUES (')')")


def altered(*lines):
    old = ["id TEXT", "due_period BIGINT NOT NULL CONSTRAINT due CHECK (due_period > 0)"]
    return list(altered_table("orders", *("\n".join(["CREATE TABLE orders (", *each, ")"]) for each in (old, lines))))


def test_the_generator_writes_what_it_can_and_refuses_the_rest():
    due = "due_period BIGINT CONSTRAINT due CHECK (due_period > 0)"
    assert altered("id TEXT", due, "site TEXT", "FOREIGN KEY (site) REFERENCES sites") == [
        NULLABLE,
        "ALTER TABLE orders ADD COLUMN site TEXT REFERENCES sites",
    ]
    for lines in (("site TEXT", "id TEXT", due), ("id TEXT", due, "site TEXT NOT NULL"), ("id TEXT NOT NULL", due)):
        with pytest.raises(AssertionError):
            altered(*lines)
