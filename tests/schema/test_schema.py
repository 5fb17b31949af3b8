import hashlib
import re
import sqlite3
from contextlib import closing

import pytest
from alembic.script import ScriptDirectory

import dss
from dss import resources
from dss.database.address import locate
from dss.database.migrate import FORMATS
from dss.database.store import Store
from dss.schema import INPUT_TABLES, RESULT_TABLES, ddl
from tests.conftest import postgres_schema
from tests.schema import frozen

RELEASED_SQL = {
    "0001_first_format.postgresql.sql": "3946e5c14df9433e",
    "0001_first_format.sqlite.sql": "72bb15f4d0f68a56",
    "0002_business_rules.postgresql.sql": "4eace8b699fc21e1",
    "0002_business_rules.sqlite.sql": "34fc06449d76cf5e",
}
SQLITE_OBJECTS = """
SELECT name, coalesce(sql, '') FROM sqlite_master
UNION ALL SELECT m.name, json_array(c.cid, c.name, c.type, c."notnull", c.dflt_value, c.pk)
    FROM sqlite_master m, pragma_table_info(m.name) c
UNION ALL SELECT m.name, json_array(k."table", k."from", k."to", k.on_update, k.on_delete)
    FROM sqlite_master m, pragma_foreign_key_list(m.name) k
"""
POSTGRES_OBJECTS = """
SELECT table_name || '.' || column_name, concat_ws(' ', ordinal_position, data_type, is_nullable, column_default)
    FROM information_schema.columns WHERE table_schema = current_schema()
UNION ALL SELECT conrelid::regclass || '.' || conname, pg_get_constraintdef(oid)
    FROM pg_constraint WHERE connamespace = current_schema()::regnamespace
UNION ALL SELECT viewname, definition FROM pg_views WHERE schemaname = current_schema()
UNION ALL SELECT indexname, replace(indexdef, schemaname, '') FROM pg_indexes WHERE schemaname = current_schema()
"""


def objects(store):
    with store.reading() as connection:
        rows = connection.exec_driver_sql(SQLITE_OBJECTS if store.is_sqlite else POSTGRES_OBJECTS)
        return {(name, checks_of(sql)) for name, sql in rows if "alembic_version" not in name}


def checks_of(sql):
    """SQLite keeps a table as it was typed, so of that text only the checks can be compared."""
    is_table = sql.startswith("CREATE TABLE")
    return tuple(re.findall(r"CONSTRAINT \w+ CHECK \((?:[^()]|\([^()]*\))*\)", sql)) if is_table else sql


def declared(target, dialect):
    store = Store(locate(target))
    with store.writing() as connection:
        for statement in ddl.statements(dialect):
            connection.exec_driver_sql(statement)
    return objects(store)


def test_the_migrations_make_what_is_declared(store, tmp_path):
    if store.is_sqlite:
        (tmp_path / "declared.db").touch()
        assert objects(store) == declared(tmp_path / "declared.db", "sqlite")
    else:
        with postgres_schema() as url:
            assert objects(store) == declared(url, "postgresql")


@pytest.mark.parametrize("dialect", frozen.DIALECTS)
def test_the_newest_migration_is_up_to_date(dialect):
    written = (frozen.VERSIONS / frozen.NEWEST.format(dialect)).read_text(encoding="utf-8")
    assert written == frozen.text_of(dialect), "see 'Adding a migration' in docs/contributing.md"


@pytest.mark.parametrize(("name", "digest"), RELEASED_SQL.items())
def test_a_released_migration_stays_as_it_is(name, digest):
    text = (frozen.VERSIONS / name).read_text(encoding="utf-8")
    assert hashlib.sha256(text.encode()).hexdigest().startswith(digest), "the change needs a migration of its own"


def test_the_list_of_formats_is_that_of_the_migrations():
    scripts = ScriptDirectory(str(resources.folder("migrations")))
    assert tuple(script.revision for script in scripts.walk_revisions())[::-1] == FORMATS


def test_a_new_database_has_its_default_rows_and_empty_views(db):
    assert db.query_rows("SELECT site, supplier, customer FROM sites, suppliers, customers") == [
        {"site": "main", "supplier": "market", "customer": "market"}
    ]
    assert db.is_empty()
    assert db.query_rows("SELECT scenario FROM scenarios") == [{"scenario": "base"}]
    assert all(db.query_rows(f"SELECT * FROM {name.replace('result_', 'plan_')}") == [] for name in RESULT_TABLES)


REFUSED = [
    "INSERT INTO materials (material) VALUES (NULL)",
    "INSERT INTO materials (material) VALUES (' ')",
    "INSERT INTO materials (material) VALUES ('ore')",
    "INSERT INTO materials (material, whole_units) VALUES ('x', 2)",
    "INSERT INTO times (label) VALUES ('no period')",
    "INSERT INTO times (period) VALUES (0)",
    "INSERT INTO sales (material, max_qty) VALUES ('ore', '')",
    "INSERT INTO sales (material, max_qty) VALUES ('ore', '1,5')",
    "INSERT INTO sales (material, max_qty) VALUES ('ore', -1)",
    "INSERT INTO sales (material, max_qty) VALUES ('ore', 'NaN')",
    "INSERT INTO sales (material, price) VALUES ('ore', 'Infinity')",
    "INSERT INTO sales (material, price) VALUES ('ore', 9e999)",
    "INSERT INTO orders (order_id, material, due_period) VALUES ('1', 'ore', 1)",
    "UPDATE settings SET objective = 'fame'",
]


@pytest.mark.parametrize("statement", [*REFUSED, "INSERT INTO sales (material) VALUES ('oer')"])
def test_the_database_itself_refuses_bad_cells(db, statement):
    db.query("INSERT INTO materials (material) VALUES ('ore')")
    with pytest.raises(dss.DataError):
        db.query(statement)


def test_the_checks_hold_in_a_plain_sqlite_editor(sqlite_db):
    with closing(sqlite3.connect(sqlite_db.name)) as editor:
        editor.execute("INSERT INTO materials (material) VALUES ('ore')")
        for statement in [*REFUSED, "INSERT INTO times (period) VALUES (1.5)"]:
            with pytest.raises(sqlite3.IntegrityError):
                editor.execute(statement)


def test_settings_takes_an_insert_or_an_update_but_no_second_row(db):
    db.query("INSERT INTO settings (title) VALUES ('a')")
    db.query("UPDATE settings SET currency = 'EUR'")
    with pytest.raises(dss.DataError):
        db.query("INSERT INTO settings (title) VALUES ('b')")
    assert db.query_rows("SELECT title, currency FROM settings") == [{"title": "a", "currency": "EUR"}]


def test_numbers_keep_all_their_digits_and_renaming_carries_through(db):
    db.query("INSERT INTO materials (material) VALUES ('ore')")
    db.query("INSERT INTO sales (material, price) VALUES ('ore', 0.30000000000000004)")
    db.query("UPDATE materials SET material = 'iron ore'")
    assert db.query_rows("SELECT material, price FROM sales") == [{"material": "iron ore", "price": 0.1 + 0.2}]


def test_every_input_number_says_what_happens_when_its_lines_are_summed():
    columns = [(table.name, column) for table in INPUT_TABLES.values() for column in table.columns if not column.key]
    assert [(table, column.name) for table, column in columns if column.kind == "number" and not column.summed] == []
