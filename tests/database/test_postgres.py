"""Schemas, rights and encodings, in databases and with roles that each test makes for itself."""

import re
from pathlib import Path
from urllib.parse import quote

import pytest

import dss
from dss.schema import TABLES
from tests.database.support import new_database, on_server, with_options, with_parameter
from tests.plants import SEEDS
from tests.support import run_dss

pytestmark = pytest.mark.postgresql
DATABASE_PAGE = Path(__file__).parents[2] / "docs/database.md"
GRANTS = re.search(r"```pgsql\n(.*?)```", DATABASE_PAGE.read_text("utf-8"), re.S)[1]


def test_the_first_schema_in_the_url_is_meant_and_no_other(bakery):
    third = with_options(bakery, '-csearch_path="Plant%3",public')
    with pytest.raises(dss.DataError, match="has no schema 'Plant%3'"):
        dss.create(third)
    on_server(bakery, 'CREATE SCHEMA "Plant%3"')
    with pytest.raises(dss.DataError, match=r"\(schema Plant%3\) has no tables"):
        dss.open(third)
    assert "(schema Plant%3)" in run_dss("import", SEEDS / "farmer", "--db", third).stdout
    farm = dss.open(third)
    farm.query("DROP TABLE sale_times")
    with pytest.raises(dss.DataError, match='"sale_times" does not exist'):
        farm.query("DELETE FROM sale_times")
    with pytest.raises(dss.DataError, match=r"sale_times: This table is missing from the database \(schema Plant%3\)"):
        farm.check()
    assert dss.open(bakery).optimize().profit == pytest.approx(365)


def test_the_schema_can_be_named_in_either_way_but_only_once(bakery):
    on_server(bakery, 'CREATE SCHEMA "North plant"')
    named = with_parameter(bakery, "schema", "North plant")
    assert "(schema North plant)" in str(dss.create(named)._store.address)
    spelt_out = with_options(named, '-c work_mem=7MB --search-path="North\\ plant" -cjit=off')
    assert dss.open(spelt_out).query_rows("SELECT current_schema() AS name, current_setting('work_mem') AS memory") == [
        {"name": "North plant", "memory": "7MB"}
    ]
    with pytest.raises(dss.DataError, match="'North plant' and 'public'"):
        dss.open(with_options(named, "-csearch_path=public"))
    with pytest.raises(dss.DataError, match="not clear which schema"):
        dss.open(with_options(bakery, "-csearch_path="))


def test_a_cascade_into_rows_that_a_planner_may_not_read_is_refused(bakery, name):
    on_server(bakery, re.sub("planners|readers", name, GRANTS))
    on_server(
        bakery,
        """INSERT INTO customers VALUES ('inn'), ('school');
        CREATE SCHEMA finance;
        CREATE TABLE finance.debts (customer text REFERENCES customers ON DELETE CASCADE);
        INSERT INTO finance.debts VALUES ('inn')""",
    )
    planner = dss.open(with_options(bakery, f"-crole={name}"))
    planner.load({"customers": [{"customer": "market"}, {"customer": "inn"}]})
    with pytest.raises(dss.DataError, match=r"'finance\.debts' refers to them"):
        planner.load({"customers": [{"customer": "market"}]})
    assert dss.open(bakery).query_rows("SELECT * FROM finance.debts") == [{"customer": "inn"}]


def test_every_table_can_be_changed_while_it_is_published_for_replication(bakery):
    on_server(bakery, "CREATE PUBLICATION everything FOR ALL TABLES")
    db = dss.open(bakery)
    for table in (*reversed(TABLES), "alembic_version"):
        db.query(f"DELETE FROM {table} WHERE false")  # refused if its rows cannot be identified
    db.load({"settings": [{"title": "Published"}]})
    assert db.query_rows("SELECT title FROM settings") == [{"title": "Published"}]


def test_a_personal_schema_does_not_hide_the_plant(bakery, name):
    on_server(bakery, f"CREATE SCHEMA AUTHORIZATION {name}; CREATE TABLE {name}.sales (note text)")
    planner = with_options(bakery, f"-crole={name}")
    on_server(bakery, "REVOKE ALL ON SCHEMA public FROM PUBLIC")
    with pytest.raises(dss.DataError, match='GRANT USAGE ON SCHEMA "public"'):
        dss.open(planner)
    on_server(bakery, re.sub("planners|readers", name, GRANTS))
    dss.open(planner).load(SEEDS / "bakery")
    assert dss.open(planner).optimize().profit == pytest.approx(365)


def test_numbers_keep_their_digits_where_the_server_would_round_them(nowhere):
    db = dss.create(nowhere + quote(" -cextra_float_digits=0") * ("://" in nowhere))
    db.load({"settings": [{"interest_rate": 0.1 + 0.2}]})
    assert db.query_rows("SELECT interest_rate FROM settings") == [{"interest_rate": 0.1 + 0.2}]


def test_sql_ascii_holds_any_name(name):
    db = dss.create(new_database(name, "SQL_ASCII"))
    db.load({"materials": [{"material": "Łódź"}]})
    assert db.query_rows("SELECT material FROM materials") == [{"material": "Łódź"}]


def test_latin1_names_the_cell_that_it_cannot_hold(name):
    db = dss.create(new_database(name, "LATIN1"))
    Path("materials.csv").write_text("material,unit\nZoë,t\nŁódź,t\n", "utf-8")
    with pytest.raises(dss.DataError) as raised:
        db.load("materials.csv")
    (problem,) = raised.value.problems
    assert (problem.place, problem.column) == ("materials.csv, line 3", "material")
    assert "'Ł'" in problem.cause and "LATIN1" in problem.cause
    with pytest.raises(dss.DataError, match="LATIN1"):
        db.query("SELECT 'Ł'")
