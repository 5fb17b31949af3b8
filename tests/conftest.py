"""A test that takes `nowhere`, `target`, `store`, `db` or `solve` also runs on DSS_TEST_POSTGRES, if that is set."""

import inspect
import os
import shutil
import uuid
from contextlib import contextmanager
from unittest import mock

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

import dss
from dss.database import runs
from dss.database.address import locate
from dss.database.migrate import creating, open_store
from tests.support import fill, solved

POSTGRES = os.environ.get("DSS_TEST_POSTGRES")
BACKENDS = ["sqlite", "postgresql"] if POSTGRES else ["sqlite"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    """Adds the marks that follow from a test's fixtures, parameters and code."""
    seen = set()
    for item in items:
        parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
        if "postgresql" in [each for each in parameters if isinstance(each, str)]:
            item.add_marker("postgresql")
        if {"browser", "tab"} & set(item.fixturenames):
            item.add_marker("browser")
        # Of the cases that each need a database, the first stands for all.
        is_further_case = item.function in seen and "blank_file" in item.fixturenames
        if is_further_case or is_hypothesis_test(item.function) or starts_a_process(item.function):
            item.add_marker("slow")
        seen.add(item.function)


def starts_a_process(test):
    return bool({"run_dss", "DSS", "subprocess"} & set(inspect.unwrap(test).__code__.co_names))


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DSS_DB", raising=False)
    monkeypatch.setenv("DSS_DEBUG", "1")  # an unexpected error must fail a test, not pass for a refusal


@pytest.fixture(autouse=True, scope="session")
def every_plan_verifies():
    """Whichever command or study makes a plan in this process."""
    store = runs._write

    def verified(database, new_runs):
        run_ids = store(database, new_runs)
        for run in (dss.Run(database, run_id) for run_id in run_ids):
            is_solved = run.has_plan and run.solver is not None  # rows that a test made up have no solver
            assert not is_solved or run.verify() == []
        return run_ids

    with mock.patch.object(runs, "_write", verified):
        yield


@contextmanager
def postgres_schema():
    import psycopg

    schema = f"dss_test_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRES, autocommit=True) as server:
        server.execute(f"CREATE SCHEMA {schema}")
        try:
            yield f"{POSTGRES}{'&' if '?' in POSTGRES else '?'}options=-csearch_path%3D{schema}"
        finally:
            server.execute(f"DROP SCHEMA {schema} CASCADE")


@pytest.fixture(params=BACKENDS)
def nowhere(request, tmp_path):
    """A path or URL at which there are no tables yet."""
    if request.param == "sqlite":
        yield str(tmp_path / "plan.db")
    else:
        with postgres_schema() as url:
            yield url


@pytest.fixture(scope="session")
def blank_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("blank") / "blank.db"
    with creating(locate(path)):
        return path


@pytest.fixture(scope="session")
def reused_schema():
    """Emptying a schema is much quicker than making one."""
    with postgres_schema() as url:
        with creating(locate(url)) as store:
            pass
        yield url, store


@pytest.fixture(params=BACKENDS)
def target(request, tmp_path, blank_file):
    """The path or URL of a new, empty database. A test that alters tables takes `nowhere` instead."""
    if request.param == "sqlite":
        return str(shutil.copy(blank_file, tmp_path / "plan.db"))
    from dss.schema import DEFAULT_ROWS, TABLES

    url, store = request.getfixturevalue("reused_schema")
    script = [f"DELETE FROM {name}" for name in TABLES]
    script += [f"INSERT INTO {name} ({TABLES[name].key[0]}) VALUES ('{row}')" for name, row in DEFAULT_ROWS.items()]
    script += ["INSERT INTO settings (title) VALUES (NULL)"]
    script += [f"SELECT setval('{name}_seq', 1, false)" for name in ("runs_run_id", "sweeps_sweep_id")]
    with store.writing() as connection:
        connection.exec_driver_sql(";".join(["SET CONSTRAINTS ALL DEFERRED", *script]))
    return url


@pytest.fixture
def store(target):
    return open_store(locate(target))


@pytest.fixture
def db(target):
    return dss.open(target)


@pytest.fixture
def sqlite_db(tmp_path, blank_file):
    """For tests of the model that are too many or too slow to repeat on each database."""
    return dss.open(shutil.copy(blank_file, tmp_path / "plan.db"))


@pytest.fixture
def solve(db):
    """solve(tables, **options) fills `db`, optimises it and verifies the plan."""
    return lambda tables, **options: solved(fill(db, tables), **options)
