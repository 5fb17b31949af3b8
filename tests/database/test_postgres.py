"""Schemas, rights and encodings, in databases and with roles that each test makes for itself."""

import re
import uuid
from pathlib import Path
from urllib.parse import quote

import pytest
from sqlalchemy import make_url

import dss
from tests.conftest import POSTGRES
from tests.plants import SEEDS
from tests.support import run_dss

pytestmark = pytest.mark.skipif(not POSTGRES, reason="DSS_TEST_POSTGRES is not set")
DATABASE_PAGE = Path(__file__).parents[2] / "docs/database.md"
GRANTS = re.search(r"```pgsql\n(.*?)```", DATABASE_PAGE.read_text("utf-8"), re.S)[1]


def execute(url, script):
    import psycopg

    with psycopg.connect(url, autocommit=True) as server:
        server.execute(script)


def with_options(url, options):
    return f"{url}{'&' if '?' in url else '?'}options={quote(options)}"


@pytest.fixture
def name():
    """For a database, and for a role that has no rights yet."""
    name = f"dss_test_{uuid.uuid4().hex}"
    execute(POSTGRES, f"CREATE ROLE {name}")
    yield name
    execute(POSTGRES, f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
    execute(POSTGRES, f"DROP ROLE {name}")


def new_database(name, encoding="UTF8"):
    execute(POSTGRES, f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    return make_url(POSTGRES).set(database=name).render_as_string(hide_password=False)


@pytest.fixture
def bakery(name):
    """The URL of a database that has the bakery in `public`."""
    dss.create(url := new_database(name), "bakery")
    return url


def test_the_first_schema_in_the_url_is_meant_and_no_other(bakery):
    third = with_options(bakery, '-csearch_path="Plant%3",public')
    with pytest.raises(dss.DataError, match="has no schema 'Plant%3'"):
        dss.create(third)
    execute(bakery, 'CREATE SCHEMA "Plant%3"')
    with pytest.raises(dss.DataError, match=r"\(schema Plant%3\) has no tables"):
        dss.open(third)
    assert "(schema Plant%3)" in run_dss("import", SEEDS / "farmer", "--db", third).stdout
    farm = dss.open(third)
    farm.query("DROP TABLE sale_times")
    with pytest.raises(dss.DataError, match='"sale_times" does not exist'):
        farm.query("DELETE FROM sale_times")
    with pytest.raises(dss.DataError, match=r"sale_times: is missing from the database \(schema Plant%3\)"):
        farm.check()
    assert dss.open(bakery).optimize().profit == pytest.approx(365)


def test_a_personal_schema_does_not_hide_the_plant(bakery, name):
    execute(bakery, f"CREATE SCHEMA AUTHORIZATION {name}; CREATE TABLE {name}.sales (note text)")
    planner = with_options(bakery, f"-crole={name}")
    execute(bakery, "REVOKE ALL ON SCHEMA public FROM PUBLIC")
    with pytest.raises(dss.DataError, match='GRANT USAGE ON SCHEMA "public"'):
        dss.open(planner)
    execute(bakery, re.sub("planners|readers", name, GRANTS))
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
