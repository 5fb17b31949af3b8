"""PgBouncer in transaction mode, with one connection to the server that all clients take in turn."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import dss
from tests.database.support import new_database, on_server, restored, with_options, with_parameter
from tests.plants import SEEDS

PGBOUNCER = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
IS_REQUIRED = os.environ.get("DSS_TEST_POOLER") == "required"
pytestmark = [
    pytest.mark.postgresql,
    pytest.mark.skipif(not (PGBOUNCER or IS_REQUIRED), reason="there is no pgbouncer"),
]
SESSION = """
SELECT (SELECT array_agg(name) FROM pg_settings WHERE source = 'session' AND name <> 'transaction_isolation'),
    (SELECT count(*) FROM pg_prepared_statements),
    (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()), to_regclass('pg_temp.mine')
"""


@contextmanager
def pooling(url):
    import psycopg

    with psycopg.connect(url) as direct:
        server = direct.info
        login = f"host={server.host} port={server.port} dbname={server.dbname} user={server.user}"
        login += f" password='{server.password}'" if server.password else ""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "pgbouncer.ini")
        settings.write_text(
            f"[databases]\nplanning = {login}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\n"
            "unix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 1\n"
            "log_connections = 0\nlog_disconnections = 0\n"
        )
        user = ["--user", "nobody"] if os.geteuid() == 0 else []  # it refuses to run as root
        with subprocess.Popen([PGBOUNCER, *user, settings], stderr=subprocess.PIPE, text=True) as pooler:
            try:
                assert any("process up" in line for line in pooler.stderr), "PgBouncer did not start"
                yield f"postgresql://planner@127.0.0.1:{port}/planning"
            finally:
                pooler.kill()


@pytest.fixture
def pooled(name):
    """The pooler's URL, for a database with the schemas north and south. No test may leave a trace in the session."""
    url = new_database(name)
    on_server(url, "CREATE SCHEMA north; CREATE SCHEMA south")
    with pooling(url) as pooled:
        before = on_server(pooled, SESSION)
        yield pooled
        assert on_server(pooled, SESSION) == before


def test_two_plants_work_through_one_pooled_connection(pooled):
    north = dss.create(with_parameter(pooled, "schema", "north"), "bakery")
    url = restored("second_format/creamery", with_options(pooled, "-csearch_path=south"))
    on_server(pooled, "RESET ALL")  # the dump has its own settings
    dss.upgrade(url)
    south = dss.open(url)
    for count in range(8, 12):
        north.load({"customers": [{"customer": f"inn {number}"} for number in range(count, 2 * count)]})
        north.load({"sales": [{"material": "cake", "max_qty": count}]}, merge=True)
        south.query("UPDATE sales SET price = price + %s", [0])
    north.undo()
    north.load(SEEDS / "bakery")
    assert north.optimize().profit == pytest.approx(365)
    assert south.advance(1).run_id == 5
    north.delete_runs(1)
    assert [len(db.runs()) for db in (north, south)] == [0, 5]


def test_no_statement_of_a_user_leaves_settings_behind_or_reaches_another_plant(pooled):
    north = dss.create(with_parameter(pooled, "schema", "north"))
    on_server(pooled, "CREATE TABLE public.sales (price integer); CREATE INDEX mine ON public.sales (price)")
    for statement in ("SET search_path = south", "CREATE TEMP TABLE mine (a integer)", "VACUUM (ANALYZE)"):
        north.query(statement)
    for statement in ("DROP INDEX CONCURRENTLY mine", 'VACUUM "sales"', "SELECT 1; SELECT 2"):
        with pytest.raises(dss.DataError, match=r"schema before each name|multiple commands"):
            north.query(statement)
    north.query("CREATE INDEX CONCURRENTLY mine ON north.sales (price)")
    assert on_server(pooled, "SELECT count(*) FROM pg_indexes WHERE indexname = 'mine'") == [(2,)]
